"""A database as a Dataset."""
import os
import warnings
from importlib.util import find_spec
from pathlib import Path

import h5py
import numpy as np
import xarray as xr

from ._format import DONE, FAILED, FORMAT_VERSION


def open(path: str | os.PathLike[str]) -> xr.Dataset:
    """Opens a database, with only the subjects that are done; there is a warning if that leaves some out.

    Values are read when they are first used, so the file may be larger than the memory. `close` lets go of it.
    Checksums are not read: `pulsemill verify` does that.

    Raises:
        ValueError: If the file is missing, is not a database, is cut short or is of a newer format.
    """
    file = Path(path).expanduser()
    _require_database(file)
    whole = xr.open_dataset(file, engine="h5netcdf" if find_spec("h5netcdf") else "netcdf4", decode_timedelta=False)
    status = whole["status"].values
    done, failed = np.flatnonzero(status == DONE), np.sum(status == FAILED)
    if len(done) == len(status):
        return whole
    warnings.warn(f"{file}: left out {len(status) - len(done) - failed:,} pending and {failed:,} failed subjects, of "
                  f"{len(status):,}; see `pulsemill info`", stacklevel=2)
    data = whole.isel(subject=done)
    data.set_close(whole.close)
    return data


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
    except OSError as error:
        raise ValueError(f"{path} is cut short or damaged ({error})") from None
    if program not in ("pulsemill", b"pulsemill") or not version:
        raise ValueError(f"{path} is HDF5, but not a pulsemill database")
    if version > FORMAT_VERSION:
        raise ValueError(f"{path} has format version {version}, newer than the {FORMAT_VERSION} that this program "
                         "reads; use a newer pulsemill")
