"""For the tests that build and install the last commit, as a user would."""
import os
import re
import subprocess

import h5py
import numpy as np
from support.build import ROOT


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), stdin=None if "input" in options else subprocess.DEVNULL,
                          capture_output=True, text=True, **options)
    assert done.returncode == 0, (done.stdout + done.stderr)[-20000:]
    return done.stdout


def own_environment(**variables):
    """Without what leads to the build under test."""
    return {name: value for name, value in os.environ.items()
            if not name.startswith(("PYTHON", "PYTEST", "PULSEMILL"))} | {k: str(v) for k, v in variables.items()}


def clone(folder):
    run("git", "clone", ROOT.as_uri(), folder)
    return folder


def in_conda(prefix, *command, **options):
    return run("micromamba", "run", "--prefix", prefix, *command, **({"env": own_environment()} | options))


def readmes_example():
    return re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)[1]


def assert_pressures_agree(path, reference):
    """Of two builds, in the PWDB's first 20 subjects. In a few of the others, a foot falls on the next sample."""
    with h5py.File(path) as ours, h5py.File(reference) as theirs:
        first, second = ours["pressure"][:20], theirs["pressure"][:20]
    assert np.array_equal(np.isnan(first), np.isnan(second))
    print(f"The pressures differ by {np.nanmax(np.abs(first - second)):.2g} mmHg.")
    assert np.nanmax(np.abs(first - second)) < 0.001
