"""Exports with few cores, few open files or little disk."""
import filecmp
import os
import resource
import subprocess

import numpy as np
import pandas as pd
import pytest
import scipy.io
import xarray as xr

FORMATS = ("csv", "wfdb", "mat")


@pytest.fixture(scope="module")
def source(database):
    return database("pwdb", "--subjects", "1-78")


def files_in(folder):
    return sorted(file.relative_to(folder) for file in folder.rglob("*") if file.is_file())


@pytest.mark.parametrize("form", FORMATS)
def test_the_files_do_not_depend_on_the_number_of_threads(pulsemill, source, tmp_path, form):
    cores = os.sched_getaffinity(0)
    if len(cores) < 2:
        pytest.skip("there is one core")
    command = ("export", source, "--format", form, "--subjects", "1-30,33,40-78", "-o")  # three blocks
    pulsemill(*command, tmp_path / "all")
    pulsemill(*command, tmp_path / "one", preexec_fn=lambda: os.sched_setaffinity(0, {min(cores)}))
    names = files_in(tmp_path / "all")
    assert names == files_in(tmp_path / "one")
    assert filecmp.cmpfiles(tmp_path / "all", tmp_path / "one", names, shallow=False)[0] == names


def test_more_sites_than_open_files_are_exported_block_by_block(pulsemill, database, tmp_path):
    sites = ", ".join(f"{{name: s{n}, segment: {1 + n % 116}}}" for n in range(260))
    source = database("pwdb", "--subjects", "1-2,6", "--set", f"output.extra_sites=[{sites}]")
    for form in "csv", "mat":
        pulsemill("export", source, "--format", form, "-o", tmp_path,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256)))
    stored = xr.load_dataset(source)
    data = scipy.io.loadmat(tmp_path / "pwdb_data.mat", simplify_cells=True)["data"]["waves"]
    for site in "Radial", "s259":
        own = scipy.io.loadmat(tmp_path / f"PWs/mat/PWs_{site}.mat", simplify_cells=True)["PWs"]
        lines = pd.read_csv(tmp_path / f"PWs/csv/PWs_{site}_U.csv", index_col=0)
        for row, samples in enumerate(stored.samples.values.astype(int)):
            wave = stored.velocity.sel(site=site).values[row, :samples]
            np.testing.assert_array_equal(data[f"U_{site}"][row], wave)
            np.testing.assert_array_equal(own["U"][row], wave)
            np.testing.assert_allclose(lines.iloc[row].dropna(), wave, rtol=5.01e-5)


@pytest.mark.parametrize("form", FORMATS)
def test_a_disk_that_fills_during_the_waves_is_reported(program, source, tmp_path, form):
    def on_small_disk(script, *arguments):
        mount = 'mount -t tmpfs -o size=3m tmpfs "$0" && '  # holds all that is written before the waves
        return subprocess.run(["unshare", "--map-root-user", "--mount", "sh", "-c", mount + script, tmp_path,
                               *arguments], capture_output=True, text=True, timeout=600)
    if on_small_disk("true").returncode != 0:
        pytest.skip("this user cannot mount a private file system")
    done = on_small_disk('"$@"; status=$?; ls -A "$0"; exit $status',
                         program, "export", source, "--format", form, "-o", tmp_path)
    assert done.returncode == 1 and done.stdout == ""
    assert "cannot write" in done.stderr and "No space left on device" in done.stderr
