"""One or more files of a run as one set of rows, as in io/database/shards.hpp, by h5py alone."""
from collections.abc import Sequence
from pathlib import Path
from threading import RLock
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from ._format import PENDING

Rows = NDArray[np.int64]

MOST_OPEN_FILES = 64
BLOCK_BYTES = 1 << 24  # read at once
GAP_BYTES = 1 << 17  # cost less to read than to skip


class Shards:
    """Has a row for each subject of any file, in rising order, from the first file that has finished it."""

    def __init__(self, paths: Sequence[Path], locking: bool | None = None) -> None:
        self.paths, self._locking = list(paths), locking
        self._open: dict[int, h5py.File] = {}  # the last used last
        self._lock = RLock()
        self._stamps = [_stamp(path) for path in self.paths]
        numbers, codes, self.names = [], [], list(self.file(0))
        for index in range(len(self.paths)):
            file = self.file(index)
            numbers.append(file["subject"][:])
            codes.append(file["status"][:])
            self.names = [name for name in self.names if name in file]
        self._starts = np.cumsum([0, *map(len, numbers)])  # of each file, among the rows of all in turn
        subjects, status = np.concatenate(numbers), np.concatenate(codes)
        self._sources = np.arange(len(subjects))
        if len(self.paths) > 1 and not np.all(subjects[1:] > subjects[:-1]):
            order = np.lexsort((status == PENDING, subjects))
            self._sources = order[np.diff(subjects[order], prepend=0) > 0]
        self.subjects: Rows = subjects[self._sources]
        self.status: NDArray[np.uint8] = status[self._sources]

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_open": {}, "_lock": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=RLock())

    def file(self, index: int) -> h5py.File:
        """It stays open until many others have been asked for."""
        file = self._open.pop(index, None)
        if file is None:
            if _stamp(self.paths[index]) != self._stamps[index]:
                raise OSError(f"{self.paths[index]} has been replaced since it was opened; open it again")
            file = h5py.File(self.paths[index], "r", locking=self._locking)
        self._open[index] = file
        if len(self._open) > MOST_OPEN_FILES:
            self._open.pop(next(iter(self._open))).close()
        return file

    def close(self) -> None:
        with self._lock:
            while self._open:
                self._open.popitem()[1].close()

    def read(self, name: str, rows: Rows, within: tuple[int | slice, ...] = ()) -> NDArray[Any]:
        """These rows of a variable, in any order; `within` selects along its other dimensions.

        They are read as stretches, as the cost of h5py's own scattered reads goes as the square of their number.
        """
        sources = self._sources[rows]
        order = np.argsort(sources, kind="stable")
        sources = sources[order]
        ends = np.searchsorted(sources, self._starts)
        with self._lock:
            variable = self.file(0)[name]
            one_row = np.broadcast_to(np.zeros((), variable.dtype), variable.shape[1:])[within]
            values = np.empty((len(rows), *np.shape(one_row)), variable.dtype)
            row_bytes = max(1, np.size(one_row)) * values.itemsize
            for index in np.flatnonzero(np.diff(ends)):
                variable, mine = self.file(index)[name], slice(ends[index], ends[index + 1])
                wanted, places = sources[mine] - self._starts[index], order[mine]
                for first, end in _stretches(wanted, row_bytes):
                    start, stop = wanted[first], wanted[end - 1] + 1
                    values[places[first:end]] = variable[(slice(start, stop), *within)][wanted[first:end] - start]
        return values


def _stamp(path: Path) -> tuple[int, int]:
    """What stays the same while a run fills a file, and changes if another takes its name."""
    found = path.stat()
    return found.st_ino, found.st_size


def _stretches(rows: Rows, row_bytes: int) -> list[tuple[int, int]]:
    """Cuts rising rows into parts that are each worth one read."""
    is_cut = (np.diff(rows) > 1 + GAP_BYTES // row_bytes) | (np.diff(rows // (1 + BLOCK_BYTES // row_bytes)) > 0)
    cuts = [0, *(np.flatnonzero(is_cut) + 1).tolist(), len(rows)]
    return list(zip(cuts, cuts[1:]))


def ranges_of(subjects: Rows) -> list[str]:
    """Of rising numbers, as --subjects takes them."""
    ends = np.flatnonzero(np.diff(subjects) != 1)
    firsts, lasts = subjects[np.append(0, ends + 1)].tolist(), subjects[np.append(ends, -1)].tolist()
    return [f"{first}-{last}" if last > first else str(first) for first, last in zip(firsts, lasts)]


def subjects_in(ranges: str) -> Rows:
    """The numbers in a text such as "1-78,462"."""
    ends = (part.split("-") for part in ranges.split(","))
    return np.concatenate([np.arange(int(pair[0]), int(pair[-1]) + 1) for pair in ends])
