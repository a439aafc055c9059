"""`pulsemill central` on waves whose parameters are known exactly."""
import subprocess

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.signal import savgol_filter

FLOW, CAROTID, CENTRAL = "aortic_flow_ml_s", "carotid_pressure_mmhg", "central_pressure_mmhg"


def windkessel(z0=0.05, rt=0.9, ct=1.5, p_out=30.0, period=0.8, samples=400):
    """A half-sine ejection of 0.3 s, and its pressure by Fourier series: not the way that the program takes."""
    time = np.arange(16 * samples) * period / (16 * samples)
    flow = np.where(time < 0.3 - 1e-9, 400 * np.sin(np.pi * time / 0.3), 0)
    omega = 2 * np.pi * np.arange(8 * samples + 1) / period
    pressure = p_out + np.fft.irfft(np.fft.rfft(flow) * (z0 + (rt - z0) / (1 + 1j * omega * (rt - z0) * ct)))
    closed = np.arange(samples + 1) % samples * 16
    return pd.DataFrame({"time_s": np.linspace(0, period, samples + 1), FLOW: flow[closed], CAROTID: pressure[closed]})


def delayed(wave, samples):
    """A closed beat, later by any number of samples."""
    wave = np.asarray(wave)
    return np.interp(np.arange(len(wave)) - samples, np.arange(len(wave) - 1), wave[:-1], period=len(wave) - 1)


def only(result, part="parameters"):
    [recording] = result["recordings"]
    return recording[part]


@pytest.fixture
def geometry(root):
    return root / "examples" / "central" / "geometry.csv"


@pytest.mark.parametrize("seed", range(4))
def test_the_windkessel_that_made_a_wave_is_recovered(central, tmp_path, seed):
    z0, rt, ct, p_out = np.random.default_rng(seed).uniform([0.03, 0.6, 1.0, 20], [0.08, 1.0, 2.0, 35])
    waves = windkessel(z0, rt, ct, p_out)
    found = only(central(waves, "--methods", "Z6,AC2", "-o", tmp_path / "out.csv"))
    assert found["ejection_time_s"] == approx(0.3)
    assert found["outflow_pressure_mmhg"] == approx(p_out, abs=0.02)
    assert found["total_resistance_mmhg_s_ml"] == approx(rt, rel=0.002)  # the means count the end sample twice
    assert found["impedance_mmhg_s_ml"] == approx(z0, rel=0.05)  # the search moves by 1 % and stops early
    assert found["total_compliance_ml_mmhg"] == approx(ct, rel=0.005)

    written = pd.read_csv(tmp_path / "out.csv")
    assert list(written) == ["time_s", CENTRAL]
    assert written.time_s.values == approx(waves.time_s.values)
    exact = windkessel(*(found[key] for key in ["impedance_mmhg_s_ml", "total_resistance_mmhg_s_ml",
                                                "total_compliance_ml_mmhg", "outflow_pressure_mmhg"]))
    assert written[CENTRAL].values == approx(exact[CAROTID].values, abs=0.005)  # trapezoid sums at 500 Hz


# AC1 takes the lowest pressure for the last, AC6 stops within 1 % of it, and AC9 moves by 1 %.
@pytest.mark.parametrize("method, tolerance", [("AC1", 0.03), ("AC3", 0.005), ("AC4", 0.005), ("AC5", 0.005),
                                               ("AC6", 0.08), ("AC7", 0.005), ("AC9", 0.02)])
def test_compliance_methods_are_right_for_a_two_element_windkessel(central, method, tolerance):
    waves = windkessel(z0=0)
    found = only(central(waves, "--methods", f"OP2,{method}", model="2wk"))
    assert found["impedance_mmhg_s_ml"] == 0
    assert found["total_compliance_ml_mmhg"] == approx(1.5, rel=tolerance)


