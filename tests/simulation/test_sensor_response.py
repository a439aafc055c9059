"""A sensor's tissue lag and band-pass, against SciPy's filters; in beats, multi-beat runs, exports and fits."""
import numpy as np
import pandas as pd
import pytest
import scipy.io
import xarray as xr
from pulsemill._core import Config
from scipy import signal as dsp

import pulsemill as pm

CLIP = {"sensors.ppg.preset": "finger_clip", "output.sites": ["Digital"]}
RHYTHM = {"recording": {"duration_s": 6, "rhythm": {"irregularity": 0.1}}}


def clip_system():
    high, low = 2 * np.pi * 0.5, 2 * np.pi * 12
    return dsp.lti([0], [-10, -high, -low], 10 * low)


def unit(x):
    return (x - x.min()) / np.ptp(x)


def wave(data, name):
    return data[name].squeeze().dropna("sample").values.astype(float)


def test_the_finger_clip_has_the_stated_gain_and_phase():
    data = pm.simulate(heart_rate_bpm=60, set=CLIP)
    gain = (np.fft.rfft(wave(data, "ppg_sensor")) / np.fft.rfft(wave(data, "pressure")))[[1, 2, 5]]
    np.testing.assert_allclose(np.degrees(np.angle(gain)), [-10.34, -46.91, -89.25], atol=0.01)
    np.testing.assert_allclose(0.7547 * np.abs(gain / gain[0]), [0.7547, 0.5959, 0.2786], atol=1e-4)
    assert (data.ppg_sensor.min(), data.ppg_sensor.max()) == (0, 1)


def test_a_recording_is_filtered_as_if_its_first_beat_had_always_repeated():
    data = pm.simulate(heart_rate_bpm=60, set=CLIP | RHYTHM)
    pressure = wave(data, "pressure")
    longer = np.r_[np.tile(pressure[:500], 12), pressure]
    exact = dsp.lsim(clip_system(), longer, np.arange(len(longer)) / 500)[1][-len(pressure):]
    np.testing.assert_allclose(wave(data, "ppg_sensor"), unit(exact), atol=1e-3)


def test_a_start_from_rest_begins_at_rest():
    data = pm.simulate(set=CLIP | {"recording": {"start": "rest", "beats": 1, "duration_s": 0.4}})
    pressure = wave(data, "pressure")
    exact = dsp.lsim(clip_system(), pressure - pressure[0], np.arange(len(pressure)) / 500)[1]
    np.testing.assert_allclose(wave(data, "ppg_sensor"), unit(exact), atol=1e-3)


