"""A summary of the stored indices, which every database has."""
import numpy as np

from .. import numerics
from ..content import Cell, Number, Section, Table
from ..database import Database, Mask
from ..design import Design

AT_SITES = {"SBP": ("Systolic (mmHg)", 1, 1), "DBP": ("Diastolic (mmHg)", 1, 1), "MBP": ("Mean (mmHg)", 1, 1),
            "PP": ("Pulse (mmHg)", 1, 1), "Qmean": ("Mean flow (ml/s)", 1e6, 2), "Umax": ("Peak velocity (m/s)", 1, 2)}


def site_column(database: Database, name: str, group: Mask) -> list[Number]:
    _, factor, decimals = AT_SITES[name]
    count, total, squares = np.zeros((3, len(database.sites)))
    for block in database.blocks(name):
        block, group = block[group[:len(block)]], group[len(block):]
        count += np.isfinite(block).sum(axis=0)
        total += np.nansum(block, axis=0)
        squares += np.nansum(block ** 2, axis=0)
    sd = np.sqrt(np.maximum(0, squares - total ** 2 / count) / (count - 1))
    return [Number(m * factor, decimals, s * factor) for m, s in zip(total / count, sd)]


def summary(database: Database, name: str, group: Mask) -> list[Cell]:
    values = database[name][group]
    return [database.label(name), database.long_name(name), Number(numerics.mean(values)), Number(numerics.sd(values)),
            *map(Number, numerics.percentiles(values, 0, 50, 100)), int(np.isnan(values).sum())]


def tables(database: Database, design: Design, title: str, group: Mask) -> list[Table]:
    """`title` is that of the group, or empty for all subjects."""
    ending, whose = "_cases" if title == "cases" else "", f", in the {group.sum():,} {title}" if title else ""
    result = []
    names = [name for name in AT_SITES if name in database.names("index", 2)]
    if names and database.sites:
        columns = [site_column(database, name, group) for name in names]
        result.append(Table("sites" + ending, f"At each site{whose}: mean ± SD",
                            ["Site", *(AT_SITES[name][0] for name in names)],
                            [[site, *(column[i] for column in columns)] for i, site in enumerate(database.sites)],
                            folded=len(database.sites) > 20))
    verdicts = {*design.filters, *(name + "_reason" for name in design.filters)}
    rows = [summary(database, name, group) for name in database.names("index") if name not in verdicts]
    return [*result, Table("indices" + ending, f"Every index of the subject{whose}",
                           ["Index", "Meaning", "Mean", "SD", "Lowest", "Median", "Highest", "Missing"], rows, True)]


def section(database: Database, design: Design) -> Section:
    text = "Over all subjects that are done, with no filter."
    if design.is_cohort:
        text = "Over the controls, and then over all the cases together, with no filter."
    return Section("Indices", [text, *(table for title, group in design.groups.items()
                                       for table in tables(database, design, title, group))])
