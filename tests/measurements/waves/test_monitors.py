"""What bedside monitors record: lines without a pulse, samples that wrap round, and beats that alternate."""
import numpy as np
import pytest
import scipy.signal

import pulsemill as pm
from support.waves import pressure, reading, steady, table, train

ARM = pressure(15, 100, 80, 110, 60)[1]


@pytest.fixture
def line(analyse_text):
    return lambda values, *options, rate=100, name="ABP": analyse_text(
        table(f"time_s,{name}", np.arange(len(values)) / rate, values), *options)


@pytest.mark.parametrize("level", [0, 77, 300], ids=["open", "clotted", "flushed"])
def test_a_ripple_is_left_out_however_long(line, level):
    ripple = pressure(60, 100, 80, level + 3, level)[1]
    result = line(np.concatenate([ripple, ARM, ripple]))
    assert reading(result) == [110, 60, 80] and "median pressure" not in result["said"]
    ends = [[stretch["onset"], stretch["onset"] + stretch["duration"]] for stretch in result["no_pulse"]]
    np.testing.assert_allclose(ends, [[0, 60], [75, 135]], atol=2.5)
    assert {"no_pulse"} <= {beat["reason"]
                            for beat in result["left_out"]} and "no pulse was found from 0.0" in result["said"]


def test_a_ripple_alone_is_said_to_be_no_pulse_and_shock_is_kept(line):
    assert "3 mmHg at that level is no arterial one" in line(pressure(15, 100, 80, 78, 75)[1])["said"]
    result = line(np.append(pressure(15, 100, 80, 170, 70)[1], pressure(45, 100, 80, 65, 45)[1]))
    assert reading(result) == [65, 45, 80] and not result["no_pulse"]


def noise(kind, size):
    white = np.random.default_rng(1).normal(size=size)
    if kind in ("white", "hum"):
        return white if kind == "white" else np.sin(2.5 * np.arange(size)) + 0.05 * white
    slow = scipy.signal.lfilter(*scipy.signal.butter(2, kind, fs=100), white)
    return slow / slow.std()


@pytest.mark.parametrize("kind", ["white", "hum", 1, 3, 12])
@pytest.mark.parametrize("size", [1, 15, 60])
def test_good_beats_are_kept_amid_any_noise(line, kind, size):
    around = size * noise(kind, 30000)
    result = line(np.insert(around, 20000, ARM))
    assert reading(result) == [110, 60, 80] and 16 <= len(result["beats"]) <= 21


def test_they_alone_decide_the_polarity(line):
    result = line(np.insert(noise("white", 9000), 4000, -ARM), name="ppg")
    assert result["turned_over"] and round(result["indices"]["HR"]) == 80


@pytest.mark.parametrize("bits, rate, gain", [(8, 125, 1), (12, 50, 1), (16, 500, 1), (12, 125, 12.84)])
@pytest.mark.parametrize("foot, height", [(-0.1, 0.7), (0.45, 0.7), (-0.15, 1.3)], ids=["foot", "peak", "both"])
def test_samples_that_wrap_round_give_the_indices_of_the_wave(line, bits, rate, gain, foot, height):
    counts = np.rint(pressure(15, rate, 84, foot + height, foot)[1] * 2 ** bits)
    whole, wrapped = (line(np.round(values / gain, 3), rate=rate, name="ppg")
                      for values in (counts, counts % 2 ** bits))
    assert "wrap" in wrapped["said"] and "wrap" not in whole["said"]
    for name in "CT", "RI", "SI":
        assert wrapped["indices"][name] == pytest.approx(whole["indices"][name], rel=0.03)


def test_dropouts_and_a_flush_are_no_wraps(line):
    places = np.arange(len(ARM))
    assert "wrap" not in line(np.where(places % 400 > 394, 0, 100 + ARM), name="ppg")["said"]
    assert "wrap" not in line(np.where(places % 500 > 420, 300 + ARM / 50, ARM))["said"]


def bump(since, at, width):
    return np.exp(-((since - at) / width) ** 2)