def test_harmonic_impedance_is_that_of_the_windkessel(central):
    omega = 2 * np.pi * np.arange(6, 9) / 0.8
    exact = np.abs(0.05 + 0.85 / (1 + 1j * omega * 0.85 * 1.5)).mean()
    assert only(central(windkessel(), "--methods", "z1:6-8"))["impedance_mmhg_s_ml"] == approx(exact, rel=0.01)


@pytest.mark.parametrize("method", ["Z2", "Z2:I", "Z2:II", "Z2:III", "Z2:IV"])
def test_a_straight_loop_has_its_slope_as_impedance(central, method):
    waves = windkessel()
    waves[CAROTID] = 70 + 0.1 * waves[FLOW]
    assert only(central(waves, "--methods", f"{method},OP3,AC8"))["impedance_mmhg_s_ml"] == approx(0.1)


@pytest.mark.parametrize("method", ["PV1", "PV2", "PV3", "PV4"])
def test_transit_methods_find_a_delay_between_samples(central, method):
    waves = windkessel()
    waves["descending_flow_ml_s"] = 0.7 * delayed(waves[FLOW], 20.4)
    waves["femoral_pressure_mmhg"] = 1.2 * delayed(waves[CAROTID], 20.4) - 20
    found = only(central(waves, "--methods", f"{method},Z5", "--path-length-m", 0.25, "--root-radius-mm", 15))
    assert found["wave_speed_m_s"] == approx(0.25 / 0.0408, rel=0.01)
    assert found["impedance_mmhg_s_ml"] == approx(1060 * found["wave_speed_m_s"] / (np.pi * 0.015**2) / 133.33e6)


def test_sum_of_squares_agrees_with_scipys_derivative(central):
    waves = windkessel()
    pressure, flow = (np.sum(savgol_filter(waves[name], 11, 5, deriv=1)[5:-5] ** 2) for name in (CAROTID, FLOW))
    found = only(central(waves, "--methods", "PV5,Z5", "--root-radius-mm", 15))
    assert found["wave_speed_m_s"] == approx(np.pi * 0.015**2 / 1060 * np.sqrt(pressure / flow) * 133.33e6)


def test_a_cuff_stands_in_for_the_pressure_wave(central):
    waves = windkessel()
    result = central(waves.drop(columns=CAROTID), "--cuff", "120/80")
    assert result["scenario"] == "cuff"
    assert only(result) == approx({
        "ejection_time_s": 0.3, "outflow_pressure_mmhg": 40, "total_resistance_mmhg_s_ml": 56 / waves[FLOW].mean(),
        "wave_speed_m_s": None, "impedance_mmhg_s_ml": 16 / 400, "total_compliance_ml_mmhg": 240 / np.pi / 40}, 1e-3)
    assert only(central(waves, "--cuff", "120/80")) == only(result)
    assert only(central(waves.drop(columns=CAROTID).assign(cuff_sbp_mmhg=120, cuff_dbp_mmhg=80))) == only(result)


def test_the_text_gives_units_errors_and_the_notice(pulsemill, tmp_path):
    waves = windkessel()
    waves.assign(**{CENTRAL: waves[CAROTID] - 2}).to_csv(tmp_path / "waves.csv", index=False)
    done = pulsemill("central", tmp_path / "waves.csv", "--model", "3wk", "--methods", "Z6,AC2")
    text = " ".join(done.stdout.split())
    assert "outflow pressure 30 mmHg OP1" in text and "not for diagnosis" in text
    assert float(text.split("RMSE")[1].split()[0]) == approx(2, abs=0.3)


def test_other_units_give_the_same_result(central):
    waves = windkessel()
    other = pd.DataFrame({"Time (ms)": 1000 * waves.time_s + 5000, "Aortic flow [L/min]": 0.06 * waves[FLOW],
                          "carotid_pressure_kPa": 0.13333 * waves[CAROTID]})
    assert only(central(other), "central") == approx(only(central(waves), "central"), abs=1e-3)


def test_uneven_samples_are_put_on_even_ones(central):
    waves = windkessel(samples=1600)
    rows = np.r_[0:800:4, 800:1601:5]
    assert only(central(waves.iloc[rows], "--methods", "Z4"), "central") == approx(
        only(central(waves, "--methods", "Z4"), "central"), abs=0.3)


