"""Beds and a heart that change during a multi-beat simulation; ectopic beats; and strips that start at any phase."""
import numpy as np
import pytest

import pulsemill as pm
from support.cases import in_brief
from support.models import write_model

STEPS = {"solver.method": "time_steps"}
TREE = """\
name,parent,length_mm,radius_mm,wave_speed_m_s,r1_mmhg_s_ml,r2_mmhg_s_ml,compliance_ml_mmhg
root,,200,13,6,,,
arm,root,400,5,8,0.6,3,0.25
leg,root,500,8,8,0.25,1.3,0.6
"""
RAMP = {"time_s": [2, 8], "value": [0, 1]}


def body(effort, heart="stroke_volume_factor"):
    pump = {"kind": "scale_inflow" if heart == "stroke_volume_factor" else "scale_heart", heart: f"1 + 0.25 * {effort}"}
    return {"modifiers.pump": pump,
            "modifiers.rate": {"kind": "scale_inflow", "heart_rate_factor": f"1 + 0.6 * {effort}",
                               "ejection_time_factor": f"1 - 0.2 * {effort}"},
            "modifiers.leg": {"kind": "scale_beds", "beds": "leg", "total_conductance_factor": f"1 + 0.8 * {effort}"}}


@pytest.fixture
def tree(tmp_path):
    path = write_model(tmp_path, TREE)
    return lambda settings, **axes: pm.Model(path, set={"output.signals": ["pressure", "flow", "ppg"],
                                                        "network.wall_viscosity_kg_s": 0.6} | settings)(**axes)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("settings", [{}, STEPS], ids=str)
@pytest.mark.parametrize("factor", [2, 0.25])
def test_a_windkessel_relaxes_after_a_step_with_its_new_time_constant(tmp_path, settings, factor):
    network = ("parent,length_mm,radius_mm,wave_speed_m_s,r1_mmhg_s_ml,r2_mmhg_s_ml,compliance_ml_mmhg\n"
               "0,5,15,40,0,1,0.8\n")
    data = pm.Model(write_model(tmp_path, network, "time_s,flow_ml_s\n0,80\n1,80\n"), set=settings | {
        "recording": {"duration_s": 25, "changes": {"drug": {"time_s": [3, 3], "value": [1, factor]}}},
        "modifiers.bed": {"kind": "scale_beds", "beds": "all", "resistance_factor": "drug"}})().isel(site=-1)
    exact = 80 * (factor + (1 - factor) * np.exp(-np.maximum(data["sample"] - 3, 0) / (0.8 * factor)))
    assert abs(data.pressure - exact).where(abs(data["sample"] - 3) > 0.05).max() < 0.3
    assert abs(data.pressure - exact).mean() < 0.03
    assert (data.method == 3) == bool(settings)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("heart", ["stroke_volume_factor", "contractility_factor"])
def test_a_ramp_that_is_held_ends_at_the_repeating_beat_by_both_solvers(tree, heart):
    ventricle = {"heart.model": "elastance"} if heart == "contractility_factor" else {}
    ramp = body("effort", heart) | ventricle | {"recording": {"duration_s": 16, "changes": {"effort": RAMP}}}
    swept, stepped, held = tree(ramp), tree(ramp | STEPS), tree(body(1, heart) | ventricle)
    assert swept.method < 3 and abs(swept.pressure - stepped.pressure).max() < 0.2
    last = swept.dropna("beat", subset=["beat_SBP"]).isel(beat=-2)
    np.testing.assert_allclose([last.beat_SBP, last.beat_DBP], [held.SBP, held.DBP], atol=0.3)
    np.testing.assert_allclose(last.beat_PAT, held.PAT, atol=3)
    assert abs(last.beat_SBP - swept.beat_SBP[:, 0]).min() > 5


