#!/usr/bin/python3
"""How time and memory grow with the number of subjects, and how long a vast file and a checkpoint take.

Usage: scripts/benchmarks/scale.py [FOLDER], where FOLDER has 20 GB free.
"""
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PROGRAM = os.environ.get("PULSEMILL_PROGRAM", str(Path(__file__).resolve().parents[2] / "build" / "pulsemill"))

# The PWDB's grid ten times over, by a design factor that changes nothing.
TENFOLD = "extends: pwdb\ndesign: {axes: {copy: {from: 1, to: 10, count: 10}}, labels: {copy: {long_name: copy}}}\n"
MILLION = """extends: healthy
design: {kind: random, subjects: 1000000, axes: {age: {distribution: uniform, min: 25, max: 75}}}
output: {sites: [AorticRoot, Radial], signals: [pressure]}
"""


def start(config: Path | str, output: Path, *options: str) -> subprocess.Popen[bytes]:
    return subprocess.Popen([PROGRAM, "run", config, "-o", output, *options], stdout=subprocess.DEVNULL,
                            stderr=subprocess.DEVNULL)


def measure(label: str, expected_status: int, config: Path | str, output: Path, *options: str) -> None:
    begun = time.monotonic()
    with start(config, output, *options) as run:
        _, status, usage = os.wait4(run.pid, 0)
    if os.waitstatus_to_exitcode(status) != expected_status:
        sys.exit(f"{label}: exit status {os.waitstatus_to_exitcode(status)}, not {expected_status}")
    print(f"{label:<32}{time.monotonic() - begun:8.2f}{usage.ru_utime + usage.ru_stime:8.2f}"
          f"{usage.ru_maxrss * 1024 / 1e6:12.0f}{output.stat().st_size / 1e9:10.2f}", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory(dir=sys.argv[1] if len(sys.argv) > 1 else ".") as name:
        config, output = Path(name, "config.yaml"), Path(name, "run.h5")
        print(f"{'':<32}{'wall s':>8}{'CPU s':>8}{'MB a rank':>12}{'file GB':>10}")
        measure("4,374 subjects", 0, "pwdb", output)
        output.unlink()
        config.write_text(TENFOLD)
        measure("43,740 subjects", 0, config, output)
        output.unlink()

        config.write_text(MILLION)
        measure("1,000,000: create, then stop", 75, config, output, "--time-limit", "0.001")
        measure("1,000,000: resume, then stop", 75, config, output, "--time-limit", "0.001")
        with start(config, output) as run:
            time.sleep(5)
            begun = time.monotonic()
            run.terminate()
        print(f"{f'stop on TERM, status {run.returncode}':<32}{time.monotonic() - begun:8.2f}")


if __name__ == "__main__":
    main()
