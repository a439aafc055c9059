"""No wrong row passes for a right one: the read-back, `verify`, and the checks in `merge` and `export`."""
import ctypes
import gzip
import random
import shutil
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import pytest
import xarray
from support.runs import DONE, PENDING, assert_rows_match, status_of

pytestmark = pytest.mark.long

RUN = ("pwdb", "--subjects", "1-6,460-463")
FORMAT_1 = Path(__file__).with_name("format-1")


@pytest.fixture
def sound(database, output):
    return Path(shutil.copy(database(*RUN), output))


@pytest.fixture
def damaged(sound):
    with h5py.File(sound, "r+") as file:
        file["pressure"][1, 3, :100] = 0
        file["input_heart_rate"][8] = 0
    return sound


def test_verify_passes_a_sound_file_and_names_damaged_subjects(pulsemill, database, damaged):
    assert "10 sound, 0 damaged, 0 pending" in pulsemill("verify", database(*RUN)).stdout
    said = pulsemill("verify", damaged, status=1).stdout
    assert "8 sound, 2 damaged" in said and "subjects 2,462." in said


def test_the_checksum_is_as_the_manual_defines_it(sound):
    xxh3 = ctypes.CDLL("libxxhash.so.0").XXH3_64bits_withSeed
    xxh3.argtypes, xxh3.restype = [ctypes.c_char_p, ctypes.c_size_t, ctypes.c_uint64], ctypes.c_uint64
    with netCDF4.Dataset(sound) as file:
        names = [name for name, variable in file.variables.items() if "role" in variable.ncattrs()]
    with h5py.File(sound) as file:
        row = b"".join(file[name][8:9].tobytes() for name in names)
        assert ctypes.c_int32(xxh3(row, len(row), 462)).value == file["row_checksum"][8]


