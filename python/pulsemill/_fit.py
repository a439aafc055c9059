"""Fits a model to measurements, in memory."""
import csv
import os
import re
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from ._config import Settings, Source, load
from ._doubts import warn_of_doubts
from ._simulate import Subjects, solve_all

Row = Mapping[str, Any]


def fit(measurements: Source | Row | Iterable[Row], config: Source = "twin", subjects: Subjects = None, *,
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

    Without a measured flow, cardiac output is an assumption: `CO_assumed` is then 1. The attribute `fit_caveats` says
    what else the fit cannot do. A row that cannot be fitted has the `status` 2, and there is a warning.

    Raises:
        ValueError: For bad input, with the command line's message.
    """
    if isinstance(measurements, str | os.PathLike):
        loaded = load(config, set, {}, measurements)
    else:
        with tempfile.TemporaryDirectory() as folder:
            table = _write_table(_rows_of(measurements), Path(folder))
            try:
                loaded = load(config, set, {}, table)
            except ValueError as error:
                raise ValueError(str(error).replace(str(table), "the measurements, as a table")) from None
    data = solve_all(loaded, subjects, cores, progress)
    warn_of_doubts(data)
    return data


def _rows_of(measurements: Any) -> list[Row]:
    if hasattr(measurements, "columns"):
        ids = [name for name in measurements.index.names if _is_named("id", name) and name not in measurements.columns]
        return list((measurements.reset_index(ids) if ids else measurements).to_dict("records"))
    if not isinstance(measurements, Mapping):
        rows = list(measurements) if isinstance(measurements, Iterable) else []
        if not rows or not all(isinstance(row, Mapping) for row in rows):
            raise ValueError(f"measurements is {measurements!r:.60}; expected a path, a DataFrame, a dict or dicts")
        return rows
    if not all(isinstance(column, list | tuple | np.ndarray) and np.iterable(column)
               for column in measurements.values()):
        return [measurements]
    if len({len(column) for column in measurements.values()}) != 1:
        raise ValueError("expected lists of one length, one for each column of the measurements")
    return [dict(zip(measurements, cells)) for cells in zip(*measurements.values())]


def _write_table(rows: list[Row], folder: Path) -> Path:
    """Each line starts with its subject's number, so that none can be taken for a comment, a title or a blank."""
    names = list(dict.fromkeys(name for row in rows for name in row))
    numbers = next((name for name in names if _is_named("subject", name)), "subject")
    names = [numbers, *(name for name in names if name != numbers)]
    path = folder / "measurements.csv"
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(names)
        for number, row in enumerate(rows, 1):
            cells = {numbers: number, **row}
            writer.writerow(_cell(name, cells.get(name), folder / f"row {number}, wave {k}.csv")
                            for k, name in enumerate(names, 1))
    return path


def _is_named(word: str, column: object) -> bool:
    """The reader of tables ignores case and punctuation."""
    return re.fullmatch(rf"[\W_]*{word}[\W_]*", str(column), re.IGNORECASE) is not None


def _may_be_file(path: Path) -> bool:
    """As opposed to a number or a remark. A WFDB record may go by its bare name."""
    return path.suffix[1:].isalpha() or os.path.exists(path) and bool(path.name) or os.path.exists(f"{path}.hea")


def _cell(name: str, value: Any, spare_file: Path) -> str:
    if isinstance(value, str | os.PathLike):
        path = Path(os.path.expanduser(value))  # Path.expanduser raises for a remark such as "~120"
        return str(path.absolute()) if not _is_named("id", name) and _may_be_file(path) else str(value)
    if value is None or str(value) in ("<NA>", "nan"):
        return ""
    if np.ndim(value) == 0:
        return repr(float(value)) if isinstance(value, np.floating | xr.DataArray) else str(value)
    _write_wave(name, value, spare_file)
    return spare_file.name


def _write_wave(name: str, wave: Any, path: Path) -> None:
    """Under its own name and units, which may say what it is."""
    if isinstance(wave, xr.DataArray) and wave.ndim == 1 and wave.dims[0] in wave.coords:
        times = wave[wave.dims[0]].values
    elif hasattr(wave, "iloc") and wave.ndim == 1:
        times = wave.index.values
    else:
        raise ValueError(f"{name} is {wave!r:.60}; expected a number, a path, or a Series or DataArray over time in s")
    if times.dtype.kind in "mM":
        times = (times - times[0]) / np.timedelta64(1, "s")
    samples, units = np.asarray(wave, dtype=float), wave.attrs.get("units", "1").replace("^", "")
    end = np.flatnonzero(np.isfinite(samples)).max(initial=0) + 1  # without a stored beat's padding
    with path.open("w", newline="", encoding="utf-8") as file:
        title = (wave.name if isinstance(wave.name, str) else name) + (f" ({units})" if units != "1" else "")
        csv.writer(file).writerows([("time_s", title), *np.c_[times, samples][:end].tolist()])
