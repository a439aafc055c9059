"""A ventricle's pressure-volume loops."""
import numpy as np

from ..._style import colours
from .. import plots
from ..content import Cell, Number, Picture, Section, Table
from ..database import Database
from ..design import Design
from .waves import Curves, curves_of

INDICES = {"EDV": 1, "ESV": 1, "SV": 1, "EF": 1, "RFV": 1, "valve_gradient": 1, "valve_peak_velocity": 2,
           "valve_opening_time": 0}  # and their decimals


def picture(database: Database, curves: Curves) -> Picture:
    panels = plots.Panels(3, 3, height=2.6, legend_lines=(len(curves) + 2) // 3)
    loop, pressures, volumes = panels.axes
    for position, colour in zip(curves, colours(len(curves))):
        pressure, volume = (database.wave("ventricle_" + name, position) for name in ("pressure", "volume"))
        time = np.arange(len(pressure)) / database.sample_rate
        closing = [] if database.is_recording else [0]
        loop.plot(np.append(volume, volume[closing]), np.append(pressure, pressure[closing]), color=colour)
        pressures.plot(time, pressure, color=colour)
        volumes.plot(time, volume, color=colour)
    loop.set(title="Pressure-volume loop", xlabel="Volume (ml)", ylabel="Pressure (mmHg)", xlim=(0, None))
    pressures.set(title="Pressure", xlabel="Time (s)", ylabel="mmHg")
    volumes.set(title="Volume", xlabel="Time (s)", ylabel="ml")
    panels.legend(list(curves.values()), 3)
    return panels.picture("The left ventricle, from the start of contraction.")


def section(database: Database, design: Design) -> Section | None:
    if not database.has(*INDICES):
        return None
    curves, text = curves_of(database, design)
    columns = {name: database[name] for name in INDICES}
    rows: list[list[Cell]] = [[title, *(Number(values[position], INDICES[name]) for name, values in columns.items())]
                              for position, title in curves.items()]
    return Section("Heart", [text, *([picture(database, curves)] if database.has("ventricle_volume") else []),
                             Table("heart", "The same subjects.", ["Subject", *map(database.label, INDICES)], rows)])
