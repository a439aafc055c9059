"""Scores and times `pulsemill fit`, and prints the tables of the manual.

Usage, in scripts/: /usr/bin/python3 -m benchmarks.fit REFERENCE. The folder is the one that the tests read.
"""
import argparse
import tempfile
from pathlib import Path

from ..boileau import PROGRAM
from . import clinical, network, virtual
from .common import Bench

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("reference", type=Path)
parser.add_argument("--program", type=Path, default=PROGRAM)
parser.add_argument("--people", type=int, default=100, help="how many virtual ones")
arguments = parser.parse_args()
with tempfile.TemporaryDirectory() as work:
    bench = Bench(arguments.program, Path(work))
    virtual.print_table(bench, arguments.reference, arguments.people)
    print()
    clinical.print_table(bench, arguments.reference)
    print()
    network.print_table(bench, arguments.reference)
