#!/usr/bin/python3
"""Simulates a million subjects in 16 compressed shards, and measures each command on them.

Usage: scripts/benchmarks/million.py FOLDER, where FOLDER has 4 GB free. It keeps the shards, and resumes them.
"""
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PROGRAM = Path(os.environ.get("PULSEMILL_PROGRAM", Path(__file__).resolve().parents[2] / "build" / "pulsemill"))
SHARDS = 16
CONFIG = """extends: pwdb-sobol
name: million
design: {kind: sobol, samples: null, subjects: 1000000, axes: {age: {distribution: uniform, min: 25, max: 75}}}
output:
  signals: []
  indices: [SBP_a, DBP_a, SBP_b, DBP_b, PP_amp, AI_a, PWV_cf, PWV_ba, CO, RI_d]
"""
OPEN = "import sys, pulsemill; data = pulsemill.open(sys.argv[1:]); "


def measure(label: str, *command: str | Path) -> None:
    start = time.monotonic()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                               env=os.environ | {"PYTHONPATH": str(PROGRAM.parent / "python")})
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 3):
        raise SystemExit(f"{label} failed")
    print(f"{label}: {time.monotonic() - start:.1f} s, {usage.ru_utime + usage.ru_stime:.1f} s of CPU, "
          f"{usage.ru_maxrss * 1024 / 1e6:.0f} MB of memory", flush=True)


def main() -> None:
    folder = Path(sys.argv[1])
    config = folder / "million.yaml"
    config.write_text(CONFIG)
    shards = [folder / f"m.shard-{index}-of-{SHARDS}.h5" for index in range(1, SHARDS + 1)]
    for index, shard in enumerate(shards, 1):
        measure(f"shard {index}", PROGRAM, "run", config, "--shard", f"{index}/{SHARDS}", "-o", shard, "--compress")
    print(f"The shards take {sum(shard.stat().st_size for shard in shards) / 1e6:.0f} MB.")
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        output = Path(scratch)
        measure("info", PROGRAM, "info", *shards)
        measure("verify", PROGRAM, "verify", *shards)
        measure("select", PROGRAM, "select", *shards, "--where", "SBP_b > 125", "-o", output / "some.h5")
        measure("table", PROGRAM, "export", *shards, "--format", "table", "-o", output)
        measure("merge", PROGRAM, "merge", *shards, "--compress", "-o", output / "all.h5")
        measure("report", PROGRAM, "report", *shards, "-o", output / "report.html")
        measure("filtered read", sys.executable, "-c", OPEN + "data.PWV_cf[data.SBP_b > 125].values", *shards)
        measure("pulsemill.table", sys.executable, "-c", OPEN + "pulsemill.table(data)", *shards)


if __name__ == "__main__":
    main()