def test_the_numbers_may_be_design_factors_and_a_table_gives_the_same(tree, tmp_path):
    (tmp_path / "ramp.csv").write_text("Time (ms);Effort\n2000;0\n5000;0,5\n")
    by_table = tree(body("effort") | {"recording": {"duration_s": 7,
                                                    "changes": {"effort": {"table": str(tmp_path / "ramp.csv")}}}})
    by_axes = tree(body("effort") | {"design.axes": {"peak": 1, "rise": 1}, "recording": {
        "duration_s": 7, "changes": {"effort": {"time_s": [2, "2 + rise"], "value": [0, "peak"]}}}}, peak=0.5, rise=3)
    np.testing.assert_array_equal(by_table.pressure, by_axes.pressure)


def test_a_change_that_stays_at_rest_changes_no_bit(tree):
    still = {"duration_s": 4, "changes": {"effort": {"time_s": [1, 2], "value": [0, 0]}}}
    np.testing.assert_array_equal(tree(body("effort") | {"recording": still}).pressure,
                                  tree({"recording.duration_s": 4}).pressure)


def test_a_ppg_follows_the_pressure_without_drifting(tree):
    data = tree(body("effort") | {"recording": {"duration_s": 24, "changes": {"effort": RAMP}},
                                  "output.extra_sites": [{"name": "end", "segment": "leg", "position": 1}]})
    early, late = (data.ppg.sel(sample=slice(start, start + 5)).min("sample") for start in (14, 19))
    assert abs(late - early).max() < 0.01 and (data.ppg.sel(sample=slice(19, 24)).std("sample") > 0.03).all()


@pytest.mark.parametrize("settings, message", [
    (["modifiers.a={kind: scale_segments, segments: all, radius_factor: 1 + x}"],
     "'x' changes in time, and only these may"),
    (["modifiers.a.compliance_factor=1 + x"], "only these may: heart_rate_factor"),
    (["heart.model=elastance", "modifiers.b={kind: scale_inflow, stroke_volume_factor: 1 + x}"],
     "with a ventricle only these"),
    (["modifiers.b={kind: regulate_beds, beds: brain}"], "cannot follow recording.changes"),
    (["modifiers=null"], "no modifier reads it"),
    (["recording.duration_s=null", "recording.beats=3"], "this needs recording.duration_s"),
    (["recording.changes.x.time_s=[2, 1]"], "expected a time of 2 s or later, found 1"),
    (["recording.changes.x.value=[0]"], "expected one value for each time"),
    (["recording.changes.x.value=[0, -1]"], "expected a number above 0, found 0"),
    (["design.axes.x=[1, 2]"], "a design factor has this name too"),
    (["recording.start_phase=soon"], "expected random, or a share of a beat"),
    (["recording.start_phase=0.5", "recording.start=rest"], "this needs a periodic start"),
    (["recording.rhythm.ectopic={chance: 0.1, volume: [0.6, 0.3]}"], "[least, most]")], ids=in_brief)
def test_bad_input_is_named(refusal, settings, message):
    usual = ["recording={duration_s: 3, changes: {x: {time_s: [1, 2], value: [0, 1]}}}",
             "modifiers.a={kind: scale_beds, beds: all, resistance_factor: 1 + x}"]
    replaced = ["modifiers.a=null"] if settings[0].startswith("modifiers.a=") else []
    assert message in refusal("healthy", *usual, *replaced, *settings)


def test_ectopic_beats_come_early_and_small_and_the_pause_makes_up(tree):
    rhythm = {"seed": 2, "ectopic": {"chance": 0.25}}
    data = tree({"recording": {"duration_s": 120, "rhythm": rhythm}, "output.signals": ["flow"]}).isel(site=0)
    data = data.dropna("beat", subset=["beat_start"])
    starts, kinds = data.beat_start.values / float(data.period), data.beat_kind.values
    ectopic = np.flatnonzero(kinds[:-1] == 1)
    assert len(ectopic) / (len(kinds) - len(ectopic)) == pytest.approx(0.25,
                                                                       abs=0.1) and (kinds[ectopic + 1] == 2).all()
    np.testing.assert_allclose(starts[kinds != 1], np.flatnonzero(kinds != 1), atol=1e-9)
    coupling = starts[ectopic] - starts[ectopic - 1]
    peaks = np.array([data.flow.sel(sample=slice(start, start + 0.3)).max() for start in data.beat_start.values[:-1]])
    assert 0.6 < coupling.min() < 0.63 and 0.72 < coupling.max() < 0.75
    assert 0.25 < (peaks[ectopic] / peaks[0]).min() and (peaks[ectopic] / peaks[0]).max() < 0.65
    other = tree({"recording": {"duration_s": 20, "rhythm": rhythm | {"seed": 3}}})
    assert not np.array_equal(other.beat_kind[:20], kinds[:20])