@pytest.mark.parametrize("pressure_delay, tolerance", [(50, 1e-3), (150, 3)])  # on its own, its foot is 3 samples late
def test_beats_that_start_before_their_feet_keep_their_clock(central, tmp_path, pressure_delay, tolerance):
    waves = windkessel()
    late = waves.assign(**{FLOW: delayed(waves[FLOW], 50), CAROTID: delayed(waves[CAROTID], pressure_delay)})
    assert central(waves, "--methods", "Z6", "-o", tmp_path / "early.csv")["log"] == ""
    assert "taken from 0.1 s after" in central(late, "--methods", "Z6", "-o", tmp_path / "late.csv")["log"]
    early, late = (pd.read_csv(tmp_path / name)[CENTRAL].values for name in ("early.csv", "late.csv"))
    assert late == approx(delayed(early, 50), abs=tolerance)


def test_the_aorta_takes_its_wave_speed_and_flow_share_from_the_descending_flow(central, geometry, tmp_path):
    waves = windkessel(period=0.8037)  # not a whole number of the solver's samples
    waves["descending_flow_ml_s"] = 0.7 * delayed(waves[FLOW], 12)
    result = central(waves, "--geometry", geometry, "-o", tmp_path / "out.csv", model="aorta")
    assert only(result)["wave_speed_m_s"] == approx(0.171 / waves.time_s[12], rel=1e-6)
    assert only(result, "central")["mbp_mmhg"] == approx(waves[CAROTID].mean(), abs=0.5)  # the vessels add little
    pressure = pd.read_csv(tmp_path / "out.csv")[CENTRAL].values
    assert pressure[-1] == approx(pressure[0], abs=0.05)

    table = pd.read_csv(geometry, comment="#").assign(segment=range(1, 8))
    table.loc[3, "mean_flow_ml_s"] = waves.descending_flow_ml_s.mean()
    table["diameter_in_cm"] = table.pop("radius_in_mm") / 5
    table[::-1].to_csv(tmp_path / "other.csv", index=False)
    other = central(waves.drop(columns="descending_flow_ml_s"), "--geometry", tmp_path / "other.csv",
                    "--wave-speed-m-s", only(result)["wave_speed_m_s"], model="aorta")
    assert only(other, "central") == approx(only(result, "central"), abs=0.01)


def changed(column, change):
    return lambda waves: waves.assign(**{column: change(waves[column])})


