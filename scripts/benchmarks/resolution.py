"""Prints the pressure error of each built-in config, against a run at twice the default resolution."""
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from .pwdb import FINER, PROGRAM, pressure_on_one_clock

EVERY_SEGMENT = ", ".join(f"{{name: s{n}_{half}, segment: {n}, position: {half / 2}}}"
                          for n in range(1, 117) for half in (1, 2))


def every(step: int, last: int) -> list[str]:
    return ["--subjects", ",".join(map(str, range(1, last + 1, step)))]


def worst_error(*arguments: str, program: str = PROGRAM) -> tuple[float, str]:
    """In mmHg, over all samples of the stored sites; and the site that has it."""
    with tempfile.TemporaryDirectory() as folder:
        usual, finer = Path(folder, "usual.h5"), Path(folder, "finer.h5")
        runs: dict[Path, list[str]] = {usual: [], finer: ["--set", f"solver=!replace {FINER}"]}
        for path, solver in runs.items():
            subprocess.run([program, "run", *arguments, "-o", path, "--ranks", "1", *solver], check=True,
                           capture_output=True)
        with h5py.File(usual) as ours, h5py.File(finer) as theirs:
            differences = (pressure_on_one_clock(ours, row) - pressure_on_one_clock(theirs, row)
                           for row in range(len(ours["status"])))
            errors: Any = np.max([np.abs(difference).max(axis=1) for difference in differences], axis=0)
            return float(errors.max()), ours["site"].asstr()[errors.argmax()]


def main() -> None:
    listing = subprocess.run([PROGRAM, "list"], capture_output=True, text=True, check=True).stdout
    cohorts = [line.split()[0] for line in listing.splitlines() if line.startswith("cohorts/")]
    cases = {"pwdb, in every segment": ["pwdb", *every(73, 4374), "--set", f"output.extra_sites=[{EVERY_SEGMENT}]"],
             "pwdb, with stiffening walls": ["pwdb", *every(73, 4374), "--set", "network.collapse_pressure_mmhg=-10"],
             "us-adults": ["us-adults", *every(1, 300)],
             "willemet": ["willemet", *every(131, 7776)],
             **{name: [name] for name in ("recordings/sinus-rhythm", "recordings/irregular-rhythm")},
             **{name: [name, "--set", "design.subjects=8"] for name in cohorts}}
    for name, arguments in cases.items():
        error, site = worst_error(*arguments)
        print(f"{name:40}{error:7.3f} mmHg at {site}", flush=True)


if __name__ == "__main__":
    main()
