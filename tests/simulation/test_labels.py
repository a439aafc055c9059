"""What a recording stores beside its waves: the usual indices, each beat's labels, and a sensor's copies."""
import numpy as np
import pytest
from scipy import signal as dsp
from scipy import stats

import pulsemill as pm

PREMATURE = [{"period_factor": 1}, {"period_factor": 0.6},
             {"period_factor": 1.4, "stroke_volume_factor": 0.5, "ejection_time_factor": 0.8},
             {"stroke_volume_factor": 0}, {"stroke_volume_factor": 1.3}, {"period_factor": 1}]


def record(recording, **axes):
    return pm.simulate(set={"recording": recording}, **axes)


@pytest.fixture(scope="module")
def steady():
    return pm.simulate(age=[25, 75])


def test_a_recording_has_the_indices_of_the_subjects_own_beat(steady):
    data = record({"duration_s": 5, "rhythm": {"irregularity": 0.2}}, age=[25, 75])
    for name in "SBP_b", "PWV_cf", "AI_a", "ABI_left", "LVET", "plausible", "AI", "AGI_mod", "roughness":
        np.testing.assert_array_equal(data[name], steady[name], err_msg=name)
    np.testing.assert_allclose(data.SBP, data.pressure.max("sample"), atol=1e-4)


def test_every_beat_of_a_regular_rhythm_is_the_repeating_beat(steady):
    data = record({"duration_s": 4.05}, age=[25, 75])
    whole = data.isel(beat=slice(4))
    assert abs(whole.beat_SBP - steady.SBP).max(skipna=False) < 0.02
    assert abs(whole.beat_DBP - steady.DBP).max(skipna=False) < 0.05
    late = (whole.beat_onset - whole.beat_start - steady.onset + 0.1) % steady.period - 0.1
    assert abs(late).max(skipna=False) < 0.0021
    assert data.beat_SBP.isel(beat=slice(5, None)).isnull().all()


def test_the_heart_rate_and_volume_are_those_of_whole_beats(steady):
    for recording in {"duration_s": 2}, {"start": "rest", "beats": 1, "duration_s": 1.2}:
        data = record(recording)
        assert (data.HR.item(), data.SV.item()) == pytest.approx((float(steady.HR[0]), float(steady.SV[0])), rel=1e-3)


def test_a_weak_beat_is_labelled_and_a_dropped_one_is_not():
    data = record({"beats": PREMATURE}).isel(subject=0)
    assert (data.beat_onset.notnull() == data.beat.isin([0, 1, 2, 4, 5])).all()
    arm = data.sel(site="Brachial")
    peaks = dsp.find_peaks(arm.pressure.dropna("sample").values, prominence=10)[0]
    assert arm.beat_SBP.dropna("beat").values == pytest.approx(arm.pressure.values[peaks], abs=1e-4)
    assert arm.beat_DBP[4] < arm.beat_DBP[0] - 15 < arm.beat_DBP[2] - 15


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_irregular_beats_have_their_feet_just_after_their_inflows(steady, seed):
    data = record({"duration_s": 12, "rhythm": {"irregularity": 0.24, "filling_exponent": 0.7, "seed": seed}},
                  age=[25, 75])
    inside = data.beat_start < 11.3
    late = (data.beat_onset - data.beat_start - steady.onset + 0.1) % steady.period - 0.1
    assert (abs(late) < 0.03).where(inside, True).all() and abs(late).median() < 0.002
    assert (data.beat_SBP > data.beat_DBP + 3).where(inside, True).all()
    assert (data.beat_SBP.max("beat") <= data.SBP).all()


def test_a_beat_that_is_cut_before_its_peak_has_no_systolic_label(steady):
    for extra, labels in (0.05, [1, 1]), (0.3, [2, 1]), (0.6, [2, 2]):
        data = record({"duration_s": float(steady.period[0]) + extra}).sel(site="Brachial")
        assert [int(data.beat_onset.count()), int(data.beat_SBP.count())] == labels


def sensed(sensor, **options):
    settings = {"recording.duration_s": 40, "output.sites": ["Digital"], "output.signals": ["pressure", "ppg"],
                "output.sample_rate_hz": 100, "solver.max_frequency_hz": 30, "solver.element_length_m": 0.3,
                "sensors.pressure": sensor}
    data = pm.Model(set=settings)(**options).isel(site=0)
    return data.pressure.values.astype(float), data.pressure_sensor.values.astype(float)


