"""One subject at a time."""
import math
import os
import threading
import warnings
from typing import Any

import xarray as xr

from ._config import Settings, Source, load
from ._core import Config, Simulator, SubjectFailure
from ._format import DONE
from ._layout import Layout

NEUTRAL_LEVELS = {"sd": 0.0, "factor": 1.0}  # by the last word of a design factor's name
Solvers = dict[tuple[str, ...], tuple[Simulator, Layout]]  # by the names of their design factors


class Model:
    """A config that is read once, and then solved for one subject at a time, in milliseconds each.

    Call it with values of the design factors. It can be pickled for other processes. Threads that share one take turns.

    Parameters
    ----------
    config : str or path
        The name of a built-in config (see `configs`), or the path of a YAML file.
    set : dict or list of str, optional
        Changes to the config, as `simulate` takes them.

    Raises
    ------
    ValueError
        For an invalid config, with the command line's message.

    Examples
    --------
    >>> person = pulsemill.Model("healthy")
    >>> systolic = float(person(age=60, wave_speed_factor=1.2).SBP_b)
    """

    def __init__(self, config: Source = "healthy", *, set: Settings = None) -> None:
        self._start(load(config, set, {}))

    def _start(self, config: Config) -> None:
        self._config = config
        self._usual = {name: NEUTRAL_LEVELS.get(name.rpartition("_")[2], value) if varies else value
                       for name, value, varies in config.axes()}
        # A fork copies a held lock and a solver in mid-call, but not their thread. So each process has its own.
        self._by_process: dict[int, tuple[threading.Lock, Solvers]] = {}

    def __getstate__(self) -> tuple[str, str]:
        return self._config.resolved, self._config.name

    def __setstate__(self, state: tuple[str, str]) -> None:
        self._start(Config.restore(*state))

    def __repr__(self) -> str:
        return f"Model({self._config.name!r})"

    @property
    def axes(self) -> dict[str, float]:
        """The design factors that the config lists, and the value that each takes unless a call gives another.

        A factor with one level in the config keeps it. Of the others, those ending in `_sd` are 0, those ending in
        `_factor` are 1, and the rest are as in subject 1. The dict is a copy, and is empty for `healthy`.
        """
        return dict(self._usual)

    def __call__(self, **axes: float) -> xr.Dataset:
        """Solves one subject.

        Parameters
        ----------
        **axes : float
            One value for any design factor that the config could have, listed in it or not: `age=60` (years),
            `heart_rate_bpm=70`, `wave_speed_factor=1.2`. The rest are as in the property `axes`.

        Returns
        -------
        xarray.Dataset
            The variables that `simulate` returns, without the dimension `subject`, `status` or `row_checksum`, and
            with no NaN padding after the waves.

        Raises
        ------
        ValueError
            For bad input, with the command line's message.
        SubjectFailure
            If the subject is physically impossible or cannot be solved. It is a `ValueError` too.
        """
        # heart_rate_bpm takes the place of the design's heart_rate_sd.
        replaced = [name for name in axes if name.rpartition("_")[2] not in NEUTRAL_LEVELS]
        point = {name: value for name, value in self._usual.items()
                 if not (name.endswith("_sd") and any(other.startswith(name[:-2]) for other in replaced))}
        point.update((name, _number(name, axes[name])) for name in sorted(axes))
        lock, solvers = self._by_process.setdefault(os.getpid(), (threading.Lock(), {}))
        with lock:
            if tuple(point) not in solvers:
                config = self._config.with_one_subject(list(point.items()))
                solvers[tuple(point)] = Simulator(config), Layout(config)
            simulator, layout = solvers[tuple(point)]
            try:
                arrays = simulator.solve_at(1, list(point.values()),
                                            lambda samples, beats: layout.allocate((), sample=samples, beat=beats))
            except SubjectFailure:
                self._config.with_one_subject(list(point.items()))  # if the config's rules forbid it, they say how
                raise
        data = layout.dataset(arrays, {})
        data.attrs["config"] = self._config.resolved
        for warning in simulator.warnings("1", [DONE], arrays):
            warnings.warn(warning, stacklevel=2)
        return data


def _number(name: str, value: Any) -> float:
    try:
        if math.isfinite(value):
            return float(value)
    except (TypeError, OverflowError):
        pass
    raise ValueError(f"{name} is {value!r:.60}; expected one number. For several subjects, use pulsemill.simulate")
