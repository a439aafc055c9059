"""Makes the arrays that the simulator fills, and of them a Dataset like that of a database."""
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from ._core import Config, format_version, version

Array = NDArray[Any]


class Layout:
    """The variables of a config's subjects."""

    def __init__(self, config: Config) -> None:
        dimensions, self._variables, attributes, self._rate = config.layout()
        self._sizes = {name: size for name, size, _, _ in dimensions}
        self._axis_attributes = {name: described for name, _, _, described in dimensions}
        sites = next(labels for name, _, labels, _ in dimensions if name == "site")
        self._sites = xr.IndexVariable("site", np.array(sites, dtype=object), self._axis_attributes["site"])
        self._template: xr.Dataset | None = None
        self.names = [name for name, _, _, _ in self._variables]
        self.attributes: dict[str, Any] = {
            "format_version": format_version, "sample_rate_hz": self._rate, **attributes, "program": "pulsemill",
            "program_version": version, "config_name": config.name, "config": config.resolved}
        self.row_bytes = sum(np.dtype(dtype).itemsize * math.prod(self._sizes[axis] for axis in axes)
                             for _, dtype, axes, _ in self._variables)

    def allocate(self, rows: tuple[int, ...], **sizes: int) -> list[Array]:
        """`rows` is the shape before each variable's own."""
        sizes = self._sizes | sizes
        return [np.empty((*rows, *[sizes[axis] for axis in axes]) if axes else rows, dtype)
                for _, dtype, axes, _ in self._variables]

    def dataset(self, arrays: Sequence[Array], rows: Mapping[str, xr.Variable]) -> xr.Dataset:
        """`rows` are the variables that number the subjects and the like; without them there is one subject."""
        first = ["subject"] if rows else []
        variables = dict(rows) | {"site": self._sites}
        for (name, dtype, axes, attributes), array in zip(self._variables, arrays):
            if dtype == "S1":
                array, axes = _texts(array), axes[:-1]
                attributes = {key: text for key, text in attributes.items() if key != "_Encoding"}
            elif "sample" in axes and "sample" not in variables:
                variables["sample"] = xr.IndexVariable("sample", np.arange(array.shape[-1]) / self._rate,
                                                       self._axis_attributes["sample"])
            variables[name] = xr.Variable((*first, *axes), array, attributes, fastpath=True)
        return xr.Dataset(variables, attrs=self.attributes)

    def one_subject(self, arrays: Sequence[Array], sizes: Mapping[str, int]) -> xr.Dataset:
        """`dataset` of arrays that were allocated with these sizes. Filling a copy takes half the time of making it."""
        sizes = {axis: size for axis, size in sizes.items() if axis in self._sizes}
        if self._template is None or any(size > self._template.sizes[axis] for axis, size in sizes.items()):
            self._template = self.dataset(arrays, {})
        values = {name: _texts(array) if array.dtype == "S1" else array for name, array in zip(self.names, arrays)}
        return self._template.isel({axis: slice(size) for axis, size in sizes.items()}).copy(deep=False, data=values)


def _texts(letters: Array) -> Array:
    words = letters.view(f"S{letters.shape[-1]}")
    texts = np.array([word.decode(errors="replace") for word in words.ravel().tolist()], dtype=object)
    return texts.reshape(letters.shape[:-1])
