"""Shards, their merge, and compressed archives."""
import h5py
import pytest
import xarray
from support.runs import assert_rows_match, status_of

RUN = ("pwdb", "--subjects", "1-7,460-463")


@pytest.fixture
def shards(database):
    return [database(*RUN, "--shard", f"{index}/3", "--ranks", "1") for index in (1, 2, 3)]


def test_shards_merge_into_the_plain_run(pulsemill, database, shards, output):
    assert [len(status_of(shard)) for shard in shards] == [4, 4, 3]
    said = pulsemill("merge", shards[0], shards[2], shards[1], "-o", output).stdout
    assert "11 done" in said and "Missing" not in said and "Doubled" not in said
    assert_rows_match(output, database("pwdb"))
    with xarray.open_dataset(output) as merged, xarray.open_dataset(shards[0]) as first:
        assert merged.isel(subject=slice(4)).equals(first)
        assert merged.attrs == {**first.attrs, "subjects": "1-7,460-463"}


def test_missing_and_doubled_subjects_are_named_and_the_file_resumes(pulsemill, database, shards, output):
    said = pulsemill("merge", shards[0], shards[2], shards[0], "-o", output).stdout
    assert "Missing: 5-7,460 " in said and "Doubled: 1-4 " in said
    assert "4 of 11 subjects" in pulsemill("run", *RUN, "-o", output).stderr
    assert_rows_match(output, database("pwdb"))


def test_a_merge_that_must_be_complete_writes_nothing_otherwise(pulsemill, shards, output):
    assert "5-7,460" in pulsemill("merge", "--require-complete", shards[0], shards[2], "-o", output, status=1).stderr
    assert not list(output.parent.iterdir())
    pulsemill("merge", "--require-complete", *shards, "-o", output)


def test_an_unfinished_shard_is_missing_rather_than_data(pulsemill, shards, output):
    begun = output.with_name("begun.h5")
    pulsemill("run", *RUN, "--shard", "2/3", "--ranks", 1, "-o", begun, "--time-limit", "1e-6", status=75)
    assert "Missing: 5-7,460 " in pulsemill("merge", shards[0], begun, shards[2], "-o", output).stdout
    assert "Doubled" not in pulsemill("merge", begun, *shards, "-o", output, "--overwrite").stdout
    assert status_of(output).all()


def test_an_archive_is_smaller_and_has_the_same_values(pulsemill, database, output):
    plain = database("pwdb", "--subjects", "1-78")
    pulsemill("merge", "--compress", plain, "-o", output)
    assert output.stat().st_size < 0.7 * plain.stat().st_size
    assert_rows_match(output, plain)
    with h5py.File(output) as file:
        assert file["pressure"].compression == "gzip"
    with xarray.open_dataset(output) as archive, xarray.open_dataset(plain) as original:
        assert archive.identical(original)
    assert "already complete" in pulsemill("run", "pwdb", "--subjects", "1-78", "--ranks", 1, "-o", output).stdout


def test_an_unfinished_archive_says_how_to_resume(pulsemill, shards, output):
    pulsemill("merge", "--compress", shards[0], "-o", output)
    assert "pulsemill merge" in pulsemill("run", *RUN, "--ranks", 1, "-o", output, status=2).stderr
    copy = output.with_name("copy.h5")
    pulsemill("merge", output, "-o", copy)
    assert "7 of 11 subjects" in pulsemill("run", *RUN, "--ranks", 1, "-o", copy).stderr


def test_strangers_are_refused_and_nothing_is_replaced(pulsemill, database, shards, output):
    stranger = database("pwdb", "--subjects", "9", "--set", "blood.density_kg_m3=1050")
    said = pulsemill("merge", shards[0], stranger, "-o", output, status=2).stderr
    assert "does not belong with" in said and "density_kg_m3" in said
    assert not list(output.parent.iterdir())

    assert "also an input" in pulsemill("merge", *shards, "-o", shards[1], "--overwrite", status=2).stderr
    output.write_text("older")
    assert "--overwrite" in pulsemill("merge", *shards, "-o", output, status=2).stderr
    assert output.read_text() == "older"
