"""Draws the manual's diagrams and the tutorial's pictures."""
import argparse
import sys
from pathlib import Path

from . import ROOT, fiducial_points, master_workers, network, outlet, patient, tutorial


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m pictures", description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "pulsemill")
    parser.add_argument("--output", type=Path, default=ROOT / "docs" / "images")
    arguments = parser.parse_args()
    program = arguments.program.resolve()
    if not program.is_file():
        parser.error(f"there is no program at {program}; run scripts/build, or give --program")
    sys.path.insert(0, str(program.parent / "python"))  # the package that was built with it
    arguments.output.mkdir(parents=True, exist_ok=True)
    for picture in network, outlet, fiducial_points, master_workers:
        picture.draw(arguments.output)
    tutorial.draw(arguments.output, program)
    patient.draw(arguments.output, program)


if __name__ == "__main__":
    main()
