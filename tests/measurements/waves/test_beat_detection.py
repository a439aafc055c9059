"""Finding beats in real and in spoilt recordings, and saying how far to trust them."""
import numpy as np
import pandas as pd
import pytest
import scipy.interpolate
import xarray as xr
from support.waves import analysed, matches, pulse, steady, table, train

TIMES, WAVE = steady(40)
PRESSURE = 80 + 40 * (WAVE - WAVE.min()) / np.ptp(WAVE)


def onsets(result):
    return np.array([beat["onset"] for beat in result["beats"]])


@pytest.fixture
def ppg(analyse_text):
    return lambda values, *options, times=TIMES: analyse_text(table("time_s,ppg", times, values), *options)


@pytest.fixture
def pressure(analyse_text):
    return lambda values, *options, times=TIMES: analyse_text(table("time_s,pressure_mmhg", times, values), *options)


def test_real_recordings(pulsemill, reference):
    index = pd.read_csv(reference / "recordings/index.csv")
    assert len(index) == 6
    for row in index.itertuples():
        result = analysed(pulsemill, reference / "recordings" / row.file, None, "--rate", row.rate_hz)
        assert result["signal"] == row.signal and result["turned_over"] == row.file.startswith("phone")
        assert result["indices"]["HR"] == pytest.approx(row.heart_rate_bpm, abs=3), row.file
        assert np.isnan(row.beats) or len(result["beats"]) == pytest.approx(row.beats, rel=0.03, abs=1), row.file


@pytest.mark.parametrize("config", ["recordings/sinus-rhythm", "recordings/irregular-rhythm"])
@pytest.mark.long
def test_simulated_recordings_with_noise_and_wander(analyse_text, database, config):
    data = xr.load_dataset(database(config, "--subjects", "1-2"))
    random, found, real = np.random.default_rng(14), [], []
    for subject in data.subject.values:
        for site, signal in ("Radial", "pressure"), ("Digital", "ppg"):
            at = data.sel(subject=subject, site=site)
            clean, starts = at[signal].values[:int(at.samples)].astype(float), at.beat_start.dropna("beat").values
            curve = scipy.interpolate.CubicSpline(data["sample"].values[:len(clean)], clean)
            for rate in 25, 64, 250:
                times, height = np.arange(0, 29.9, 1 / rate), 3 * clean.std()
                wander = height * np.sin(2 * np.pi * random.uniform(0.1, 0.3) * times + random.uniform(0, 6))
                values = curve(times) + (0.5 if signal == "ppg" else 0.2) * wander + \
                    random.normal(0, 0.02 * height, len(times))
                ours = onsets(analyse_text(table("time_s," + signal, times, values)))
                delay = 0.07  # from the heart to the arm
                whole = starts[1:][starts[1:] < 29.5][:-1] + delay
                found += [matches(ours, whole, 0.15)[0]] * len(whole)
                real += [matches(ours, starts + delay, 0.15)[1]] * len(ours)
    print(f"{len(found)} beats: {np.mean(found):.4f} found, {np.mean(real):.4f} real")
    assert np.mean(found) >= 0.98 and np.mean(real) >= 0.98


@pytest.mark.parametrize("per_minute", [25, 40, 72, 120, 180, 230, 260, 350, 500, 700])
def test_any_heart_rate(ppg, per_minute):
    random, period = np.random.default_rng(per_minute), 60 / per_minute
    starts = np.cumsum(period * random.uniform(0.93, 1.07, 64)) - 2 * period
    times, haste = np.arange(0, 60 * period, 1 / max(50, 40 / period)), max(1, (0.8 / period) ** 0.9)
    values = train(times, starts, shape=lambda since: pulse(haste * since)) + random.normal(0, 0.02, len(times))
    result = ppg(values + 0.3 * np.sin(2 * np.pi * times / (5 * max(period, 0.8 / haste))), times=times)
    assert result["indices"]["HR"] == pytest.approx(per_minute, rel=0.03) and not result["turned_over"]
    assert min(matches(onsets(result), starts[(starts > 0) & (starts < times[-1])][:-1], 0.15 / haste)) > 0.96


def test_a_rats_pressure_is_not_filtered_away(pressure):
    result = pressure(PRESSURE, times=TIMES * 72 / 350)["indices"]
    assert [result["HR"], result["SBP"], result["DBP"]] == pytest.approx([350, 120, 80], abs=1)


def test_a_tall_diastolic_wave_is_no_beat(ppg):
    def ringing(since):
        waves = [(1, 0.15), (-0.45, 0.32), (0.3, 0.5)]
        return sum(height * np.exp(-((since - at) / 0.065) ** 2) for height, at in waves)
    result = ppg(train(TIMES, np.arange(-1, 42) + 0.2, shape=ringing))
    assert len(result["beats"]) == 39 and result["indices"]["HR"] == pytest.approx(60, abs=0.5)
    assert result["indices"]["CT"] == pytest.approx(0.14, abs=0.015)  # from the upstroke, and not from the undershoot
    assert result["indices"]["PPGsys"] == 1 and result["indices"]["RI"] is result["indices"]["A1"] is None


