#!/usr/bin/python3
"""Times multi-beat simulations by both solvers, an hour's memory, and a call of a Model beside a subject of a run."""
import os
import subprocess
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path

import numpy as np

BUILD = Path(__file__).resolve().parents[2] / "build"
sys.path.insert(0, str(BUILD / "python"))
pulsemill = import_module("pulsemill")


def run(output: Path, config: str, *settings: str) -> tuple[float, float]:
    """The CPU time, s, and the memory, MB, of the whole command on one rank."""
    flags = [word for setting in settings for word in ("--set", setting)]
    process = subprocess.Popen([str(BUILD / "pulsemill"), "run", config, "-o", str(output), "--ranks", "1", *flags],
                               stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{config} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def main(folder: Path) -> None:
    rhythm = ["recordings/irregular-rhythm", "design.axes.age=65"]
    swept, _ = run(folder / "swept.h5", *rhythm, "recording.duration_s=60")
    stepped, _ = run(folder / "stepped.h5", *rhythm, "recording.duration_s=60", "solver.method=time_steps")
    gap = abs(pulsemill.open(folder / "swept.h5").pressure - pulsemill.open(folder / "stepped.h5").pressure).max()
    print(f"60 s: sweeps {swept:.2f} s, time steps {stepped:.1f} s, {stepped / swept:.0f} times; {float(gap):.3f} mmHg")
    hour = run(folder / "hour.h5", *rhythm, "recording.duration_s=3600", "output.sites=[Digital]")
    print("An hour of one site: {:.0f} s, {:.0f} MB".format(*hour))

    ages, model = np.linspace(25, 75, 2000), pulsemill.Model("healthy")
    of_a_run, _ = run(folder / "ages.h5", "healthy", f"design.axes.age={{from: 25, to: 75, count: {len(ages)}}}")
    start = time.process_time()
    for age in ages:
        model(age=age)
    calls = time.process_time() - start
    print(f"A subject: {1000 * of_a_run / len(ages):.2f} ms in a run, {1000 * calls / len(ages):.2f} ms from a Model")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
