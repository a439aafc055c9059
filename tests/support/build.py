"""The build under test, and what it was made with."""
import os
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("PULSEMILL_PROGRAM", ROOT / "build" / "pulsemill"))
CACHE = dict(re.findall(r"^(\w+):\w+=(.*)", (PROGRAM.parent / "CMakeCache.txt").read_text(), re.MULTILINE))

IS_ON_DEBIANS_PACKAGES = Path("/etc/debian_version").exists() and CACHE["PETSC_PREFIX"].startswith("/usr/lib/")
IS_OPEN_MPI = b"HYDRA" not in subprocess.run([CACHE["MPIEXEC_EXECUTABLE"], "--version"], capture_output=True).stdout

# As a user starts two ranks.
MPIRUN = [CACHE["MPIEXEC_EXECUTABLE"], *(["--allow-run-as-root", "--oversubscribe"] if IS_OPEN_MPI else []), "-n", "2"]
