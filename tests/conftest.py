"""Fixtures for the tests that drive the real program."""
import fcntl
import functools
import hashlib
import os
import subprocess
import sys
from pathlib import Path

import pytest
from support.build import IS_ON_DEBIANS_PACKAGES, IS_OPEN_MPI, PROGRAM, ROOT

sys.path.insert(0, str(PROGRAM.parent / "python"))  # the package that was built with it


def pytest_collection_modifyitems(config, items):
    """Leaves out the tests of what this build does not have."""
    has = {"open_mpi": IS_OPEN_MPI, "mpich": not IS_OPEN_MPI, "debian": IS_ON_DEBIANS_PACKAGES}
    others = [item for item in items if not all(has.get(mark.name, True) for mark in item.iter_markers())]
    config.hook.pytest_deselected(items=others)
    items[:] = [item for item in items if item not in others]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def program():
    return PROGRAM


@pytest.fixture(scope="session")
def pulsemill(program):
    """Runs the program, checks its exit status (None for any) and returns the finished process.

    Starting several ranks takes longer than most tests' work, so it has one unless `--ranks` or `all_cores` is given.
    """
    def run(*args, status=0, timeout=600, all_cores=False, **options):
        if args and args[0] in ("run", "fit", "assess") and "--ranks" not in args and not all_cores:
            args = (args[0], "--ranks", 1, *args[1:])
        done = subprocess.run([program, *map(str, args)], capture_output=True, text=True, timeout=timeout, **options)
        assert status is None or done.returncode == status, done.stdout + done.stderr
        return done
    return run


@pytest.fixture(scope="session")
def refusal():
    """refusal(config, "KEY=VALUE", ...) is why the config is refused. It is read in this process, which is quicker."""
    from pulsemill._core import Config, Measurements

    def read(config, *settings, measurements=None):
        with pytest.raises(ValueError) as caught:
            table = measurements and Measurements.read(os.fsencode(measurements))
            Config.load(os.fsencode(config), settings, table).layout()
        return str(caught.value)
    return read


@pytest.fixture(scope="session")
def reference():
    """The folder of other people's data, which is not shipped."""
    folder = os.environ.get("PULSEMILL_REFERENCE_DIR")
    if not folder:
        pytest.skip("PULSEMILL_REFERENCE_DIR is not set")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def source_of(tmp_path_factory):
    """source_of("f9eb301") is the tree of that release."""
    @functools.cache
    def unpack(commit):
        folder = tmp_path_factory.mktemp(commit)
        archive = subprocess.run(["git", "archive", commit], capture_output=True, check=True, cwd=ROOT).stdout
        subprocess.run(["tar", "-x"], input=archive, check=True, cwd=folder)
        return folder
    return unpack


@pytest.fixture(scope="session")
def source_0_1(source_of):
    return source_of("f9eb301")


@pytest.fixture(scope="session")
def database(pulsemill, tmp_path_factory):
    """database("pwdb", "--subjects", "1-78") is that run's file, made once for all tests. Do not change it."""
    folder = tmp_path_factory.getbasetemp()
    folder = folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder  # all workers share it

    def make(*args):
        key = hashlib.sha256(repr([*map(str, args)]).encode()).hexdigest()[:16]
        path = folder / f"database-{key}" / "database.h5"
        path.parent.mkdir(exist_ok=True)
        with open(path.with_name("made"), "a+") as made:
            fcntl.flock(made, fcntl.LOCK_EX)
            if os.fstat(made.fileno()).st_size == 0:
                pulsemill("run", *args, "-o", path, all_cores=True)
                made.write("yes")
        return path
    return make
