"""Bland–Altman plots of the central pressure estimates of Mariscal-Harana et al. (2021), from `pulsemill assess`."""
import csv
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from .. import numerics, plots
from ..content import Cell, Heading, Notice, Picture, Section, Table, spread
from ..database import Database, Floats
from ..design import Design

SCENARIOS = {"wave": "From a peripheral pressure wave", "cuff": "From a cuff reading"}
MODELS = {"2wk": "Two-element Windkessel", "3wk": "Three-element Windkessel", "aorta": "1-D aorta"}
LEVELS = {"sbp": "systolic", "dbp": "diastolic"}
BATCH = 8000  # subjects whose numbers fit in one argument of a command
DOES_NOT_APPLY = 2  # the exit status for a file that lacks the sites or signals


def assess(database: Database, program: str, most: int) -> dict[str, Floats]:
    """The columns of the assessment's table. Raises CalledProcessError."""
    subjects = database.subjects[numerics.sample(np.ones(database.size, dtype=bool), most)]
    rows: list[dict[str, str]] = []
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "subjects.csv"
        for first in range(0, len(subjects), BATCH):
            subprocess.run([program, "assess", *(path.absolute() for path in database.paths), "-o", table, "--subjects",
                            ",".join(map(str, subjects[first:first + BATCH])),
                            *(["--ranks", "1"] if len(subjects) <= 500 else [])],
                           check=True, capture_output=True, text=True, errors="replace")
            rows += csv.DictReader(table.read_text().splitlines())
    return {name: np.array([float(row[name] or "nan") for row in rows]) for name in (rows[0] if rows else ())}


def error(columns: dict[str, Floats], trial: str, level: str) -> Floats:
    return columns[f"{trial}_{level}_mmhg"] - columns[f"reference_{level}_mmhg"]


def picture(columns: dict[str, Floats], scenario: str, models: list[str]) -> Picture:
    panels = plots.Panels(len(LEVELS) * len(models), len(models), height=1.6)
    for axes, (level, model) in zip(panels.axes, ((level, model) for level in LEVELS for model in models)):
        plots.bland_altman(axes, columns[f"reference_{level}_mmhg"], error(columns, f"{scenario}_{model}", level))
        axes.set(title=MODELS[model], xlabel=f"True {LEVELS[level]} pressure (mmHg)", ylabel="Error (mmHg)")
    return panels.picture("Bland–Altman plots: the estimate less the truth, with its mean and 1.96 SD to either side.")


def section(database: Database, design: Design, program: str, most: int) -> Section | None:
    if not most or not database.size or design.is_cohort:
        return None
    if not design.is_ageing_study and "windkessel" not in database.config:
        return None
    result = Section("Central pressure")
    try:
        columns = assess(database, program, most)
    except subprocess.CalledProcessError as failure:
        if failure.returncode == DOES_NOT_APPLY:
            return None
        result.add(Notice(f"pulsemill assess failed with status {failure.returncode}: {failure.stderr}"))
        return result
    if not columns:
        return None

    result.add("Central pressure estimated from aortic flow, by the methods of Mariscal-Harana et al. (2021). Of "
               + (f"{most:,} subjects drawn at random (see --assess), " if most < database.size else "the subjects, ")
               + f"these are the {len(columns['subject']):,} within that study's limits on pressure.")
    models = [model for model in MODELS if np.isfinite(columns[f"wave_{model}_sbp_mmhg"]).any()]
    rows: list[list[Cell]] = [
        [title, MODELS[model], len(numerics.finite(columns[f"{scenario}_{model}_rmse_mmhg"])),
         *(spread(error(columns, f"{scenario}_{model}", level), 1) for level in LEVELS),
         spread(columns[f"{scenario}_{model}_rmse_mmhg"], 1)]
        for scenario, title in SCENARIOS.items() for model in models]
    result.add(Table("central_pressure", "Errors in mmHg: mean ± SD.",
                     ["Scenario", "Model", "Subjects", "Systolic", "Diastolic", "RMS of the wave"], rows))
    for scenario, title in SCENARIOS.items() if models else ():
        result.add(Heading(title), picture(columns, scenario, models))
    return result
