"""Other compilers, MPIs and processors than the usual: Clang, MPICH and Arm."""
import re
import tempfile
from pathlib import Path

import pytest
from support.installing import assert_pressures_agree, clone, in_conda, own_environment, run

pytestmark = pytest.mark.slow


def kernels_of(program, name, objdump="objdump"):
    """The machine code of each kernel that solver/numerics/instruction_set.hpp makes under this name."""
    functions = run(objdump, "--disassemble", "--no-show-raw-insn", program).split("\n\n")
    return [code for code in functions if re.match(rf"\w+ <_ZN9pulsemill6solver\d+{name}", code)]


def assert_kernels_are_vectorised(program):
    """A function that is left outside its kernel is compiled for plain x86-64, and is several times as slow."""
    for name, register in ("with_avx2", "ymm"), ("with_avx512", "zmm"):
        kernels = kernels_of(program, name)
        assert len(kernels) > 40
        code = "\n".join(kernels)
        assert len(re.findall(rf"vfn?madd\d+ps .*%{register}", code)) > 1000
        outside = set(re.findall(r"(?:call|jmp) +\w+ <(_Z\w*9pulsemill\w+)", code))
        assert not {called for called in outside if name not in called and re.search("ComplexLanes|clE", called)}


def test_this_builds_kernels_are_vectorised(program):
    assert_kernels_are_vectorised(program)


def test_debians_clang(database, tmp_path):
    checkout = clone(tmp_path / "clone")
    print(run(checkout / "scripts/test", "--quick", env=own_environment(CC="clang", CXX="clang++"))[-200:])
    assert_kernels_are_vectorised(checkout / "build/pulsemill")
    run(checkout / "build/pulsemill", "run", "pwdb", "--subjects", "1-20", "-o", tmp_path / "few.h5")
    assert_pressures_agree(tmp_path / "few.h5", database("pwdb"))


@pytest.fixture
def prefix():
    """A place that other users can read, as pytest's own folders are not. One test runs the program as another."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        yield Path(folder) / "environment"


def test_clang_and_mpich_in_an_active_environment(database, tmp_path, prefix):
    checkout = clone(tmp_path / "clone")
    listed = (checkout / "environment.yml").read_text().replace("openmpi", "mpich") + "  - clangxx\n"
    (tmp_path / "mpich.yml").write_text(listed)
    run("micromamba", "env", "create", "--yes", "--prefix", prefix, "--file", tmp_path / "mpich.yml")
    print(in_conda(prefix, checkout / "scripts/test", env=own_environment(CC="clang", CXX="clang++"))[-200:])
    assert not (checkout / "build-conda").exists()
    assert_kernels_are_vectorised(checkout / "build/pulsemill")
    run(checkout / "build/pulsemill", "run", "pwdb", "--subjects", "1-20", "--ranks", 2, "-o", tmp_path / "few.h5")
    assert re.search("MPICH.*Clang", run(checkout / "build/pulsemill", "info", tmp_path / "few.h5"))
    assert_pressures_agree(tmp_path / "few.h5", database("pwdb"))


def arm_libraries(root, folder):
    """Debian's, unpacked. Nothing has set them up, so the links that lead to BLAS and LAPACK are made here."""
    needed = sorted(set(re.findall(r"\b(?:lib|nlohmann|zlib)[\w-]+-dev\b", (root / "scripts/setup").read_text())))
    run("mmdebstrap", "--variant=extract", "--arch=arm64", "--include=" + ",".join(needed), "bookworm", folder)
    for name in "blas", "lapack":
        (folder / f"usr/lib/aarch64-linux-gnu/lib{name}.so.3").symlink_to(f"{name}/lib{name}.so.3")
    for link in folder.rglob("*"):
        if link.is_symlink() and link.readlink().is_absolute():
            target = folder / link.readlink().relative_to("/")
            link.unlink()
            link.symlink_to(target)
    return folder


def test_arm_under_emulation(root, database, tmp_path):
    system, build = arm_libraries(root, tmp_path / "arm"), tmp_path / "build"
    run(root / "scripts/build", "--toolchain", root / "tests/install/aarch64.cmake", "-DPULSEMILL_TESTS=ON",
        "-DPULSEMILL_PYTHON_MODULE=OFF", env=own_environment(ARM_ROOT=system, PULSEMILL_BUILD_DIR=build))
    code = "\n".join(kernels_of(build / "pulsemill", "with_baseline", "aarch64-linux-gnu-objdump"))
    assert len(re.findall(r"fml[as]\s+v\d+\.4s", code)) > 1000  # NEON
    print(run("ctest", "--test-dir", build, "--parallel", 2, "--output-on-failure", "--timeout", 7200)[-400:])
    run("qemu-aarch64", "-L", system, build / "pulsemill", "run", "pwdb", "--subjects", "1-20", "--ranks", 1,
        "-o", tmp_path / "arm.h5")
    assert_pressures_agree(tmp_path / "arm.h5", database("pwdb"))
