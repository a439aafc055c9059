"""The study of pulse wave velocity by Willemet et al. (2015)."""
import numpy as np

from ..._style import BLUE, GREY, ORANGE
from .. import numerics, plots
from ..content import PUBLISHED, Block, Cell, Heading, Notice, Number, Section, Table, spread
from ..database import Database, Floats
from ..design import Design
from ..published import WILLEMET
from .sensitivity import factor_table

PATHS = {"a": "Aortic", "cf": "Carotid-femoral", "ba": "Brachial-ankle", "fa": "Femoral-ankle", "cr": "Carotid-radial"}
SPEEDS = [f"{kind}_{path}" for kind in ("PWV", "PWVd") for path in PATHS]
PRESSURES = {"SBP_a": "Systolic", "DBP_a": "Diastolic", "MBP_a": "Mean", "PP_a": "Pulse"}


def counts(database: Database, design: Design) -> Table:
    rows: list[list[Cell]] = [["Solved", database.size, WILLEMET["cases"]]]
    remaining = np.ones(database.size, dtype=bool)
    for step in WILLEMET["filters"]:
        if step["filter"] in design.filters:
            rejected = remaining & np.isin(database[step["filter"] + "_reason"], step["rules"])
            rows.append([step["name"], int(rejected.sum()), step["cases"]])
            remaining &= ~rejected
    rows.append(["Kept", int(design.kept.sum()), WILLEMET["kept"]])
    return Table("wave_speed_filters", "The cases rejected at each step.", ["Cases", "Ours", "Published"], rows)


def distributions(kept: dict[str, Floats]) -> list[Block]:
    pressures = plots.Panels(len(PRESSURES), len(PRESSURES), height=1.5, gap=0.55)
    for axes, (name, title) in zip(pressures.axes, PRESSURES.items()):
        plots.histogram(axes, kept[name])
        axes.set(title=title, xlabel="mmHg")
    speeds = plots.Panels(len(PATHS), len(PATHS), height=1.5, gap=0.5)
    rows: list[list[Cell]] = []
    for axes, (path, title) in zip(speeds.axes, PATHS.items()):
        name = f"PWV_{path}"
        plots.histogram(axes, kept[name])
        axes.set(title=title, xlabel=f"{name} (m/s)")
        low, median, high = numerics.percentiles(kept[name], 25, 50, 75)
        rows.append([name, Number(median, 2), Number(WILLEMET["medians"][name], 1), Number(high - low, 2),
                     Number(numerics.percentiles(kept[f"PWVd_{path}"], 50)[0], 2)])
    for panels in pressures, speeds:
        panels.axes[0].set_ylabel("Cases")
    return [Heading("Distributions"), pressures.picture("Pressure at the aortic root."),
            speeds.picture("Foot-to-foot pulse wave velocities."),
            Table("wave_speeds", "Pulse wave velocities, m/s.",
                  ["Index", "Median", "Published median", "Interquartile range", "Theoretical median"], rows)]


def comparisons(kept: dict[str, Floats]) -> list[Block]:
    pairs = WILLEMET["comparisons"]
    panels = plots.Panels(2 * len(pairs), len(pairs))
    rows: list[list[Cell]] = []
    for upper, lower, pair in zip(panels.axes, panels.axes[len(pairs):], pairs):
        x, y, title = kept[pair["x"]], kept[pair["y"]], f"{pair['y']} − {pair['x']}"
        r = numerics.correlation(x, y)
        rows += [[title, "ours", spread(y - x, 2), Number(r, 3)],
                 [title, PUBLISHED, Number(pair["mean"], 2, pair["sd"]), Number(pair["r"], 3)]]
        plots.scatter(upper, x, y)
        plots.regression(upper, x, y)
        upper.axline((10, 10), slope=1, color=GREY, linewidth=0.8)
        upper.set(title=f"r = {r:.3f}", xlabel=f"{pair['x']} (m/s)", ylabel=f"{pair['y']} (m/s)")
        plots.bland_altman(lower, (x + y) / 2, y - x)
        lower.set(xlabel="Mean of the two (m/s)", ylabel=f"{title} (m/s)")
    return [Heading("One PWV against another"),
            panels.picture("Above: regressions, with the line of equality in grey. Below: Bland–Altman plots, with "
                           "the mean difference and 1.96 SD to either side."),
            Table("wave_speed_comparisons", "Mean ± SD of the differences, and Pearson's r.",
                  ["Speeds", "Source", "Difference (m/s)", "r"], rows)]


def reflection(database: Database, design: Design, columns: dict[str, Floats]) -> list[Block]:
    coefficient, ratio = columns["Rf"], columns["PWV_a"] / columns["PWVd_a"]
    rules = [rule for step in WILLEMET["filters"] if step["name"].startswith("Reflection") for rule in step["rules"]]
    restored = np.isin(database["plausible_reason"], rules)
    panels = plots.Panels(1, 1, height=2.8, legend_lines=1)
    axes = panels.axes[0]
    for group, colour in (design.kept, BLUE), (restored, ORANGE):
        plots.scatter(axes, coefficient[group], ratio[group], colour)
    panels.legend(["kept", "rejected for their reflection"], 2)
    axes.axhline(1, color=GREY, linewidth=0.8)
    axes.set(xlabel="Reflection coefficient of the aorto-iliac bifurcation, Rf", ylabel="PWV_a / PWVd_a")
    groups = {"Rejected, negative Rf": restored & (coefficient < 0), "Kept": design.kept,
              "Rejected, positive Rf": restored & (coefficient > 0)}
    return [Heading("Reflection and the foot-to-foot method"),
            panels.picture("The foot-to-foot aortic PWV over the theoretical one."),
            Table("wave_speed_reflection", "Percentiles of that ratio.", ["Cases", "Count", "5th", "Median", "95th"],
                  [[name, int(group.sum()), *(Number(p, 2) for p in numerics.percentiles(ratio[group], 5, 50, 95))]
                   for name, group in groups.items()])]


def section(database: Database, design: Design) -> Section | None:
    names = [*SPEEDS, *PRESSURES, "Rf"]
    if design.is_cohort or not database.has("plausible_reason", *names) or not design.kept.any():
        return None
    columns = {name: database[name] for name in names}
    kept = {name: values[design.kept] for name, values in columns.items()}
    result = Section("Pulse wave velocity study", [
        Notice("The inflow of the willemet config is a stand-in, since the paper gives no numbers for its own."),
        "The study of Willemet et al. (2015), on the cases that both filters keep. PWV is measured from foot to foot, "
        "and PWVd is the theoretical speed of the wall in diastole.",
        counts(database, design), *distributions(kept), *comparisons(kept), *reflection(database, design, columns)])
    speeds = {name: columns[name] for name in SPEEDS}
    if tables := factor_table("wave_speed_sensitivity", design, speeds, design.kept, "kept"):
        result.add(Heading("Sensitivity of the PWVs"), *tables)
    return result
