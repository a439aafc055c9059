"""Shards are a database: each command gives of them what it gives of one file. And `select` and the table."""
import pickle
import re
import shutil
import subprocess
import sys

import h5py
import numpy as np
import pandas as pd
import pulsemill as pm
import pytest
import xarray
from support.runs import assert_rows_match, status_of

RUN = ("pwdb", "--subjects", "1-24,460-463")


@pytest.fixture
def one(database):
    return database(*RUN)


@pytest.fixture
def shards(database):
    """More than are open at once; out of order, partly compressed, and with one twice."""
    return [database(*RUN, "--shard", f"{index}/6", "--ranks", "1", *["--compress"] * (index % 2))
            for index in (4, 1, 6, 2, 5, 3, 1)]


def files_in(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def read_table(folder):
    return pd.read_csv(folder / "subjects.csv", float_precision="round_trip")


def test_info_verify_and_assess(pulsemill, one, shards):
    said = pulsemill("info", *shards).stdout
    assert said.partition("Progress")[2] == pulsemill("info", one).stdout.partition("Progress")[2] != ""
    assert "and 6 more" in said and "Doubled     1-5" in said
    assert "7 files of one run, none of them damaged: 28 done" in pulsemill("verify", *shards).stdout
    assess = ("assess", "--subjects", "4-7")
    assert pulsemill(*assess, *shards).stdout == pulsemill(*assess, one).stdout


@pytest.mark.parametrize("kind", ["csv", "wfdb", "table"])
def test_an_export(pulsemill, one, shards, tmp_path, kind):
    pulsemill("export", *shards, "--format", kind, "-o", tmp_path / "many", "--subjects", "2-11,13,461")
    pulsemill("export", one, "--format", kind, "-o", tmp_path / "one", "--subjects", "2-11,13,461")
    assert files_in(tmp_path / "many") == files_in(tmp_path / "one") != {}


def test_the_report(pulsemill, one, shards, tmp_path):
    tables = []
    for name, files in ("many", shards), ("one", [one]):
        pulsemill("report", *files, "-o", tmp_path / "page.html", "--tables", tmp_path / name, "--assess", 6)
        (tmp_path / name / "overview.csv").unlink()
        tables.append(files_in(tmp_path / name))
    assert tables[0] == tables[1] and len(tables[0]) > 5


def test_python_reads_any_part_as_xarray_reads_one_file(one, shards):
    random = np.random.default_rng(1)
    with pm.open(shards) as data, xarray.open_dataset(one, decode_timedelta=False) as whole:
        for _ in range(20):
            part = {name: [random.integers(size), random.integers(size, size=5), slice(random.integers(size), None, 3),
                           slice(None, None, -2), random.random(size) < 0.3][random.integers(5)]
                    for name, size in whole.pressure.sizes.items()}
            assert data.pressure.isel(part).identical(whole.pressure.isel(part))
        assert pickle.loads(pickle.dumps(data)).equals(whole)
        assert all(data.attrs[name] == whole.attrs[name] for name in ("config", "subjects", "selection"))


def test_a_missing_shard_is_named_and_a_stranger_refused(pulsemill, database, shards):
    assert "lack 5 subjects of their run: 16-20" in pulsemill("info", *shards[1:]).stderr
    with pytest.warns(UserWarning, match="lack 5 subjects"):
        pm.open(shards[1:])
    stranger = database("pwdb", "--subjects", "9", "--set", "blood.density_kg_m3=1050")
    for command in "info", "verify":
        assert "density_kg_m3" in pulsemill(command, shards[0], stranger, status=2).stderr
    with pytest.raises(ValueError, match="does not belong with.*density_kg_m3"):
        pm.open([shards[0], stranger])


def test_a_finished_row_is_taken_before_a_pending_one(pulsemill, one, shards, output):
    pulsemill("merge", shards[0], shards[2], "-o", output)
    assert "28 done, 0 failed, 0 pending" in pulsemill("info", output, *shards).stdout
    assert pm.open([output, *shards]).SBP.equals(pm.open(one).SBP)
    pulsemill("export", output, *shards, "--format", "table", "-o", output.parent)
    assert list(read_table(output.parent).SBP_a) == list(pm.open(one).SBP_a.values)


def test_damage_in_any_shard_stops_every_result(pulsemill, shards, output):
    shutil.copy(shards[3], output)
    with h5py.File(output, "r+") as file:
        file["SBP_a"][1] = 0
    files, other = [shards[0], output], output.with_name("other")
    for command in (["verify"], ["select", "--where", "SBP_a > 50", "-o", other], ["report", "-o", other],
                    ["export", "--format", "table", "-o", other]):
        done = pulsemill(*command, *files, status=1)
        assert f"{output} differs from its checksum: subject 7" in done.stdout + done.stderr and not other.exists()


@pytest.mark.parametrize("options", [[], ["--compress"]])
def test_a_selection_is_a_database_of_the_same_rows(pulsemill, one, shards, output, options):
    data = pm.open(one)
    wanted = data.subject[(data.age > 30) & (data.SBP.sel(site="Radial") < 130) | (data.subject == 1)].values
    pulsemill("select", *shards, "--where", "age > 30 and Radial.SBP < 130 or subject == 1", "-o", output, *options)
    assert list(pm.open(output).subject) == list(wanted) and 3 < len(wanted) < 25
    assert_rows_match(output, one)
    assert f"{len(wanted)} sound, 0 damaged" in pulsemill("verify", output).stdout
    again = output.with_name("again.h5")
    pulsemill("select", output, "--where", "age == 25", "-o", again)
    assert "subject == 1) and (age == 25)" in pulsemill("info", again).stdout and len(status_of(again)) == 1
    pulsemill("merge", output, "-o", again, "--overwrite", "--require-complete")
    pulsemill("export", output, "--format", "csv", "-o", output.with_name("csv"))


def test_selections_whose_subjects_interleave_make_the_whole_again(pulsemill, one, output):
    parts = [output.with_name(f"{age}.h5") for age in range(25, 76, 10)]
    for part in parts:
        pulsemill("select", one, "--where", f"age == {part.stem}", "-o", part)
    for name, files in ("many", parts), ("one", [one]):
        pulsemill("export", *files, "--format", "wfdb", "-o", output.with_name(name))
    assert files_in(output.with_name("many")) == files_in(output.with_name("one"))
    assert pm.open(parts).pressure.equals(pm.open(one).pressure)
    pulsemill("merge", *parts, "-o", output, "--compress")
    assert_rows_match(output, one)


def test_nan_passes_neither_a_condition_nor_its_opposite(pulsemill, one, output):
    data = pm.open(one)
    missing = int(data.P1in.sel(site="AntTibial").isnull().sum())
    counts = []
    for formula in "AntTibial.P1in > 0", "not AntTibial.P1in < 0", "isnan(AntTibial.P1in) or AntTibial.P1in > 0":
        said = pulsemill("select", one, "--where", formula, "-o", output, "--overwrite").stderr
        counts.append((len(status_of(output)), "is NaN for" in said))
    assert missing and counts == [(28 - missing, True), (28 - missing, True), (28, False)]


@pytest.mark.parametrize("formula, reason", [("SBP > 1", "as in AorticRoot.SBP"), ("agee > 1", "did you mean 'age'"),
                                             ("pressure > 1", "not one number"), ("age >", "--where"), ("", "--where"),
                                             ("age > 100", "none of the 28 subjects")])
def test_a_bad_condition_writes_nothing(pulsemill, one, output, formula, reason):
    assert reason in pulsemill("select", one, "--where", formula, "-o", output, status=2).stderr
    assert not list(output.parent.iterdir())


def test_the_table_has_every_digit_and_is_pythons(pulsemill, one, tmp_path):
    pulsemill("export", one, "--format", "table", "-o", tmp_path)
    table, data = read_table(tmp_path), pm.open(one)
    pd.testing.assert_frame_equal(table, pm.table(data), check_dtype=False, check_exact=True)
    assert list(table["Radial.SBP"]) == list(data.SBP.sel(site="Radial").values) and list(table.age) == list(data.age)
    legend = pd.read_csv(tmp_path / "columns.csv", index_col=0)
    assert list(legend.index) == list(table)[1:] and legend.units["PWV_cf"] == "m/s"
    assert list(pm.table(data[["age", "SBP"]].sel(site=["Radial"], subject=[2]))) == ["subject", "age", "Radial.SBP"]


def test_the_table_shares_a_folder_with_another_export_and_names_who_is_left_out(pulsemill, one, shards, output):
    folder = output.with_name("export")
    pulsemill("export", one, "--format", "csv", "-o", folder, "--subjects", 1)
    published = files_in(folder)
    pulsemill("merge", *shards[1:], "-o", output)
    pulsemill("export", output, "--format", "table", "-o", folder, status=3)
    assert list(pd.read_csv(folder / "subjects_omitted.csv").subject) == [16, 17, 18, 19, 20]
    pulsemill("export", one, "--format", "table", "-o", folder, "--overwrite")
    assert published.items() <= files_in(folder).items() and not (folder / "subjects_omitted.csv").exists()


@pytest.mark.slow  # it installs PyArrow
def test_the_manuals_parquet_file_reads_back(root, program, one, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    python = tmp_path / "venv" / "bin" / "python"  # with the newest xarray and h5py too
    subprocess.run([python, "-m", "pip", "install", "--quiet", "pyarrow", "xarray", "h5netcdf", "h5py"], check=True)
    block = re.search(r"```python\n([^`]*to_parquet[^`]*)```", (root / "docs/guides/large-databases.md").read_text())[1]
    code = f"""import pandas, pulsemill
data = pulsemill.open([{str(one)!r}])
{block}
assert pandas.read_parquet("subjects.parquet").equals(pulsemill.table(data))"""
    subprocess.run([python, "-c", code], cwd=tmp_path, env={"PYTHONPATH": program.parent / "python"}, check=True)


def test_a_selection_marks_a_merge_only_if_it_adds_subjects(pulsemill, one, shards, tmp_path):
    part = tmp_path / "part.h5"
    pulsemill("select", one, "--where", "SBP_b > 110", "-o", part)
    pulsemill("merge", part, one, "-o", tmp_path / "all.h5")
    assert "where" not in pm.open(tmp_path / "all.h5").attrs and "where" not in pm.open([part, one]).attrs
    pulsemill("merge", part, shards[0], part, "-o", tmp_path / "some.h5")
    assert pm.open(tmp_path / "some.h5").attrs["where"] == pm.open([part, shards[0]]).attrs["where"] != "SBP_b > 110"
    assert "this is one shard" in pulsemill("select", shards[0], "--where", "1", "-o", tmp_path / "b.h5").stderr
