"""Damage outside the summed values is found too, and by every command that reads rows."""
import gzip
import random
import re
import shutil
from pathlib import Path

import h5py
import pytest
import xarray
from support.runs import DONE, FAILED, PENDING, assert_rows_match

pytestmark = pytest.mark.long

OF_0_2 = Path(__file__).with_name("version-0.2")
RUN = (OF_0_2 / "unfinished.yaml",)


@pytest.fixture(scope="module")
def finished(pulsemill, tmp_path_factory):
    """Subject 2 has failed."""
    path = tmp_path_factory.mktemp("damage") / "finished.h5"
    pulsemill("run", *RUN, "-o", path, status=3)
    return path


@pytest.fixture
def sound(finished, output):
    return Path(shutil.copy(finished, output))


def flip(path, place, bits=1):
    contents = bytearray(path.read_bytes())
    contents[place] ^= bits
    path.write_bytes(contents)


def start_of(path, variable):
    with h5py.File(path) as file:
        return file[variable].id.get_offset()


def readers(path):
    return [["verify", path], ["info", path], ["merge", path, "-o", path.with_name("merged.h5")],
            ["export", path, "--format", "csv", "-o", path.with_name("csv")],
            ["report", path, "-o", path.with_name("report.html"), "--assess", 0],
            ["assess", path, "--ranks", 1], ["assess", path, "--ranks", 2]]


@pytest.mark.parametrize("variable, row, value", [
    ("subject", 0, 3), ("status", 0, FAILED), ("status", 1, DONE), ("status", 2, PENDING)])
def test_a_wrong_number_or_status_is_found_and_mended(pulsemill, finished, sound, variable, row, value):
    with h5py.File(sound, "r+") as file:
        file[variable][row] = value
    said = pulsemill("verify", sound, status=1).stdout
    assert "4 sound, 1 damaged" in said
    assert re.search(rf"subjects? {row + 1}\.", said)
    pulsemill("run", *RUN, "-o", sound, status=3)
    assert_rows_match(sound, finished)


@pytest.mark.parametrize("variable, place, bits", [("subject", 0, 2), ("subject", 32, 2), ("status", 0, 3),
                                                   ("sample", 806, 16)])
def test_so_it_is_in_a_file_of_0_2(pulsemill, output, variable, place, bits):
    output.write_bytes(gzip.decompress((OF_0_2 / "unfinished.h5.gz").read_bytes()))
    flip(output, start_of(output, variable) + place, bits)
    pulsemill("verify", output, status=1)


@pytest.mark.parametrize("place", [
    lambda path: start_of(path, "SBP_b") + 6, lambda path: start_of(path, "sample") + 806,
    lambda path: path.read_bytes().index(b"density_kg_m3: 1060") + 16,
    lambda path: path.read_bytes().index(b"Femoral\0")], ids=["a value", "a time", "the config", "a site"])
def test_every_command_that_reads_rows_refuses_damage(pulsemill, sound, place):
    flip(sound, place(sound), 2)
    for words in readers(sound):
        done = pulsemill(*words, status=None if words[0] == "info" else 1)  # which describes a file, whatever its rows
        assert re.search("is damaged|its checksum", done.stdout + done.stderr), words[0]
    assert not {"csv", "report.html"} & {path.name for path in sound.parent.iterdir()}


def test_no_bit_of_the_heaps_headers_crashes_or_hangs_a_command(pulsemill, finished, sound):
    contents, places = finished.read_bytes(), []
    for collection in (found.start() for found in re.finditer(b"GCOL\1", contents)):
        places += range(collection + 8, collection + 16)
        at, end = collection + 16, collection + int.from_bytes(contents[collection + 8:collection + 16], "little")
        while at + 16 <= end and contents[at:at + 2] != b"\0\0":
            places += [at, at + 1, *range(at + 8, at + 16)]  # an object's index and size
            at += 16 + (int.from_bytes(contents[at + 8:at + 16], "little") + 7) // 8 * 8
    chance = random.Random(14)
    first_length, labels = (contents.index(b"GCOL") + 26, 64), start_of(finished, "site")
    for place, bits in [first_length, (labels + 2, 1), (labels + 5, 1), (labels + 13, 1),
                        *((place, 1 << chance.randrange(8)) for place in chance.sample(places, 30))]:
        sound.write_bytes(contents)
        flip(sound, place, bits)
        assert "cut short or damaged" in pulsemill("verify", sound, status=2, timeout=30).stderr, place


def test_a_file_whose_checksums_were_deleted_may_be_edited(pulsemill, sound):
    with h5py.File(sound, "r+") as file:
        del file["row_checksum"]
        file["site"][0] = "Root"
    said = pulsemill("verify", sound).stdout
    assert "no checksums" in said
    assert "0.1" not in said.replace(str(sound), "")


def test_a_file_that_xarray_has_written_anew_is_not_called_damaged(pulsemill, sound):
    copy = sound.with_name("copy.nc")
    xarray.load_dataset(sound, decode_timedelta=False).to_netcdf(copy)
    assert "written anew by another tool" in pulsemill("verify", copy, status=2).stderr