@pytest.mark.parametrize("rate", [500, 125, 1000])
def test_a_strip_is_a_later_part_of_the_same_simulation(tree, rate):
    def strip(phase, duration, start):
        change = {"effort": {"time_s": [start, start + 2], "value": [0, 1]}}
        return tree(body("effort") | {"design.axes.heart_rate_bpm": 75, "output.sample_rate_hz": rate,
                                      "sensors.pressure.lag_s": 0.1,
                                      "recording": {"duration_s": duration, "start_phase": phase, "changes": change}})
    whole, part = strip(0, 5.4, 1.4), strip(0.5, 5, 1)
    for signal in "pressure", "pressure_sensor":
        np.testing.assert_allclose(part[signal][:, 20:], whole[signal][:, round(0.4 * rate) + 20:], atol=0.05)
    np.testing.assert_allclose(part.beat_start[:7], whole.beat_start[:7] - 0.4, atol=1e-9)
    np.testing.assert_allclose(part.beat_onset[:, 1:6], whole.beat_onset[:, 1:6] - 0.4, atol=1e-9)
    np.testing.assert_allclose(part.MBP, part.pressure.mean("sample"), atol=0.05)
    assert part.beat_SBP[:, 0].isnull().all()
    assert (part.ppg.min("sample") == 0).all() and (part.ppg.max("sample") == 1).all()


@pytest.mark.parametrize("phase", [0.15, 0.5])
def test_a_strips_indices_of_the_profile_are_those_of_its_signals(tree, phase):
    data = tree({"output.signals": ["centreline_velocity", "wall_shear_stress"],
                 "recording": {"duration_s": 2, "start_phase": phase, "rhythm": {"irregularity": 0.2}}})
    np.testing.assert_allclose(data.PSV, abs(data.centreline_velocity).max("sample"), rtol=1e-5)
    np.testing.assert_allclose(data.TAWSS, abs(data.wall_shear_stress).mean("sample"), rtol=1e-5)


def test_random_phases_are_even_and_each_individuals_own(tmp_path):
    design = {"kind": "random", "subjects": 40,
              "axes": {"heart_rate_factor": {"distribution": "uniform", "min": 0.9, "max": 1.1}}}
    data = pm.simulate(write_model(tmp_path, TREE),
                       set={"design": design, "recording": {"duration_s": 2, "start_phase": "random"}})
    phases = np.sort(-data.beat_start[:, 0] / data.period)
    assert abs(phases - np.arange(0.5,
                                  40) / 40).max() < 0.22 and (data.samples == 1000).all()  # Kolmogorov's bound at 5 %


@pytest.mark.filterwarnings("ignore")
def test_a_matched_bed_may_open_until_only_its_r1_is_left(tmp_path):
    network = ("parent,length_mm,radius_mm,wave_speed_m_s,resistance_mmhg_s_ml,compliance_ml_mmhg\n"
               "0,200,13,6,,\n1,300,8,7,1.2,0.9\n1,400,3,9,8,0.1\n")
    settings = {"network.wall_viscosity_kg_s": 0.6, "output.signals": ["pressure", "ppg"],
                "output.extra_sites": [{"name": "end", "segment": 3, "position": 1}],
                "modifiers.bed": {"kind": "scale_beds", "beds": 3, "resistance_factor": "1 - 0.8 * effort"},
                "recording": {"duration_s": 12, "changes": {"effort": RAMP}}}
    swept, stepped = (pm.Model(write_model(tmp_path, network), set=settings | more)() for more in ({}, STEPS))
    assert swept.beat_PAT.sel(site="end").isnull().all()
    assert swept.method < 3 and abs(swept.pressure - stepped.pressure).max() < 0.2
