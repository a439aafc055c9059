"""Files outlive features: this release, and a later one with more indices, finish and merge those of earlier ones."""
import gzip
import re
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
from pulsemill._core import Config
from support.runs import DONE, PENDING, assert_rows_match, status_of

pytestmark = pytest.mark.long

HERE = Path(__file__).parent
OF_0_1, OF_0_2 = HERE / "format-1", HERE / "version-0.2"
STATED = ["--set", "network.wall_coupling=stated"]
# The kept file, the command that began it, what makes today's command mean the same, and its exit status.
SAMPLES = {
    "0.1": (OF_0_1 / "database.h5.gz", ["run", OF_0_1 / "config.yaml"], STATED, 3),
    "0.1 recording": (OF_0_1 / "recording.h5.gz", ["run", OF_0_1 / "recording.yaml"], STATED, 0),
    "0.2": (OF_0_2 / "unfinished.h5.gz", ["run", OF_0_2 / "unfinished.yaml"], [], 3),
    "0.2 recording": (OF_0_2 / "recording.h5.gz", ["run", OF_0_2 / "recording.yaml"], [], 0),
    "0.2 fit": (OF_0_2 / "fit.h5.gz", ["fit", OF_0_2 / "people.csv", "--config", OF_0_2 / "fit.yaml"], [], 0)}
NEW = {"new_in_code", "new_in_config"}


@pytest.fixture
def later(program):
    def run(*words, status=0):
        if words[0] in ("run", "fit") and "--ranks" not in words:
            words = (*words, "--ranks", 1)
        done = subprocess.run([program.with_name("pulsemill_next"), *map(str, words)], capture_output=True, text=True)
        assert done.returncode == status, done.stdout + done.stderr
        return done
    return run


def unpack(sample, path):
    path.write_bytes(gzip.decompress(SAMPLES[sample][0].read_bytes()))
    return path


def contents(path):
    with h5py.File(path) as file:
        return {name: item[:] for name, item in file.items() if "role" in item.attrs}


@pytest.mark.parametrize("sample, ranks", [*((name, 2) for name in SAMPLES), ("0.1", 1), ("0.2 fit", 1)])
def test_a_later_release_finishes_a_file_with_the_variables_that_it_has(pulsemill, later, output, sample, ranks):
    _, command, _, status = SAMPLES[sample]
    before, was_finished = contents(unpack(sample, output)), status_of(output) != PENDING
    said = later(*command, "-o", output, "--ranks", ranks, status=status).stderr
    assert "has no place for" in said
    assert "read back" not in said

    after = contents(output)
    assert list(after) == list(before)
    assert all(after[name][was_finished].tobytes() == before[name][was_finished].tobytes() for name in before)
    pulsemill("verify", output)
    today = unpack(sample, output.with_name("today.h5"))
    pulsemill(*command, "-o", today, status=status)
    assert_rows_match(output, today)


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize("is_old_first", [True, False])
def test_old_and_new_shards_merge_with_what_all_have(later, output, sample, is_old_first):
    _, command, settings, status = SAMPLES[sample]
    old, new = unpack(sample, output.with_name("old.h5")), output.with_name("new.h5")
    later(*command, *settings, "-o", new, status=status)
    assert NEW < set(contents(new))

    said = later("merge", *([old, new] if is_old_first else [new, old]), "-o", output, "--require-complete").stderr
    assert "keeps the variables that all inputs have" in said
    merged, from_old = contents(output), (status_of(old) != PENDING) & is_old_first
    assert set(merged) == set(contents(old))
    for source, rows in (contents(old), from_old), (contents(new), ~from_old):
        assert all(values[rows].tobytes() == source[name][rows].tobytes() for name, values in merged.items())
    assert ("0 damaged" in later("verify", output).stdout) == sample.startswith("0.2")
    assert "already complete" in later(*command, *settings, "-o", output, status=status).stdout
    later("export", output, "--format", "csv", "-o", output.with_name("csv"), status=status)


@pytest.mark.parametrize("sample", [name for name in SAMPLES if name.startswith("0.2")])
def test_files_of_0_2_verify_and_every_command_reads_them(pulsemill, output, sample):
    _, command, _, status = SAMPLES[sample]
    was_done = status_of(unpack(sample, output)) == DONE
    assert "0 damaged" in pulsemill("verify", output).stdout
    assert "pulsemill 0.2.0" in pulsemill("info", output).stdout
    pulsemill("export", output, "--format", "mat", "-o", output.with_name("mat"), status=3)
    pulsemill("report", output, "-o", output.with_name("report.html"), "--assess", 0)

    afresh = output.with_name("afresh.h5")
    pulsemill(*command, "-o", afresh, status=status)
    np.testing.assert_allclose(contents(output)["SBP"][was_done], contents(afresh)["SBP"][was_done], atol=0.05)


@pytest.mark.parametrize("sample", SAMPLES)
def test_stored_tables_read_strictly_as_they_do_in_a_users_config(output, sample):
    with h5py.File(unpack(sample, output)) as file:
        stored = file.attrs["config"]
    output.with_name("copy.yaml").write_text(stored)
    assert Config.restore(stored, "").resolved == stored
    assert Config.load(bytes(output.with_name("copy.yaml")), [], None).resolved == stored


def test_a_file_resumes_whether_or_not_its_tables_declared_their_commas(pulsemill, output):
    with h5py.File(unpack("0.2", output), "r+") as file:
        file.attrs["config"], count = re.subn(r"(table: \|\n)( +)", r"\1\2sep=,\n\2", file.attrs["config"])
    assert count > 0
    assert "Resuming" in pulsemill(*SAMPLES["0.2"][1], "-o", output, status=3).stderr


def test_a_file_with_variables_that_this_release_lacks_is_named(pulsemill, later, output):
    later("run", "windkessel", "--subjects", "1-2", "--shard", "1/2", "-o", output)
    assert "new_in_code" in pulsemill("run", "windkessel", "--subjects", 1, "-o", output, status=2).stderr


def test_an_index_that_the_user_adds_is_another_config(pulsemill, output):
    said = pulsemill(*SAMPLES["0.2"][1], "--set", "analysis.indices.mine=Radial.SBP", "-o", unpack("0.2", output),
                     status=2).stderr
    assert "another config" in said


def test_a_refusal_names_the_users_change_and_not_a_new_index(later, output):
    said = later(*SAMPLES["0.2"][1], "--set", "solver.tolerance_mmhg=0.02", "-o", unpack("0.2", output),
                 status=2).stderr
    assert "another config" in said and "solver:" in said and "new_in_config" not in said


@pytest.mark.parametrize("remove", [lambda file: file.pop("PP_b"), lambda file: file.move("PP_b", "pulse")],
                         ids=["deleted", "renamed"])
def test_a_variable_that_is_taken_out_is_named_and_strands_nothing(pulsemill, output, remove):
    with h5py.File(unpack("0.2", output), "r+") as file:
        remove(file)
    assert "(PP_b)" in pulsemill("verify", output, status=1).stdout

    merged = output.with_name("merged.h5")
    assert "copied unchecked" in pulsemill("merge", output, "-o", merged).stderr
    assert list(status_of(merged)) == list(status_of(output))

    assert "(PP_b)" in pulsemill(*SAMPLES["0.2"][1], "-o", output, status=3).stderr
    assert "5 sound" in pulsemill("verify", output).stdout
