"""Plots of a Dataset from `simulate`, `open` or a `Model`. Each returns its matplotlib Figure."""
import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import xarray as xr
from matplotlib import cm, colors, pyplot
from matplotlib.figure import Figure

from ._core import Config, signal_units
from ._names import require, signal_names, site_names, with_rows
from ._network import Colouring, Network
from ._style import (MOST_CURVES, MOST_RECORDED_SITES, MOST_SITES, Axes, colours, columns_for, evenly, printable,
                     shown_signal, start_time)

__all__ = ["network", "path", "waves"]


def waves(data: xr.Dataset, signal: str = "pressure", sites: str | Iterable[str] | None = None,
          subjects: int | Iterable[int] | None = None) -> Figure:
    """Plots a signal in a panel for each site, with a curve for each subject.

    Parameters
    ----------
    data : xarray.Dataset
        From `simulate`, `open`, `fit` or a `Model`.
    signal : str
        A stored wave, such as `"pressure"`, `"velocity"`, `"area"` or `"ppg"`.
    sites : str or iterable of str, optional
        Names from `data.site`. By default up to 15, evenly chosen, or up to 4 of a multi-beat simulation.
    subjects : int or iterable of int, optional
        Numbers from `data.subject`. By default up to 6 of those that were solved, evenly chosen.

    Returns
    -------
    matplotlib.figure.Figure
        Time is in s from the start of the inflow, so the delay between sites is visible.

    Raises
    ------
    ValueError
        For an unknown signal, site or subject, and if no subject was solved.
    """
    data = with_rows(data)
    require("signal", signal, signal_names(data))
    is_recording = "beat_start" in data
    if sites is None:
        sites = _some(site_names(data), MOST_RECORDED_SITES if is_recording else MOST_SITES)
    sites = [sites] if isinstance(sites, str) else list(sites)
    for site in sites:
        require("site", site, site_names(data))
    positions = _positions(data, subjects, MOST_CURVES)

    columns = 1 if is_recording else columns_for(len(sites))
    rows = math.ceil(len(sites) / columns)
    figure = pyplot.figure(figsize=(10 if is_recording else 3 + 2 * columns, 1 + 1.9 * rows), layout="constrained")
    panels = figure.subplots(rows, columns, sharex=True, sharey=signal not in ("area", "flow"), squeeze=False).ravel()
    for axes, site in zip(panels, sites):
        for position, colour in zip(positions, colours(len(positions))):
            _draw_wave(axes, data, signal, position, site, color=colour)
        axes.set_title(printable(site, 30), fontsize=10, parse_math=False)
        axes.tick_params(labelbottom=True)
    for axes in panels[len(sites):]:
        axes.remove()
    figure.supxlabel("Time (s)", fontsize=10)
    figure.supylabel(_axis_title(data, signal), fontsize=10)
    if len(positions) > 1:
        panels[min(columns, len(sites)) - 1].legend(_curve_names(data, positions), fontsize=8, frameon=False,
                                                    loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def path(data: xr.Dataset, name: str | None = None, signal: str = "pressure", subject: int | None = None) -> Figure:
    """Plots one subject's waves along an arterial path, coloured by the distance from the inlet.

    Parameters
    ----------
    data : xarray.Dataset
        From `simulate`, `open`, `fit` or a `Model`.
    name : str, optional
        A path that was stored, for example by `set={"output.paths": ["aorta"]}`. By default the first.
    signal : str
        A stored wave, such as `"pressure"`.
    subject : int, optional
        One of `data.subject`. By default the first that was solved.

    Returns
    -------
    matplotlib.figure.Figure
        Time is in s from the start of the inflow, and distance in cm.

    Raises
    ------
    ValueError
        If no path was stored, and for an unknown path, signal or subject.
    """
    data = with_rows(data)
    require("signal", signal, signal_names(data))
    paths = _network_of(data).paths
    if not paths:
        raise ValueError('no path is stored; simulate with set={"output.paths": ["aorta"]} or the like')
    name = next(iter(paths)) if name is None else name
    require("stored path", name, paths)
    position = _positions(data, subject, 1)[0]
    sites = [site for site in paths[name] if site in site_names(data)]
    distances = 100 * data["distance"].isel(subject=position).sel(site=sites).values
    scale = cm.ScalarMappable(colors.Normalize(0, distances.max(initial=0)), "viridis")
    figure, axes = pyplot.subplots(figsize=(7, 4), layout="constrained")
    for site, distance in zip(sites, distances):
        _draw_wave(axes, data, signal, position, site, color=scale.to_rgba(distance))
    axes.set(xlabel="Time (s)", ylabel=_axis_title(data, signal))
    axes.set_title(printable(name, 60), parse_math=False)
    figure.colorbar(scale, ax=axes, label="Distance from the inlet (cm)")
    return figure


def network(data: xr.Dataset, subject: int | None = None, *, color: str = "Qmean", time: float = 0,
            tree: bool = False) -> Figure:
    """Draws the arterial network, coloured by one subject's mean flows in ml/s, or by any index or signal.

    Parameters
    ----------
    data : xarray.Dataset
        From `simulate`, `open`, `fit` or a `Model`.
    subject : int, optional
        One of `data.subject`. By default the first that was solved.
    color : str
        An index of the sites, such as "SBP" or "PAT", or a signal, such as "pressure".
    time : float
        At which a signal is shown, in s after the start of the inflow or of the multi-beat simulation.
    tree : bool
        Draws a tree by distance from the inlet, although the network has positions. One that has none always is.

    Returns
    -------
    matplotlib.figure.Figure
        The network in the subject's size and pose, or the tree, in which dotted lines join the ends that close a
        loop. Line widths follow the radii. A segment is grey if it has no stored site, unless its mean flow follows
        from mass conservation; `output.sites: all` stores one in each.

    Raises
    ------
    ValueError
        For an unknown subject, index or signal, for a time outside a multi-beat simulation, for a Windkessel model,
        which has no network, and if `data` has lost its attribute `config`.
    """
    data = with_rows(data)
    outline = _network_of(data)
    if not outline.segments:
        raise ValueError("a Windkessel has no network to draw")
    row = data.isel(subject=_positions(data, subject, 1)[0])
    colouring = _colouring(row, outline, color, time)
    if tree or not outline.has_positions:
        figure, axes = pyplot.subplots(figsize=(10, outline.height + 0.6), layout="constrained")
        outline.draw_tree(axes, colouring)
    else:
        figure, axes = pyplot.subplots(figsize=(6, 8), layout="constrained")
        outline.draw_body(axes, colouring, _posed_ends(row))
    return figure


def _colouring(row: xr.Dataset, outline: Network, name: str, time: float) -> Colouring:
    known = [str(each) for each, variable in row.data_vars.items() if set(variable.dims) - {"sample"} == {"site"}]
    if name not in known:
        raise ValueError(f"there is no index of the sites, nor signal, {name!r} here; there are {', '.join(known)}")
    if name == "Qmean":
        inflow = None if "beat_start" in row else float(row["CO"]) * 1000 / 60
        return Colouring.of_flows(outline.mean_flows(dict(zip(site_names(row), 1e6 * row[name].values)), inflow))
    if "sample" in row[name].dims:
        values, title = _signal_at(row, name, time), f"{_axis_title(row, name)} at {time:g} s"
    else:
        values, title = row[name].values.tolist(), f"{name} ({row[name].attrs.get('units', '1')})"
    return Colouring.of(outline.by_segment(dict(zip(site_names(row), values))), title)


def _signal_at(row: xr.Dataset, signal: str, time: float) -> list[float]:
    """At each site, in the unit that is shown."""
    times = row["sample"].values[:int(row["samples"])]
    period = None if "beat_start" in row else float(row["period"])
    if not len(times):
        raise ValueError("this subject has no waves")
    if period is None and not 0 <= time <= times[-1]:
        raise ValueError(f"expected a time from 0 to {times[-1]:g} s, found {time:g}")
    return [_shown(row, signal)[2] * float(np.interp(time - onset, times, wave[:len(times)], period=period))
            for wave, onset in zip(row[signal].transpose("site", "sample").values, _onsets(row, signal).values)]


def _posed_ends(row: xr.Dataset) -> list[list[list[float]]] | None:
    """None if the subject failed, or has lost a design factor."""
    config = Config.restore(row.attrs["config"], "")
    names = [name for name, *_ in config.axes()]
    if not row.get("samples", 0) > 0 or any(name not in row for name in names):
        return None
    return config.ends([float(row[name]) for name in names])


def _onsets(data: xr.Dataset, signal: str) -> xr.DataArray:
    return data["ppg_onset" if data[signal].attrs.get("from", signal.removesuffix("_sensor")) == "ppg" else "onset"]


def _some(items: list[Any], most: int) -> list[Any]:
    return [items[i] for i in evenly(len(items), most)]


def _positions(data: xr.Dataset, subjects: int | Iterable[int] | None, most: int) -> list[int]:
    """Of these subjects, or else of some of those that have results."""
    if subjects is None:
        if not len(solved := np.flatnonzero(data["samples"].values > 0)):
            raise ValueError("there is no finished subject to draw")
        return _some(solved.tolist(), most)
    numbers = data["subject"].values.tolist()
    wanted = list(subjects) if isinstance(subjects, set | Iterator) else np.ravel(np.array(subjects)).tolist()
    if missing := [number for number in wanted if number not in numbers]:
        raise ValueError(f"there is no subject {missing[0]} here; the numbers are those of data.subject")
    return [numbers.index(number) for number in wanted]


def _curve_names(data: xr.Dataset, positions: list[int]) -> list[str]:
    """By the design factors in which they differ if those are few, and otherwise by their numbers."""
    axes = {str(name): variable.values[positions] for name, variable in data.filter_by_attrs(role="input").items()
            if not str(name).startswith("input_") and name not in ("condition", "control_subject")}
    axes = {name: values for name, values in axes.items() if len(np.unique(values[np.isfinite(values)])) > 1}
    if not 0 < len(axes) <= 2:
        axes = {"subject": data["subject"].values[positions]}
    return [", ".join(f"{name} {np.round(values[i], 3):.12g}" for name, values in axes.items())
            for i in range(len(positions))]


def _shown(data: xr.Dataset, signal: str) -> tuple[str, str, float]:
    """Arithmetic drops a variable's attributes, so the library says what its units are."""
    return shown_signal(signal, signal_units.get(signal.removesuffix("_sensor"), data[signal].attrs.get("units", "")))


def _axis_title(data: xr.Dataset, signal: str) -> str:
    title, units, _ = _shown(data, signal)
    return f"{title} ({units})"


def _draw_wave(axes: Axes, data: xr.Dataset, signal: str, position: int, site: str, **style: Any) -> None:
    count = int(data["samples"][position])
    wave = data[signal].isel(subject=position).sel(site=site)[:count]
    onset = _onsets(data, signal).isel(subject=position).sel(site=site)
    start = start_time(float(onset), float(data["period"][position]))
    axes.plot(start + wave["sample"].values, wave.values * _shown(data, signal)[2], linewidth=1.2, **style)


def _network_of(data: xr.Dataset) -> Network:
    if "config" not in data.attrs:
        raise ValueError("this Dataset has lost its attribute 'config', which describes the network")
    return Network(Config.restore(data.attrs["config"], "").network())
