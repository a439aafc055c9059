"""The `pulsemill` command of a pip installation, which has the program inside the package."""
import os
import signal
import sys
from pathlib import Path
from typing import NoReturn


def main() -> NoReturn:
    """Becomes the program, so that signals, the exit status and a rank's identity are the program's own."""
    program = Path(__file__).with_name("bin") / "pulsemill"
    if not program.exists():
        sys.exit("error: only a wheel has the program inside the package; run the one that CMake built or installed")
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and the program would inherit that
    os.execve(program, [str(program), *sys.argv[1:]], {"PULSEMILL_PYTHON": sys.executable, **os.environ})


if __name__ == "__main__":
    main()
