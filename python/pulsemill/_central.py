"""Central pressure from a beat of aortic flow."""
import warnings
from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
import xarray as xr

from ._core import CentralOptions, estimate_central
from ._table import TableLike, read_table


def central(waves: TableLike, model: Literal["2wk", "3wk", "aorta"], *, cuff: tuple[float, float] | str | None = None,
            geometry: TableLike | None = None, methods: str | Iterable[str] = (), wave_speed_m_s: float | None = None,
            path_length_m: float | None = None, root_radius_mm: float | None = None,
            time_constant_s: float | None = None) -> xr.Dataset:
    """Estimates central blood pressure as `pulsemill central` does. For research, not for diagnosis.

        found = pulsemill.central("waves.csv", "3wk")
        found.SBP, found.pressure

    Args:
        waves: The path of a table, a DataFrame or a dict of arrays, with one beat of time_s, aortic_flow_ml_s and
            carotid_pressure_mmhg. The columns `subject` and `recording` divide it into several.
        model: The two- or three-element Windkessel, or the 1-D aorta.
        cuff: (SBP, DBP) in mmHg, in place of the pressure wave; "extremes" takes the wave's own.
        geometry: The table of the seven vessels of the 1-D aorta.
        methods: Codes such as "Z6", in place of the usual ones. `pulsemill central --help` lists them.
        wave_speed_m_s: The aortic wave speed, if it is known.
        path_length_m: Between the two sites of PV1 to PV4.
        root_radius_mm: At diastole, for PV5 and Z5.
        time_constant_s: Of the diastolic decay, for OP1 and OP2 to hold.

    Returns:
        `SBP`, `DBP`, `MBP`, `PP`, the model's parameters with their `method` as an attribute, and the wave `pressure`
        at `time`. With a reference pressure, also `SBP_error`, `DBP_error` and `RMSE`. If the table has `subject` or
        `recording`, these are coordinates along the dimension `beat`; one that fails has NaN, a `failure_reason` and
        a warning.

    Raises:
        ValueError: For bad input, and if no beat has an estimate.
    """
    options = CentralOptions(
        model, cuff if cuff is None or isinstance(cuff, str) else "/".join(map(str, np.ravel(cuff).tolist())),
        methods.split(",") if isinstance(methods, str) else list(methods),
        wave_speed_m_s, path_length_m, root_radius_mm, time_constant_s)
    result = estimate_central(read_table("waves", waves),
                              None if geometry is None else read_table("geometry", geometry), options)
    for warning in result["warnings"] + result["failures"]:
        warnings.warn(warning, stacklevel=2)
    data = _dataset(result["key_names"], result["recordings"]).assign_attrs(result["attributes"])
    return data if result["key_names"] else data.squeeze("beat")


def _dataset(key_names: list[str], beats: list[dict[str, Any]]) -> xr.Dataset:
    variables: dict[str, xr.Variable] = {}
    for row, beat in enumerate(beats):
        for name, units, long_name, value in beat["values"]:
            if name not in variables:
                method = {"method": beat["methods"][name]} if name in beat["methods"] else {}
                variables[name] = xr.Variable("beat", np.full(len(beats), np.nan),
                                              {"units": units, "long_name": long_name} | method)
            variables[name].values[row] = value

    longest = max(len(beat["times"]) for beat in beats)

    def padded(key: str, units: str, long_name: str) -> xr.Variable:
        rows = [beat[key] + [np.nan] * (longest - len(beat[key])) for beat in beats]
        return xr.Variable(("beat", "sample"), np.array(rows), {"units": units, "long_name": long_name})

    variables["pressure"] = padded("pressure", "mmHg", "central pressure")
    variables["failure_reason"] = xr.Variable("beat", np.array([beat["failure"] for beat in beats], dtype=object))
    keys = {name: xr.Variable("beat", [beat["keys"][k] for beat in beats]) for k, name in enumerate(key_names)}
    return xr.Dataset(variables, keys | {"time": padded("times", "s", "time on the table's clock")})
