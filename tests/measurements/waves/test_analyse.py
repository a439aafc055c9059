"""`analyse` on simulated beats whose indices are known, as recorders would deliver them."""
import json

import numpy as np
import pandas as pd
import pytest
import scipy.interpolate
import xarray as xr


@pytest.fixture(scope="module")
def subjects(database):
    return xr.load_dataset(database("pwdb", "--subjects", "1-78"))


@pytest.fixture(scope="module")
def radial(subjects):
    return subjects.sel(subject=3, site="Radial")


@pytest.fixture
def analyse(pulsemill, tmp_path):
    def run(header, columns, *args):
        np.savetxt(tmp_path / "wave.csv", np.transpose(columns), "%.12g", ",", header=header, comments="")
        return json.loads(pulsemill("analyse", tmp_path / "wave.csv", "--json", *args).stdout)
    return run


def beat(at, signal="pressure"):
    return at[signal].values[:int(at.samples)].astype(float)


def played(samples, times):
    knots = np.arange(len(samples) + 1) / 500
    return scipy.interpolate.CubicSpline(knots, np.append(samples, samples[0]), bc_type="periodic")(times)


@pytest.mark.parametrize("site, signal, names", [
    ("AorticRoot", "pressure", "SBP DBP MBP AI Tr P2pk Pdic_time"),
    ("SupTemporal", "pressure", "SBP DBP AI Pdic_time"),  # it rings, and must not be taken for a mouse's
    ("Digital", "ppg", "RI SI AGI_mod IPA PPGdia PPGb_time"),
])
@pytest.mark.parametrize("repeats", [1, 5])
def test_stored_beats_give_the_stored_indices(analyse, subjects, site, signal, names, repeats):
    for number in (2, 6):  # the b wave of subject 1 lies half way between two samples, and rounding chooses
        at = subjects.sel(subject=number, site=site)
        result = analyse(signal, [np.tile(beat(at, signal), repeats)], "--rate", 500)
        assert len(result["beats"]) == repeats and result["low_pass_hz"] == 0 and result["signal"] == signal
        for name in names.split():
            assert result["indices"][name] == pytest.approx(float(at[name]), rel=1e-3), name
            assert result["units"][name] == at[name].units


@pytest.mark.parametrize("rate", [64, 125, 1000, 8000])
def test_any_rate_gives_the_same_peaks(analyse, radial, rate):
    times = np.arange(0.3, 6, 1 / rate)
    indices = analyse("time_s,pressure_mmhg", [times, played(beat(radial), times)])["indices"]
    assert indices["HR"] == pytest.approx(float(radial.HR), abs=0.5)
    assert [indices["SBP"], indices["DBP"]] == pytest.approx([float(radial.SBP), float(radial.DBP)], abs=0.7)
    assert indices["Psys_time"] == pytest.approx(float(radial.Psys_time), abs=0.01 + 1 / rate)


def test_one_beat_may_start_anywhere(analyse, radial):
    for shift in range(0, int(radial.samples), 23):
        result = analyse("pressure", [np.roll(beat(radial), shift)], "--rate", 500)
        assert len(result["beats"]) == 1 and result["indices"]["AI"] == pytest.approx(float(radial.AI), abs=0.5), shift


def test_a_noisy_drifting_irregular_ppg_is_filtered_and_cut(analyse, subjects):
    at, random = subjects.sel(subject=2, site="Digital"), np.random.default_rng(1)
    pulse = beat(at, "ppg")
    lengths = np.round(len(pulse) * random.uniform(0.85, 1.15, 30)).astype(int)
    wave = np.concatenate([played(pulse, np.arange(n) * len(pulse) / n / 500) for n in lengths])[::2]
    times = np.arange(len(wave)) / 250
    wave = np.round(2000 + 500 * wave + 40 * np.sin(2 * np.pi * 0.2 * times) + random.normal(0, 3, len(wave)))
    result = analyse("Time (ms),ECG,PLETH", [1000 * times, 0 * wave, wave])
    assert result["low_pass_hz"] == 16.75
    onsets = [found["onset"] for found in result["beats"]]
    assert onsets[1:29] == pytest.approx(np.cumsum(lengths)[:28] / 500, abs=0.05)
    assert result["indices"]["RI"] == pytest.approx(float(at.RI), abs=0.05)


def test_units_come_from_the_header_and_the_table_is_readable(analyse, pulsemill, radial, tmp_path):
    times = np.arange(int(radial.samples)) * 2
    result = analyse("t [ms],Pressure [kPa]", [times, beat(radial) * 0.13333], "--height", 1.5)
    assert result["indices"]["SBP"] == pytest.approx(float(radial.SBP))
    assert result["indices"]["SI"] == pytest.approx(1.5 / result["indices"]["delta_t"])
    line = pulsemill("analyse", tmp_path / "wave.csv").stdout.splitlines()[3]
    assert line.split() == ["SBP", f"{float(radial.SBP):.5g}", "mmHg", "systolic", "pressure"]


def test_clinical_carotid_waves_have_their_points(analyse, reference):
    table = pd.read_csv(reference / "central-pressure/hypertensive.csv")
    for _, wave in list(table.groupby(["subject", "recording"]))[16:36:4]:
        indices = analyse("time_s,pressure_mmhg", [wave.time_s, wave.carotid_pressure_mmhg])["indices"]
        assert indices["SBP"] == pytest.approx(wave.carotid_pressure_mmhg.max(), abs=1)
        assert indices["P1in_time"] < indices["Pdic_time"] < 0.5 and -30 < indices["AI"] < 50


def rows(values, step=0.01):
    return "time_s,pressure\n" + "".join(f"{n * step:.6g},{value}\n" for n, value in enumerate(values))


@pytest.mark.parametrize("text, message", [
    (rows([80] * 100), "flat"),
    (rows([80, 90, 80]), "too short"),
    (rows(range(100), 0.0005), "too short"),
    (rows(range(100)), "no whole beat"),
    (rows(range(100), 2), "milliseconds"),
    (rows(np.random.default_rng(2).normal(80, 5, 300)), "noise"),
    (rows([80] * 20 + ["high"] + [80] * 20), "line 22"),
    (rows([80] * 20 + ["#N/A"] + [80] * 20), "error value"),
    (rows(range(50)) + "9,80\n", "gap"),
    (rows(range(50)) + "0.1,80\n", "does not rise"),
    ("pressure\n80\n90\n", "--rate"),
    ("time,a,b\n0,1,2\n", "--column"),
], ids=lambda value: value if len(value) < 15 else "")
def test_a_bad_wave_is_refused(pulsemill, tmp_path, text, message):
    (tmp_path / "wave.csv").write_text(text)
    error = pulsemill("analyse", tmp_path / "wave.csv", status=2).stderr
    assert message in error and "wave.csv" in error
