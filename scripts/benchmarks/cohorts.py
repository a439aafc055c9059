#!/usr/bin/python3
"""Runs every built-in cohort on one rank, and prints its CPU time per subject beside that of the PWDB."""
import argparse
import resource
import subprocess
import tempfile
from pathlib import Path

import h5py

PROGRAM = Path(__file__).resolve().parents[2] / "build" / "pulsemill"


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(config: str, *options: str) -> tuple[int, int, float]:
    """The subjects, those that failed, and the CPU time of each in ms, start-up and output included."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "cohort.h5"
        before = cpu_seconds()
        done = subprocess.run([str(PROGRAM), "run", config, "-o", str(path), "--ranks", "1", *options],
                              capture_output=True, text=True)
        seconds = cpu_seconds() - before
        if done.returncode not in (0, 3):
            raise SystemExit(done.stderr)
        with h5py.File(path) as file:
            status = file["status"][:]
    return len(status), int((status != 1).sum()), 1000 * seconds / len(status)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--individuals", type=int, default=256, help="in each cohort")
    individuals = parser.parse_args().individuals

    listing = subprocess.run([str(PROGRAM), "list"], capture_output=True, text=True, check=True).stdout
    cohorts = [line.split()[0] for line in listing.splitlines() if line.startswith("cohorts/")]
    print(f"{'config':32}{'subjects':>9}{'failed':>8}{'CPU, ms':>9}{'/ pwdb':>8}")
    pwdb = measure("pwdb")
    for name in ["pwdb", *cohorts]:
        subjects, failed, cost = pwdb if name == "pwdb" else measure(name, "--set", f"design.subjects={individuals}")
        print(f"{name:32}{subjects:9}{failed:8}{cost:9.2f}{cost / pwdb[2]:8.2f}", flush=True)


if __name__ == "__main__":
    main()
