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

NEUTRAL_LEVELS = {"sd": 0.0, "factor": 1.0}  # by the last word of an axis's name
Solvers = dict[tuple[str, ...], tuple[Simulator, Layout]]  # by the names of their axes


class Model:
    """A config that is read once, to be solved at any values of its axes, in milliseconds each.

        person = Model("healthy")
        person(age=60, wave_speed_factor=1.2).SBP_b

    Args:
        config: The name of a built-in config, or a path.
        set: Changes to the config, as `simulate` takes them.

    A Model can be pickled, for other processes. Threads that share one take turns.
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
        """The axes of the config's design, and the values that they take unless a call gives others.

        An axis that has one value in the config keeps it. Of the others, those ending in _sd are 0, those ending in
        _factor are 1, and the rest are as in subject 1.
        """
        return dict(self._usual)

    def __call__(self, **axes: float) -> xr.Dataset:
        """Solves the subject with these values, on any axes that the config's design could have.

        Returns:
            The variables of a database, without the dimension `subject`, and with no NaN after the waves.

        Raises:
            ValueError: For bad input, with the command line's message.
            SubjectFailure: A ValueError, if the subject is impossible or cannot be solved.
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
