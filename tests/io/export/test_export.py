"""The exported files, as the readers that people use see them."""
import csv
import hashlib
import os
import re
import resource
import shutil
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
import scipy.io
import xarray as xr
from support.runs import started, wait_for

SITES = ("AorticRoot Carotid ThorAorta Brachial Radial AbdAorta IliacBif CommonIliac Femoral AntTibial SupMidCerebral "
         "SupTemporal Digital").split()
SIGNALS = {"P": "pressure", "U": "velocity", "A": "area", "PPG": "ppg"}
FORMATS = ("csv", "wfdb", "mat")


@pytest.fixture(scope="module")
def source(database):
    return database("pwdb", "--subjects", "1-78")


@pytest.fixture(scope="module")
def stored(source):
    return xr.load_dataset(source)


@pytest.fixture(scope="module")
def folder(pulsemill, source, tmp_path_factory):
    path = tmp_path_factory.mktemp("export")
    for form in FORMATS:
        pulsemill("export", source, "--format", form, "-o", path)
    return path


def table(path):
    return pd.read_csv(path, skipinitialspace=True, index_col=0)


def load_mat(path, name):
    return scipy.io.loadmat(path, simplify_cells=True)[name]


def beat(stored, subject, site, code):
    row = stored.sel(subject=subject)
    return row[SIGNALS[code]].sel(site=site).values[:int(row.samples)]


def read_record(stem):
    """A WFDB record of format 16, by the rules of header(5) and signal(5)."""
    lines = stem.with_suffix(".hea").read_text().splitlines()
    name, count, rate, samples = lines[0].split()
    frames = np.fromfile(stem.with_suffix(".dat"), "<i2").reshape(int(samples), int(count))
    signals = {}
    for line, digits in zip(lines[1:], frames.T):
        file, form, scale, _, _, _, checksum, _, label = line.split(" ", 8)
        gain, baseline, units = re.fullmatch(r"([\d.e+-]+)\((-?\d+)\)/(\w+)", scale).groups()
        assert (file, form) == (f"{name}.dat", "16") and abs(int(baseline)) < 2**31
        assert digits.sum(dtype="i2") == int(checksum)
        signals[label] = np.where(digits == -32768, np.nan, (digits.astype(float) - int(baseline)) / float(gain)), units
    return float(rate), signals, lines[1 + int(count):]


def contents(path):
    return {file.relative_to(path): file.read_bytes() for file in path.rglob("*") if file.is_file()}


def test_the_tables_of_inputs_are_the_published_ones(folder, reference):
    for name in ("pwdb_model_variations.csv", "pwdb_model_configs.csv"):
        assert (folder / name).read_bytes() == b"".join((reference / "pwdb" / name).open("rb").readlines()[:79])
    header = (reference / "pwdb/pwdb_haemod_params-1-78.csv").open("rb").readline()
    assert (folder / "pwdb_haemod_params.csv").open("rb").readline() == header
    for name in ("pwdb_geo_0001.csv", "pwdb_geo_0006.csv"):
        ours, theirs = pd.read_csv(folder / "geo" / name), pd.read_csv(reference / "pwdb" / name)
        pd.testing.assert_frame_equal(ours, theirs, rtol=1.1e-4, atol=0)  # one in the last of five digits


def test_the_whole_database_gives_the_published_inputs(pulsemill, database, reference, tmp_path):
    pulsemill("export", database("pwdb"), "--format", "wfdb", "-o", tmp_path)
    shutil.rmtree(tmp_path / "PWs")
    variations = (tmp_path / "pwdb_model_variations.csv").read_bytes()
    assert hashlib.md5(variations).hexdigest() == "3f1987efbc131b2cab8e576807385d5b"
    ours = np.loadtxt(tmp_path / "pwdb_model_configs.csv", str, delimiter=",")
    theirs = np.loadtxt(reference / "pwdb/pwdb_model_configs.csv", str, delimiter=",")
    ties = ours != theirs
    assert ours[ties].astype(float) == pytest.approx(theirs[ties].astype(float), rel=1.1e-4)
    assert ties.any(axis=0).sum() <= 1