def test_one_bit_of_any_variable_is_noticed(pulsemill, sound):
    chance = random.Random(13)
    with h5py.File(sound) as file:
        places = [(item.id.get_offset(), item.nbytes // 10) for name, item in file.items()
                  if "role" in item.attrs or name == "row_checksum"]
    contents = bytearray(sound.read_bytes())
    for row, (start, width) in enumerate([places[0], places[-2], places[-1], *chance.sample(places, 6)]):
        contents[start + row * width + chance.randrange(width)] ^= 1 << chance.randrange(8)
    sound.write_bytes(contents)
    assert "subjects 1-6,460-462." in pulsemill("verify", sound, status=1).stdout


def test_a_row_in_the_wrong_place_is_noticed(pulsemill, sound):
    with h5py.File(sound, "r+") as file:
        for name, item in file.items():
            if "role" in item.attrs or name == "row_checksum":
                item[4] = item[5]
    assert "subject 5." in pulsemill("verify", sound, status=1).stdout


def test_a_damaged_archive_is_noticed(pulsemill, sound):
    archive = sound.with_name("archive.h5")
    pulsemill("merge", "--compress", sound, "-o", archive)
    pulsemill("verify", archive)
    with h5py.File(archive) as file:
        piece, rows = file["ppg"].id.get_chunk_info(0), file["ppg"].chunks[0]
    with open(archive, "r+b") as raw:
        raw.seek(piece.byte_offset + piece.size // 2)
        raw.write(bytes(64))
    assert f"{10 - rows} sound, {rows} damaged" in pulsemill("verify", archive, status=1).stdout
    assert "compressed" in pulsemill("run", *RUN, "-o", archive, status=2).stderr
    pulsemill("merge", archive, "-o", sound.with_name("saved.h5"), status=1)
    pulsemill("run", *RUN, "-o", sound.with_name("saved.h5"))
    assert_rows_match(sound.with_name("saved.h5"), sound)


@pytest.mark.parametrize("ranks", [1, 3])
def test_the_same_command_repairs_a_file(pulsemill, database, damaged, ranks):
    said = pulsemill("run", *RUN, "-o", damaged, "--ranks", ranks)
    assert "subjects 2,462" in said.stderr and "Simulated 2 subjects" in said.stdout
    assert_rows_match(damaged, database(*RUN))


def test_writes_that_a_file_system_loses_are_made_again(pulsemill, output, whole, failing_disk):
    said = pulsemill("run", "pwdb", "--subjects", "1-100", "--ranks", 2, "-o", output,
                     env=failing_disk("lost_pwrite", 1, 2)).stderr
    assert "did not read back" in said and "file system" in said and "--shard" in said
    assert_rows_match(output, whole)


def test_a_disk_that_loses_one_writers_rows_too_fails_the_run(pulsemill, output, failing_disk):
    pulsemill("run", *RUN, "--ranks", 2, "-o", output, "--time-limit", "1e-6", status=75)
    said = pulsemill("run", *RUN, "--ranks", 2, "-o", output, env=failing_disk("lost_pwrite", "all", 0), status=1)
    assert "even from one writer" in said.stderr and set(status_of(output)) == {PENDING}


def test_a_file_without_checksums_is_proved_from_memory(pulsemill, output, whole, failing_disk):
    job = ("run", "pwdb", "--subjects", "1-100", "--ranks", 2, "-o", output)
    pulsemill(*job, "--time-limit", "1e-6", status=75)
    with h5py.File(output, "r+") as file:
        del file["row_checksum"]
    assert "did not read back" in pulsemill(*job, env=failing_disk("lost_pwrite", 1, 2)).stderr
    with h5py.File(output) as ours, h5py.File(whole) as theirs:
        assert ours["pressure"][:].tobytes() == theirs["pressure"][:100].tobytes()


def test_a_stop_before_the_read_back_is_no_success(pulsemill, damaged):
    assert "read back" in pulsemill("run", *RUN, "-o", damaged, "--time-limit", "1e-6", status=75).stdout


def test_export_writes_nothing_that_is_damaged(pulsemill, damaged):
    folder = damaged.with_name("csv")
    assert "subjects 2,462" in pulsemill("export", damaged, "--format", "csv", "-o", folder, status=1).stderr
    assert not folder.exists()
    pulsemill("export", damaged, "--format", "csv", "-o", folder, "--subjects", "1,3")


def test_merge_takes_a_sound_copy_or_leaves_the_row_pending(pulsemill, database, damaged):
    merged = damaged.with_name("merged.h5")
    assert "subjects 2,462" in pulsemill("merge", damaged, "-o", merged, status=1).stderr
    assert list(np.flatnonzero(status_of(merged) != DONE)) == [1, 8]
    pulsemill("merge", damaged, database(*RUN), "-o", merged, "--overwrite", "--require-complete")
    assert_rows_match(merged, database(*RUN))
    pulsemill("verify", merged)


def test_a_file_of_version_0_1_has_none(pulsemill, output):
    output.write_bytes(gzip.decompress((FORMAT_1 / "database.h5.gz").read_bytes()))
    assert "no checksums" in pulsemill("verify", output).stdout


def append_with_xarray(path):
    data = xarray.load_dataset(path, decode_timedelta=False)
    extra = xarray.Dataset({"label": (data.age > 40).astype("int64"), "copy": data.SBP,
                            "spectrum": (("subject", "frequency"), np.ones((data.sizes["subject"], 3)))},
                           coords={"frequency": [1., 2., 3.]})
    extra.to_netcdf(path, mode="a")


def write_all_back_with_xarray(path):
    data = xarray.load_dataset(path, decode_timedelta=False)
    data.drop_vars("failure_reason").assign(doubled=2 * data.SBP).to_netcdf(path, mode="a")


def edit_with_netcdf4(path):
    with netCDF4.Dataset(path, "a") as file:
        file["SBP"].long_name = "highest pressure"
        file.description = "with my notes"
        file.createVariable("note", str, ("subject",))[0] = "odd"
        file.createGroup("mine").createVariable("x", "f8")


@pytest.mark.parametrize("edit", [append_with_xarray, write_all_back_with_xarray, edit_with_netcdf4])
@pytest.mark.parametrize("is_old", [False, True])
def test_a_file_that_a_user_has_added_to_works_as_before(pulsemill, output, edit, is_old):
    run = ("run", FORMAT_1 / "config.yaml", "-o", output)
    if is_old:
        output.write_bytes(gzip.decompress((FORMAT_1 / "database.h5.gz").read_bytes()))
    else:
        pulsemill(*run, "--shard", "1/2", status=3)
        pulsemill("merge", output.rename(output.with_name("shard.h5")), "-o", output)
    edit(output)
    with h5py.File(output) as file:
        names = set(file)
    assert "2 done, 1 failed, 2 pending" in pulsemill("info", output).stdout
    pulsemill("verify", output)
    assert "4 done" in pulsemill(*run, "--ranks", 2, status=3).stdout
    assert "is not copied" in pulsemill("merge", output, "-o", output.with_name("merged.h5")).stderr
    pulsemill("verify", output.with_name("merged.h5"))
    pulsemill("export", output, "--format", "csv", "-o", output.with_name("csv"), status=3)
    if is_old == (edit is edit_with_netcdf4):  # each edit once
        pulsemill("report", output, "-o", output.with_name("report.html"), "--assess", 0)
    for path in output, output.with_name("merged.h5"):
        with xarray.open_dataset(path, decode_timedelta=False) as data:
            assert int(data.SBP.notnull().all("site").sum()) == 4
    with h5py.File(output) as file:
        assert set(file) == names
