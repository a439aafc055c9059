"""Reads a config as the command line does, from Python's values."""
import json
import os
import warnings
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any, cast

import numpy as np

from ._core import Config, Measurements, built_in_names, usable_cores

Source = str | os.PathLike[str]
Settings = Mapping[str, Any] | Iterable[str] | None


def configs() -> list[str]:
    """Lists the built-in configs.

    Returns
    -------
    list of str
        Their names, such as `"healthy"`, `"pwdb"` and `"cohorts/hypertension"`. Any `config` argument takes one.
    """
    return built_in_names()


def _plain(value: Any) -> Any:
    """What json cannot write by itself: NumPy's and xarray's values, paths, ranges and the like."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if np.ma.is_masked(value):
        raise ValueError(f"{value!r:.60} has masked values; leave them out, as `compressed()` does")
    if hasattr(value, "__array__"):
        return value.__array__().tolist()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Iterable) and not isinstance(value, bytes | bytearray):
        return list(value)
    raise ValueError(f"{value!r} cannot be a value in a config; expected a number, text, a list or a dict")


def assignment(key: str, value: Any) -> str:
    """As --set takes it. JSON is YAML."""
    return f"{key}={json.dumps(value, default=_plain, ensure_ascii=False)}"


def encoded_name(config: Source) -> bytes:
    if not isinstance(config, str | os.PathLike):
        raise ValueError(f"expected the name of a built-in config or a path, found {config!r}")
    return os.fsencode(config)


def overrides_of(settings: Settings) -> list[str]:
    if isinstance(settings, Mapping):
        return [assignment(key, value) for key, value in settings.items()]
    is_list = isinstance(settings, Iterable) and not isinstance(settings, str)
    overrides = [] if settings is None else list(settings) if is_list else [cast(str, settings)]
    if not all(isinstance(override, str | bytes) for override in overrides):
        raise ValueError(f"set is {settings!r:.60}; expected a dict, or a list of 'KEY=VALUE'")
    return overrides


def threads_for(cores: int | None) -> int:
    if cores is not None and not (isinstance(cores, Integral) and cores >= 1):
        raise ValueError(f"cores is {cores!r:.60}; expected a whole number, 1 or more")
    return cores or usable_cores()


def load(config: Source, settings: Settings, axes: Mapping[str, Any], measurements: Measurements | None = None
         ) -> Config:
    overrides = overrides_of(settings) + [assignment(f"design.axes.{name}", value) for name, value in axes.items()]
    loaded = Config.load(encoded_name(config), overrides, measurements)
    for warning in loaded.warnings:
        warnings.warn(warning, stacklevel=3)
    return loaded
