"""The folders use each other in one direction, as docs/reference/architecture.md says."""
import graphlib
import re
import subprocess
from collections import defaultdict

import pytest

LAYERS = ["solver", "base", "population", "analysis", "measurements", "simulation", "io"]
MAY_USE = {top: LAYERS[:place] for place, top in enumerate(LAYERS)} | {"app": LAYERS, "python": LAYERS}


@pytest.fixture(scope="module")
def includes(root):
    """Pairs of a source file's folders and those of a header that it includes."""
    return [(path.relative_to(root).parts[:-1], tuple(header.split("/")[:-1]))
            for top in MAY_USE for path in (root / top).rglob("*.[ch]pp")
            for header in re.findall(r'^#include "(.*)"', path.read_text(), re.MULTILINE)]


def test_each_folder_uses_only_those_below_it(includes):
    assert {(user[0], used[0]) for user, used in includes if used[0] not in [user[0], *MAY_USE[user[0]]]} == set()


@pytest.mark.slow
def test_every_source_file_compiles_alone(root, tmp_path):
    subprocess.run(["cmake", "-S", root, "-B", tmp_path, "-G", "Ninja", "-DPULSEMILL_UNITY=OFF", "-DPULSEMILL_TESTS=ON",
                    "-DCMAKE_BUILD_TYPE=None"], check=True)  # without optimising, but for the solver's and analysis's
    subprocess.run(["cmake", "--build", tmp_path], check=True)
    assert (tmp_path / "base" / "CMakeFiles" / "pulsemill_base.dir" / "text" / "words.cpp.o").exists()


def test_no_subfolders_use_each_other_in_a_circle(includes):
    uses = defaultdict(set)
    for user, used in includes:
        if len(user) > 1 and len(used) > 1 and user[:2] != used[:2]:
            uses[user[:2]].add(used[:2])
    assert len(list(graphlib.TopologicalSorter(uses).static_order())) > 20
