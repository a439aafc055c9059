import json

import pytest


@pytest.fixture
def central(pulsemill, tmp_path):
    """Runs `central` on a data frame or a file. Returns its JSON, with the standard error added under "log"."""
    def run(waves, *options, model="3wk", status=0):
        path = waves
        if hasattr(waves, "to_csv"):
            path = tmp_path / "waves.csv"
            waves.to_csv(path, index=False)
        done = pulsemill("central", path, "--model", model, "--json", *options, status=status)
        return {**json.loads(done.stdout or "{}"), "log": done.stderr}
    return run
