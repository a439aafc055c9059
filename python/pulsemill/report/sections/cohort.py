"""Each case of a cohort against the same individuals' controls."""
import numpy as np

from ..._style import BLUE, GREY, evenly, printable
from .. import numerics, plots
from ..content import Cell, Notice, Picture, Section, Table, spread
from ..database import Database, Floats, Indices
from ..design import Design

CLINICAL = ["SBP_b", "DBP_b", "PP_a", "AI_a", "PWV_cf", "ABI_left", "ABI_right", "IAD", "EF"]
STENOSIS = ["stenosis_1_systolic_drop", "stenosis_1_peak_velocity"]
MOST_PLOTTED = 40


def most_changed_sites(database: Database, design: Design) -> list[str]:
    """The pulse pressure and the peak velocity, each where it differs most from the controls'."""
    tried = numerics.sample(design.controls >= 0, 200)
    terms = []
    for index in filter(database.has, ["PP", "Umax"]):
        change = np.nansum([np.abs(database.at_sites(index, i) - database.at_sites(index, design.controls[i]))
                            for i in tried], axis=0)
        terms.append(f"{database.sites[change.argmax()]}.{index}")
    return terms


def picture(database: Database, design: Design, groups: list[Indices], changes: dict[str, Floats]) -> Picture:
    names = [printable(design.condition_name(group[0]), 56) for group in groups]
    panels = plots.Panels(len(changes), 4, height=0.35 + 0.17 * len(groups), gap=0.3,
                          left=0.25 + 0.064 * max(map(len, names)))
    lines = np.arange(len(groups))
    for i, (axes, (term, change)) in enumerate(zip(panels.axes, changes.items())):
        low, median, high = np.transpose([numerics.percentiles(change[group], 5, 50, 95) for group in groups])
        axes.axvline(0, color=GREY, linewidth=0.7)
        plots.intervals(axes.hlines, lines, low, high, color=BLUE, linewidth=3)
        axes.plot(median, lines, "o", color=BLUE, markersize=4)
        axes.set(title=printable(term.removeprefix("stenosis_1_"), 20), ylim=(len(groups) - 0.4, -0.6),
                 xlabel=f"Change ({database.units(term)})".removesuffix(" ()"))
        axes.set_yticks(*(([], []) if i % 4 else (lines, names)))
    return panels.picture("Change from the control: the median, and the 5th to the 95th percentile.")


def section(database: Database, design: Design) -> Section | None:
    if not design.is_cohort:
        return None
    result = Section("Cohort against controls", [Notice("The cohorts are not clinically validated.")])
    condition, paired = database["condition"], design.controls >= 0
    if not paired.all():
        result.add(f"{np.sum(~paired):,} subjects are left out, as their controls are not done in this file.")
    groups = [np.flatnonzero(paired & (condition == level)) for level in np.unique(condition[paired & (condition > 0)])]
    if not groups:
        result.add("No subject here has a control to be compared with.")
        return result

    terms = [*filter(database.has, CLINICAL + STENOSIS), *most_changed_sites(database, design)]
    values = {term: database[term] for term in terms}
    changes = {term: value - numerics.of_partner(value, design.controls) for term, value in values.items()}
    result.add("Each individual is simulated unchanged, as its own control, and then as each case. No filter "
               "is applied. The last two indices are the pulse pressure and the peak velocity at the sites where they "
               "change most.",
               picture(database, design, [groups[i] for i in evenly(len(groups), MOST_PLOTTED)], changes))

    def rows(of: list[Indices], columns: dict[str, Floats]) -> list[list[Cell]]:
        return [[design.condition_name(group[0]), len(group), *(spread(value[group], 2) for value in columns.values())]
                for group in of]

    header = ["Condition", "Subjects", *map(database.label, terms)]
    result.add(Table("cohort_changes", "The changes as a table: mean ± SD", header, rows(groups, changes), True),
               Table("cohort_values", "The values themselves, the controls first: mean ± SD", header,
                     rows([np.flatnonzero(condition == 0), *groups], values), True),
               Table("cohort_indices", "What these indices are", ["Index", "Meaning"],
                     [[term, database.long_name(term)] for term in terms], True))
    return result
