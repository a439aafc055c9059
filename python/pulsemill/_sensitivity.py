"""The twin of `pulsemill sensitivity`."""
import json
import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from ._core import Config, DatasetLayout, sobol_indices
from ._format import DONE, FAILED
from ._names import require_dataset
from ._shards import Rows, subjects_in

ESTIMATES = [order + end for order in ("first_order", "total") for end in ("", "_low", "_high")]
COUNTS = ["base_points", "failed", "not_found", "absent"]
SHAPES = [(), ("site",), ("sample",), ("site", "sample")]  # after `subject`
MOST_CAVEATS = 3


def sensitivity(data: xr.Dataset, of: str | Iterable[str] | None = None) -> xr.Dataset:
    """Estimates first-order and total Sobol indices, with 95 % bootstrap intervals.

    A subject without a value costs its whole base point. There is then a warning, which says what that does to the
    estimate.

    Parameters
    ----------
    data : xarray.Dataset
        From `simulate` or `open`, of a config with `design.kind: sensitivity`. Do not filter its subjects by their
        values. Numbers that you have added for each subject may be outputs too.
    of : str or list of str, optional
        The outputs: indices such as `"SBP_a"` or `"Radial.PP"`, and waves such as `"Radial.pressure"`. A name without
        a site stands for every site. The default is every index of the whole subject.

    Returns
    -------
    xarray.Dataset
        By `output` and `input`: `first_order` and `total`, each also with the endings `_low` and `_high`. By `output`:
        `output_mean` and `output_sd`; the `base_points` that were used; the subjects that `failed`, were `not_found`
        (NaN) or are `absent`; and the effect of those, `sd_ratio` and `mean_shift`. For waves the same names begin
        with `beat_`, and are by `wave`, `input` and `phase`.

    Raises
    ------
    ValueError
        For another kind of design, a database made by `select`, an unknown output, or fewer than two whole base points.
    """
    require_dataset(data)
    if "config" not in data.attrs or "subject" not in data.dims:
        raise ValueError("expected the subjects of a sensitivity design with their attributes, as `open` gives them")
    variables = {str(name): variable.variable for name, variable in data.data_vars.items()
                 if variable.dtype.kind in "biuf" and variable.dims[:1] == ("subject",) and variable.dims[1:] in SHAPES}
    times = data["sample"].values if "sample" in data.dims else np.zeros(0)
    rate = float(data.attrs["sample_rate_hz"])
    if not np.allclose(times, np.arange(len(times)) / rate):
        raise ValueError("the samples of the waves have been selected or resampled; pass them as they were stored")
    layout = DatasetLayout(
        [(name, list(map(str, variable.dims[1:])), _texts(variable.attrs)) for name, variable in variables.items()],
        list(data["site"].values) if "site" in data.dims else [], len(times), rate, _texts(data.attrs))
    subjects, status, rows = _subjects_of(data)

    def read(name: str, first: int, end: int) -> NDArray[Any]:
        return np.asarray(variables[name].isel(subject=rows[first:end]))

    found = json.loads(sobol_indices(Config.restore(data.attrs["config"], ""), layout, subjects, status, read,
                                     [of] if isinstance(of, str) else [] if of is None else list(of)))
    caveats = [f"{name}: {entry['caveat']}" for name, entry in (found["outputs"] | found["waves"]).items()
               if entry["caveat"]]
    if caveats:
        more = [f"{len(caveats[MOST_CAVEATS:])} more outputs have gaps."] if caveats[MOST_CAVEATS:] else []
        warnings.warn("\n".join(caveats[:MOST_CAVEATS] + more), stacklevel=2)
    return _dataset(found)


def _texts(attributes: dict[Any, Any]) -> dict[str, str]:
    return {str(name): value for name, value in attributes.items() if isinstance(value, str)}


def _subjects_of(data: xr.Dataset) -> tuple[Rows, NDArray[np.uint8], Rows]:
    """The rising numbers of the subjects, with the failed ones that `open` left out; their status; and their rows."""
    numbers = data["subject"].values
    left_out = data.attrs.get("failed_subjects")
    subjects = np.append(numbers, np.setdiff1d(subjects_in(left_out), numbers)) if left_out else numbers
    status = np.full(len(subjects), FAILED)
    status[:len(numbers)] = data["status"].values if "status" in data else DONE
    order = np.argsort(subjects)
    return subjects[order], status[order].astype(np.uint8), np.minimum(order, len(numbers) - 1)


def _dataset(found: dict[str, Any]) -> xr.Dataset:
    data = xr.Dataset(coords={"input": found["inputs"]},
                      attrs={"confidence": found["confidence"], "base_points": found["base_points"]})
    if found["outputs"]:
        _add_outputs(data, found["outputs"], "", "output")
    if found["waves"]:
        data.coords["phase"] = found["phase"]
        _add_outputs(data, found["waves"], "beat_", "wave", "phase")
    return data


def _add_outputs(data: xr.Dataset, outputs: dict[str, Any], prefix: str, axis: str, *phase: str) -> None:
    data.coords[axis] = list(outputs)
    entries = outputs.values()
    for key in ESTIMATES:
        data[prefix + key] = (axis, "input", *phase), np.array([[*entry[key].values()] for entry in entries], float)
    for key in "mean", "sd":
        data[(prefix or "output_") + key] = (axis, *phase), np.array([entry[key] for entry in entries], float)
    for key in *COUNTS, "sd_ratio", "mean_shift":
        data[prefix + key] = axis, np.array([entry[key] for entry in entries], int if key in COUNTS else float)
