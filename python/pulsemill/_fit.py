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
    """Fits a patient-specific model to each row of measurements, as `pulsemill fit` does, to the bit.

    The result is a maximum a posteriori (MAP) estimate, with intervals from a Laplace approximation.

    Parameters
    ----------
    measurements : str, path, pandas.DataFrame, dict or list of dict
        A table with a row for each person: its path, a DataFrame, a dict for one row, a dict of lists, or a list of
        dicts. Columns include `age` (years), `height_m`, `heart_rate_bpm`, `cuff_sbp_mmhg`, `cuff_dbp_mmhg`, and waves
        such as `radial_pressure` or `digital_ppg`. A wave is the path of a file, or a Series or DataArray indexed by
        time in s. `None` and NaN mean not measured.
    config : str or path
        A built-in name or a YAML file, whose `fit` section lists the parameters to estimate and their priors.
    subjects : int, iterable of int or str, optional
        The numbers of the rows to fit, from 1; by default all.
    set : dict or list of str, optional
        Changes to the config, as `simulate` takes them.
    cores : int, optional
        How many cores to use; by default all.
    progress : bool
        Whether to show progress on standard error, once the work has taken a second.

    Returns
    -------
    xarray.Dataset
        What `simulate` returns for the fitted models, with a `subject` for each row, and in addition:

        - `X_low` and `X_high`, the 90 % interval of each prediction or parameter `X`, in its units. The predictions
          of `twin` include the aortic `SBP_a` (mmHg) and the cardiac output `CO` (l/min).
        - `measured_T` and `fitted_T`, for each observation `T`.
        - `misfit`, which is 1 if the model cannot explain the measurements, and `fit_converged`.
        - `CO_assumed`, which is 1, with a warning, if no flow was measured, so that cardiac output is an assumption.
        - The attribute `fit_caveats`, which states the limits of the fit.

        A row that cannot be fitted has `status` 2, and there is a warning.

    Raises
    ------
    ValueError
        For bad input, with the command line's message.

    Examples
    --------
    >>> person = pulsemill.fit({"age": 58, "cuff_sbp_mmhg": 134, "cuff_dbp_mmhg": 82})
    >>> interval = person.SBP_a_low.item(), person.SBP_a_high.item()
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
