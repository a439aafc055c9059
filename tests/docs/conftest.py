import os
import shutil
import subprocess
from pathlib import Path

import pytest

from support.manual import ROOT

SUBJECTS = "1-78"


@pytest.fixture
def run_in_scratch(program, database, tmp_path):
    """Runs a command in a folder that looks like a checkout after `scripts/run`."""
    (tmp_path / "build").mkdir()
    (tmp_path / "build" / "pulsemill").symlink_to(Path(__file__).with_name("small_pulsemill"))
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    shutil.copy(database("pwdb", "--subjects", SUBJECTS), tmp_path / "pwdb.h5")
    environment = os.environ | {
        "PATH": f"{tmp_path / 'build'}:{os.environ['PATH']}", "PULSEMILL_PROGRAM": str(program.resolve()),
        "MANUAL_SUBJECTS": SUBJECTS, "PYTHONPATH": str(program.resolve().parent / "python"), "MPLBACKEND": "agg"}

    def run(*command):
        done = subprocess.run(command, cwd=tmp_path, env=environment, text=True, capture_output=True, timeout=600)
        assert done.returncode == 0, "\n".join([command[-1], done.stdout, done.stderr])
    return run