def test_pandas_reads_the_waves_and_their_onsets(folder, stored):
    assert len(list(folder.glob("PWs/csv/*"))) == 52 and len(list(folder.glob("geo/*"))) == 78
    onsets = pd.read_csv(folder / "pwdb_onset_times.csv")
    assert list(onsets) == ["Subject Number"] + [f" {site}_{code}" for site in SITES for code in SIGNALS]
    longest = int(stored.samples.max())
    for site in SITES:
        for code, name in SIGNALS.items():
            waves = table(folder / f"PWs/csv/PWs_{site}_{code}.csv")
            assert list(waves) == [f"pt{n + 1}" for n in range(longest)] and list(waves.index) == list(range(1, 79))
            np.testing.assert_allclose(waves, stored[name].sel(site=site)[:, :longest], rtol=5.01e-5)
            onset = stored["ppg_onset" if code == "PPG" else "onset"].sel(site=site)
            expected = (onset - stored.onset.sel(site="AorticRoot") + 1e-9) % stored.period
            np.testing.assert_allclose(onsets[f" {site}_{code}"], expected, atol=1e-6)


def test_the_tables_of_indices_have_the_published_columns(folder, stored):
    text = (folder / "pwdb_pw_indices.csv").read_text()
    assert text.startswith("Subject Number, Age, AorticRoot_SBP_V, AorticRoot_SBP_T, AorticRoot_DBP, AorticRoot_MBP, "
                           "AorticRoot_PP, AorticRoot_Qmax_V, ")
    indices, parameters = table(folder / "pwdb_pw_indices.csv"), table(folder / "pwdb_haemod_params.csv")
    widths = [sum(name.startswith(site + "_") for name in indices) for site in SITES]
    assert widths == [43, 56, 35, 56, 56, 35, 35, 35, 56, 56, 56, 56, 56] and indices.shape == (78, 632)
    assert indices.notna().any().all() and parameters.notna().all().all()
    np.testing.assert_allclose(indices["Digital_PPGdia_T"], stored.PPGdia_time.sel(site="Digital"), rtol=5e-5)
    np.testing.assert_allclose(parameters["PWV_cf [m/s]"], stored.PWV_cf, rtol=5e-5)
    np.testing.assert_array_equal(parameters["AIx [%]"], indices["AorticRoot_AI"])
    flow = beat(stored, 1, "AorticRoot", "U") * beat(stored, 1, "AorticRoot", "A")
    point = round(500 * indices.AorticRoot_P1in_T[1])
    assert indices.AorticRoot_VP1in[1] == pytest.approx(flow[:point + 1].sum(), 1e-4)


def test_wfdb_records_hold_the_waves(folder, stored):
    assert (folder / "PWs/wfdb/RECORDS").read_bytes() == b"".join(b"pwdb%04d\r\n" % n for n in range(1, 79))
    rate, signals, comments = read_record(folder / "PWs/wfdb/pwdb0002")
    assert rate == 500 and comments == ["#<age>: 35 <sex>: male"]
    assert list(signals) == [f"{site}_{code}, " for site in SITES for code in SIGNALS]
    for site in SITES:
        for code, units in zip(SIGNALS, ("mmHg", "m_per_s", "m2", "au")):
            wave = beat(stored, 2, site, code).astype(float)
            assert signals[f"{site}_{code}, "][1] == units
            levels = abs(signals[f"{site}_{code}, "][0] - wave) / (np.ptp(wave) / 65534)
            assert levels[:-1].max() < 0.5 + 1e-9 and levels[-1] < 1 + 1e-9  # a last sample of 0 moves by one level


def test_no_wfdb_signal_ends_in_what_looks_like_padding(folder, stored):
    assert not beat(stored, 1, "AorticRoot", "U")[-150:].any()
    for subject in range(1, 79):
        signals = read_record(folder / f"PWs/wfdb/pwdb{subject:04}")[1]
        assert all(samples[-1] != 0 for samples, _ in signals.values())
        wave = beat(stored, subject, "AorticRoot", "U")
        np.testing.assert_allclose(signals["AorticRoot_U, "][0], wave, rtol=0, atol=np.ptp(wave) / 65533)


def test_the_mat_file_has_the_shapes_and_targets_that_the_authors_scripts_need(folder, stored):
    raw = scipy.io.loadmat(folder / "pwdb_data.mat")["data"][0, 0]
    config, plausibility = raw["config"][0, 0], raw["plausibility"][0, 0]
    assert config["variations"][0, 0]["param_names"].shape == (10, 1)
    for name in "implaus_sims", "all_implaus_sims":
        assert plausibility[name][0, 0]["var_names"].shape == (6, 1)
    for path in "br", "fa":
        np.testing.assert_array_equal(config["desired_chars"][0, 0]["pwv_" + path][:, 0], stored["PWVt_" + path])


