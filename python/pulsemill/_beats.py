"""Waves as one array of equal rows."""
import numpy as np
import xarray as xr
from numpy.typing import NDArray

from ._names import require, signal_names, site_names, with_rows

BLOCK_SAMPLES = 1 << 22  # read at once


def beats(data: xr.Dataset, site: str, signal: str = "pressure", length: int = 256) -> NDArray[np.float32]:
    """Gives each subject's beat at one site as a row of fixed length, for example for machine learning.

    Each beat starts at its foot, and is resampled by linear interpolation; `data.period` has its duration in s. A
    multi-beat simulation gives the mean of its whole beats, each cut at the foot of its pressure.

    Parameters
    ----------
    data : xarray.Dataset
        From `simulate`, `open`, `fit` or a `Model`.
    site : str
        One of `data.site`, such as `"Radial"`.
    signal : str
        A stored wave, such as `"pressure"`, `"velocity"`, `"area"` or `"ppg"`.
    length : int
        The number of samples in a beat, 2 or more.

    Returns
    -------
    numpy.ndarray
        Of float32, with the shape (subjects, `length`), in the order of `data` and the units of the signal. No NaN.

    Raises
    ------
    ValueError
        For an unknown site or signal, a bad `length`, or a subject without a whole beat, such as one that failed.
    """
    data = with_rows(data)
    require("site", site, site_names(data))
    require("signal", signal, signal_names(data))
    if not isinstance(length, int | np.integer) or length < 2:
        raise ValueError(f"length is {length!r}; expected a whole number of 2 or more")
    data = data.sel(site=site)
    times, phases = data["sample"].values, np.arange(length) / length
    periods, counts = data["period"].values, np.nan_to_num(data["samples"].values).astype(int)
    onsets = _onsets(data)
    result = np.full((len(periods), length), np.nan, np.float32)
    step = max(1, BLOCK_SAMPLES // len(times))
    for first in range(0, len(result), step):
        for row, wave in enumerate(data[signal][first:first + step].values, first):
            if not 0 < counts[row] <= len(times):
                continue
            time, wave = times[:counts[row]], wave[:counts[row]]
            if onsets is None:
                result[row] = np.interp(phases * periods[row], np.append(time, periods[row]), np.append(wave, wave[0]))
            elif (whole := np.isfinite(np.diff(onsets[row]))).any():
                starts, spans = onsets[row, :-1][whole], np.diff(onsets[row])[whole]
                result[row] = np.interp(starts[:, None] + spans[:, None] * phases, time, wave).mean(axis=0)

    if (missing := np.isnan(result).any(axis=1)).any():
        raise ValueError(f"{missing.sum():,} of {len(missing):,} subjects have no whole beat of {signal} at {site}, "
                         f"such as subject {data['subject'].values[missing.argmax()]}; to leave out those that "
                         "failed, pass data.isel(subject=data.status == 1)")
    return result


def _onsets(data: xr.Dataset) -> NDArray[np.float64] | None:
    """Of each beat of each multi-beat simulation; None for periodic beats."""
    if "beat_start" not in data:
        return None
    if "beat_onset" not in data:
        raise ValueError("version 0.1 made these multi-beat simulations, and did not label their beats; run them again")
    return np.asarray(data["beat_onset"].values)
