"""The subjects that a filter rejects, that failed, or that are still to run."""
import re

import numpy as np

from ..._format import FAILED, PENDING
from ..._shards import ranges_of
from ..content import Cell, Section, Table
from ..database import Database, Indices
from ..design import Design

MOST_FAILURES = 200


def ranges_text(numbers: Indices, most: int = 6) -> str:
    ranges = ranges_of(numbers)
    return ", ".join(ranges[:most]) + (" …" if ranges[most:] else "")


def filter_table(database: Database, design: Design) -> Table:
    groups = {f"Age {age}": group for age, group in design.age_groups.items()} if "age" in design.axes else {}
    if design.is_cohort:
        groups = {title.capitalize(): group for title, group in design.groups.items()}
    rows: list[list[Cell]] = []
    for name in design.filters:
        reason = database[name + "_reason"]
        for number, rule in re.findall(r"; (\d+) = (.*?)(?=; \d+ = |$)", database.long_name(name + "_reason"), re.S):
            broken = reason == int(number)
            rows.append([name, rule, int(broken.sum()), *(int(broken[group].sum()) for group in groups.values()),
                         ranges_text(database.subjects[broken], 4) if broken.any() else ""])
    rows.append(["Kept", "", int(design.kept.sum()), *(int(design.kept[group].sum()) for group in groups.values()), ""])
    return Table("filters", "Subjects rejected by each filter, under the first of its rules that they break.",
                 ["Filter", "Rule", "All", *groups, "Subject numbers"], rows)


def section(database: Database, design: Design) -> Section:
    result = Section("Exclusions")
    if design.filters and database.size:
        counts = " and ".join(f"{np.sum(~design.kept[group]):,} of {group.sum():,} {title or 'subjects'}"
                              for title, group in design.groups.items())
        result.add(f"The filters reject {counts} as implausible. These keep their waves and indices in the file."
                   + (" `plausible` is the paper's filter for healthy people. It is no measure of realism: its limits "
                      "on the arm's pressure alone reject a sixth of real adults." * database.has("plausible", "SBP_b"))
                   + (" The limits are those of healthy people, which a case may well break." * design.is_cohort),
                   filter_table(database, design))
    failed = np.flatnonzero(database.status == FAILED)
    if len(failed):
        caption = f"Failed subjects: {len(failed):,}"
        caption += f", of which these are the first {MOST_FAILURES}" if len(failed) > MOST_FAILURES else ""
        result.add(Table("failures", caption, ["Subject", "Reason"],
                         [[str(database.numbers[row]), database.failure_reason(row)] for row in failed[:MOST_FAILURES]],
                         folded=len(failed) > 20))
    else:
        result.add("No subject failed.")
    if len(pending := database.numbers[database.status == PENDING]):
        result.add(f"Pending: {ranges_text(pending)}. Run the same command again to finish them.")
    return result