def test_published_paths_get_their_mat_files(pulsemill, database, source, tmp_path):
    paths = database("pwdb", "--subjects", "1,6", "--set",
                     "output.paths=[aorta_finger, aorta_foot, aorta_brain, aorta_r_subclavian]")
    pulsemill("export", paths, "--format", "mat", "-o", tmp_path)
    stored, found = xr.load_dataset(paths), {}
    for file in tmp_path.glob("pwdb_data_w_aorta_*.mat"):
        data = load_mat(file, "data")
        (path,) = set(data["path_waves"]) - {"fs", "units"}
        assert set(data) == {"path_waves", "haemods", "pw_inds", "plausibility", "config"}
        assert data["path_waves"]["fs"] == 500 and data["path_waves"]["units"]["dist"] == "m"
        found[file.stem.removeprefix("pwdb_data_w_aorta_")] = data["path_waves"][path][1]
    assert {name: "".join(key for key in old if key.isupper()) for name, old in found.items()} == {
        "finger_path": "PUA", "brain_path": "PUA", "rsubclavian_path": "PUA",
        "foot_path_p": "P", "foot_path_u": "U", "foot_path_a": "A"}

    # The numbers at which users' scripts look for these points.
    for name, code, number, site in [("finger_path", "P", 41, "Digital"), ("foot_path_u", "U", 72, "AntTibial"),
                                     ("brain_path", "A", 10, "Carotid"), ("finger_path", "U", 23, "Brachial")]:
        old, there = found[name], stored.sel(subject=6, site=site)
        np.testing.assert_array_equal(old[code][number - 1], beat(stored, 6, site, code))
        assert old["dist"][number - 1] == pytest.approx(float(there.distance))
        assert old["onset_time"][number - 1] == pytest.approx(float(there.onset_delay))
    arm = found["finger_path"]
    assert (arm["artery"][22], arm["segment_no"][22]) == ("left brachial", 21)
    assert arm["artery_dist"][22] == pytest.approx(0.3165) and (np.diff(arm["dist"]) > -1e-12).all()
    raw = scipy.io.loadmat(tmp_path / "pwdb_data_w_aorta_finger_path.mat")["data"][0, 0]["path_waves"][0, 0]
    assert raw["aorta_finger"].shape == (1, 2)
    assert [field.shape for field in raw["aorta_finger"][0, 0]] == [(1, 41)] * 3 + [(41, 1)] * 5
    assert "P_aorta_foot_46_120mm" in load_mat(tmp_path / "pwdb_data.mat", "data")["waves"]

    pulsemill("export", paths, "--format", "wfdb", "-o", tmp_path)
    assert len(list(tmp_path.glob("pwdb_data_w_*"))) == 6
    pulsemill("export", source, "--subjects", "1", "--format", "mat", "-o", tmp_path, "--overwrite")
    assert not list(tmp_path.glob("pwdb_data_w_*"))


def test_scipy_reads_the_mat_files(folder, stored):
    data, site = load_mat(folder / "pwdb_data.mat", "data"), load_mat(folder / "PWs/mat/PWs_Digital.mat", "PWs")
    waves, config = data["waves"], data["config"]
    assert waves["fs"] == site["fs"] == 500 and waves["units"]["U"] == site["units"]["U"] == "m/s"
    for code in SIGNALS:
        np.testing.assert_array_equal(waves[f"{code}_Digital"][77], beat(stored, 78, "Digital", code))
        np.testing.assert_array_equal(site[code][77], waves[f"{code}_Digital"][77])
    np.testing.assert_allclose(site["onset_times"]["PPG"], table(folder / "pwdb_onset_times.csv").Digital_PPG)
    assert [row["PWV_cf"] for row in data["haemods"]] == list(stored.PWV_cf.values)
    assert np.isfinite(list(data["haemods"][0].values())).all() and len(data["pw_inds"]) == 633
    assert list(config["baseline_sim_for_age"]) == [1] * 6 + [0] * 72
    assert config["dbp"][0] == pytest.approx(74.9 * 133.33, rel=1e-4)
    assert config["constants"]["k"][0] == pytest.approx([3e6, -13.5, 5.3849e5], rel=1e-4)
    assert config["network"]["length"].shape == (78, 116) and config["network"]["segment_name"][0] == "ascending aorta"
    assert np.isfinite(config["network"]["wk_r"]).sum() == 78 * 46

    raw = scipy.io.loadmat(folder / "pwdb_data.mat", mat_dtype=True)["data"][0, 0]
    cells = raw["waves"][0, 0]["P_Radial"]
    assert cells.shape == raw["haemods"].shape == (1, 78) and cells[0, 0].shape == (stored.samples[0], 1)
    assert cells[0, 0].dtype == float and raw["plausibility"][0, 0]["plausibility_log"].dtype == bool


