#!/usr/bin/python3
"""Times the main job, `pulsemill run pwdb`, with its analysis and output. Run it on an idle machine."""
import argparse
import os
import re
import statistics
import subprocess
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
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
    "Nonlinear terms, with their transforms": r"NonlinearTerms|GroupTerms|Mixer",
    "Linear solves": r"BlockEquations.*::(solve|store)_|HarmonicBalance|InactiveElements|UpdateSchedule",
    "Factoring": r"BlockEquations",
    "Sampling waves": r"SpectralSolution|SeriesSampler|convolve|peak_of|Probe|fftw",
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


def halves_side_by_side(output: Path) -> float:
    """The time by the clock of two unrelated runs of one rank, with half of the subjects each."""
    def half(shard: str) -> float:
        return measure(output.with_suffix(f".{shard[0]}.h5"), "--ranks", "1", "--shard", shard).wall

    with ThreadPoolExecutor(2) as pool:
        return statistics.mean(pool.map(half, ["1/2", "2/2"]))


def speed(output: Path, baseline: str, count: int) -> None:
    """In rounds, and each ratio within its round, since a shared machine's speed drifts."""
    start_one = statistics.median(measure(output, "--subjects", "1").wall for _ in range(3))
    start_two = statistics.median(measure(output, "--subjects", "1-2", "--ranks", "2").wall for _ in range(3))
    print(f"Start-up: {start_one:.2f} s on one rank, and {start_two:.2f} s on two")
    rounds = []
    for _ in range(count):
        seconds = float(subprocess.run([baseline], capture_output=True, check=True).stdout)
        one, two = measure(output, "--ranks", "1"), measure(output, "--ranks", "2")
        figures = {"Speed-up": one.wall / two.wall,
                   "Speed-up, start-up aside": (one.wall - start_one) / (two.wall - start_two),
                   "The same of two unrelated runs": (one.wall - start_one) / (halves_side_by_side(output) - start_one)}
        figures["Their ratio"] = figures["The same of two unrelated runs"] / figures["Speed-up, start-up aside"]
        for ranks, cost in (("One rank", one), ("Two ranks", two)):
            figures |= {f"{ranks}, s": cost.wall, f"{ranks}, ms of CPU a subject": 1000 * cost.cpu / SUBJECTS,
                        f"{ranks}, MB": cost.megabytes}
            figures |= {"Baseline, s": seconds, f"{ranks}, times the baseline": seconds * SUBJECTS / cost.cpu}
        rounds.append(figures)
    for name in rounds[0]:
        values = [figures[name] for figures in rounds]
        print(f"{name}: {statistics.median(values):.4g} ({min(values):.4g} to {max(values):.4g})")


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
    """Site by sample, on the clock of the inflow."""
    beats = file["pressure"][row, :, :file["samples"][row]]
    if "beat_start" in file:  # a recording is on it already
        return beats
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
    parser.add_argument("--baseline", metavar="PROGRAM", default=Path(PROGRAM).with_name("baseline_benchmark"),
                        help="prints the CPU seconds of a subject by another method; build that target first")
    parser.add_argument("--rounds", type=int, default=9, help="of the speed measurement")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "pwdb.h5")
        if arguments.what == "speed":
            speed(output, arguments.baseline, arguments.rounds)
        elif arguments.what == "phases":
            phases(output)
        else:
            resolutions(output)


if __name__ == "__main__":
    main()
