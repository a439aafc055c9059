"""Python's tables and series, as the library takes them in memory."""
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import xarray as xr

from ._config import Source
from ._core import Table

Row = Mapping[str, Any]
TableLike = Source | Row | Iterable[Row]


def read_table(name: str, table: TableLike) -> Table:
    """`name` is for messages."""
    if isinstance(table, str | os.PathLike):
        return Table.read(os.fsencode(table))
    columns, rows = cells_of(name, table)
    return Table(f"the {name}", columns, [[text_of(cell) for cell in row] for row in rows])


def cells_of(name: str, table: Any) -> tuple[list[str], list[list[Any]]]:
    """The header and the rows of a DataFrame, a dict for one row, a dict of lists, or a list of dicts."""
    rows = _rows_of(name, table)
    columns = list(dict.fromkeys(column for row in rows for column in row))
    return [str(column) for column in columns], [[row.get(column) for column in columns] for row in rows]


def text_of(cell: Any) -> str:
    """A number reads back to the bit. None and NaN are blanks."""
    if isinstance(cell, str | os.PathLike):
        return os.fsdecode(cell)
    if cell is None or str(cell) in ("<NA>", "nan"):
        return ""
    return repr(float(cell)) if isinstance(cell, np.floating | xr.DataArray) else str(cell)


def is_id(column: object) -> bool:
    """The reader of tables ignores case and punctuation."""
    return re.fullmatch(r"[\W_]*id[\W_]*", str(column), re.IGNORECASE) is not None


def _rows_of(name: str, table: Any) -> list[Row]:
    if hasattr(table, "columns"):
        ids = [level for level in table.index.names if is_id(level) and level not in table.columns]
        return list((table.reset_index(ids) if ids else table).to_dict("records"))
    if not isinstance(table, Mapping):
        rows = list(table) if isinstance(table, Iterable) else []
        if not rows or not all(isinstance(row, Mapping) for row in rows):
            raise ValueError(f"{name} is {table!r:.60}; expected a path, a DataFrame, a dict or dicts")
        return rows
    if not all(isinstance(column, list | tuple | np.ndarray) and np.iterable(column) for column in table.values()):
        return [table]
    if len({len(column) for column in table.values()}) != 1:
        raise ValueError(f"expected lists of one length, one for each column of the {name}")
    return [dict(zip(table, cells)) for cells in zip(*table.values())]
