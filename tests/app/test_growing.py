"""A sample that grows, and copies that are stopped or killed, end as an unbroken run does, to the bit."""
import json
import random
import shutil
import signal
import time
import zlib
from contextlib import suppress

import h5py
import pulsemill as pm
import pytest
from support.runs import assert_rows_match, started, status_of, wait_for
from support.samples import windkessels

ROWS = 24000


def size(count, key="subjects"):
    return "--set", f"design.{key}={count}"


def assert_same_database(path, reference):
    assert_rows_match(path, reference)
    with h5py.File(path) as ours, h5py.File(reference) as theirs:
        for name in "config", "subjects", "selection", "header_checksum":
            assert ours.attrs[name] == theirs.attrs[name]


@pytest.fixture(scope="module")
def config(tmp_path_factory):
    return windkessels(tmp_path_factory.mktemp("sample"), {"kind": "sobol", "subjects": ROWS}, signals=["pressure"])


@pytest.fixture(scope="module")
def shards(database, config):
    return [database(config, "--shard", f"{index}/3", "--compress") for index in (1, 2, 3)]


@pytest.mark.parametrize("run, key, small, large", [
    (("us-adults",), "subjects", 5, 14),
    (("us-adults", "--set", "design.kind=random"), "subjects", 1, 9),
    (("recordings/ppg-training", "--set", "design.kind=sobol"), "subjects", 1, 3),
    (("cohorts/hypertension", "--set", "design.kind=sobol"), "subjects", 2, 3),
    (("pwdb-sobol",), "samples", 1, 3)])
def test_a_grown_file_is_an_unbroken_runs(pulsemill, database, output, run, key, small, large):
    pulsemill("run", *run, *size(small, key), "-o", output)
    earlier = len(status_of(output))
    output.chmod(0o640)
    said = pulsemill("run", *run, *size(large, key), "-o", output, "--ranks", 2).stdout
    assert f"Simulated {len(status_of(output)) - earlier} subjects" in said
    assert_same_database(output, database(*run, *size(large, key)))
    assert [path.name for path in output.parent.iterdir()] == [output.name] and output.stat().st_mode & 0o777 == 0o640


def test_a_compressed_or_damaged_file_grows_too(pulsemill, database, config, output):
    pulsemill("run", config, *size(100), "-o", output, "--compress")
    with h5py.File(output, "r+") as file:
        file["SBP"][6] = 0
    assert "subject 7" in pulsemill("run", config, *size(300), "-o", output, "--compress").stderr
    assert_same_database(output, database(config, *size(300)))
    assert "compressed" in pulsemill("info", output).stdout


def test_what_cannot_grow_is_untouched(pulsemill, config, output):
    def refused(first, second, edit=None):
        pulsemill("run", config, *first, "-o", output, "--overwrite")
        if edit:
            with h5py.File(output, "r+") as file:
                edit(file)
        before = output.read_bytes()
        said = [pulsemill("run", config, *second, "-o", output, *more, status=2).stderr for more in ([], ["--dry-run"])]
        assert output.read_bytes() == before and said[0] == said[1]
        return said[0]

    hypercube = ("--set", "design.kind=latin_hypercube")
    assert "another config" in refused((*hypercube, *size(10)), (*hypercube, *size(20)))
    assert "seed" in refused((*size(10), "--set", "design.seed=1"), (*size(20), "--set", "design.seed=2"))
    assert "larger sample" in refused(size(10), size(5))
    assert "--subjects 11-20" in refused((*size(10), "--shard", "1/2"), (*size(20), "--shard", "1/2"))
    assert "leaves out" in refused(size(10), (*size(20), "--subjects", "5-20"))
    assert "notes" in refused(size(10), size(20), lambda file: file.create_dataset("notes", data=[1]))


def test_new_shards_join_those_of_a_smaller_sample(pulsemill, database, config, output):
    files = [database(config, *size(100)), database(config, *size(300), "--subjects", "101-300")]
    pulsemill("merge", *files, "-o", output)
    assert_same_database(output, database(config, *size(300)))
    assert pm.open(files).attrs["config"] == pm.open(output).attrs["config"]


def recorded_rows(output):
    with suppress(FileNotFoundError):
        return json.loads(output.with_name(output.name + ".pulsemill-progress").read_text())["rows"]
    return 0


def interrupt_until_done(command, output, number):
    """Signals each attempt a little after its first checkpoint, and returns what each said."""
    said, delays = [], random.Random(1)
    while True:
        before = recorded_rows(output)
        with started(*command) as process:
            wait_for(lambda: process.poll() is not None or recorded_rows(output) > before, pause=0.0005)
            time.sleep(delays.uniform(0, 0.01))
            process.send_signal(number)
            said.append(process.communicate()[0])
        if process.returncode == 0:
            return said
        assert process.returncode == (-number if number == signal.SIGKILL else 75), said[-1]
        assert len(said) < 100


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGUSR1])
@pytest.mark.parametrize("options", [[], ["--compress"]])
def test_an_interrupted_merge_resumes(program, pulsemill, database, config, shards, output, options, number):
    said = interrupt_until_done([program, "merge", *shards, "-o", output, "--overwrite", *options], output, number)
    assert "Resuming the copy" in "".join(said)
    assert_same_database(output, database(config))
    pulsemill("verify", output)
    assert [path.name for path in output.parent.iterdir()] == [output.name]


def test_a_merge_of_other_inputs_starts_again(program, pulsemill, database, config, shards, output):
    with started(program, "merge", *shards[1:], "-o", output):
        wait_for(lambda: recorded_rows(output), pause=0.0005)
    assert "Resuming" not in pulsemill("merge", *shards, "-o", output, "--overwrite").stderr
    assert_same_database(output, database(config))


def test_kills_while_a_file_grows_and_is_compressed_lose_nothing(program, database, config, output):
    shutil.copy(database(config, *size(ROWS - 500)), output)
    command = [program, "run", config, "-o", output, "--ranks", 1, "--compress"]
    said = interrupt_until_done(command, output, signal.SIGKILL)
    assert "Resuming the copy" in "".join(said)
    assert_same_database(output, database(config))


def test_a_merge_copies_compressed_chunks_as_they_are(pulsemill, shards, output):
    marked = shutil.copy(shards[1], output.with_name("marked.h5"))
    with h5py.File(marked, "r+") as file:  # the same values, in bytes that pulsemill would not write
        chunk = zlib.compress(zlib.decompress(file["pressure"].id.read_direct_chunk((0, 0, 0))[1]), 9)
        file["pressure"].id.write_direct_chunk((0, 0, 0), chunk)
    pulsemill("merge", shards[0], marked, shards[2], "-o", output, "--compress")
    with h5py.File(output) as file:
        assert file["pressure"].id.read_direct_chunk((ROWS // 3, 0, 0))[1] == chunk
