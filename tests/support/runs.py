"""Starting, watching and comparing runs of the real program."""
import os
import signal
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import h5py
import numpy as np

PENDING, DONE, FAILED = 0, 1, 2


def status_of(path):
    with h5py.File(path) as file:
        return file["status"][:]


def assert_rows_match(path, reference, complete=True):
    """Every finished row of `path` has the very bits of the same subject in `reference`."""
    with h5py.File(path) as ours, h5py.File(reference) as theirs:
        assert list(ours) == list(theirs)
        finished = ours["status"][:] != PENDING
        assert finished.all() or not complete
        rows = np.searchsorted(theirs["subject"][:], ours["subject"][:])
        span = slice(rows[0], rows[-1] + 1)
        for name, variable in ours.items():
            if name == "subject" or variable.attrs.get("CLASS") != b"DIMENSION_SCALE":
                expected = theirs[name][span][rows[finished] - rows[0]]
                assert variable[:][finished].tobytes() == expected.tobytes(), name


def wait_for(condition, seconds=120, pause=0.01):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(pause)


def wait_for_rows(path):
    wait_for(lambda: path.exists() and (status_of(path) == DONE).any())


def descendants(pid):
    found = []
    with suppress(OSError):
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in map(int, children.read_text().split()):
                found += [child, *descendants(child)]
    return found


def ranks_of(process):
    """The process number of each rank that `process` has started so far."""
    ranks = {}
    for pid in descendants(process.pid):
        with suppress(OSError):
            for entry in Path(f"/proc/{pid}/environ").read_bytes().split(b"\0"):
                if entry.startswith((b"PMIX_RANK=", b"PMI_RANK=")):
                    ranks[int(entry.split(b"=")[1])] = pid
    return ranks


def is_running(pid):
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] not in "ZX"
    return False


def kill(pids):
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)


@contextmanager
def started(*command, **options):
    """A running command, which is ended with all that it started if the test leaves it behind."""
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          **options) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                kill([process.pid, *descendants(process.pid)])
