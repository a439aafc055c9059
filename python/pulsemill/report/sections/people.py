"""A population with strata, by age and sex, beside the real people to whom it was calibrated."""
from typing import NamedTuple

import numpy as np

from ..._style import BLUE, ORANGE, Axes, printable
from .. import numerics, plots
from ..content import Cell, Number, Picture, Section, Table, spread
from ..database import Database, Floats, Mask
from ..design import Design

USUAL = ["SBP_b", "DBP_b", "PP_b", "HR", "height_m"]
OTHERS = ["SBP_a", "PWV_cf", "SV", "CO"]


class Stratum(NamedTuple):
    youngest: float
    oldest: float
    female: float
    targets: dict[str, list[float]]  # the people's mean and SD

    @property
    def who(self) -> str:
        return "Men" if self.female == 0 else "Women" if self.female == 1 else "Both sexes"

    def members(self, age: Floats, female: Floats) -> Mask:
        return np.asarray((age >= self.youngest) & (age <= self.oldest) & (np.abs(female - self.female) < 1))


def strata_of(database: Database) -> list[Stratum]:
    items = (database.config.get("calibrate") or {}).get("targets") or database.config["design"]["strata"]
    strata = []
    for item in items:
        ages = np.array(item["age"], dtype=float, ndmin=1)
        targets = {name: list(map(float, pair)) for name, pair in item.items()
                   if name not in ("age", "female", "share")}
        strata.append(Stratum(ages[0], ages[-1], float(item["female"]), targets))
    return strata


def draw(axes: Axes, name: str, values: Floats, groups: list[tuple[Stratum, Mask]]) -> None:
    for key in "virtual", "people":  # for the legend
        axes.plot([], [], "o" if key == "virtual" else "D", color=BLUE if key == "virtual" else ORANGE)
    for stratum, members in groups:
        age, width = (stratum.youngest + stratum.oldest) / 2, max(stratum.oldest - stratum.youngest, 2)
        ours = numerics.finite(values[members])
        if numerics.varies(ours):
            counts, edges = np.histogram(ours, bins=int(np.clip(np.sqrt(len(ours)), 4, 18)))
            half = 0.42 * width * counts / counts.max()
            axes.fill_betweenx((edges[1:] + edges[:-1]) / 2, age - half, age + half, color=BLUE, alpha=0.2, linewidth=0)
            axes.errorbar(age - 0.1 * width, ours.mean(), numerics.sd(ours), fmt="o", color=BLUE, markersize=3.5)
        if name in stratum.targets:
            axes.errorbar(age + 0.1 * width, *stratum.targets[name], fmt="D", color=ORANGE, markersize=3.5)


def picture(database: Database, columns: dict[str, Floats], groups: list[tuple[Stratum, Mask]], caption: str,
            folded: bool) -> Picture:
    sexes = list(dict.fromkeys(stratum.who for stratum, _ in groups))
    panels = plots.Panels(len(columns) * len(sexes), max(2, len(sexes)), height=1.7, legend_lines=1)
    for row, (name, values) in enumerate(columns.items()):
        pair = panels.axes[row * len(sexes):][:len(sexes)]
        for axes, who in zip(pair, sexes):
            draw(axes, name, values, [group for group in groups if group[0].who == who])
            axes.set(title=f"{printable(name, 30)}: {who.lower()}", xlabel="Age (years)", ylabel=database.units(name))
        limits = [axes.get_ylim() for axes in pair]
        for axes in pair:
            axes.set_ylim(np.min(limits), np.max(limits))
    has_targets = any(name in columns for stratum, _ in groups for name in stratum.targets)
    panels.legend(["Virtual people", "Real people"][:1 + has_targets], 2)
    return panels.picture(caption, folded)


def section(database: Database, design: Design) -> Section | None:
    if not design.has_strata:
        return None
    # Of a cohort, only the controls are meant to be like the people.
    among = database["condition"] == 0 if design.is_cohort else np.ones(database.size, dtype=bool)
    age, female = database["age"], database["female"]
    groups = [(stratum, among & stratum.members(age, female)) for stratum in strata_of(database)]
    wanted = dict.fromkeys(name for stratum, _ in groups for name in stratum.targets)
    targets, absent = list(filter(database.has, wanted)), [name for name in wanted if not database.has(name)]
    columns = {name: database[name] for name in targets or list(filter(database.has, USUAL))}
    others = {name: database[name] for name in filter(database.has, OTHERS) if name not in columns}

    result = Section("The population beside its people" if targets else "The population by age and sex")
    result.add(("The design was calibrated to the means and SDs of real people. " * bool(targets) +
                "Only the controls are shown. " * design.is_cohort +
                "Each outline is the distribution in one stratum, and each bar is a mean ± SD. " +
                "A change to the config since the calibration moves the virtual people, and not the targets."
                * bool(targets)).strip())
    if absent:
        result.add(f"The file does not store these targets: {', '.join(absent)}.")
    if columns:
        result.add(picture(database, columns, groups, "By age and sex.", folded=False))
    rows: list[list[Cell]] = []
    for stratum, members in groups:
        name = f"{stratum.who}, {stratum.youngest:g} to {stratum.oldest:g}"
        rows.append([name, "virtual", int(members.sum()), *(spread(values[members], 2) for values in columns.values())])
        if stratum.targets.keys() & columns:
            pairs = (stratum.targets.get(name, [np.nan, np.nan]) for name in columns)
            rows.append([name, "people", "", *(Number(mean, 2, sd) for mean, sd in pairs)])
    result.add(Table("strata", "The same as a table: mean ± SD",
                     ["Stratum", "Of", "Subjects", *map(database.label, columns)], rows, folded=True))
    if others:
        result.add(picture(database, others, groups, "What was not calibrated, and is the model's own.", folded=True))
    return result
