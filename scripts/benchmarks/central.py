#!/usr/bin/python3
"""Times `pulsemill central` for each model and scenario on subjects spread over the PWDB.

Usage: scripts/benchmarks/central.py [PROGRAM]
"""
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import xarray as xr

ROOT = Path(__file__).resolve().parents[2]
SUBJECTS = range(1, 4375, 22)
TARGETS_MS = {"2wk": 10, "3wk": 10, "aorta": 30}
SCENARIOS: dict[str, list[str]] = {"wave": [], "cuff": ["--cuff", "extremes"]}
REPEATS = 3


def write_waves(database: Path, count: int, path: Path) -> None:
    """The first subjects of a database as recordings at 500 Hz, the descending flow on the clock of the root's."""
    lines = ["recording,time_s,aortic_flow_ml_s,carotid_pressure_mmhg,descending_flow_ml_s"]
    with xr.open_dataset(database) as data:
        for row in range(count):
            subject = data.isel(subject=row)
            root, carotid, descending = (subject.sel(site=site).isel(sample=slice(int(subject.samples)))
                                         for site in ("AorticRoot", "Carotid", "ThorAorta"))
            lag = round(500 * float(descending.onset - root.onset))
            waves = np.column_stack([1e6 * root.velocity * root.area, carotid.pressure,
                                     np.roll(1e6 * descending.velocity * descending.area, lag)])
            for n, values in enumerate([*waves, waves[0]]):
                lines.append(f"{row + 1},{n / 500}," + ",".join(f"{value:.3f}" for value in values))
    path.write_text("\n".join(lines) + "\n")


def cpu_ms(command: list[str]) -> float:
    """The least processor time of a few runs. A recording whose parameters come out unphysical still counts."""
    times = []
    for _ in range(REPEATS):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        done = subprocess.run(command, capture_output=True, text=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        if done.returncode not in (0, 3):
            sys.exit(done.stderr)
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return 1000 * min(times)


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "build" / "pulsemill")
    with tempfile.TemporaryDirectory() as name:
        database, one, many = (Path(name) / file for file in ("pwdb.h5", "one.csv", "many.csv"))
        subprocess.run([program, "run", "pwdb", "--subjects", ",".join(map(str, SUBJECTS)), "-o", str(database)],
                       check=True, capture_output=True)
        write_waves(database, 1, one)
        write_waves(database, len(SUBJECTS), many)
        print(f"Processor time in ms. An estimate is the mean over {len(SUBJECTS)} recordings, reading included.")
        print("from  model  estimate  target  whole command, one recording")
        for scenario, cuff in SCENARIOS.items():
            for model, target in TARGETS_MS.items():
                options = ["--model", model, "--geometry", str(ROOT / "examples/central/geometry.csv"), *cuff]
                single, batch = (cpu_ms([program, "central", str(waves), *options]) for waves in (one, many))
                each = (batch - single) / (len(SUBJECTS) - 1)
                print(f"{scenario}  {model:5}  {each:8.2f}  {target:6}  {single:8.0f}")


if __name__ == "__main__":
    main()
