"""What the file is, and what varies in it."""
import numpy as np

from ..._format import FAILED, PENDING
from ..content import Cell, Notice, Section, Table
from ..database import Database, Floats
from ..design import Design

PROVENANCE = {"where": "Selected by", "program_version": "Program version", "created": "Created",
              "transit_rule": "Transit-time rule"}


def levels_text(design: Design, axis: str, values: Floats) -> str:
    levels = np.unique(values)
    if len(levels) <= 8:
        names = (design.artery_name(axis, level) for level in levels)
        return ", ".join(f"{name} ({level:g})" if name else f"{level:g}" for name, level in zip(names, levels))
    return f"{len(levels):,} values from {levels[0]:.4g} to {levels[-1]:.4g}"


def section(database: Database, design: Design) -> Section:
    result = Section("Overview")
    pending, failed = (int(np.sum(database.status == status)) for status in (PENDING, FAILED))
    if pending or failed:
        result.add(Notice(f"Of this file's {len(database.status):,} subjects, {pending:,} are pending and {failed:,} "
                          f"failed. This page describes only the {database.size:,} that are done."))
    subjects = f"{database.size:,} done"
    if design.is_cohort:
        subjects += ": " + " and ".join(f"{group.sum():,} {title}" for title, group in design.groups.items())
    elif design.filters:
        subjects += f", of which the filters keep {design.kept.sum():,}"
    signals = database.names("wave", 3)
    facts: list[list[Cell]] = [
        ["Subjects", subjects],
        ["Sites", ", ".join(database.sites[:16]) + (f" … ({len(database.sites):,})" if database.sites[16:] else "")],
        ["Waves", f"{', '.join(signals)} at {database.sample_rate:g} Hz" if signals else "none; indices alone"]]
    facts += [[title, database.attribute(name)] for name, title in PROVENANCE.items() if database.attribute(name)]
    first, *others = database.paths
    header = ["Files", f"{first.name} and {len(others):,} more"] if others else ["File", first.name]
    result.add(Table("overview", "", header, facts))

    if axes := design.axes | design.labels:
        result.add(Table("design", "What varies between the subjects.", ["Axis", "Meaning", "Levels"],
                         [[database.label(name), database.long_name(name), levels_text(design, name, values)]
                          for name, values in axes.items() if len(values)]))
    return result
