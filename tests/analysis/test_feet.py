"""A foot is that of the ejection, and never at the notch."""
import numpy as np
import pytest

import pulsemill as pm

pytestmark = pytest.mark.filterwarnings("ignore:.*(failed|under-resolved)")
VENTRICLE = {"heart.model": "elastance"}


@pytest.mark.parametrize("axes", [
    {"age": 63, "stroke_volume_factor": 0.5, "wave_speed_factor": 0.7, "diameter_factor": 1.07,
     "compliance_factor": 0.83}, {"stroke_volume_factor": 0.1}, {"stroke_volume_factor": 0.3, "reverse_volume_ml": 4}],
    ids=["the rebound is highest", "the notch is lowest", "a deep notch"])
def test_the_times_of_a_prescribed_ejection_come_back(axes):
    data = pm.Model()(**axes)
    assert float(data.LVET) == pytest.approx(float(data.input_ejection_time), abs=3)
    assert float(data.PFT) == pytest.approx(float(data.input_peak_flow_time), abs=3)


@pytest.mark.parametrize("axes", [{"contractility_factor": 0.18}, {"ventricle_stiffness_factor": 5},
                                  {"filling_pressure_factor": 0.2}], ids=str)
def test_a_weak_ventricle(axes):
    data = pm.Model(set=VENTRICLE)(**axes)
    assert float(data.onset[0]) == pytest.approx(float(data.valve_opening_time) / 1000, abs=0.015)
    assert data.PFT < data.LVET
    assert data.onset_delay.min() == 0
    assert abs(data.ppg_onset - data.onset).max() < 0.06
    assert not data.Psys_time[0] > data.LVET / 1000

    strip = pm.Model(set=VENTRICLE | {"recording.beats": 3})(**axes)
    np.testing.assert_allclose(strip.beat_onset[:, 1] - strip.beat_start[1], data.onset, atol=0.01)


def test_every_foot_of_a_wide_sample_arrives_with_the_pulse():
    def uniform(low, high):
        return {"distribution": "uniform", "min": low, "max": high}

    axes = {"age": uniform(25, 75), "stroke_volume_factor": uniform(0.1, 0.7), "wave_speed_factor": uniform(0.65, 1.3),
            "reverse_volume_ml": uniform(0, 4), "heart_rate_bpm": uniform(50, 130), "compliance_sd": uniform(-2, 2)}
    data = pm.simulate(set={"design": {"kind": "random", "subjects": 300, "seed": 11, "axes": axes}})
    data = data.isel(subject=data.status == 1)
    assert data.sizes["subject"] > 280
    assert abs(data.LVET - data.input_ejection_time).max(skipna=False) < 8
    slowness = (data.onset_delay * data.PWVt_cf / data.distance).sel(site=["Radial", "Femoral", "AntTibial"])
    assert slowness.min() > 0.3
    assert slowness.max() < 1.5
    assert (data.PWV_cf / data.PWVt_cf).min() > 0.85
    assert (data.PWV_cf / data.PWVt_cf).max() < 1.55


@pytest.mark.parametrize("config, settings, axes", [
    ("cohorts/height-and-sex", {}, {"height": 1.55}), ("healthy", {}, {"height_m": 1.55}),
    ("healthy", {"design.labels.height.units": "cm"}, {"height": 155})], ids=["cohort", "height_m", "in cm"])
def test_the_stiffness_index_takes_the_subjects_own_height(config, settings, axes):
    finger = pm.Model(config, set=settings)(**axes).sel(site="Digital")
    assert float(finger.SI * finger.delta_t) == pytest.approx(1.55)


@pytest.mark.parametrize("height", [175, 0, -1])
def test_a_height_in_another_unit_fails(height):
    with pytest.raises(pm.SubjectFailure, match="height is not between"):
        pm.Model()(height_m=height)


def test_wave_speeds_change_smoothly_as_a_trough_of_diastole_nears_the_foot():
    data = pm.simulate(heart_rate_bpm=np.arange(95, 112, 0.5), set={"ageing.period_step_ms": 0})
    for name in "PWV_fa", "PWV_cf", "PWV_br":
        assert abs(np.diff(np.log(data[name]))).max() < 0.015, name


def test_a_kink_in_the_upstroke_is_no_foot():
    data = pm.simulate("cohorts/coarctation", subjects="13-18,54")
    assert data.onset_delay.min() == 0
    assert abs(data.LVET - data.input_ejection_time).max() < 4