@pytest.mark.parametrize("spoil, options, cause", [
    (changed(FLOW, lambda q: -q), [], "negative mean"),
    (changed(FLOW, lambda q: q * 60), [], "the mean flow is 57"),
    (changed(FLOW, lambda q: q * 0 + 90), [], "never falls"),
    (changed("time_s", lambda t: t * 1000), [], "the period is 800 s"),
    (changed(CAROTID, lambda p: p / 7.5), [], "check the unit"),
    (changed(CAROTID, lambda p: p * 0 + 90), [], "the pulse pressure is 0 mmHg"),
    (changed(CAROTID, lambda p: p.mask(p.index == 100)), [],
     "line 102: column 'carotid_pressure_mmhg': there is a gap"),
    (lambda w: w.drop(range(100, 110)), [], "gap from 0.198 s to 0.22 s"),
    (lambda w: w[:170], [], "one whole beat"),
    (lambda w: w[::50], [], "9 samples"),
    (lambda w: pd.concat([w, w]), [], "time must rise"),
    (lambda w: pd.concat([w, w[1:].assign(time_s=w.time_s + 0.8)]), [], "2 ejections"),
    (lambda w: w.rename(columns={FLOW: "aortic_flow"}), [], "names no known unit"),
    (lambda w: w.drop(columns=CAROTID), [], "give --cuff"),
    (changed(CAROTID, lambda p: p.mask((p.index > 200) & (p.index < 380), p.index / 4)), ["--methods", "AC4"],
     "AC4 gives an unphysical total compliance"),
    (None, ["--cuff", "80/120"], "is below the diastolic"),
    (None, ["--cuff", "120"], "expected SBP/DBP"),
    (None, ["--cuff", "16/10.7"], "check the unit"),
    (None, ["--cuff", "120/80", "--methods", "AC9"], "AC9 needs a peripheral pressure wave"),
    (None, ["--methods", "AC10"], "no method 'AC10'"),
    (None, ["--methods", "Z1,Z2"], "choose one"),
    (None, ["--methods", "Z5"], "PV1 needs the column"),
    (None, ["--methods", "Z5", "--wave-speed-m-s", "600"], "expected 1 to 50"),
    (None, ["--methods", "Z5", "--wave-speed-m-s", "9", "--root-radius-mm", "2"], "less than the total resistance"),
])
def test_bad_input_is_named_and_nothing_is_written(central, tmp_path, spoil, options, cause):
    waves = spoil(windkessel()) if spoil else windkessel()
    assert cause in central(waves, *options, "-o", tmp_path / "out.csv", status=2)["log"]
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize("spoil, cause", [
    (lambda table: table.drop(5), "the left carotid, is missing"),
    (lambda table: pd.concat([table, table[:1]]), "given twice"),
    (lambda table: table.rename(columns={"radius_in_mm": "radius_in_m"}), "check the unit"),
    (lambda table: table.replace("brachiocephalic", "brachiocefalic"), "did you mean 'brachiocephalic'"),
])
def test_bad_geometry_is_named(central, geometry, tmp_path, spoil, cause):
    spoil(pd.read_csv(geometry, comment="#")).to_csv(tmp_path / "geometry.csv", index=False)
    assert cause in central(windkessel(), "--geometry", tmp_path / "geometry.csv", "--wave-speed-m-s", 6,
                            model="aorta", status=2)["log"]


def test_the_example_is_estimated_within_the_papers_error(central, geometry):
    result = central(geometry.with_name("waves.csv"), "--geometry", geometry, model="aorta")
    assert only(result, "error")["rmse_mmhg"] < 2


def test_one_bad_recording_fails_alone(central, geometry, tmp_path):
    good = windkessel()
    waves = pd.concat([good.assign(subject="=1+1"), good.assign(subject="b", **{FLOW: -good[FLOW]}),
                       good.assign(subject="c, d"), good.assign(subject="no geometry")])
    table = pd.read_csv(geometry, comment="#")
    pd.concat([table.assign(subject=name) for name in ("c, d", "b", "=1+1")]).to_csv(tmp_path / "g.csv", index=False)
    result = central(waves, "--geometry", tmp_path / "g.csv", "--wave-speed-m-s", 6, "-o", tmp_path / "out.csv",
                     model="aorta", status=3)
    first, second, third, fourth = result["recordings"]
    assert "negative mean" in second["failure"] and "subject 'b'" in result["log"]
    assert "no rows for subject 'no geometry'" in fourth["failure"]
    assert first["central"] == third["central"]
    assert list(pd.read_csv(tmp_path / "out.csv").subject.unique()) == ["'=1+1", "c, d"]


def test_the_input_is_never_replaced(central, program, tmp_path):
    central(windkessel(), "-o", tmp_path / "waves.csv", status=2)
    with open(tmp_path / "waves.csv", "a") as waves:
        done = subprocess.run([program, "central", waves.name, "--model", "3wk", "-o", "/dev/stdout"], stdout=waves)
    assert done.returncode == 2
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "waves.csv"), windkessel())


def test_warnings_are_kept_when_every_recording_fails(central, tmp_path):
    waves = windkessel().assign(**{FLOW: lambda table: -table[FLOW]})
    (tmp_path / "old.csv").write_bytes(b"# caf\xe9\n" + waves.to_csv(index=False).encode())
    assert "Windows-1252" in central(tmp_path / "old.csv", status=2)["log"]
