import shutil

import pytest


@pytest.fixture
def output(tmp_path):
    """A name for a database. They are large, so its folder is emptied afterwards."""
    folder = tmp_path / "output"
    folder.mkdir()
    yield folder / "run.h5"
    shutil.rmtree(folder)
