import os
import subprocess
import sys

import matplotlib
import pytest

matplotlib.use("agg")


@pytest.fixture(scope="session")
def environment(program):
    return os.environ | {"PYTHONPATH": str(program.parent / "python"), "MPLBACKEND": "agg"}


@pytest.fixture
def script(environment, tmp_path):
    """Runs Python code in a process of its own, and returns the finished process."""
    def run(code, **variables):
        (tmp_path / "script.py").write_text(code)
        done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, env=environment | variables, text=True,
                              capture_output=True, timeout=300)
        assert done.returncode == 0, done.stdout + done.stderr
        return done
    return run
