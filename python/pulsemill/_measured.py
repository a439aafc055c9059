"""The beats and indices of a user's own recording."""
import os
import warnings
from typing import Any, Literal

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike, NDArray

from . import _core


def analyse(samples: ArrayLike | str | os.PathLike[str], rate: float | None = None,
            signal: Literal["pressure", "ppg"] | None = None, *, times: ArrayLike | None = None,
            unit: str | None = None, column: str | None = None, height: float = 1.75, low_pass: float | None = None,
            polarity: Literal["auto", "upright", "inverted"] = "auto", from_s: float | None = None,
            to_s: float | None = None, uncalibrated: bool = False,
            cuff: tuple[float, ...] | str | None = None) -> xr.Dataset:
    """Finds the beats, fiducial points and indices of a measured pressure or PPG, as `pulsemill analyse` does.

    Repairs to the signal, and doubts about it, are reported as warnings.

    Parameters
    ----------
    samples : array_like, str or path
        One beat or more, with NaN for missing samples; or the path of a table, a WFDB record, an EDF file, or the text
        of LabChart, Biopac or VitalDB. A wave selected from a pulsemill Dataset needs neither `rate` nor `signal`.
    rate : float, optional
        The sample rate, Hz. An array needs either this or `times`.
    signal : {"pressure", "ppg"}, optional
        What the wave is. By default a file's column name decides, or else the values do, with a warning.
    times : array_like, optional
        The time of each sample, s.
    unit : str, optional
        The unit of a pressure that is not in mmHg, such as `"kPa"`.
    column : str, optional
        The name or number of the wave's column, in a file that has several.
    height : float
        Body height, m, for the stiffness index `SI`.
    low_pass : float, optional
        The cutoff of the low-pass filter, Hz, or 0 for none. By default only a noisy wave is filtered, at 16.75 Hz.
    polarity : {"auto", "upright", "inverted"}
        Whether a PPG rises (upright) or falls in systole. By default its shape decides.
    from_s, to_s : float, optional
        The stretch to analyse, s. If the file's times are dates, these count from its first sample.
    uncalibrated : bool
        The wave is a pressure with no scale, such as a tonometer's, so every index in mmHg is NaN.
    cuff : (float, float) or (float, float, float), optional
        Systolic and diastolic pressure, mmHg, to which such a wave is scaled. A third number is the mean pressure,
        which is then matched in place of the systolic.

    Returns
    -------
    xarray.Dataset
        - Each index as its median over the beats, such as `HR` (1/min), `RI` and, for a pressure, `SBP` (mmHg). Its
          attributes give its `units`, and the number of `beats` that had it.
        - By `beat`: `beat_onset` (s), and each index again as `beat_HR` and so on.
        - By `sample`, the time in s: the `median_beat`, in mmHg for a calibrated pressure.
        - By `left_out`, for rejected beats: `left_out_onset` (s), `left_out_duration` (s) and `left_out_reason`.
        - By `no_pulse`, for long stretches without one: `no_pulse_onset` (s) and `no_pulse_duration` (s).
        - The attributes `column`, `column_number` and `unit`, of the channel that was read; `unit_assumed` (1 if the
          file gave none); and `calibration`, which is `"file"`, `"cuff"` or `"none"`.
        - The attributes `signal`, `low_pass_hz`, `turned_over` (1 if the wave was inverted) and `share_used` (the
          fraction of the recording that lies in accepted beats).

    Raises
    ------
    ValueError
        For bad input, and for a wave without a whole beat.
    """
    if isinstance(samples, xr.DataArray) and samples.dims == ("sample",) and "sample" in samples.coords:
        samples = samples[:np.flatnonzero(samples.notnull().values).max(initial=-1) + 1]  # without the padding
        times = samples["sample"] if times is None and rate is None else times
        name = str(samples.name).removesuffix("_sensor")
        signal = signal or ("ppg" if name == "ppg" else "pressure" if name == "pressure" else None)
    source: bytes | _core.Samples
    if isinstance(samples, str | os.PathLike):
        source = os.fsencode(samples)
    elif (times is None) == (rate is None):
        raise ValueError("expected either rate, in samples a second, or times")
    else:
        seconds = np.empty(0) if times is None else _series("times", times)
        if not (np.diff(seconds) >= 0).all():
            raise ValueError("expected times that rise, one for each sample")
        source = _core.Samples("the samples", "", seconds, _series("samples", samples))
    options = _core.WaveOptions(str(column or ""), signal or "", unit or "", rate, height, low_pass, from_s, to_s)
    result = _core.analyse(source, options, str(polarity), uncalibrated, cuff_text(cuff))
    for warning in result["warnings"]:
        warnings.warn(warning, stacklevel=2)
    return _dataset(result)


def cuff_text(cuff: tuple[float, ...] | str | None) -> str | None:
    """As the commands take it: "120/80"."""
    return cuff if cuff is None or isinstance(cuff, str) else "/".join(map(str, np.ravel(cuff).tolist()))


def _series(name: str, values: Any) -> NDArray[np.float64]:
    if getattr(getattr(values, "dtype", None), "kind", "") in ("m", "M"):
        raise ValueError(f"{name} are dates or durations; expected plain numbers, with times in seconds")
    array = np.squeeze(np.ma.filled(np.ma.asarray(values, dtype=float), np.nan))
    if array.ndim != 1 or np.isinf(array).any():
        raise ValueError(f"expected {name} as one row of finite numbers, found " +
                         (f"the shape {array.shape}" if array.ndim != 1 else "an infinite one"))
    return np.asarray(array)


def _dataset(result: dict[str, Any]) -> xr.Dataset:
    def described(units: str, long_name: str) -> dict[str, Any]:
        return {"units": units, "long_name": long_name}

    table = np.array([values for _, values in result["beats"]])
    variables: dict[str, Any] = {}
    for (name, *description), median, count in zip(result["quantities"], result["medians"], result["counts"]):
        variables[name] = (), median, described(*description) | {"beats": count}
    variables["beat_onset"] = "beat", [start for start, _ in result["beats"]], described("s", "onset of each beat")
    for (name, *description), values in zip(result["quantities"], table.T):
        variables["beat_" + name] = "beat", values, described(*description)
    scale = "1" if result["attributes"]["calibration"] == "none" else "mmHg"
    variables["median_beat"] = "sample", result["median_beat"], described(scale, "the median beat")
    variables["sample"] = ("sample", np.arange(len(result["median_beat"])) / result["median_rate"],
                           described("s", "time since the beat's onset"))
    for i, (name, units) in enumerate([("onset", "s"), ("duration", "s"), ("reason", "1")]):
        variables["left_out_" + name] = ("left_out", [beat[i] for beat in result["left_out"]],
                                         described(units, f"{name} of each beat that is left out"))
    for i, name in enumerate(["onset", "duration"]):
        variables["no_pulse_" + name] = ("no_pulse", [stretch[i] for stretch in result["no_pulse"]],
                                         described("s", f"{name} of each long stretch with no pulse"))
    return xr.Dataset(variables, attrs=result["attributes"])