def test_the_mat_file_says_why_subjects_are_implausible(pulsemill, database, tmp_path):
    source = database("pwdb", "--subjects", "79-110,431-462")
    pulsemill("export", source, "--format", "mat", "-o", tmp_path)
    found, stored = load_mat(tmp_path / "pwdb_data.mat", "data")["plausibility"], xr.load_dataset(source)
    rejected = stored.subject[stored.plausible == 0]
    assert len(rejected) > 5 and list(found["all_implaus_sims"]["els"]) == list(rejected)
    broken = found["all_implaus_sims"]["params"] != 0
    assert list(broken.argmax(axis=1) + 1) == list(stored.plausible_reason.sel(subject=rejected))
    high = stored.subject[stored.PP_b > np.where(stored.age == 25, 69.503, 74.793)]
    assert len(high) > 1 and list(found["implaus_sims"]["PP_b"]["high_els"]) == list(high)


@pytest.mark.parametrize("form", FORMATS)
def test_subjects_that_are_not_done_are_left_out(pulsemill, source, tmp_path, form):
    copy = shutil.copy(source, tmp_path / "copy.h5")
    with h5py.File(copy, "r+") as file:
        file["status"][1:3] = [0, 2]
    out = tmp_path / "out"
    assert "2-3" in pulsemill("export", copy, "--format", form, "-o", out, "--subjects", "1-4", status=3).stderr
    assert list(table(out / "pwdb_haemod_params.csv").index) == [1, 4]
    assert table(out / "pulsemill_omitted.csv").status.to_dict() == {2: "pending", 3: "failed"}
    assert list(out.rglob("*000[23]*")) == []
    assert list(table(out / "pwdb_model_variations.csv")) == ["AGE", "DIA", "HR", "LVET", "MBP", "PWV", "SV"]
    if form == "mat":
        assert list(load_mat(out / "pwdb_data.mat", "data")["waves"]["subj_no"]) == [1, 4]
    refused = pulsemill("export", copy, "--format", form, "-o", out, "--subjects", 3, status=2)
    assert "nothing to export" in refused.stderr


def test_another_export_is_replaced_only_on_request(pulsemill, source, tmp_path):
    def export(subjects, *more, **options):
        return pulsemill("export", source, "--format", "csv", "-o", tmp_path, "--subjects", subjects, *more, **options)
    export("1-2")
    (tmp_path / "geo/notes.txt").write_text("mine")
    before = contents(tmp_path)
    export("1-2")
    assert "--overwrite" in export("1", status=2).stderr
    assert "does not hold 79" in export("79", status=2).stderr
    assert contents(tmp_path) == before
    export("1", "--overwrite")
    assert sorted(file.name for file in (tmp_path / "geo").iterdir()) == ["notes.txt", "pwdb_geo_0001.csv"]


@pytest.mark.parametrize("form", FORMATS)
def test_a_failed_write_leaves_nothing(pulsemill, source, tmp_path, form):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))
    done = pulsemill("export", source, "--format", form, "-o", tmp_path, status=1, preexec_fn=limit)
    assert "cannot write" in done.stderr and list(tmp_path.iterdir()) == []


def test_a_bad_database_is_named(pulsemill, source, tmp_path):
    (tmp_path / "text.h5").write_text("hello")
    (tmp_path / "short.h5").write_bytes(source.read_bytes()[:200_000])
    for name in ("text.h5", "short.h5", "absent.h5"):
        assert name in pulsemill("export", tmp_path / name, "--format", "csv", "-o", tmp_path / "out", status=2).stderr
    assert not (tmp_path / "out").exists()


