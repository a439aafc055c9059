"""`open`, `beats`, `analyse` and the plots."""
import fcntl
import gzip
import json

import h5py
import numpy as np
import pytest
from matplotlib import pyplot
from scipy.signal import resample
from support.models import FORK, write_model

import pulsemill as pm


@pytest.fixture(scope="module")
def some(database):
    return pm.open(database("pwdb", "--subjects", "1-78"))


@pytest.fixture(scope="module")
def strips():
    return pm.simulate("recordings/ppg-training", [1, 4])


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def test_open_gives_the_finished_rows_of_a_file_of_version_0_1(root, tmp_path):
    path = tmp_path / "old.h5"
    path.write_bytes(gzip.decompress((root / "tests/app/format-1/database.h5.gz").read_bytes()))
    with pytest.warns(UserWarning, match="2 pending and 1 failed"), pm.open(path) as data, h5py.File(path) as file:
        assert list(data.subject.values) == [1, 3] and (data.SBP.values == file["SBP"][[0, 2]]).all()
        assert pm.beats(data, "Femoral").max(axis=1) == pytest.approx(data.SBP.sel(site="Femoral"), abs=0.1)
        assert pm.plot.network(data).axes


def test_open_refuses_as_the_program_does(pulsemill, tmp_path, database):
    (tmp_path / "text.h5").write_text("time,pressure\n")
    h5py.File(tmp_path / "other.h5", "w").close()
    (tmp_path / "newer.h5").write_bytes(database("healthy").read_bytes())
    with h5py.File(tmp_path / "newer.h5", "r+") as file:
        file.attrs["format_version"] = 2
    for name in "text.h5", "other.h5", "newer.h5", "absent.h5", "":
        with pytest.raises(ValueError) as error:
            pm.open(tmp_path / name)
        assert pulsemill("info", tmp_path / name, status=2).stderr.strip() == f"error: {error.value}"
    (tmp_path / "short.h5").write_bytes(database("healthy").read_bytes()[:-1000])
    with pytest.raises(ValueError, match="cut short"):
        pm.open(tmp_path / "short.h5")


@pytest.mark.parametrize("signal, tolerance", [("pressure", 0.1), ("ppg", 0.002)])
def test_beats_are_those_of_fourier_resampling(some, signal, tolerance):
    ours = pm.beats(some, "Digital", signal, length=300)
    assert ours.shape == (78, 300)
    for row, wave in zip(ours, some[signal].sel(site="Digital")):
        assert row == pytest.approx(resample(wave.dropna("sample").values, 300), abs=tolerance)


def test_beats_of_selections_and_of_a_model(some):
    expected = pm.beats(some, "Radial")
    assert (pm.beats(some.sel(subject=[9, 2]), "Radial") == expected[[8, 1]]).all()
    assert (pm.beats(some.sel(subject=1, site="Radial"), "Radial") == expected[:1]).all()
    assert (pm.beats(pm.Model()(), "Radial") == expected[:1]).all()
    assert pm.beats(some.where(some.age > 70, drop=True), "Radial").shape == (13, 256)
    for arguments, message in [(("radial",), "did you mean 'Radial'"), (("Radial", "flow"), "pressure, velocity"),
                               (("Radial", "ppg", 0), "length")]:
        with pytest.raises(ValueError, match=message):
            pm.beats(some, *arguments)


def test_a_regular_recordings_mean_beat_is_the_repeating_beat():
    recording = pm.simulate(set={"recording.duration_s": 4})
    assert pm.beats(recording, "Radial") == pytest.approx(pm.beats(pm.simulate(), "Radial"), abs=0.02)


def test_analyse_gives_what_the_command_gives(pulsemill, strips, tmp_path):
    wave = strips.ppg_sensor.sel(subject=4, site="Digital")
    samples = np.where(abs(wave["sample"] - 5) < 0.2, np.nan, wave.values.astype(float))
    np.savetxt(tmp_path / "ppg.csv", samples, header="ppg", comments="")
    done = pulsemill("analyse", tmp_path / "ppg.csv", "--rate", 125, "--json")
    theirs = json.loads(done.stdout)
    for source in list(samples), np.ma.masked_invalid(samples[:, None]), tmp_path / "ppg.csv":
        with pytest.warns(UserWarning) as said:
            ours = pm.analyse(source, rate=125, signal="ppg")
        assert [f"warning: {warning.message}" for warning in said] == done.stderr.splitlines()
        np.testing.assert_array_equal([ours[name] for name in theirs["indices"]],
                                      np.array(list(theirs["indices"].values()), float))
        assert list(ours.beat_onset.values) == [beat["onset"] for beat in theirs["beats"]]
        assert ours.share_used == theirs["share_used"]
        assert list(ours.left_out_reason.values) == ["gap"] * len(theirs["left_out"])
    assert float(pm.analyse(wave).HR) == pytest.approx(float(strips.HR[1]), abs=2)


