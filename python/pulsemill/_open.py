"""A database as a Dataset."""
import errno
import os
import warnings
from pathlib import Path

import h5py
import numpy as np
import xarray as xr

from ._format import DONE, FAILED, FORMAT_VERSION


def open(path: str | os.PathLike[str]) -> xr.Dataset:
    """Opens a database that `pulsemill run`, `fit` or `merge` wrote.

    Values are read when first used, so the file may be larger than the memory. The Dataset's `close` releases the file.
    Checksums are not tested: `pulsemill verify` does that.

    Parameters
    ----------
    path : str or path
        The HDF5 file.

    Returns
    -------
    xarray.Dataset
        The variables that `simulate` describes, for the solved subjects only. There is a warning if pending or failed
        subjects are left out.

    Raises
    ------
    ValueError
        If the file is missing, is not a database, is truncated, has a newer format or is locked.
    PermissionError
        If the file may not be read.
    """
    file = Path(path).expanduser()
    _require_database(file)
    try:
        whole = xr.open_dataset(file, decode_timedelta=False)
    except OSError as error:
        raise _unreadable(file, error) from None
    status = whole["status"].values
    done, failed = np.flatnonzero(status == DONE), np.sum(status == FAILED)
    if len(done) == len(status):
        return whole
    warnings.warn(f"{file}: left out {len(status) - len(done) - failed:,} pending and {failed:,} failed subjects, of "
                  f"{len(status):,}; see `pulsemill info`", stacklevel=2)
    data = whole.isel(subject=done)
    data.set_close(whole.close)
    return data


def _unreadable(path: Path, error: OSError) -> ValueError:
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