def test_every_other_beat_may_be_weak(pressure):
    result = pressure(80 + 40 * train(TIMES, np.arange(-2, 56) * 0.75 + 0.3, [1, 0.4] * 29))
    assert len(result["beats"]) == 52 and result["indices"]["HR"] == pytest.approx(80, abs=1)


@pytest.mark.parametrize("size", [3, 300])
def test_an_artefact_spoils_only_its_own_beats(ppg, size):
    shaken = size * np.sin(11 * TIMES) * np.sin(np.pi * (TIMES - 19) / 4) ** 2 * (abs(TIMES - 21) < 2)
    clean, result = ppg(WAVE), ppg(WAVE + shaken)
    assert len(clean["beats"]) - 8 <= len(result["beats"]) <= len(clean["beats"]) - 3  # it touches six
    assert matches(onsets(result), onsets(clean), 0.1)[1] == 1 and "left out" in result["said"]
    assert result["share_used"] == pytest.approx(len(result["beats"]) / 1.2 / 40, abs=0.02)
    assert result["indices"]["RI"] == pytest.approx(clean["indices"]["RI"], abs=0.002)
    assert result["beats_per_index"]["RI"] <= result["beats_per_index"]["HR"] == len(result["beats"])


def test_noise_where_the_sensor_was_off_is_no_pulse(ppg):
    values = np.where(abs(TIMES - 20) < 8, np.random.default_rng(3).normal(0, 0.05, len(TIMES)), WAVE)
    found = onsets(ppg(values))
    assert not np.any(abs(found - 20) < 7) and len(found) >= 24


def test_wander_as_large_as_the_pulse_leaves_its_shape(ppg):
    clean, result = ppg(WAVE), ppg(WAVE + np.sin(2 * np.pi * 0.25 * TIMES))
    assert len(result["beats"]) == len(clean["beats"]) == clean["beats_per_index"]["RI"]
    for name in "RI", "CT", "SI":
        assert result["indices"][name] == pytest.approx(clean["indices"][name], rel=0.04), name


def test_a_ppg_that_is_upside_down_is_turned_over(ppg, pulsemill, tmp_path):
    upright, turned, told = ppg(WAVE), ppg(5e4 - WAVE), ppg(5e4 - WAVE, "--polarity", "inverted")
    assert "upside down" in turned["said"] and not told["said"] and not upright["turned_over"]
    for result in turned, told:
        assert result["turned_over"] and result["indices"]["RI"] == pytest.approx(upright["indices"]["RI"], abs=1e-3)
    kept = ppg(5e4 - WAVE, "--polarity", "upright")
    assert not kept["turned_over"] and kept["indices"]["SI"] is None


def test_clipped_beats_give_no_peak_indices(pressure):
    result = pressure(np.minimum(PRESSURE, 110))
    assert "cut flat at 110 mmHg" in result["said"]
    assert {name for name, value in result["indices"].items() if value is not None} == {"HR", "DBP"}
    some = pressure(np.minimum(PRESSURE + 10 * (TIMES > 30.3), 122))
    assert {beat["reason"] for beat in some["left_out"]} == {"clipped"}
    assert some["indices"]["SBP"] == pytest.approx(120, abs=0.1)


def test_whole_numbers_turn_the_filter_on_and_are_not_clipping(analyse_text, database):
    at = xr.load_dataset(database("pwdb", "--subjects", "1-78")).sel(subject=1, site="Carotid")
    result = analyse_text(table("pressure", np.tile(at.pressure.values[:int(at.samples)], 6).round()), "--rate", 500)
    assert result["low_pass_hz"] > 0 and not result["left_out"]
    assert result["indices"]["AI"] == pytest.approx(float(at.AI), abs=1)


def test_no_index_is_impossible(ppg):
    random = np.random.default_rng(5)
    rows = []
    for _ in range(12):
        shape = np.fft.irfft(np.append(0, random.normal(size=6) + 1j * random.normal(size=6)), 80)
        result = ppg(np.tile(shape, 50))
        rows += [result["indices"], *result["beats"]]
    for name, most in {"RI": 1, "SI": 35, "CT_over_period": 0.6, "CT_over_systole": 1, "delta_t": 1}.items():
        found = [row[name] for row in rows if row[name] is not None]
        assert len(found) >= 100, name
        assert 0 <= min(found) <= max(found) <= most, name


@pytest.mark.parametrize("ending, mark", [("png", b"\x89PNG"), ("svg", b"diastolic peak"), ("pdf", b"%PDF")])
@pytest.mark.long
def test_the_plot(ppg, tmp_path, ending, mark):
    ppg(np.where(abs(TIMES - 9) < 0.1, np.nan, WAVE), "--plot", tmp_path / f"plot.{ending}")
    picture = (tmp_path / f"plot.{ending}").read_bytes()
    assert mark in picture and (ending != "svg" or b"left out: a gap" in picture)
