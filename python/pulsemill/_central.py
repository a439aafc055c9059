"""Central pressure from a beat of aortic flow."""
import os
import warnings
from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
import xarray as xr

from ._core import CentralOptions, RecordingChoice, estimate_central
from ._measured import cuff_text
from ._table import TableLike, read_table


def central(waves: TableLike, model: Literal["2wk", "3wk", "aorta"], *, cuff: tuple[float, float] | str | None = None,
            geometry: TableLike | None = None, methods: str | Iterable[str] = (), wave_speed_m_s: float | None = None,
            path_length_m: float | None = None, root_radius_mm: float | None = None,
            time_constant_s: float | None = None, flow: str | None = None, pressure: str | None = None,
            from_s: float | None = None, to_s: float | None = None) -> xr.Dataset:
    """Estimates central blood pressure from a beat of aortic flow, as `pulsemill central` does.

    The methods are those of Mariscal-Harana et al. (2021). For research, not for diagnosis.

    Parameters
    ----------
    waves : str, path, pandas.DataFrame or dict of arrays
        A table of one beat, with the columns `time_s`, `aortic_flow_ml_s` and, unless `cuff` gives the pressures,
        `carotid_pressure_mmhg`. The optional columns `subject` and `recording` divide it into several beats.
        It may also be the path of a recorder's file, as for `analyse`, whose median beat is used.
    model : {"2wk", "3wk", "aorta"}
        The two- or three-element Windkessel, or the 1-D aorta.
    cuff : (float, float) or str, optional
        Systolic and diastolic pressure, mmHg, in place of the pressure wave. `"extremes"` takes them from that wave.
    geometry : str, path, pandas.DataFrame or dict of arrays, optional
        The lengths and radii of the seven vessels of the 1-D aorta, which that model needs.
    methods : str or iterable of str
        Codes of parameter-estimation methods, such as `"Z6"`. Each replaces the default for its parameter.
        `pulsemill central --help` lists them.
    wave_speed_m_s : float, optional
        The aortic pulse wave velocity, m/s, if it is known.
    path_length_m : float, optional
        The distance between the two measurement sites of the methods PV1 to PV4, m.
    root_radius_mm : float, optional
        The diastolic radius of the aortic root, mm, for PV5 and Z5.
    time_constant_s : float, optional
        The time constant of the diastolic decay, s, which OP1 and OP2 then keep fixed.
    flow, pressure : str, optional
        The names or numbers of a recording's channels of aortic flow and peripheral pressure, if those are not plain.
    from_s, to_s : float, optional
        The stretch of a recording to use, s.

    Returns
    -------
    xarray.Dataset
        - The central `SBP`, `DBP`, `MBP` and `PP`, and the wave `pressure` by `sample` (all mmHg), with its `time` (s).
        - The parameters `ejection_time` (s), `outflow_pressure` (mmHg), `total_resistance` and `impedance`
          (mmHg s/ml), `total_compliance` (ml/mmHg) and `wave_speed` (m/s). One that was estimated has the attribute
          `method`, and one that the model does not need may be NaN.
        - If the table has the reference `central_pressure_mmhg`: `SBP_error`, `DBP_error` and `RMSE` (mmHg).

        The columns `subject` and `recording` become coordinates along a further dimension, `beat`. A beat that fails
        has NaN and a `failure_reason`, and there is a warning.

    Raises
    ------
    ValueError
        For bad input, and if no beat has an estimate.

    Examples
    --------
    >>> found = pulsemill.central("examples/central/waves.csv", "3wk")
    >>> systolic = float(found.SBP)
    """
    options = CentralOptions(
        model, cuff_text(cuff), methods.split(",") if isinstance(methods, str) else list(methods), wave_speed_m_s,
        path_length_m, root_radius_mm, time_constant_s,
        RecordingChoice(str(flow or ""), str(pressure or ""), from_s, to_s))
    result = estimate_central(os.fsencode(waves)
                              if isinstance(waves, str | os.PathLike) else read_table("waves", waves),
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
