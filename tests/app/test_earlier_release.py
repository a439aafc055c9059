"""Files that versions 0.1 and 0.2 began are finished by the same command."""
import gzip
import os
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
from support.runs import DONE, FAILED, PENDING, status_of

pytestmark = pytest.mark.long

SAMPLE = Path(__file__).with_name("format-1")
STATED = ("--set", "network.wall_coupling=stated")


@pytest.fixture
def begun(output):
    output.write_bytes(gzip.decompress((SAMPLE / "database.h5.gz").read_bytes()))
    return output


def systolic(path):
    with h5py.File(path) as file:
        return file["SBP"][:][file["status"][:] == DONE]


@pytest.mark.parametrize("options", [(), STATED])
def test_it_is_finished_under_the_model_that_it_stores(pulsemill, begun, options):
    said = pulsemill("run", SAMPLE / "config.yaml", *options, "-o", begun, status=3).stderr
    assert said.count("keeps the model that it stores") == (0 if options else 1)
    assert list(status_of(begun)) == [DONE, FAILED, DONE, DONE, DONE]
    stated = begun.with_name("stated.h5")
    pulsemill("run", SAMPLE / "config.yaml", *STATED, "-o", stated, status=3)
    # To the solver's tolerance: version 0.1 stopped 0.002 mmHg short of the converged beat in one of its rows.
    np.testing.assert_allclose(systolic(begun), systolic(stated), atol=3e-3)
    assert "0 pending" in pulsemill("merge", begun, stated, "-o", begun.with_name("merged.h5")).stdout

    pulsemill("run", SAMPLE / "config.yaml", "-o", begun, "--overwrite", status=3)
    assert abs(systolic(begun) - systolic(stated)).max() > 1


@pytest.mark.parametrize("setting", ["network.wall_coupling=published", "blood.density_kg_m3=1050"])
def test_another_command_is_still_refused(pulsemill, begun, setting):
    before = begun.read_bytes()
    assert "another config" in pulsemill("run", SAMPLE / "config.yaml", "--set", setting, "-o", begun, status=2).stderr
    assert begun.read_bytes() == before


@pytest.mark.parametrize("value", ["stated", "null"])
def test_a_stated_file_of_this_version_is_another_run(pulsemill, output, value):
    pulsemill("run", "healthy", "--set", "network.wall_coupling=" + value, "-o", output)
    assert "another config" in pulsemill("run", "healthy", "-o", output, status=2).stderr


@pytest.mark.parametrize("ranks", [1, 2])
def test_its_recordings_are_finished_without_labels_and_every_command_reads_them(pulsemill, output, ranks):
    output.write_bytes(gzip.decompress((SAMPLE / "recording.h5.gz").read_bytes()))
    said = pulsemill("run", SAMPLE / "recording.yaml", "-o", output, "--ranks", ranks).stderr
    assert "without beat labels" in said
    with h5py.File(output) as file:
        assert list(file["status"]) == [DONE] * 3 and list(file["method"]) == [3] * 3 and "SBP_b" not in file
        assert file["pressure"][2] == pytest.approx(file["pressure"][0], abs=1e-3)  # its label changes nothing
    folder = output.parent
    for words in (["info"], ["merge", "-o", folder / "m.h5"], ["export", "--format", "mat", "-o", folder / "mat"],
                  ["report", "-o", folder / "report.html"]):
        pulsemill(words[0], output, *words[1:])


def build(source):
    subprocess.run(["scripts/build"], check=True, cwd=source, env={**os.environ, "PULSEMILL_BUILD_DIR": "build"})
    return source / "build" / "pulsemill"


@pytest.fixture(scope="module")
def version_0_1(source_0_1):
    return build(source_0_1)


@pytest.mark.slow
def test_every_built_in_config_that_version_0_1_began(pulsemill, version_0_1, output):
    listed = subprocess.run([version_0_1, "list"], capture_output=True, text=True, check=True).stdout
    runs = [(line.split()[0],) for line in listed.splitlines()]
    for run in [*runs, ("pwdb", "--set", "output.sample_rate_hz=125")]:
        command = ["run", *run, "--subjects", "1" if run[0] == "healthy" else "1-2", "-o", output]
        subprocess.run([version_0_1, *command, "--overwrite"], capture_output=True, check=True)
        expected = systolic(output)
        with h5py.File(output, "r+") as file:
            file["status"][-1], file["SBP"][-1] = PENDING, 0
        said = pulsemill(*command).stderr
        assert ("keeps the model" in said) == (run[0] not in ("willemet", "windkessel")), run
        assert ("indices from 125 Hz" in said) == (len(run) > 1)
        np.testing.assert_allclose(systolic(output), expected, atol=0.01 if len(run) == 1 else 0.5, err_msg=run[0])


@pytest.mark.slow
def test_every_built_in_config_that_version_0_2_began(pulsemill, source_of, output):
    version_0_2 = build(source_of("ebcf4f8"))
    listed = subprocess.run([version_0_2, "list"], capture_output=True, text=True, check=True).stdout
    for name in (line.split()[0] for line in listed.splitlines()):
        command = ["run", name, "--subjects", "1" if name in ("healthy", "twin") else "1-2", "-o", output]
        subprocess.run([version_0_2, *command, "--overwrite"], capture_output=True, check=True)
        expected = systolic(output)
        with h5py.File(output, "r+") as file:
            file["status"][-1], file["SBP"][-1] = PENDING, 0
        assert "read back" not in pulsemill(*command).stderr
        pulsemill("verify", output)
        np.testing.assert_allclose(systolic(output), expected, atol=0.05, err_msg=name)
