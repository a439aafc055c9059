"""The R wave, and the pulse arrival time."""
import numpy as np
import pytest

import pulsemill as pm
from support.models import CONFIG, FORK, write_model

FEW = {"output.sites": ["Carotid", "Radial", "Digital", "AntTibial"]}
CLIP = {"sensors.ppg": {"preset": "finger_clip"}}
HEART = {"heart.model": "elastance"}


@pytest.mark.parametrize("axes, expected", [
    ({"heart_rate_bpm": 60}, 107), ({"heart_rate_bpm": 100}, 91),
    ({"heart_rate_bpm": 60, "pre_ejection_period_sd": -1}, 94),
    ({"pre_ejection_period_ms": 80, "pre_ejection_period_factor": 1.5}, 120)], ids=str)
def test_the_pre_ejection_period_of_an_inflow_is_weisslers(axes, expected):
    data = pm.Model("healthy", set=FEW)(**axes)
    assert [float(data.PEP), -1000 * float(data.R_wave_time)] == pytest.approx([expected] * 2, abs=0.1)
    np.testing.assert_allclose(data.PAT, data.PEP + 1000 * data.ppg_onset, atol=1.001)


def test_that_of_a_ventricle_is_its_delay_and_its_valves_opening():
    data = pm.Model("healthy", set=FEW | HEART | {"heart.electromechanical_delay_ms": 40})()
    assert float(data.PEP - data.valve_opening_time) == pytest.approx(40) and data.R_wave_time == -0.04
    np.testing.assert_allclose(data.PAT, 40 + 1000 * data.ppg_onset, atol=1.001)


def test_an_inflow_that_ejects_late_has_its_r_wave_as_late(tmp_path):
    times = np.arange(401) / 500

    def solve(delay):
        flows = 400 * np.sin(np.pi * np.clip((times - delay) / 0.3, 0, 1))
        inflow = "time_s,flow_ml_s\n" + "".join(f"{time},{flow:.6f}\n" for time, flow in zip(times, flows))
        return pm.Model(write_model(tmp_path, FORK, inflow, CONFIG))()
    early, late = solve(0), solve(0.2)
    assert float(late.R_wave_time - early.R_wave_time) == pytest.approx(0.2)
    np.testing.assert_allclose(late.PAT, early.PAT, atol=0.2)


def test_a_sensors_copy_is_timed_by_its_own_foot():
    data = pm.Model("healthy", set=FEW | CLIP | {"output.sample_rate_hz": 4000})().sel(site="Digital")
    foot = float(data.onset + data.ppg_sensor.idxmin("sample"))
    assert (foot - float(data.R_wave_time)) % float(data.period) == pytest.approx(float(data.PAT) / 1000, abs=0.001)


@pytest.mark.parametrize("settings", [{}, CLIP, HEART, {"output.sample_rate_hz": 1000}, {"output.indices": ["SBP"]}],
                         ids=str)
def test_each_beat_of_a_steady_recording_has_the_repeating_beats_pat(settings):
    usual = pm.Model("healthy", set=FEW | ({} if "output.indices" in settings else settings))()
    data = pm.Model("healthy", set=FEW | settings | {"recording.beats": 4})().isel(beat=slice(4))
    np.testing.assert_allclose(data.beat_PAT, usual.PAT.broadcast_like(data.beat_PAT), atol=2.5)
    np.testing.assert_allclose(data.beat_R_wave_time - data.beat_start, float(usual.R_wave_time), atol=1e-9)


@pytest.mark.parametrize("sensor", [{}, CLIP], ids=str)
def test_the_labels_are_the_stored_ppgs_own_feet_and_peaks(sensor):
    rhythm = {"irregularity": 0.1, "filling_exponent": 0.5, "seed": 3}
    data = pm.Model("healthy", set=FEW | sensor | {
        "recording": {"duration_s": 8, "rhythm": rhythm, "start_phase": "random"}})().sel(site="Digital")
    ppg = data["ppg_sensor" if sensor else "ppg"].values
    turns = np.diff(np.sign(np.diff(ppg)))
    for label, turn in ("beat_ppg_onset", 2), ("beat_ppg_peak", -2):
        found = data[label].dropna("beat").values
        is_turn = abs(np.subtract.outer(500 * found - 1, np.flatnonzero(turns == turn))).min(axis=1) <= 0.51
        assert len(found) >= 8 and (~is_turn).sum() <= (1 if sensor and turn > 0 else 0)  # a filter's creeping start
    np.testing.assert_allclose(data.beat_PAT, 1000 * (data.beat_ppg_onset - data.beat_R_wave_time))


def test_a_config_with_a_pat_of_its_own_keeps_it():
    data = pm.Model("healthy", set={"analysis.indices.PAT": {"formula": "100 + 1000 * Digital.onset", "units": "ms"}})()
    assert data.PAT.dims == () and "PEP" not in data


def test_a_ventricle_takes_no_prescribed_period(refusal):
    for setting in ("design.axes.pre_ejection_period_ms=90",
                    "modifiers.a={kind: scale_inflow, pre_ejection_period_factor: 2}"):
        assert "a ventricle finds its own pre-ejection period" in refusal("healthy", "heart.model=elastance", setting)


def test_a_bed_that_opens_until_it_holds_no_blood_has_no_ppg():
    opened = {"modifiers.open": {"kind": "scale_beds", "beds": "legs", "total_conductance_factor": 1.85}}
    data = pm.Model("healthy", set=FEW | opened)()
    assert data.ppg.sel(site="AntTibial").isnull().all() and data.PAT.sel(site="AntTibial").isnull()
    assert data.PAT.sel(site="Digital") > 0


def test_the_foot_after_a_pause_is_that_of_the_upstroke():
    rhythm = {"recording": {"duration_s": 7, "rhythm": {"ectopic": {"chance": 0.4}, "seed": 2}}}
    data = pm.Model("healthy", set=FEW | CLIP | HEART | rhythm)()
    assert (data.beat_kind == 2).any() and (data.beat_ppg_onset - data.beat_onset).min() > -0.02


def test_a_coronary_volume_that_is_lowest_in_diastole_gives_no_arrival(root):
    assert not (pm.simulate(root / "examples/coronary/model.yaml", subjects=4).PAT > 400).any()


def test_a_sensitivity_design_refuses_a_sensor_that_each_subject_draws(refusal):
    assert "one value each" in refusal("pwdb-sobol", "output.signals=[ppg]", "sensors.ppg={lag_s: [0.02, 0.3]}")


def test_a_fit_refuses_an_arrival_time_that_needs_a_sensor():
    with pytest.raises(ValueError, match="has no sensors"):
        pm.fit({"age": 50, "cuff_sbp_mmhg": 120, "cuff_dbp_mmhg": 80},
               set=CLIP | {"fit.predictions.arrival": {"index": "Digital.PAT"}})