def test_names_stay_text_and_extra_sites_stay_apart(pulsemill, tmp_path):
    names = ["<b>=1+1", "=1+1", "a,=1+1", "../../x", "radial", "Knöchel"]
    sites = ", ".join(f"{{name: '{name}', segment: 46}}" for name in names)
    pulsemill("run", "healthy", "-o", tmp_path / "odd.h5", "--ranks", 1, "--set", f"output.extra_sites=[{sites}]")
    out = tmp_path / "out"
    for form in FORMATS:
        pulsemill("export", tmp_path / "odd.h5", "--format", form, "-o", out)
    assert len({file.name.lower() for file in out.glob("PWs/csv/*")}) == 4 * 19
    assert len(read_record(out / "PWs/wfdb/pwdb0001")[1]) == 52 and table(out / "pwdb_pw_indices.csv").shape == (1, 632)
    assert "<b>=1+1_P, " in read_record(out / "PWs/wfdb_extra/pwdb0001")[1]
    assert {"<b>=1+1_P", "'=1+1_P", "a,=1+1_P"} < set(table(out / "pulsemill_extra_onset_times.csv"))
    for file in out.glob("*.csv"):
        assert not any(cell.lstrip().startswith("=") for row in csv.reader(file.open()) for cell in row)
    waves = load_mat(out / "pwdb_data.mat", "data")["waves"]
    assert all(f"P_{name}" in waves for name in table(out / "pulsemill_sites.csv").in_file_names)


@pytest.mark.parametrize("run, variable", [
    (("cohorts/leg-stenosis", "--subjects", "1-3"), "stenosis_1_peak_velocity"),
    (("windkessel", "--subjects", "1-3"), "wk_compliance"),
    (("examples/networks/loop.yaml",), "SV"),
    (("recordings/sinus-rhythm", "--subjects", "1", "--set", "recording.duration_s=1"), "HR"),
])
def test_any_database_can_be_exported(pulsemill, database, tmp_path, run, variable):
    stored = xr.load_dataset(database(*run))
    for form in FORMATS:
        pulsemill("export", database(*run), "--format", form, "-o", tmp_path)
    np.testing.assert_allclose(table(tmp_path / "pulsemill_subjects.csv")[variable], stored[variable], rtol=1e-12)
    site = stored.site.values[-1]
    wave = beat(stored, 1, site, "P")
    np.testing.assert_allclose(table(tmp_path / f"PWs/csv/PWs_{site}_P.csv").loc[1].dropna(), wave, rtol=5.01e-5)
    np.testing.assert_allclose(read_record(tmp_path / "PWs/wfdb/pwdb0001")[1][f"{site}_P, "][0], wave, rtol=1e-4)
    cells = scipy.io.loadmat(tmp_path / "pwdb_data.mat")["data"][0, 0]["waves"][0, 0][f"P_{site}"]
    np.testing.assert_array_equal(cells[0, 0][:, 0], wave)


def test_indices_alone_give_tables_but_no_records(pulsemill, database, tmp_path):
    source = database("healthy", "--set", "output.signals=[]")
    pulsemill("export", source, "--format", "csv", "-o", tmp_path)
    pulsemill("export", source, "--format", "mat", "-o", tmp_path)
    assert "no waves" in pulsemill("export", source, "--format", "wfdb", "-o", tmp_path, status=2).stderr
    assert table(tmp_path / "pwdb_haemod_params.csv").notna().all().all() and not (tmp_path / "PWs").exists()


def test_scattered_subjects_have_their_own_rows(pulsemill, source, folder, tmp_path):
    chosen = [2, 3, 5, 9, 40, 42, 78]
    for form in "csv", "mat":
        pulsemill("export", source, "--format", form, "--subjects", ",".join(map(str, chosen)), "-o", tmp_path)
    for name in "pwdb_pw_indices.csv", "PWs/csv/PWs_Radial_P.csv":
        pd.testing.assert_frame_equal(table(tmp_path / name).dropna(axis=1, how="all"),
                                      table(folder / name).loc[chosen].dropna(axis=1, how="all"), check_dtype=False)
    some, every = (load_mat(path / "pwdb_data.mat", "data")["waves"]["U_Femoral"] for path in (tmp_path, folder))
    assert all(np.array_equal(wave, every[subject - 1]) for wave, subject in zip(some, chosen, strict=True))


def test_a_signal_does_not_stop_the_moves_half_way(program, source, tmp_path):
    """One file is a pipe, which holds the export up in the midst of its moves."""
    os.mkfifo(tmp_path / "pwdb_haemod_params.csv")
    with started(program, "export", source, "--format", "csv", "-o", tmp_path) as export:
        wait_for(lambda: "partner" in Path(f"/proc/{export.pid}/wchan").read_text())
        export.terminate()
        with open(os.open(tmp_path / "pwdb_haemod_params.csv", os.O_RDONLY | os.O_NONBLOCK)):
            assert export.wait(60) == 0
    assert len(list((tmp_path / "geo").iterdir())) == 78
    assert not (tmp_path / ".pulsemill-partial").exists()
