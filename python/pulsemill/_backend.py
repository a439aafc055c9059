"""Lets xarray read some rows of shards lazily."""
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from xarray.backends import BackendArray, BackendEntrypoint
from xarray.core import indexing

from ._shards import Rows, Shards


class RowArray(BackendArray):
    def __init__(self, shards: Shards, rows: Rows, name: str, like: xr.Variable) -> None:
        self._shards, self._rows, self._name = shards, rows, name
        self.shape, self.dtype = (len(rows), *like.shape[1:]), like.dtype

    def __getitem__(self, key: Any) -> Any:
        return indexing.explicit_indexing_adapter(key, self.shape, indexing.IndexingSupport.OUTER, self._read)

    def _read(self, key: tuple[Any, ...]) -> NDArray[Any]:
        rows, others = self._rows[key[0]], key[1:]
        within = tuple(slice(None) if isinstance(part, np.ndarray) else part for part in others)
        values = self._shards.read(self._name, np.atleast_1d(rows), within)
        kept = (part for part in others if isinstance(part, slice | np.ndarray))
        for axis, part in enumerate(kept, 1):
            if isinstance(part, np.ndarray):
                values = values.take(part, axis)
        return values if np.ndim(rows) else values[0, ...]


class RowsBackend(BackendEntrypoint):
    """`first` is the first file as xarray finds it, undecoded, which gives the names, dimensions and attributes."""

    open_dataset_parameters = ("drop_variables", "first", "shards", "rows")

    def open_dataset(self, filename_or_obj: Any, drop_variables: Any = None, **given: Any) -> xr.Dataset:
        first: xr.Dataset = given["first"]
        shards: Shards = given["shards"]
        rows: Rows = given["rows"]
        variables = {}
        for name, variable in first.variables.items():
            if name == "subject":
                variables[name] = xr.Variable("subject", shards.subjects[rows], variable.attrs)
            elif variable.dims[:1] == ("subject",) and variable.dtype.kind in "iufS":
                if name in shards.names:
                    lazy = indexing.LazilyIndexedArray(RowArray(shards, rows, str(name), variable))
                    variables[name] = xr.Variable(variable.dims, lazy, variable.attrs)
            elif "subject" not in variable.dims:
                variables[name] = variable.load()
            elif len(shards.paths) == 1:  # one that a user has added
                variables[name] = variable.load().isel(subject=rows)
        data = xr.decode_cf(xr.Dataset(variables, attrs=first.attrs), decode_timedelta=False)
        data.set_close(shards.close)
        return data
