import os
import shutil
import subprocess
from pathlib import Path

import pytest


@pytest.fixture
def output(tmp_path):
    """A name for a database. They are large, so its folder is emptied afterwards."""
    folder = tmp_path / "output"
    folder.mkdir()
    yield folder / "run.h5"
    shutil.rmtree(folder)


@pytest.fixture
def whole(database):
    return database("pwdb")


@pytest.fixture
def scratch(tmp_path):
    """An environment in which a killed Open MPI leaves its files with the test's."""
    return {**os.environ, "TMPDIR": str(tmp_path), "OMPI_MCA_btl_vader_backing_directory": str(tmp_path)}


@pytest.fixture(scope="module")
def failing_disk(tmp_path_factory):
    library = tmp_path_factory.mktemp("shim") / "failing_disk.so"
    subprocess.run(["cc", "-shared", "-fPIC", Path(__file__).with_name("failing_disk.c"), "-o", library], check=True)
    return lambda call, rank, allowed: {
        **os.environ, "LD_PRELOAD": str(library), "ASAN_OPTIONS": "verify_asan_link_order=0:detect_leaks=0",
        "FAILING_CALL": call, "FAILING_RANK": str(rank), "CALLS_ALLOWED": str(allowed)}
