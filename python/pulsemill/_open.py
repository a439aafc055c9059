"""A database as a Dataset."""
import errno
import os
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import xarray as xr

from ._backend import RowsBackend
from ._format import DONE, FAILED, FORMAT_VERSION
from ._shards import Shards, ranges_of, subjects_in

Files = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]


def open(path: Files) -> xr.Dataset:
    """Opens a database that `pulsemill run`, `fit`, `merge` or `select` wrote, or the shards of one.

    Values are read when first used, so the files may be larger than the memory. The Dataset's `close` releases them.
    Checksums are not tested: `pulsemill verify` does that.

    Parameters
    ----------
    path : str, path, or a list of them
        The HDF5 file, or several files of one run in any order.

    Returns
    -------
    xarray.Dataset
        The variables that `simulate` describes, for the solved subjects only, in the order of their numbers. There is
        a warning if pending or failed subjects are left out, or if shards are missing among several. The attribute
        `failed_subjects` lists those that failed.

    Raises
    ------
    ValueError
        If a file is missing, is not a database, is truncated, has a newer format, is locked or is of another run.
    PermissionError
        If a file may not be read.
    """
    files = [Path(one).expanduser() for one in ([path] if isinstance(path, str | os.PathLike) else path)]
    if not files:
        raise ValueError("expected a database or its shards, but the list of files is empty")
    for file in files:
        _require_database(file)
    name = f"{files[0]} and {len(files) - 1:,} more" if files[1:] else str(files[0])
    try:
        shards = Shards([file.resolve() for file in files])
        with xr.open_dataset(files[0], decode_cf=False) as first:
            rows = np.flatnonzero(shards.status == DONE)
            data = xr.open_dataset(files[0], engine=RowsBackend, first=first, shards=shards, rows=rows)
    except OSError as error:
        raise _unreadable(name, error) from None

    if files[1:]:
        data.attrs.pop("where", None)
        data.attrs.update(_joint_attributes(shards))
        if len(absent := np.setdiff1d(subjects_in(data.attrs["selection"]), shards.subjects, assume_unique=True)):
            warnings.warn(f"{name} lack {len(absent):,} subjects of their run, from {absent[0]} on", stacklevel=2)
    if len(failed := shards.subjects[shards.status == FAILED]):
        data.attrs["failed_subjects"] = ",".join(ranges_of(failed))
    if left_out := len(shards.status) - len(rows):
        warnings.warn(f"{name}: left out {left_out - len(failed):,} pending and {len(failed):,} failed subjects, of "
                      f"{len(shards.status):,}; see `pulsemill info`", stacklevel=2)
    return data


def _joint_attributes(shards: Shards) -> dict[str, Any]:
    """Raises ValueError for a file of another run."""
    config, selections, filters = shards.file(0).attrs["config"], set(), {}
    rows = {name: (item.shape[1:], item.dtype) for name in shards.names
            if "role" in (item := shards.file(0)[name]).attrs}
    unfiltered = np.empty(0, int)
    for index, path in enumerate(shards.paths):
        file = shards.file(index)
        try:
            if file.attrs["config"] != config:
                from ._core import common_config  # files with the same text need no extension
                config = common_config(config, file.attrs["config"])
            if unlike := [name for name, row in rows.items() if ((item := file[name]).shape[1:], item.dtype) != row]:
                raise ValueError(f"it has another type or shape of {unlike[0]}")
        except ValueError as difference:
            shards.close()
            raise ValueError(f"{path} does not belong with {shards.paths[0]}: {difference}") from None
        selections.add(file.attrs["selection"])
        if "where" in file.attrs:
            filters[file.attrs["where"]] = True
        else:
            unfiltered = np.union1d(unfiltered, subjects_in(file.attrs["subjects"]))
    if len(unfiltered) == len(shards.subjects):
        filters.clear()
    elif len(unfiltered):
        filters["anything, in an unselected file"] = True
    selection = np.unique(np.concatenate([subjects_in(text) for text in selections]))
    return {"config": config, "subjects": ",".join(ranges_of(shards.subjects)),
            "selection": ",".join(ranges_of(selection)), **({"where": " or ".join(filters)} if filters else {})}


def _unreadable(path: Path | str, error: OSError) -> ValueError:
    """xarray has no way to open a file without HDF5's lock, and HDF5 gives a clash within one process no number."""
    if error.errno in (errno.EAGAIN, errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP) or "locking" in str(error):
        return ValueError(f"{path} is locked, or cannot be locked ({error}); close it where it is open, or start "
                          "Python with HDF5_USE_FILE_LOCKING=FALSE")
    return ValueError(f"{path} is cut short or damaged ({error})")


def _require_database(path: Path) -> None:
    if not path.is_file():
        raise ValueError(f"{path} " + ("is not a file; expected a pulsemill database" if path.exists()
                                       else "does not exist"))
    path.open("rb").close()  # says why, if it cannot be read
    if not h5py.is_hdf5(path):
        raise ValueError(f"{path} is not a pulsemill database (it is not HDF5)")
    try:
        with h5py.File(path, "r") as file:
            program, version = file.attrs.get("program"), np.ravel(file.attrs.get("format_version", 0))[0]
            has_rows = "status" in file and file["status"].ndim == 1
    except OSError as error:
        raise _unreadable(path, error) from None
    if program not in ("pulsemill", b"pulsemill") or not version:
        raise ValueError(f"{path} is HDF5, but not a pulsemill database")
    if version <= FORMAT_VERSION and not has_rows:
        raise ValueError(f"{path} is not a pulsemill database, as it has no `status` for each subject; if xarray "
                         "saved it, use xarray.open_dataset")
    if version > FORMAT_VERSION:
        raise ValueError(f"{path} has format version {version}, newer than the {FORMAT_VERSION} that this program "
                         "reads; use a newer pulsemill")
