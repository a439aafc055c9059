"""The installed program, report and library, away from the checkout."""
import math
import re
import shutil
import subprocess
import sys

import pytest
from support.installing import clone, run
from support.runs import assert_rows_match

pytestmark = pytest.mark.long


@pytest.fixture(scope="module")
def prefix(program, tmp_path_factory):
    """An installation that has been moved, so that no path in it can be fixed."""
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", program.parent, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved here")


def test_the_program_runs_and_finds_its_own_report(prefix, database, tmp_path):
    installed = prefix / "bin" / "pulsemill"
    run(installed, "run", "pwdb", "--subjects", "1-6", "-o", "run.h5", cwd=tmp_path)
    assert_rows_match(tmp_path / "run.h5", database("pwdb"))
    package = next(prefix.glob("lib/python3*/*-packages/pulsemill"))
    with open(package / "__init__.py", "a") as source:
        source.write("\nprint('the installed copy')\n")
    assert "the installed copy" in run(installed, "report", "run.h5", "-o", "report.html", cwd=tmp_path)
    assert "</html>" in (tmp_path / "report.html").read_text()


def test_the_manual_page_has_every_command_and_flag(prefix, pulsemill):
    done = subprocess.run(["groff", "-man", "-wmac", "-Tascii", "-P-cbou", "-rLL=200n",
                           prefix / "share/man/man1/pulsemill.1"], capture_output=True, text=True)
    assert done.returncode == 0 and not done.stderr
    commands = re.findall(r"^  (\w+)  ", pulsemill("--help").stdout, re.MULTILINE)
    assert "verify" in commands
    for command in commands:
        section = done.stdout.split(f"\n   pulsemill {command} ")[1].split("\n   pulsemill ")[0]
        flags = set(re.findall(r"^ {2,10}(?:-\w, *)?(--[\w-]+)", pulsemill(command, "--help").stdout, re.MULTILINE))
        assert {flag for flag in flags if flag not in section} == {"--help"}


@pytest.mark.parametrize("line, offered", [
    ("ve", ["verify"]), ("run pwdb --sh", ["--shard"]), ("run cohorts/le", ["cohorts/leg-stenosis"]),
    ("export a.h5 --format ", ["csv", "mat", "table", "vtk", "wfdb"]),
    ("central --model a", ["aorta"]), ("run pwdb -o p", [])])
def test_bash_completes(prefix, tmp_path, line, offered):
    script = 'source "$0"; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)); _pulsemill "$1"; echo "${COMPREPLY[@]}"'
    assert run("bash", "-c", script, prefix / "share/bash-completion/completions/pulsemill", prefix / "bin/pulsemill",
               *line.split(" "), cwd=tmp_path).split() == offered


@pytest.mark.debian
def test_the_package_brings_the_python_package_and_no_compiler(program, tmp_path):
    run("cpack", "--config", program.parent / "CPackConfig.cmake", "-B", tmp_path)
    package = next(tmp_path.glob("*.deb"))
    assert not run("dpkg-deb", "--field", package, "Recommends").strip()
    assert not re.search(r"-dev\b|python", run("dpkg-deb", "--field", package, "Depends"))
    assert "libpetsc" in run("dpkg-deb", "--field", package, "Depends")
    assert "man1/pulsemill.1" in run("dpkg-deb", "--contents", package)
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    assert "mmHg" in run(sys.executable, "-c", "import pulsemill; print(pulsemill.simulate().SBP_b.units)",
                         env={"PYTHONPATH": str(tmp_path / "root/usr/lib/python3/dist-packages")})


def test_the_released_headers_are_installed_and_need_no_others(prefix):
    folder = prefix / "include" / "pulsemill"
    released = {"model": "failure heart network node_index protocol quantity regulation settings suction units wave",
                "numerics": "interpolation", "periodic": "periodic_solver solution", "petsc": "session",
                "transient": "transient_solver"}
    headers = set(folder.rglob("*.hpp"))
    assert {folder / f"solver/{part}/{name}.hpp" for part in released for name in released[part].split()} <= headers
    run("c++", "-std=c++20", "-fsyntax-only", "-I", folder, "-xc++", "-",
        input="".join(f'#include "{header}"\n' for header in headers))


def test_the_library_example_builds_and_obeys_ohms_law(prefix, tmp_path):
    example = prefix / "share" / "pulsemill" / "examples" / "library"
    run("cmake", "-S", example, "-B", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}", "-G", "Ninja")
    run("cmake", "--build", tmp_path)
    said = run(tmp_path / "one_artery")
    systolic, mean, early = map(float, re.search(r"(?s)([\d.]+)/.*mean ([\d.]+).*peaks at ([\d.]+)", said).groups())
    assert early > systolic + 5  # it starts from a higher pressure
    assert "by harmonic balance" in said
    mean_flow = 4e-4 * 0.3 * 2 / math.pi / 0.8
    assert mean == pytest.approx(mean_flow * (1.2e7 + 1.2e8) / 133.33, abs=0.06)


@pytest.mark.slow
@pytest.mark.debian
def test_the_main_job_from_a_package_made_from_a_clone(database, tmp_path):
    checkout, unpacked = clone(tmp_path / "clone"), tmp_path / "root"
    recipe = (checkout / "slurm" / "container" / "Dockerfile").read_text()
    for command in re.findall(r"^RUN (c(?:make|pack) .*)", recipe, re.MULTILINE):
        run("sh", "-c", command, cwd=checkout)
    run(checkout / "build" / "pulsemill", "run", "pwdb", "-o", "built.h5", cwd=tmp_path)
    package = shutil.copy(next(checkout.glob("package/*.deb")), tmp_path)
    shutil.rmtree(checkout)

    assert "openmpi-bin" in run("dpkg-deb", "--field", package, "Depends")
    run("apt-get", "install", "--simulate", package)
    run("dpkg-deb", "--extract", package, unpacked)
    entry = unpacked / re.search(r'ENTRYPOINT \["/(.*)"\]', recipe)[1]
    environment = {"PATH": f"{unpacked}/usr/bin:/usr/bin:/bin"}
    run(entry, "run", "pwdb", "-o", "packed.h5", cwd=tmp_path, env=environment)
    run(entry, "report", "packed.h5", "-o", "report.html", cwd=tmp_path, env=environment)
    for name in ("built.h5", "packed.h5"):
        assert_rows_match(tmp_path / name, database("pwdb"))
        (tmp_path / name).unlink()
