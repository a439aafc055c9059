"""The folders use each other in one direction, as docs/reference/architecture.md says."""
import graphlib
import re
import subprocess
from collections import defaultdict
from pathlib import PurePosixPath

import pytest

LAYERS = ["solver", "base", "population", "analysis", "measurements", "simulation", "io"]
MAY_USE = {top: LAYERS[:place] for place, top in enumerate(LAYERS)} | {"app": LAYERS, "python": LAYERS}
LIBRARIES = {"mpi.h": {"io", "app"}, "hdf5.h": {"io"}, "petsc": {"solver", "measurements"}, "yaml-cpp": {"base"},
             "fmt/": set(MAY_USE) - {"solver"}, "spdlog": {"app"}, "CLI/": {"app"}, "pybind11": {"python"}}


@pytest.fixture(scope="module")
def sources(root):
    return {PurePosixPath(path.relative_to(root)): path.read_text()
            for top in MAY_USE for path in (root / top).rglob("*.[ch]pp")}


@pytest.fixture(scope="module")
def includes(sources):
    """Pairs of a source file and a header that it includes."""
    return [(path, PurePosixPath(header)) for path, text in sources.items()
            for header in re.findall(r'^#include "(.*)"', text, re.MULTILINE)]


def circle_in(uses):
    """Of the subfolders of any folder, at any depth, and that folder's own files as one more. None if there is none."""
    graph = defaultdict(set)
    for user, used in uses:
        first, second = (*user.parts[:-1], "*"), (*used.parts[:-1], "*")
        if depth := next((n for n, (a, b) in enumerate(zip(first, second), 1) if a != b), None):
            graph["/".join(first[:depth])].add("/".join(second[:depth]))
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return error.args[1]


def test_each_top_folder_uses_only_those_before_it(includes):
    assert [(str(user), str(used)) for user, used in includes
            if used.parts[0] not in [user.parts[0], *MAY_USE[user.parts[0]]]] == []


def test_no_folders_use_each_other_in_a_circle(includes):
    assert len(includes) > 500
    assert circle_in(includes) is None


@pytest.mark.parametrize("one, other", [("a/x.hpp", "a/b/y.hpp"), ("a/b/c/x.hpp", "a/b/d/y.hpp")])
def test_a_circle_is_seen_at_any_depth(one, other):
    pair = PurePosixPath(one), PurePosixPath(other)
    assert circle_in([pair]) is None
    assert circle_in([pair, pair[::-1]])


def test_the_python_package_has_no_circle(root):
    package, uses = root / "python", []
    for path in (package / "pulsemill").rglob("*.py"):
        for dots, module, names in re.findall(r"^ *from (\.+)([\w.]*) import \(?(.*)", path.read_text(), re.MULTILINE):
            target = path.parents[len(dots) - 1].joinpath(*module.split("."))
            uses.append((path, target / "__init__.py" if target.is_dir() else target))
    assert len(uses) > 50
    # The report's command is its entry point, and so stands above its sections.
    assert circle_in([(user, used) for user, used in uses if user.name != "command.py"]) is None


@pytest.mark.parametrize("library", LIBRARIES)
def test_a_library_stays_in_its_folders(sources, library):
    users = {path.parts[0] for path, text in sources.items() if f"#include <{library}" in text}
    assert set() < users <= LIBRARIES[library]


@pytest.mark.parametrize("name, header", [("fmt::join", "fmt/ranges.h"), ("fmt::gmtime", "fmt/chrono.h")])
def test_a_header_that_only_a_newer_fmt_needs_is_included(sources, name, header):
    users = {str(path): header in text for path, text in sources.items() if name in text}
    assert users and all(users.values()), users


def test_only_its_owners_know_an_outlets_resistances(sources):
    knowing = {str(path.with_suffix("")) for path, text in sources.items() if re.search(r"\w(\.|->)r2\b", text)}
    assert knowing <= {"solver/model/outlet", "population/anatomy/outlet", "io/network/outlet"}


@pytest.mark.slow
def test_every_source_file_compiles_alone(root, tmp_path):
    subprocess.run(["cmake", "-S", root, "-B", tmp_path, "-G", "Ninja", "-DPULSEMILL_UNITY=OFF", "-DPULSEMILL_TESTS=ON",
                    "-DCMAKE_BUILD_TYPE=None"], check=True)  # without optimising, but for the solver's and analysis's
    subprocess.run(["cmake", "--build", tmp_path], check=True)
    assert (tmp_path / "base" / "CMakeFiles" / "pulsemill_base.dir" / "text" / "words.cpp.o").exists()
    fuzzers = list(root.glob("tests/**/*_fuzzer.cpp"))  # no target has them
    subprocess.run(["c++", "-std=c++20", "-fsyntax-only", "-Wno-psabi", "-I", root, *fuzzers], check=True)


def test_what_only_linux_has_is_in_one_file(sources):
    linux = r'"/(proc|sys)/|<(linux/\w+|malloc|sched|sys/(prctl|vfs))\.h>|\b(memfd_create|fallocate|posix_fadvise|' \
            r"fdatasync|madvise)\("
    assert [str(path) for path, text in sources.items() if re.search(linux, text)] == ["base/platform/linux.cpp"]
