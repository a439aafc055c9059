"""`run` and `info` as a user meets them: the file, resuming, failed subjects and bad input."""
import os
import pty
import shutil
import subprocess
from contextlib import suppress

import h5py
import numpy as np
import pytest
import xarray
from support.runs import DONE, FAILED, assert_rows_match, status_of

FEW = ("pwdb", "--subjects", "1-3,462")

# Six of the nine subjects would eject for longer than their beat lasts.
PARTLY_IMPOSSIBLE = """
extends: healthy
design: {axes: {age: [25, 45, 65], ejection_time_ms: [280, 1500, 1600]}}
"""


def test_help_and_version(pulsemill):
    assert pulsemill("--version").stdout.startswith("pulsemill 0.")
    assert all(word in pulsemill("--help").stdout for word in ("run", "info", "merge", "check", "export", "75"))
    assert "--time-limit" in pulsemill("run", "--help").stdout
    assert "pulsemill [OPTIONS] [SUBCOMMAND]" in pulsemill(status=2).stderr
    assert "did you mean 'merge'" in pulsemill("marge", status=2).stderr


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_xarray_opens_the_whole_database(database, engine):
    with xarray.open_dataset(database("pwdb"), engine=engine) as data:
        assert (data.subject == np.arange(1, 4375)).all() and (data.status == DONE).all()
        assert data.attrs["format_version"] == 1 and data.attrs["sample_rate_hz"] == 500
        assert all(variable.attrs["units"] and variable.attrs["long_name"] for variable in data.variables.values())
        assert data.pressure.dims == ("subject", "site", "sample") and data.pressure.dtype == np.float32
        assert data.onset.dims == ("subject", "site") and data.sizes["site"] == 13
        assert (data.samples == np.round(data.period * 500)).all()
        for subject in (1, 462, 4374):
            one = data.sel(subject=subject, site="Radial")
            assert (np.isfinite(one.pressure) == (np.arange(data.sizes["sample"]) < int(one.samples))).all()
            assert float(one.pressure.max()) == pytest.approx(float(one.SBP), abs=1e-4)
            assert one.failure_reason.item() == ""


@pytest.mark.parametrize("ranks, subjects", [
    (1, "700-800,4374"), (5, "1-200,462"),
    pytest.param(34, "1-70", marks=pytest.mark.slow),  # so many that the master solves nothing
    pytest.param(1, "1-4374", marks=pytest.mark.slow), pytest.param(5, "1-4374", marks=pytest.mark.slow)])
def test_the_bits_do_not_depend_on_ranks_or_subset(pulsemill, database, output, ranks, subjects):
    said = pulsemill("run", "pwdb", "--subjects", subjects, "--ranks", ranks, "-o", output)
    assert f"on {ranks} rank" in said.stderr and "pulsemill info" in said.stdout and "\r" not in said.stderr
    assert_rows_match(output, database("pwdb"))


def test_only_the_allowed_cores_are_used(pulsemill, output):
    allowed = sorted(os.sched_getaffinity(0))
    for cores in allowed[:1], allowed[:2]:
        said = pulsemill("run", *FEW, "-o", output, "--overwrite", all_cores=True,
                         preexec_fn=lambda: os.sched_setaffinity(0, cores)).stderr
        assert f"on {len(cores)} rank" in said


@pytest.mark.open_mpi
def test_an_mpirun_that_cannot_start_is_reported(pulsemill, output):
    broken = {**os.environ, "OMPI_MCA_plm": "no_such_launcher", "PRTE_MCA_odls": "no_such_launcher"}
    assert "--ranks 1" in pulsemill("run", *FEW, "--ranks", 2, "-o", output, env=broken, status=1).stderr


def test_a_terminal_gets_a_bar_through_mpirun(program, output):
    ours, theirs = pty.openpty()
    shown = b""
    with subprocess.Popen([program, "run", "pwdb", "--ranks", "2", "-o", output], stdout=theirs, stderr=theirs,
                          env={**os.environ, "TERM": "xterm"}) as run:
        os.close(theirs)
        with suppress(OSError):
            while b" left" not in shown:
                shown += os.read(ours, 4096)
            run.terminate()
            while os.read(ours, 4096):  # or it would wait for room on the terminal
                pass
    os.close(ours)
    assert b"\rSolving [" in shown and b"/4,374, " in shown
    assert run.returncode == 75, "the bar must show while the run is going on"


def test_awkward_names_and_an_empty_file(pulsemill, database, output):
    odd = output.with_name("nfs: it's 12:00 é.h5")
    odd.touch()
    said = pulsemill("run", *FEW, "--ranks", 2, "-o", odd.name, cwd=odd.parent).stdout
    assert "pulsemill info 'nfs: it'\\''s 12:00 é.h5'" in said
    assert_rows_match(odd, database("pwdb"))