@pytest.mark.parametrize("settings", [{}, RHYTHM], ids=["beat", "recording"])
@pytest.mark.parametrize("rate", [50, 1000])
def test_the_stored_rate_and_signals_do_not_change_it(settings, rate):
    usual = wave(pm.simulate(heart_rate_bpm=60, set=CLIP | settings), "ppg_sensor")
    other = wave(pm.simulate(heart_rate_bpm=60, set=CLIP | settings | {"output.sample_rate_hz": rate,
                                                                       "output.signals": ["ppg"]}), "ppg_sensor")
    np.testing.assert_allclose(other[::max(rate // 500, 1)], usual[::max(500 // rate, 1)],
                               atol=0.012 if rate < 500 else 1e-3)


def test_nothing_else_changes_and_a_pressure_keeps_its_scale():
    plain = pm.simulate(set={"output.sites": ["Digital"]})
    data = pm.simulate(set=CLIP | {"sensors.pressure.low_pass_hz": 5})
    own = ["row_checksum", "PAT"]  # that is timed by the sensor's copy
    xr.testing.assert_equal(data[list(plain)].drop_vars(own), plain.drop_vars(own))
    assert wave(data, "pressure_sensor").mean() == pytest.approx(wave(data, "pressure").mean())
    assert 0.7 < np.ptp(wave(data, "pressure_sensor")) / np.ptp(wave(data, "pressure")) < 0.95
    assert "pressure_sensor_lag_s" not in data


def test_an_individual_draws_its_response_once_and_evenly_in_the_logarithm():
    data = pm.simulate("cohorts/diabetes", "1-400",
                       set=CLIP | {"sensors.ppg.lag_s": [0.01, 1], "output.signals": ["ppg"]})
    lags = data.ppg_sensor_lag_s.values.reshape(100, 4)
    assert (lags == lags[:, :1]).all() and np.log10(lags).mean() == pytest.approx(-1, abs=0.15)
    last = data.isel(subject=-1)
    again = pm.simulate("cohorts/diabetes", 400, set=CLIP | {"sensors.ppg.lag_s": float(last.ppg_sensor_lag_s)})
    np.testing.assert_array_equal(wave(again, "ppg_sensor"), wave(last, "ppg_sensor"))


@pytest.mark.parametrize("off", ["0", "null"])
def test_a_stage_that_is_turned_off_stays_off_in_the_stored_config(off):
    config = Config.load(b"healthy", [f"sensors.ppg={{preset: finger_clip, high_pass_hz: {off}}}"], None)
    assert Config.restore(config.resolved, "").layout() == config.layout()
    assert "ppg_sensor_high_pass_hz" not in str(config.layout())


def test_the_wrist_says_that_it_is_provisional():
    with pytest.warns(UserWarning, match="provisional"):
        assert pm.simulate(set={"sensors.ppg.preset": "wrist"}).ppg_sensor_lag_s == 0.3


@pytest.mark.parametrize("setting, cause", [
    ("sensors.ppg.lag_s=100", "lag_s: expected a number from"), ("sensors.ppg.preset=finger", "finger_clip"),
    ("sensors.ppg={high_pass_hz: 12, low_pass_hz: 0.5}", "above high_pass_hz"), ("sensors.ppg.from=light", "pressure"),
    ("sensors.pressure.preset=wrist", "only a PPG"), ("sensors.ppg.lag_s=[0, 0.1]", "expected a number from"),
    ("fit.targets.finger_ppg.lag_s=[0.05, 0.1]", "one number"),
    ("fit.targets.radial_pressure={high_pass_hz: 1, calibrated: true}", "takes away the wave's level")])
def test_bad_input_is_named(refusal, setting, cause):
    assert cause in refusal("twin", setting)


def test_a_fit_allows_for_the_device():
    person = pm.simulate("twin", age=60, height_m=1.7, heart_rate_bpm=60, wave_speed_factor=1.2, set=CLIP).squeeze()
    row = {"age": 60, "height_m": 1.7, "cuff_sbp_mmhg": float(person.SBP_b), "cuff_dbp_mmhg": float(person.DBP_b),
           "finger_ppg": pd.Series(np.tile(wave(person, "ppg_sensor"), 6), np.arange(3000) / 500)}
    with pytest.warns(UserWarning):
        unaware, aware = (pm.fit(row, set=keys) for keys in ({}, {"fit.targets.finger_ppg.preset": "finger_clip"}))
    print([(one.finger_ppg_misfit.item(), one.fit_largest_z.item(), (one.SBP_a - person.SBP_a).item(),
            (one.PWV_cf / person.PWV_cf).item()) for one in (unaware, aware)])
    assert aware.finger_ppg_misfit < 0.02 and aware.fit_largest_z < 1 < unaware.fit_largest_z
    assert abs(aware.SBP_a - person.SBP_a) < 1.5


@pytest.mark.parametrize("sites", ["[Brachial, Digital]", "published"])
def test_the_copies_and_the_labels_reach_the_exports(pulsemill, database, tmp_path, sites):
    keys = ["--set", "output.sites=" + sites] * (sites != "published")
    path = database("healthy", "--ranks", 1, "--set", "sensors.ppg={preset: finger_clip, noise: 0.01}",
                    "--set", "recording.duration_s=3", "--set", "design.axes.heart_rate_bpm=[50, 90]", *keys)
    data = xr.load_dataset(path, decode_timedelta=False)
    copy = data.ppg_sensor.sel(site="Digital").values
    for form in "csv", "mat", "wfdb":
        pulsemill("export", path, "--format", form, "-o", tmp_path)
    np.testing.assert_allclose(pd.read_csv(tmp_path / "PWs/csv/PWs_Digital_PPG_sensor.csv", index_col=0), copy, 1e-4)
    waves = scipy.io.loadmat(tmp_path / "pwdb_data.mat", simplify_cells=True)["data"]["waves"]
    np.testing.assert_array_equal(waves["PPG_sensor_Digital"][1], copy[1])
    assert "Digital_PPG_sensor" in (tmp_path / "PWs/wfdb_extra/pwdb0002.hea").read_text()
    assert "sensor" not in (tmp_path / "PWs/wfdb/pwdb0002.hea").read_text()

    labels = pd.read_csv(tmp_path / "pulsemill_beats.csv", float_precision="round_trip")
    assert len(labels) == data.beat_start.count() * data.sizes["site"]
    for name in "beat_onset", "beat_SBP", "beat_DBP":
        stored = data[name].sel(subject=2, site="Brachial")[data.beat_start.sel(subject=2).notnull()]
        np.testing.assert_array_equal(labels.query("subject == 2 and site == 'Brachial'")[name], stored)


@pytest.mark.parametrize("key", ["fit.targets.radial_ppg", "sensors.ppg"])
def test_a_device_that_the_fit_does_not_use_is_named(key):
    beat = pm.Model("healthy")().ppg.sel(site="Digital").values
    ppg = pd.Series(np.tile(beat, 6), np.arange(6 * len(beat)) / 500)
    with pytest.warns(UserWarning, match=key + ".*fit.targets.finger_ppg"):
        pm.fit({"age": 25, "cuff_sbp_mmhg": 115, "cuff_dbp_mmhg": 72, "finger_ppg": ppg},
               set={key + ".preset": "finger_clip", "output.signals": ["ppg"]})
