"""Fits a model to measurements, in memory."""
import os
from typing import Any

import numpy as np
import xarray as xr

from ._config import Settings, Source, load
from ._core import Measurements, Samples, Table
from ._simulate import Subjects, solve_all
from ._table import TableLike, cells_of, is_id, text_of


def fit(measurements: TableLike, config: Source = "twin", subjects: Subjects = None, *,
        set: Settings = None, cores: int | None = None, progress: bool = True) -> xr.Dataset:
    """Fits a model to each row of measurements, and returns what `pulsemill fit` would store, to the bit.

        person = pulsemill.fit({"age": 58, "cuff_sbp_mmhg": 134, "cuff_dbp_mmhg": 82, "radial_pressure": "wave.csv"})
        person.SBP_a, person.SBP_a_low, person.SBP_a_high, person.misfit

    Args:
        measurements: The path of a table; a DataFrame; a dict for one row, or a dict of lists; or a list of dicts.
            None and NaN were not measured. A wave is the path of a file, or a pandas Series or a DataArray over the
            time in seconds.
        config: What to fit: the name of a built-in config or a path, with a `fit` section.
        subjects: The numbers of the rows to fit, from 1; by default all.
        set, cores, progress: As `simulate` takes them.

    Without a measured flow, cardiac output is an assumption: `CO_assumed` is then 1, and a warning says so. The
    attribute `fit_caveats` says what else the fit cannot do. A row that cannot be fitted has the `status` 2, and there
    is a warning.

    Raises:
        ValueError: For bad input, with the command line's message.
    """
    return solve_all(load(config, set, {}, _measurements(measurements)), subjects, cores, progress)


def _measurements(given: TableLike) -> Measurements:
    if isinstance(given, str | os.PathLike):
        return Measurements.read(os.fsencode(given))
    header, rows = cells_of("measurements", given)
    waves = {}
    for row, cells in enumerate(rows):
        for column, (name, cell) in enumerate(zip(header, cells)):
            if np.ndim(cell) > 0:
                cells[column] = f"the wave in row {row + 1}"
                waves[row, column] = _samples(cells[column], name, cell)
            else:
                cells[column] = text_of(cell) if is_id(name) else os.path.expanduser(text_of(cell))
    return Measurements(Table("the measurements", header, rows), waves)


def _samples(place: str, column: str, wave: Any) -> Samples:
    """Under its own name and units, which may say what it is."""
    if isinstance(wave, xr.DataArray) and wave.ndim == 1 and wave.dims[0] in wave.coords:
        times = wave[wave.dims[0]].values
    elif hasattr(wave, "iloc") and wave.ndim == 1:
        times = wave.index.values
    else:
        raise ValueError(f"{column} is {wave!r:.60}; expected a number, a path, or a Series or DataArray over time "
                         "in s")
    if times.dtype.kind in "mM":
        times = (times - times[0]) / np.timedelta64(1, "s")
    values, units = np.asarray(wave, dtype=float), wave.attrs.get("units", "1").replace("^", "")
    end = np.flatnonzero(np.isfinite(values)).max(initial=0) + 1  # without a stored beat's padding
    title = (wave.name if isinstance(wave.name, str) else column) + (f" ({units})" if units != "1" else "")
    return Samples(place, title, np.asarray(times[:end], dtype=float), values[:end])
