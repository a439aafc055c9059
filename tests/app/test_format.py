"""What every command makes of an old file, a compressed one, and one that it cannot use."""
import gzip
import json
from pathlib import Path

import h5py
import pandas
import pytest
from support.runs import assert_rows_match

pytestmark = pytest.mark.long

FORMAT_1 = gzip.decompress((Path(__file__).with_name("format-1") / "database.h5.gz").read_bytes())


def commands(path, folder):
    return {"info": ["info", path],
            "merge": ["merge", path, "-o", folder / "merged.h5"],
            "export": ["export", path, "--format", "csv", "-o", folder / "csv"],
            "report": ["report", path, "-o", folder / "report.html"],
            "assess": ["assess", path, "--ranks", "1", "--json"]}


@pytest.mark.parametrize("compressed", [False, True])
def test_every_command_reads_format_1(pulsemill, output, compressed):
    folder, original = output.parent, output.with_name("original.h5")
    original.write_bytes(FORMAT_1)
    if compressed:
        pulsemill("merge", "--compress", original, "-o", output)
    path = output if compressed else original
    said = {name: pulsemill(*words, status=3 if name == "export" else 0).stdout  # it leaves subjects out
            for name, words in commands(path, folder).items()}

    assert "2 done, 1 failed, 2 pending" in said["info"] and "subject 2: impossible" in said["info"]
    assert_rows_match(folder / "merged.h5", original, complete=False)
    assert json.loads(said["assess"])
    assert "format-1" in (folder / "report.html").read_text()
    waves = pandas.read_csv(folder / "csv" / "PWs" / "csv" / "PWs_Femoral_P.csv", index_col=0)
    with h5py.File(original) as file, h5py.File(folder / "merged.h5") as merged:
        assert list(merged["status"]) == [1, 2, 1, 0, 0] and list(waves.index) == [1, 3]
        samples = file["samples"][2]
        assert list(waves.loc[3].dropna()) == pytest.approx(list(file["pressure"][2, 4, :samples]), rel=1e-4)

    (folder / "again.yaml").write_text(pulsemill("info", path, "--config").stdout)
    assert "1 done" in pulsemill("run", folder / "again.yaml", "--subjects", 4, "-o", folder / "again.h5").stdout


def cut_short(path):
    path.write_bytes(path.read_bytes()[:-1000])


def from_the_future(path):
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = 2


def someone_elses(path):
    with h5py.File(path, "w") as file:
        file["status"] = [1]


@pytest.mark.parametrize("spoil, message", [
    (cut_short, "cut short"), (from_the_future, "newer"), (someone_elses, "not a pulsemill database"),
    (lambda path: path.write_text("time,pressure\n"), "not a pulsemill database")])
def test_a_file_that_cannot_be_used_is_named_and_left_alone(pulsemill, output, spoil, message):
    output.write_bytes(FORMAT_1)
    spoil(output)
    before = output.read_bytes()
    for words in [*commands(output, output.parent).values(), ["run", "pwdb", "--subjects", "1", "-o", output]]:
        said = pulsemill(*words, status=2).stderr
        assert message in said and output.name in said and len(said.splitlines()) == 1, words[0]
    assert list(output.parent.iterdir()) == [output] and output.read_bytes() == before


def test_hdf5_finds_each_dimension_attached_from_both_sides(database):
    with h5py.File(database("healthy")) as file:
        variables = [dataset for dataset in file.values() if not h5py.h5ds.is_scale(dataset.id)]
        assert len(variables) > 200
        assert [scale[0].name for scale in file["pressure"].dims] == ["/subject", "/site", "/sample"]
        for dataset in variables:
            assert all(h5py.h5ds.is_attached(dataset.id, dim[0].id, n) for n, dim in enumerate(dataset.dims))
