"""Reads a database one column or one wave at a time, so that its size does not matter."""
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import yaml
from numpy.typing import NDArray

from .._format import DONE
from .._network import Network
from .._shards import Shards

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

BLOCK_VALUES = 1 << 21


def text_of(value: object) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


class Database:
    """Columns hold only the subjects that are done, and a `position` counts among those.

    A term names a column as a config does: a variable of each subject, or SITE.INDEX.
    """

    def __init__(self, paths: Sequence[Path], network: Network) -> None:
        self.paths = paths
        self.network = network
        self._shards = Shards(paths, locking=False)  # a run may be writing
        self._file = h5py.File(paths[0], "r", locking=False)  # for what all the files share
        self._variables = {name: item for name, item in self._file["/"].items()  # in the order written
                           if isinstance(item, h5py.Dataset) and "role" in item.attrs and name in self._shards.names}
        self.status = self._shards.status
        self.numbers = self._shards.subjects
        self._rows = np.flatnonzero(self.status == DONE)
        self.subjects: Indices = self.numbers[self._rows]
        self.size = len(self._rows)
        self.sites = [text_of(name) for name in self._file["site"][:]] if "site" in self._file else []
        self.sample_rate = float(np.squeeze(self._file.attrs["sample_rate_hz"]))  # netCDF rewrites it as an array
        self.is_recording = "beat_start" in self._variables
        self.is_fit = bool(self.names("fit"))

    def attribute(self, name: str) -> str:
        return text_of(self._file.attrs.get(name, ""))

    @cached_property
    def config(self) -> dict[str, Any]:
        """The resolved config, with every value as text."""
        # Users' tables may hold characters that PyYAML refuses, or takes for the end of a line.
        text = re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]", "?", self.attribute("config"))
        return dict(yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader)))

    def names(self, role: str, dimensions: int = 1) -> list[str]:
        return [name for name, item in self._variables.items()
                if item.ndim == dimensions and text_of(item.attrs["role"]) == role]

    def _split(self, term: str) -> tuple[str, str]:
        site, _, name = ("", "", term) if term in self._variables else term.rpartition(".")
        return site, name

    def has(self, *terms: str) -> bool:
        return all(name in self._variables and (not site or site in self.sites)
                   for site, name in map(self._split, terms))

    def units(self, term: str) -> str:
        """Empty for a pure number."""
        units = text_of(self._variables[self._split(term)[1]].attrs["units"])
        return "" if units == "1" else units

    def long_name(self, term: str) -> str:
        return text_of(self._variables[self._split(term)[1]].attrs["long_name"])

    def source_of(self, signal: str) -> str:
        """The other signal that a sensor's is made from, if any."""
        return text_of(self._variables[signal].attrs.get("from", ""))

    def label(self, term: str) -> str:
        return f"{term} ({self.units(term)})" if self.units(term) else term

    def __getitem__(self, term: str) -> Floats:
        site, name = self._split(term)
        return self._numbers(name, self._rows, *([self.sites.index(site)] if site else []))

    def _numbers(self, name: str, rows: Indices, *within: int | slice) -> Floats:
        return np.asarray(self._shards.read(name, rows, within), dtype=np.float64)

    def blocks(self, name: str) -> Iterator[Floats]:
        """An index of each site, some subjects at a time."""
        step = max(1, BLOCK_VALUES // len(self.sites))
        for first in range(0, self.size, step):
            yield self._numbers(name, self._rows[first:first + step])

    def at_sites(self, name: str, position: int) -> Floats:
        """One subject's values along the second dimension, which is most often the sites."""
        return self._numbers(name, self._rows[[position]]).ravel()

    def wave(self, signal: str, position: int, *site: int) -> Floats:
        """Without a site, it is one of the ventricle's."""
        return self._numbers(signal, self._rows[[position]], *site, slice(self._samples[position])).ravel()

    @cached_property
    def _samples(self) -> Indices:
        return self["samples"].astype(np.int64)

    def failure_reason(self, row: int) -> str:
        return text_of(self._shards.read("failure_reason", np.array([row])).tobytes().split(b"\0")[0])