def test_analyse_takes_a_stored_beat_and_other_units(some):
    beat, site = some.pressure.sel(subject=3, site="Radial"), some.sel(subject=3, site="Radial")
    assert float(pm.analyse(beat).SBP) == pytest.approx(float(site.SBP), abs=0.01)
    in_kpa = pm.analyse(beat.dropna("sample").values * 0.13333, 500, unit="kPa")
    assert float(in_kpa.SBP) == pytest.approx(float(site.SBP), abs=0.05)


@pytest.mark.parametrize("samples, options, message", [
    (np.ones(500), {"rate": 100}, "beat|flat"), ([], {"rate": 100}, "the samples"), (np.ones(500), {}, "rate"),
    (np.ones((3, 500)), {"rate": 100}, "one row"), (np.ones(500), {"rate": 0}, "at least 10"),
    ([np.nan] * 500, {"rate": 100}, "the samples"), ([1, 2, 3], {"times": [0, 2, 1]}, "rise"),
    ([1, 2, 3], {"times": [2, 1, 0]}, "rise"), ([1, 2, 3], {"times": [0, np.nan, 1]}, "rise"),
    ([1, np.inf], {"rate": 100}, "infinite"), ("absent.csv", {}, "cannot read"),
    (np.ones(500), {"rate": 100, "polarity": "down"}, "upright")])
def test_analyse_refuses(samples, options, message):
    with pytest.raises(ValueError, match=message):
        pm.analyse(samples, signal="ppg", **options)


def test_waves_share_their_axes_and_keep_the_inflows_clock(some, strips):
    root, wrist = pm.plot.waves(some, sites=["AorticRoot", "Radial"], subjects=[1, 6]).axes
    assert root.get_ylim() == wrist.get_ylim() and len(wrist.lines) == 2
    assert [text.get_text() for text in wrist.get_legend().get_texts()] == ["age 25", "age 75"]
    assert wrist.lines[1].get_xdata()[0] == float(some.onset.sel(subject=6, site="Radial"))
    assert wrist.lines[1].get_ydata().max() == pytest.approx(float(some.SBP.sel(subject=6, site="Radial")))
    assert len(pm.plot.waves(some, "ppg").axes) == 13 and len(pm.plot.waves(pm.Model()(), "area").axes) == 13
    assert pm.plot.waves(strips, "ppg_sensor", "Digital").axes[0].lines[0].get_xdata()[-1] == pytest.approx(9.992)


def test_the_aorta_runs_from_the_root_to_the_bifurcation(some):
    data = pm.simulate(set={"output.paths": ["aorta"]})
    along = data.sel(site=[name for name in data.site.values if name.startswith("aorta_")]).isel(subject=0)
    assert (np.diff(along.distance) > -1e-12).all()
    assert list(along.SBP.values[[0, -1]]) == list(data.SBP.sel(site=["AorticRoot", "IliacBif"]).values[0])
    assert len(pm.plot.path(data).axes[0].lines) == along.sizes["site"] > 25
    with pytest.raises(ValueError, match="output.paths"):
        pm.plot.path(some)


def test_a_networks_flows_follow_from_its_junctions(tmp_path):
    config = write_model(tmp_path, network=FORK.replace("left", "$^$"))
    whole = pm.simulate(config).isel(subject=0)
    one_site = pm.simulate(config, set={"output.sites": [{"name": "a", "segment": "right"}]})
    figure = pm.plot.network(one_site)
    figure.savefig(tmp_path / "network.png")
    shown = dict(text.get_text().split(", ") for text in figure.axes[0].texts)
    assert {name: float(flow) for name, flow in shown.items()} == pytest.approx(
        dict(zip(whole.site.values, 1e6 * whole.Qmean.values)), rel=0.005)


def test_a_locked_file_is_not_called_damaged(database):
    path = database("healthy")
    with open(path, "rb") as other:
        fcntl.flock(other, fcntl.LOCK_EX)
        with pytest.raises(ValueError, match="is locked"):
            pm.open(path)
    with h5py.File(path, locking=False), pytest.raises(ValueError, match="is locked"):
        pm.open(path)


def test_a_models_result_that_xarray_saved_is_no_database(tmp_path):
    pm.Model()().to_netcdf(tmp_path / "one.nc")
    with pytest.raises(ValueError, match="use xarray.open_dataset"):
        pm.open(tmp_path / "one.nc")
