"""How much each design factor moves the main indices."""
import math

import numpy as np

from ..._style import evenly
from .. import numerics
from ..content import Cell, Number, Section, Table
from ..database import Database, Floats, Mask
from ..design import Design, partners

OUTPUTS = ["SBP_a", "DBP_a", "PP_a", "SBP_b", "DBP_b", "PP_b", "PP_amp", "AI_a", "Tr_a", "PWV_a", "PWV_cf", "PWV_br",
           "PWV_fa", "RI_d", "SI_d", "AGI_mod_d"]


def axis_title(axis: str) -> str:
    return axis.removesuffix("_sd").removesuffix("_factor").replace("_", " ")


def per_sd(design: Design, axis: str, values: Floats, among: Mask) -> float:
    """I = 100·mean[(y − y₀)/(|y₀|·v)], over these subjects with v ≠ 0 (Charlton et al. 2019). In % for one SD."""
    variation, baseline = design.axes[axis], numerics.of_partner(values, design.baselines)
    return 100 * numerics.mean(((values - baseline) / (np.abs(baseline) * variation))[among & (variation != 0)])


def per_factor(design: Design, axis: str, outputs: dict[str, Floats], among: Mask) -> list[Number]:
    """I = (y − y₀)/(y₀·(factor − 1)), over the pairs of these subjects that differ in this factor alone (Willemet et
    al. 2015). In % for 1 %."""
    change = design.axes[axis] - 1
    partner = partners([values for name, values in design.axes.items() if name != axis], among & (change == 0))
    pairs = among & (change != 0) & (partner >= 0)
    indices = ((values[pairs] / values[partner[pairs]] - 1) / change[pairs] for values in outputs.values())
    return [Number(numerics.mean(index), 2, numerics.sd(index), numerics.mean(index)) for index in indices]


def factor_table(name: str, design: Design, outputs: dict[str, Floats], among: Mask, who: str) -> list[Table]:
    columns = {axis: per_factor(design, axis, outputs, among) for axis in design.axes if axis.endswith("_factor")}
    return matrix(name, f"Change in % for 1 % of each factor: mean ± SD over the pairs of {who} subjects that differ "
                  "in that factor alone, one of them at 1.", list(outputs), columns)


def matrix(name: str, caption: str, outputs: list[str], columns: dict[str, list[Number]]) -> list[Table]:
    """A table of the columns that have any value, or none."""
    columns = {axis: cells for axis, cells in columns.items() if any(math.isfinite(cell.value) for cell in cells)}
    rows: list[list[Cell]] = [[output, *(cells[i] for cells in columns.values())] for i, output in enumerate(outputs)]
    return [Table(name, caption, ["Index", *map(axis_title, columns)], rows)] if columns else []


def main_indices(database: Database) -> list[str]:
    """The usual ones of the whole subject, or else of a few sites, or else the first that are stored."""
    at_sites = [f"{database.sites[site]}.{index}" for site in evenly(len(database.sites), 4)
                for index in ("SBP", "DBP", "PP", "Qmean") if database.has(index)]
    return list(filter(database.has, OUTPUTS)) or at_sites or database.names("index")[:len(OUTPUTS)]


def section(database: Database, design: Design) -> Section | None:
    if design.is_cohort or not design.axes:
        return None
    terms = main_indices(database)
    if not terms:
        return None
    outputs = {term: database[term] for term in terms}

    everyone = np.ones(database.size, dtype=bool)  # a filter on the outputs would tie the inputs to each other
    indices = {axis: [per_sd(design, axis, values, everyone) for values in outputs.values()]
               for axis in design.axes if axis.endswith("_sd")}
    tables = matrix("sensitivity_per_sd", "Change in % for one SD of each property, against the baseline subject of "
                    "the same age. The mean is over all finished subjects, whatever else varies in them and whether "
                    "or not the filters keep them. An index that is near 0 at baseline, as AI_a is in the young, gives "
                    "large figures.", terms,
                    {axis: [Number(i, 1, shade=i / 30) for i in column] for axis, column in indices.items()})
    tables += factor_table("sensitivity_per_factor", design, outputs, everyone, "finished")
    if not tables:
        correlations = {axis: [numerics.correlation(levels, values) for values in outputs.values()]
                        for axis, levels in design.axes.items()}
        tables = matrix("correlations", "Pearson's r with each factor, over all finished subjects. This design has no "
                        "baseline subjects from which to find sensitivity indices.", terms,
                        {axis: [Number(r, 2, shade=r) for r in column] for axis, column in correlations.items()})
    key = "The endings _a, _b and _d stand for the aorta, the arm and the finger. Each name is defined under Indices."
    return Section("Sensitivity", [*([key] if terms[0] in OUTPUTS else []), *tables]) if tables else None
