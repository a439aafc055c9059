#!/usr/bin/python3
"""Times the export of a database in each format, and measures its memory.

Usage: scripts/benchmarks/export.py pwdb.h5
"""
import argparse
import os
import subprocess
import tempfile
import time
from pathlib import Path

PROGRAM = Path(__file__).resolve().parents[2] / "build" / "pulsemill"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", type=Path)
    database = parser.parse_args().database
    for form in ("csv", "wfdb", "mat"):
        with tempfile.TemporaryDirectory() as folder:
            start = time.monotonic()
            command = [PROGRAM, "export", database, "--format", form, "-o", folder]
            _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
            if status != 0:
                raise SystemExit(f"the {form} export failed")
            seconds = time.monotonic() - start
            size = sum(file.stat().st_size for file in Path(folder).rglob("*") if file.is_file())
            print(f"{form}: {seconds:.1f} s, {usage.ru_utime + usage.ru_stime:.1f} s of CPU, "
                  f"{usage.ru_maxrss * 1024 / 1e6:.0f} MB of memory, {size / 1e6:.0f} MB written")


if __name__ == "__main__":
    main()
