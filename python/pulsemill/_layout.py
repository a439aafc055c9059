"""Makes the arrays that the simulator fills, and of them a Dataset like that of a database."""
import math
from collections.abc import Hashable, Mapping, Sequence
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
        self._sites = np.array(next(labels for name, _, labels, _ in dimensions if name == "site"), dtype=object)
        self._known_coordinates: dict[int, xr.Dataset] = {}  # by the number of samples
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
        """`rows` are `subject` and the variables that go with it; without them there is one subject."""
        first, samples = ("subject",) if rows else (), 0
        variables: dict[Hashable, xr.Variable] = {name: variable for name, variable in rows.items()}
        for (name, dtype, axes, attributes), array in zip(self._variables, arrays):
            if dtype == "S1":
                array, axes = _texts(array), axes[:-1]
                attributes = {key: text for key, text in attributes.items() if key != "_Encoding"}
            elif "sample" in axes:
                samples = array.shape[-1]
            variables[name] = xr.Variable((*first, *axes), array, attributes, fastpath=True)
        data = self._coordinates(samples).copy()
        if rows or not hasattr(data, "_replace_with_new_dims"):
            return data.assign(variables)
        # xarray's checks of 240 variables would cost nearly as much as solving the subject.
        return data._replace_with_new_dims({**data.variables, **variables})

    def _coordinates(self, samples: int) -> xr.Dataset:
        if (known := self._known_coordinates.get(samples)) is None:
            axes = {"site": self._sites} | ({"sample": np.arange(samples) / self._rate} if samples else {})
            if len(self._known_coordinates) * samples > 1e6:
                self._known_coordinates.clear()
            known = self._known_coordinates[samples] = xr.Dataset(
                {name: (name, values, self._axis_attributes[name]) for name, values in axes.items()},
                attrs=self.attributes)
        return known


def _texts(letters: Array) -> Array:
    words = letters.view(f"S{letters.shape[-1]}")
    texts = np.array([word.decode(errors="replace") for word in words.ravel().tolist()], dtype=object)
    return texts.reshape(letters.shape[:-1])