@pytest.mark.filterwarnings("ignore:.*under-resolved")
class TestEachEffectHasTheSizeThatIsAskedFor:
    def test_none(self):
        clean, copy = sensed({"seed": 1})
        assert (clean == copy).all()

    def test_noise(self):
        clean, copy = sensed({"noise": 0.05})
        error = (copy - clean) / np.ptp(clean) / 0.05
        assert stats.kstest(error, "norm").pvalue > 0.01 and abs(np.corrcoef(error[1:], error[:-1])[0, 1]) < 0.05

    def test_wander(self):
        clean, copy = sensed({"wander": 0.3, "wander_hz": 1})
        frequencies, power = dsp.periodogram(copy - clean, 100, "hann")
        assert np.sqrt(np.mean((copy - clean) ** 2)) == pytest.approx(0.3 * np.ptp(clean), rel=0.1)
        assert power[frequencies > 1.1].sum() < 1e-4 * power.sum()

    def test_breathing(self):
        clean, copy = sensed({"breathing": 0.2, "breathing_hz": 0.3})
        angle, pulse = 2 * np.pi * 0.3 * np.arange(4000) / 100, clean - clean.mean()
        sizes, misfit = np.linalg.lstsq(np.transpose([pulse * np.sin(angle), pulse * np.cos(angle)]), copy - clean,
                                        rcond=None)[:2]
        assert np.hypot(*sizes) == pytest.approx(0.2, abs=1e-4) and misfit < 1e-3

    def test_bits(self):
        clean, copy = sensed({"bits": 4})
        assert np.diff(np.unique(copy)) == pytest.approx(np.ptp(clean) / 16, rel=1e-4)
        assert abs(copy - clean).max() <= np.ptp(clean) / 32 * 1.001


def test_a_sensors_draws_depend_on_its_seed_the_subject_and_the_site_alone():
    def run(subjects, sites, seed):
        return pm.simulate("pwdb", subjects, set={"output.sites": sites,
                                                  "sensors.ppg": {"seed": seed, "noise": [0.01, 0.1], "wander": 0.1}})
    many, one, other = run("1-40", ["Radial", "Digital"], 1), run(7, ["Digital"], 1), run(7, ["Digital"], 2)
    assert one.ppg_sensor.equals(many.ppg_sensor.sel(subject=[7], site=["Digital"]))
    assert one.ppg.equals(other.ppg) and abs(one.ppg_sensor - other.ppg_sensor).max() > 0.05
    assert (many.ppg_sensor.isnull() == many.ppg.isnull()).all()
    assert stats.kstest(many.ppg_sensor_noise, "uniform", (0.01, 0.09)).pvalue > 0.01
    hiss = (many.ppg_sensor - many.ppg).diff("sample").std(["sample", "site"]) / np.sqrt(2)
    np.testing.assert_allclose(hiss, many.ppg_sensor_noise, rtol=0.12)


@pytest.mark.parametrize("sensors, message", [
    ({"flow": {}}, "output.signals"), ({"pgg": {}}, "did you mean 'ppg'"),
    ({"ppg": {"noise": [0.2, 0.1]}}, "least, most"), ({"ppg": {"noise": 5}}, "from 0 to 1"),
    ({"ppg": {"breathing_hz": 300}}, "250"), ({"ppg": {"bits": 0.5}}, "bits")])
def test_a_bad_sensor_is_refused(sensors, message):
    with pytest.raises(ValueError, match=message):
        pm.simulate(set={"sensors": sensors})


@pytest.mark.parametrize("method, strong, exponent", [
    (3, {"stroke_volume_factor": 1.5, "ejection_time_factor": 0.6}, 4), (1, {"ejection_time_factor": 0.2}, 1)],
    ids=["by time stepping", "by harmonic balance"])
def test_one_sharp_beat_of_a_recording_is_warned_of(root, method, strong, exponent):
    def solve(beat):
        walls = {"wall_viscosity_kg_s": 0, "wall_exponent": exponent} if method == 3 else {}
        return pm.Model(root / "examples/networks/tree.yaml",
                        set={"network": walls, "recording.beats": [{}, beat, *(1 if method == 3 else 12) * [{}]]})()

    assert solve({"period_factor": 1}).roughness < 0.05
    with pytest.warns(UserWarning, match="under-resolved"):
        assert int(solve(strong).method) == method
