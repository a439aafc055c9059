"""The Sobol indices of a sensitivity design, from `pulsemill sensitivity`."""
import json
import subprocess
from typing import Any

import numpy as np

from ..._style import BLUE, ORANGE, evenly, printable
from .. import plots
from ..content import Cell, Notice, Number, Picture, Section, Table
from ..database import Database, Floats
from .sensitivity import axis_title, main_indices

Entries = dict[str, dict[str, Any]]  # by output, as in the command's JSON

ORDERS = {"first_order": ("first order", BLUE, -0.18), "total": ("total", ORANGE, 0.18)}  # title, colour, offset
ENDS = ["", "_low", "_high"]
MOST_WAVES, MOST_CURVES, MOST_PANELS = 4, 6, 24


def estimate(database: Database, program: str) -> dict[str, Any]:
    """Raises CalledProcessError."""
    own = database.names("index") if "indices" in database.config.get("output", {}) else []
    names = list(dict.fromkeys(own + main_indices(database)))[:MOST_PANELS]
    if database.has("pressure"):
        names += [f"{database.sites[site]}.pressure" for site in evenly(len(database.sites), MOST_WAVES)]
    done = subprocess.run([program, "sensitivity", *(path.absolute() for path in database.paths), "--json",
                           *(f"--of={name}" for name in names if "," not in name)],
                          check=True, capture_output=True, text=True, errors="replace")
    return dict(json.loads(done.stdout))


def by_input(entry: dict[str, Any], key: str) -> Floats:
    return np.array(list(entry[key].values()), dtype=float)


def index_picture(outputs: Entries, inputs: list[str]) -> Picture:
    names = [printable(axis_title(name), 30) for name in inputs]
    panels = plots.Panels(len(outputs), 4, height=0.3 + 0.17 * len(inputs), gap=0.3, between=0.6, legend_lines=1,
                          left=0.3 + 0.064 * max(map(len, names)))
    lines = np.arange(len(inputs))
    for i, (axes, (name, entry)) in enumerate(zip(panels.axes, outputs.items())):
        for order, (_, colour, offset) in ORDERS.items():
            value, low, high = (by_input(entry, order + end) for end in ENDS)
            plots.intervals(axes.hlines, lines + offset, low, high, color=colour, linewidth=2.5)
            axes.plot(value, lines + offset, "o", color=colour, markersize=3.5)
        left, right = axes.get_xlim()
        axes.set(title=printable(name, 22), xlim=(min(left, -0.05), max(right, 1)), ylim=(len(inputs) - 0.4, -0.6))
        axes.set_yticks(*(([], []) if i % 4 else (lines, names)))
    panels.legend([title for title, _, _ in ORDERS.values()], 2)
    return panels.picture("The share of each output's variance, with its 95 % bootstrap interval.")


def wave_picture(waves: Entries, inputs: list[str], phase: list[float]) -> Picture:
    weights = np.nansum([by_input(entry, "total") for entry in waves.values()], axis=(0, 2))
    shown = np.argsort(-weights, kind="stable")[:MOST_CURVES]
    panels = plots.Panels(len(waves), 2, legend_lines=1)
    for axes, (name, entry) in zip(panels.axes, waves.items()):
        for value, low, high in zip(*(by_input(entry, "total" + end)[shown] for end in ENDS)):
            line, = axes.plot(phase, value)
            axes.fill_between(phase, low, high, color=line.get_color(), alpha=0.15, linewidth=0)
        axes.set(title=printable(name, 50), xlabel="Phase of the beat, from the foot", ylabel="Total index")
    panels.legend([axis_title(inputs[i]) for i in shown], MOST_CURVES)
    return panels.picture("The total indices through the beat, of the inputs that matter most.")


def index_table(outputs: Entries, inputs: list[str]) -> Table:
    keys = [order + end for order in ORDERS for end in ENDS]
    rows: list[list[Cell]] = [[name, axis, *(Number(value, 3) for value in values)] for name, entry in outputs.items()
                              for axis, *values in zip(inputs, *(by_input(entry, key) for key in keys))]
    return Table("sobol_indices", "The indices as a table", ["Output", "Input", "First order", "From", "To", "Total",
                                                             "Total from", "Total to"], rows, folded=True)


def section(database: Database, program: str) -> Section:
    result = Section("Sobol indices")
    try:
        found = estimate(database, program)
    except subprocess.CalledProcessError as failure:
        result.add(Notice("There are no Sobol indices. " + failure.stderr.strip()))
        return result
    outputs, waves, inputs = found["outputs"], found["waves"], found["inputs"]
    result.add(f"From {found['base_points']:,} base points of Saltelli's design. An input's first-order index is the "
               "share of an output's variance that it explains alone. Its total index adds its interactions with the "
               "other inputs.")
    gaps: dict[str, list[str]] = {}
    for name, entry in (outputs | waves).items():
        gaps.setdefault(entry["caveat"], []).append(name)
    result.add(*(Notice(f"{', '.join(names)}: {caveat}") for caveat, names in gaps.items() if caveat))
    if outputs:
        result.add(index_picture(outputs, inputs), index_table(outputs, inputs))
    if waves:
        result.add(wave_picture(waves, inputs, found["phase"]))
    return result