@pytest.mark.parametrize("per_minute", [60, 80, 120])
@pytest.mark.parametrize("height", [1, 1.3])
@pytest.mark.parametrize("one_in", [1, 2])
def test_a_balloon_pumps_wave_is_no_beat_and_no_systolic_peak(line, per_minute, height, one_in):
    times, period = np.arange(2000) / 100, 60 / per_minute
    onsets, notch = np.arange(-2, 45) * period, 0.4 * np.sqrt(period)
    own = train(times, onsets,
                shape=lambda t: bump(t, .13, .07) + .45 * bump(t, .24, .1) + .15 * bump(t, .45 * period, period / 4))
    pumped = train(times, onsets[::one_in], height,
                   lambda t: bump(t, notch + .1, .06) + .35 * bump(t, notch + .18, .08))
    result = line(55 + 40 * (own + pumped))
    assert reading(result)[2] == pytest.approx(per_minute, rel=0.03) and "balloon pump" in result["said"]
    assert result["indices"]["SBP"] == pytest.approx(55 + 40 * own.max(), abs=1)


def test_beats_of_two_lengths_in_turn_give_their_mean_rate(line):
    onsets = np.cumsum([0.6, 1.0] * 15) - 3
    result = line(70 + 40 * train(np.arange(2000) / 100, onsets))
    assert reading(result)[2] == 75 and "alternate in length, in groups of 2" in result["said"]


@pytest.mark.parametrize("pattern, said", [
    ([(0.72, 1.15), (1.28, 0.33)] * 8, "twice that given, about 75/min"),
    ([(1, 1)] * 6 + [(0.7, 1), (1.3, 0.33)] + [(1, 1)] * 6, "follows 1 beat; it may be a premature beat")])
def test_weak_premature_beats_are_noticed(line, pattern, said):
    beats = [{"period_factor": period, "stroke_volume_factor": volume} for period, volume in pattern]
    data = pm.Model("healthy", set={"recording.beats": beats, "output.sites": ["Radial"]})(heart_rate_bpm=75)
    assert said in line(data.pressure.squeeze().dropna("sample").values, rate=500)["said"]


@pytest.mark.parametrize("per_minute", [30, 45, 72, 150])
def test_a_steady_rhythm_gets_no_such_warning(line, per_minute):
    said = line(70 + 40 * steady(30, 100, per_minute)[1])["said"]
    assert "alternate" not in said and "weak pulse" not in said


def test_the_picture_marks_no_early_inflection_after_the_peak(pulsemill, root, tmp_path):
    pulsemill("analyse", root / "examples/fit/radial.csv", "--plot", tmp_path / "a.svg")
    picture = (tmp_path / "a.svg").read_text()
    assert "early systolic peak" in picture and "inflection" not in picture and "pressure_mmhg" in picture


def test_a_burst_of_large_pulses_makes_no_ripple_of_the_rest(line):
    newborn = pressure(30, 100, 150, 42, 28)[1]
    assert reading(line(np.concatenate([newborn, pressure(5, 100, 110, 90, 20)[1], newborn]))) == [42, 28, 150]


def test_a_cuff_scales_the_pulse_and_not_a_ripple_and_a_damped_line_is_noticed(line):
    assert len(line(np.append(pressure(60, 100, 80, 78, 75)[1], ARM), "--cuff", "120/80")["beats"]) < 22
    assert "times as large in one stretch" in line(np.append(pressure(60, 100, 80, 85, 70)[1], ARM))["said"]


def test_wraps_are_undone_beside_noise_and_in_a_rounded_table(line):
    counts = np.rint(pressure(30, 100, 80, 4600, 2400)[1])
    spoilt = np.append(np.random.default_rng(1).integers(4096, size=1500), counts % 4096)
    assert reading(line(np.round(spoilt / 16 - 80, 3))) == pytest.approx([207.5, 70, 80], abs=0.6)


def test_a_flush_is_no_wrap_however_sharp_its_edges(line):
    result = line(np.concatenate([ARM[:520], pressure(40, 100, 80, 303, 300)[1], ARM]))
    assert reading(result) == [110, 60, 80] and "wrap" not in result["said"]


def test_the_crest_time_of_a_high_passed_ppg_is_that_of_its_upstroke(line):
    wave = scipy.signal.lfilter(*scipy.signal.butter(1, 1.2, "high", fs=100), steady(30, 100, 100)[1])[500:]
    assert 0.08 < line(wave, "--polarity", "upright", name="ppg")["indices"]["CT"] < 0.16
