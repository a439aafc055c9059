"""The Python package as pip installs it, in a virtual environment away from the checkout."""
import os
import re
import subprocess
import sys

import pytest

# The environment sees the system's packages, so that nothing is fetched.
OFFLINE = ["--no-build-isolation", "--no-index", "--no-deps"]


def run(*command, folder):
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "PULSEMILL"))}
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, cwd=folder, env=environment)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def from_git(root, python, folder):
    return f"git+{root.as_uri()}"


def from_a_wheel(root, python, folder):
    run("git", "clone", root.as_uri(), "clone", folder=folder)
    run(python, "-m", "pip", "wheel", *OFFLINE, "./clone", folder=folder)
    assert not run("git", "status", "--short", folder=folder / "clone")
    run("rm", "-r", "clone", folder=folder)
    return next(folder.glob("pulsemill-*.whl"))


@pytest.mark.slow  # each compiles the libraries afresh
@pytest.mark.parametrize("source", [from_a_wheel, from_git])
def test_the_readmes_example_runs(root, tmp_path, source):
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "venv", folder=tmp_path)
    python = tmp_path / "venv" / "bin" / "python"
    run(python, "-m", "pip", "install", *OFFLINE, source(root, python, tmp_path), folder=tmp_path)
    example = re.search(r"```python\n(.*?)```", (root / "README.md").read_text(), re.DOTALL)[1]
    said = run(python, "-c", example + "print(pulsemill.__file__)", folder=tmp_path)
    assert re.search(r"1[12]\d\.\d", said) and said.splitlines()[-1].startswith(str(tmp_path / "venv"))
    package = next((tmp_path / "venv").glob("lib/*/site-packages/pulsemill"))
    assert all((package / name).exists() for name in ["py.typed", "_core.pyi", "report/published.yaml"])
