"""The packages of pip and conda, each in a new environment away from the checkout. They need their indexes."""
import re
import shutil
import sys

import pytest
from support.installing import assert_pressures_agree, clone, in_conda, own_environment, readmes_example, run

pytestmark = pytest.mark.slow  # each compiles the libraries afresh


def assert_it_works(prefix, folder, whole):
    """With the environment not even active."""
    def there(program, *arguments):
        return run("sh", "-c", '"$@" 2>&1', "sh", prefix / "bin" / program, *arguments, cwd=folder,
                   env=own_environment())

    said = there("pulsemill", "run", "pwdb", "--ranks", 2, "-o", "pwdb.h5")
    assert "on 2 ranks" in said and "4,374 done, 0 failed" in said
    assert_pressures_agree(folder / "pwdb.h5", whole)
    there("pulsemill", "run", "healthy", "--set", "solver.method=time_steps", "-o", "petsc.h5")
    there("pulsemill", "report", "pwdb.h5", "-o", "report.html")
    assert "</html>" in (folder / "report.html").read_text()
    said = there("python", "-c", readmes_example() + "print(pulsemill.__file__)")
    assert re.search(r"1[12]\d\.\d", said) and said.splitlines()[-1].startswith(str(prefix))
    package = next(prefix.glob("lib/*/site-packages/pulsemill"))
    assert all((package / name).exists() for name in ["py.typed", "_core.pyi", "report/published.yaml"])
    (folder / "pwdb.h5").unlink()


def git_url(root, folder):
    return f"git+{root.as_uri()}"


def source_package(root, folder):
    run(sys.executable, "-m", "venv", folder / "builder")
    run(folder / "builder/bin/pip", "install", "build")
    checkout = clone(folder / "clone")
    run(folder / "builder/bin/python", "-m", "build", "--sdist", cwd=checkout)
    assert not run("git", "status", "--short", cwd=checkout)
    package = shutil.move(next(checkout.glob("dist/pulsemill-*.tar.gz")), folder)
    shutil.rmtree(checkout)
    return package


@pytest.mark.parametrize("source", [source_package, git_url])
def test_pip_installs_the_package_and_the_command(root, database, tmp_path, source):
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    run(tmp_path / "venv/bin/pip", "install", source(root, tmp_path), cwd=tmp_path, env=own_environment())
    assert_it_works(tmp_path / "venv", tmp_path, database("pwdb"))


def test_the_conda_package_has_the_command_the_package_and_the_library(database, tmp_path):
    builder, channel, prefix = tmp_path / "builder", tmp_path / "channel", tmp_path / "environment"
    create = ["micromamba", "create", "--yes", "--override-channels", "--channel", "conda-forge", "--prefix"]
    run(*create, builder, "rattler-build")
    in_conda(builder, "rattler-build", "build", "--recipe", clone(tmp_path / "clone") / "scripts/conda",
             "--output-dir", channel)
    for folder in tmp_path / "clone", channel / "bld":
        shutil.rmtree(folder)
    run(*create, prefix, "--channel", channel, "pulsemill")
    assert_it_works(prefix, tmp_path, database("pwdb"))

    run("micromamba", "install", "--yes", "--channel", "conda-forge", "--prefix", prefix, "c-compiler", "cxx-compiler",
        "cmake", "ninja", "pkg-config")
    in_conda(prefix, "cmake", "-S", prefix / "share/pulsemill/examples/library", "-B", tmp_path / "example", "-GNinja")
    in_conda(prefix, "cmake", "--build", tmp_path / "example")
    assert "by harmonic balance" in run(tmp_path / "example/one_artery")
    shutil.rmtree(prefix)
