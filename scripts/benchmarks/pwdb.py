#!/usr/bin/python3
"""Times the main job, `pulsemill run pwdb`, with its analysis and output. Run it on an idle machine."""
import argparse
import os
import re
import subprocess
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

import h5py
import numpy as np

PROGRAM = os.environ.get("PULSEMILL_PROGRAM", str(Path(__file__).resolve().parents[2] / "build" / "pulsemill"))
SUBJECTS = 4374

FINER = "{max_frequency_hz: 400, element_length_m: 0.05, tolerance_mmhg: 0.0003}"
RESOLUTIONS = ["{max_frequency_hz: 100, element_length_m: 0.2, tolerance_mmhg: 0.01}", "{}",
               "{max_frequency_hz: 280, element_length_m: 0.07, tolerance_mmhg: 0.001}"]

# The first pattern that matches a profile's "library symbol" names its phase.
PHASES = {
    "Transforms (FFTW)": r"fftw",
    "Nonlinear terms": r"update_remainder|Mixer",
    "Linear solves": r"BlockEquations.*::solve_|HarmonicBalance",
    "Factoring": r"BlockEquations",
    "Sampling waves": r"SpectralSolution|SeriesSampler|convolve|Probe",
    "Model, mesh and steady flow": r"pulsemill::(population|solver)",
    "Beats and indices": r"pulsemill::analysis",
    "Output and kernel": r"hdf5|kernel|mca_|pulsemill::(io|app)",
    "Memory, mathematics and start-up": r"",
}


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float  # of the largest process


def command(output: Path, *options: str) -> list[str]:
    output.unlink(missing_ok=True)
    return [PROGRAM, "run", "pwdb", "-o", str(output), *options]


def measure(output: Path, *options: str) -> Cost:
    arguments = command(output, *options)
    begun = time.monotonic()
    with subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as run:
        _, status, usage = os.wait4(run.pid, 0)
    if status != 0:
        raise SystemExit(f"failed: {' '.join(arguments)}")
    return Cost(time.monotonic() - begun, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6)


def speed(output: Path, baseline: str | None) -> None:
    def median(*options: str) -> Cost:
        return sorted(measure(output, *options) for _ in range(3))[1]

    # In pairs, since a shared machine's speed drifts.
    pairs = [(measure(output, "--ranks", "1"), measure(output, "--ranks", "2")) for _ in range(5)]
    one, two = sorted(pairs, key=lambda pair: pair[0].wall / pair[1].wall)[2]
    each = two.cpu / SUBJECTS
    if baseline:
        seconds = float(subprocess.run([baseline], capture_output=True, check=True).stdout)
        print(f"Baseline: {seconds:.2f} s a subject, which is {seconds / each:.0f} times ours")
    start_one, start_two = median("--subjects", "1"), median("--subjects", "1-2", "--ranks", "2")
    print(f"One rank:  {one.wall:.2f} s, {1000 * one.cpu / SUBJECTS:.2f} ms of CPU a subject, {one.megabytes:.0f} MB\n"
          f"Two ranks: {two.wall:.2f} s, {1000 * each:.2f} ms of CPU a subject, {two.megabytes:.0f} MB a rank\n"
          f"Speed-up: {one.wall / two.wall:.2f}, or {(one.wall - start_one.wall) / (two.wall - start_two.wall):.2f} "
          f"start-up aside\nOne subject: {start_one.wall:.2f} s\n"
          f"All pairs, s: {', '.join(f'{a.wall:.1f} and {b.wall:.1f}' for a, b in pairs)}")


def phases(output: Path) -> None:
    profile = str(output.with_suffix(".perf"))
    subprocess.run(["perf", "record", "-o", profile, *command(output, "--ranks", "1")], capture_output=True, check=True)
    report = subprocess.run(["perf", "report", "-i", profile, "--stdio", "-n", "--sort", "dso,symbol"],
                            capture_output=True, text=True, check=True).stdout
    samples: Counter[str] = Counter()
    for count, place in re.findall(r"^ +[\d.]+% +(\d+) +(.*)$", report, re.MULTILINE):
        samples[next(phase for phase, pattern in PHASES.items() if re.search(pattern, place))] += int(count)
    for phase, count in samples.most_common():
        print(f"| {phase} | {100 * count / samples.total():.0f} |")


def pressure_on_one_clock(file: Any, row: int) -> Any:
    beats = file["pressure"][row, :, :file["samples"][row]]
    return np.array([np.roll(beat, round(500 * onset)) for beat, onset in zip(beats, file["onset"][row])])


def resolutions(output: Path) -> None:
    finer = output.with_name("finer.h5")
    print(f"Against {FINER}, at {1000 * measure(finer, '--set', f'solver={FINER}').cpu / SUBJECTS:.1f} ms")
    print("| solver | CPU, ms | Worst pressure error, mmHg | AIx within 2, % |")
    for solver in RESOLUTIONS:
        cost = measure(output, "--set", f"solver={solver}")
        with h5py.File(output) as ours, h5py.File(finer) as theirs:
            error = max(np.abs(pressure_on_one_clock(ours, row) - pressure_on_one_clock(theirs, row)).max()
                        for row in range(SUBJECTS))
            share = np.mean(np.abs(ours["AI_a"][:] - theirs["AI_a"][:]) <= 2)
        print(f"| `{solver}` | {1000 * cost.cpu / SUBJECTS:.2f} | {error:.3f} | {100 * share:.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", nargs="?", default="speed", choices=["speed", "phases", "resolutions"],
                        help="phases needs perf")
    parser.add_argument("--baseline", metavar="PROGRAM", help="prints the CPU seconds of a subject by another method")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "pwdb.h5")
        if arguments.what == "speed":
            speed(output, arguments.baseline)
        elif arguments.what == "phases":
            phases(output)
        else:
            resolutions(output)


if __name__ == "__main__":
    main()