def test_the_file_alone_repeats_and_resumes_its_run(pulsemill, database, output):
    config = output.with_name("again.yaml")
    config.write_text(pulsemill("info", database(*FEW), "--config").stdout)
    shutil.copy(database(*FEW), output)
    with h5py.File(output, "r+") as file:
        file["status"][1:3] = 0
        file["pressure"][1:3] = -1
    said = pulsemill("run", config, *FEW[1:], "-o", output)
    assert "2 of 4 subjects" in said.stderr and "Simulated 2 subjects" in said.stdout and "warning" not in said.stderr
    assert_rows_match(output, database(*FEW))


def test_impossible_subjects_fail_alone(pulsemill, output):
    config = output.with_name("config.yaml")
    config.write_text(PARTLY_IMPOSSIBLE)
    assert "3 done, 6 failed" in pulsemill("run", config, "-o", output, "--ranks", 2, status=3).stdout
    assert list(status_of(output)) == [DONE, FAILED, FAILED] * 3
    with xarray.open_dataset(output) as data:
        failed = data.sel(subject=5)
        assert failed.age == 45 and failed.pressure.isnull().all() and failed.SBP.isnull().all()
        reason = failed.failure_reason.item()
    assert "ejection" in reason and f"subject 5: {reason}" in pulsemill("info", output).stdout
    assert "and 5 like it: 3,5-6,8-9" in pulsemill("run", config, "-o", output, "--ranks", 1, status=3).stdout


def test_a_recording_has_its_beat_times(pulsemill, output):
    config = output.with_name("config.yaml")
    config.write_text("extends: healthy\nrecording: {duration_s: 1.2}\noutput: {sites: [Radial]}\n")
    pulsemill("run", config, "-o", output)
    with xarray.open_dataset(output) as data:
        assert data.pressure.count() == 600 == data.samples.item()
        assert list(data.beat_start[0, :2]) == [0, data.period.item()]


def test_info_counts_the_indices_that_are_nan(pulsemill, database, output):
    shutil.copy(database(*FEW), output)
    with h5py.File(output, "r+") as file:
        file["SBP"][:, 4] = np.nan
        file["status"][3] = 0
        missing = sum(np.isnan(item[:3]).sum() for item in file.values() if item.attrs.get("role") == "index")
    lines = [line.split() for line in pulsemill("info", output).stdout.splitlines()]
    assert ["SBP:", "3", "at", "Radial"] in lines and ["Pending", "462"] in lines
    assert ["Indices", f"{missing:,}"] in [line[:2] for line in lines]
    order = [line[0] for line in lines]
    assert order.index("Expected") < order.index("PPGsys,") < order.index("Others") < order.index("SBP:")
    assert "Others" not in pulsemill("info", database("pwdb")).stdout


@pytest.mark.parametrize("words, message", [
    (["--subjects", "4375"], "no subject 4375; expected a number from 1 to 4374"),
    (["--subjects", ""], "--subjects: cannot read"),
    (["--shard", "0/2"], "expected I/N"),
    (["--subjects", "1-2", "--shard", "1/3"], "only 2 subjects"),
    (["--time-limit", "10:00"], "--time-limit is '10:00'"),
    (["--ranks", "0"], "--ranks"),
    (["--set", "blood.densty_kg_m3=1"], "density_kg_m3"),
    (["--set", "design.axes.period=[1]"], "period")])
def test_bad_input_is_refused_before_any_work(pulsemill, output, words, message):
    assert message in pulsemill("run", "pwdb", "-o", output, *words, status=2, all_cores=True).stderr
    assert not list(output.parent.iterdir())


def test_another_runs_file_is_left_alone(pulsemill, database, output):
    shutil.copy(database(*FEW), output)
    before = output.read_bytes()
    changed = pulsemill("run", *FEW, "--set", "blood.density_kg_m3=1050", "-o", output, "--ranks", 2, status=2).stderr
    assert "another config" in changed and "density_kg_m3: 1050" in changed and changed.count("error") == 1
    assert "holds subjects 1-3,462" in pulsemill("run", "pwdb", "-o", output, "--ranks", 1, status=2).stderr
    assert output.read_bytes() == before
    pulsemill("run", "pwdb", "--subjects", "9", "-o", output, "--overwrite")
    assert list(status_of(output)) == [DONE]


def test_a_changed_table_is_another_run_but_a_new_comment_is_not(pulsemill, root, output):
    folder = shutil.copytree(root / "examples" / "networks", output.with_name("networks"))
    config, table = folder / "tree.yaml", folder / "tree.csv"
    pulsemill("run", config, "-o", output)
    config.write_text("# a note\n" + config.read_text())
    assert "already complete" in pulsemill("run", config, "-o", output).stdout
    table.write_text(table.read_text().replace("head,2,3,180", "head,2,3,181"))
    assert "head,2,3,181" in pulsemill("run", config, "-o", output, status=2).stderr
    assert "also an input" in pulsemill("run", config, "-o", config, "--overwrite", status=2).stderr
    assert "may be an input" in pulsemill("run", config, "-o", table, "--overwrite", status=2).stderr
    assert "is a folder" in pulsemill("run", config, "-o", folder, "--overwrite", status=2).stderr
