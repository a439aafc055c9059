"""What the manual of version 0.1 told users to type still works, on that version's example files."""
import re
import shutil
import subprocess
import sys
import textwrap

import pytest

from support.manual import BLOCK

pytestmark = pytest.mark.slow

PAGES = ["README.md", *(f"docs/{name}.md" for name in (
    "analyse central-pressure clusters cohorts config export file method own-cohort pwdb-comparison recordings report "
    "running willemet").split())]
# The manual's other commands build, install, or need Slurm, a container or a cloud.
COMMAND = re.compile(r"^ {4,}(?:build/pulsemill|scripts/run|pulsemill) ([a-z].*)", re.MULTILINE)


def commands_in(page):
    """Those of its shell blocks and of its indented ones."""
    text = BLOCK.sub(lambda block: textwrap.indent(block[3], "    ") if block[2] == "sh" else "", page.read_text())
    return [f"pulsemill {words}" for words in COMMAND.findall(text)]


def test_no_page_with_commands_is_left_out(source_0_1):
    pages = [source_0_1 / "README.md", *(source_0_1 / "docs").glob("*.md")]
    assert {str(page.relative_to(source_0_1)) for page in pages if commands_in(page)} == set(PAGES)


@pytest.mark.parametrize("name", PAGES)
def test_its_commands_run(source_0_1, run_in_scratch, tmp_path, name):
    shutil.rmtree(tmp_path / "examples")
    shutil.copytree(source_0_1 / "examples", tmp_path / "examples")
    beat = [75 + 45 * min(n / 15, (100 - n) / 85) ** 2 for n in range(100)]
    rows = "".join(f"{n / 125},{x}\n" for n, x in enumerate(beat))
    (tmp_path / "wave.csv").write_text("time_s,pressure_mmhg\n" + rows)
    (tmp_path / "monitor.csv").write_text("II,PLETH\n" + "".join(f"0,{x}\n" for x in beat * 20))
    blocks = BLOCK.findall((source_0_1 / name).read_text())
    commands = commands_in(source_0_1 / name)
    for _, _, text in blocks:
        if file := re.match(r"# (\S+\.(yaml|csv))\n", text):
            (tmp_path / file[1]).write_text(text)
            commands += [f"pulsemill check {file[1]}"] * (file[2] == "yaml")
    for command in commands:
        run_in_scratch("bash", "-euo", "pipefail", "-c", command)
    run_in_scratch(sys.executable, "-c", "".join(text for _, language, text in blocks if language == "python"))


def test_its_library_example_builds_against_this_version(source_0_1, program, tmp_path):
    subprocess.run(["cmake", "--install", program.parent, "--prefix", tmp_path / "prefix"], check=True)
    listed = re.search(r"foreach\(header ([^)]*)\)", (source_0_1 / "cmake/Install.cmake").read_text())[1].split()
    headers = [*listed, *(f"model/{path.stem}" for path in (source_0_1 / "solver/model").glob("*.hpp"))]
    assert [name for name in headers if not (tmp_path / f"prefix/include/pulsemill/solver/{name}.hpp").exists()] == []
    subprocess.run(["cmake", "-S", source_0_1 / "examples/library", "-B", tmp_path / "build",
                    f"-DCMAKE_PREFIX_PATH={tmp_path / 'prefix'}"], check=True)
    subprocess.run(["cmake", "--build", tmp_path / "build"], check=True)
    said = subprocess.run([tmp_path / "build/one_artery"], check=True, capture_output=True, text=True).stdout
    assert float(re.search(r"mean ([\d.]+)", said)[1]) == pytest.approx(94.5, abs=0.1)  # mean flow × resistance
