"""A ventricle, strain-stiffening walls and autoregulation in whole subjects.

Expected figures are those of an independent trial of the same methods, in the average 65-year-old.
"""
import re

import numpy as np
import pytest
from support.models import CONFIG, write_model

import pulsemill as pm

HEART = {"heart.model": "elastance"}
WALLS = {"network.collapse_pressure_mmhg": -10}
OUTRIGHT = ("heart: {model: elastance, max_elastance_mmhg_ml: 2.5, min_elastance_mmhg_ml: 0.07, "
            "contraction_time_ms: 360, heart_rate_bpm: 75}\n")


def person(settings=None, **modifiers):
    return pm.Model(set=(settings or {}) | {"modifiers": modifiers})(age=65)


def heart(**keys):
    return {"kind": "scale_heart", **keys}


def beds(factor):
    return {"kind": "scale_beds", "beds": "all", "resistance_factor": factor}


def stenosis(segment, percent, length=10):
    return {"kind": "stenosis", "segment": segment, "area_severity_percent": percent, "length_mm": length}


def figures(data, *names):
    return [float(data[name]) for name in names]


@pytest.mark.parametrize("subjects", [range(1, 4375, 23), pytest.param(None, marks=pytest.mark.slow)])
def test_the_fit_gives_each_subject_its_stroke_volume_and_ejection_time(subjects):
    data = pm.simulate("pwdb", subjects, set=HEART | {"output.signals": []})
    assert (data.status == 1).all() and (data.method == 1).all()
    assert abs(data.CO * 1000 / (data.input_stroke_volume * data.input_heart_rate) - 1).max() < 0.005
    assert abs(data.LVET - data.input_ejection_time).max() < 1 and abs(data.EF - 62.5).max() < 2


def test_the_control_and_its_stored_loop():
    data = person(HEART)
    assert figures(data, "SV", "EDV", "EF", "SBP_a", "DBP_a", "contraction_time") == pytest.approx(
        [56.2, 90.7, 63, 113.9, 74.7, 357], abs=0.1)
    assert figures(data, "max_elastance", "min_elastance") == pytest.approx([3.450, 0.1005], rel=0.005)
    pressure, volume = data.ventricle_pressure.values, data.ventricle_volume.values
    assert [volume.max(), volume.min(), pressure.max()] == pytest.approx(
        figures(data, "EDV", "ESV", "ventricle_peak_pressure"), abs=0.02)
    opens = np.interp(data.valve_opening_time / 1000, data["sample"], pressure)
    assert opens == pytest.approx(float(data.DBP_a), abs=0.3)
    assert float(data.onset[0]) == pytest.approx(float(data.valve_opening_time) / 1000, abs=0.004)


def test_the_ventricle_feels_its_load():
    loaded = person(HEART, beds=beds(1.35))
    assert float(loaded.SV) == pytest.approx(51.8, abs=0.1)
    assert float(loaded.MBP_a - person(HEART).MBP_a) == pytest.approx(14.7, abs=0.15)
    assert float(person(beds=beds(1.35)).MBP_a - person().MBP_a) == pytest.approx(21.3, abs=0.15)
    narrowed = pm.Model("cohorts/coarctation", set=HEART)(age=65, severity=95)
    assert figures(narrowed, "SV", "stenosis_1_systolic_drop") == pytest.approx([52.3, 27], rel=0.03)


def test_a_narrow_valve():
    model = pm.Model(set=HEART)
    for area, gradient, jet, peak in (1.5, 9, 2.1, 89), (1, 17, 2.8, 102), (0.75, 26, 3.4, 112), (0.6, 36, 3.8, 124):
        data = model(age=65, valve_area_cm2=area)
        assert float(data.valve_gradient) == pytest.approx(gradient, abs=0.6)
        assert float(data.valve_peak_velocity) == pytest.approx(jet, abs=0.06)
        print(figures(data, "valve_gradient", "valve_peak_velocity", "PFT", "SV"))
        assert abs(data.PFT - peak) <= 5  # ours counts whole samples, from the foot of the pressure
    adapted = pm.Model("cohorts/aortic-stenosis")
    for area, gradient, jet in (1, 25, 3.3), (0.82, 37, 3.9), (0.75, 43, 4.2):
        data = adapted(age=65, stroke_volume_ml=70, valve_area=area, adapted=1)
        print(figures(data, "SV", "valve_gradient", "valve_peak_velocity"))
        assert float(data.SV) == pytest.approx(70, abs=0.4)
        assert figures(data, "valve_gradient", "valve_peak_velocity") == pytest.approx([gradient, jet], rel=0.04)


def test_a_leaking_valve():
    data = pm.Model("cohorts/aortic-regurgitation")(age=65, severity=0.3)
    assert figures(data, "RFV", "EDV", "SBP_a", "DBP_a") == pytest.approx([54, 179, 125, 41], abs=1)
    assert float(data.RFV / (data.RFV + data.SV)) == pytest.approx(0.54, abs=0.01)


def test_failure():
    model = pm.Model("cohorts/reduced-ejection-fraction")
    data = model(age=65, severity=1)
    assert figures(data, "EF", "EDV", "SV", "SBP_a", "DBP_a") == pytest.approx([29.5, 148, 42.8, 108, 78], abs=0.6)
    assert float(data.LVET / model(age=65).LVET) == pytest.approx(0.90, abs=0.01)
    model = pm.Model("cohorts/preserved-ejection-fraction")
    stiff, control = model(age=65, severity=1), model(age=65)
    print(figures(stiff, "EF", "EDV", "SV", "SBP_a", "DBP_a"))
    assert stiff.EF > 50 and stiff.EDV < control.EDV and stiff.PP_a > control.PP_a + 5
    assert stiff.ventricle_pressure[0] > 15 > 10 > control.ventricle_pressure[0]


@pytest.mark.parametrize("collapse, slopes", [
    (None, [0.04, 0.03, 0.02]), (-10, [0.31, 0.41, 0.60]), (10, [0.40, 0.52, 0.86]), (30, [0.57, 0.74, 1.17])])
def test_wave_speed_rises_with_diastolic_pressure(collapse, slopes):
    settings = {"modifiers.beds": beds("resistance"), "design.axes.resistance": [0.7, 0.85, 1, 1.15, 1.3, 1.5],
                "network.wall_coupling": "stated"}
    for age, expected in zip((25, 50, 75), slopes):
        data = pm.simulate(set=settings | ({"network.collapse_pressure_mmhg": collapse} if collapse else {}), age=age)
        slope = 10 * np.polyfit(data.DBP_a, data.PWV_cf, 1)[0]
        print(collapse, age, slope)
        assert slope == pytest.approx(expected, abs=0.015, rel=0.15 if age == 75 else 0.02)


def test_the_wall_law_is_one_law_by_key_column_or_modifier(tmp_path):
    expected = person(WALLS).pressure
    modifier = {"kind": "scale_segments", "segments": "all", "collapse_pressure_mmhg": -10}
    assert person(walls=modifier).pressure.equals(expected)
    assert person({"network.wall_exponent": 1}).pressure.equals(person().pressure)
    assert not person().pressure.equals(expected)
    tube = ("name,from_node,to_node,length_m,radius_m,wave_speed_m_s,r1_pa_s_m3,r2_pa_s_m3,compliance_m3_pa,%s\n"
            "tube,1,2,0.2,0.012,6,1.4e7,1.1e8,1e-8,%s\n")
    by_pressure, by_exponent = (pm.Model(write_model(tmp_path, tube % column))()
                                for column in [("collapse_pressure_mmhg", -10), ("wall_exponent", 6.7343)])
    assert abs(by_pressure.pressure - by_exponent.pressure).max() < 1e-3


def test_a_higher_resistance_delays_the_pulse_although_it_travels_faster():
    model = pm.Model("cohorts/pressure-sweep")
    low, high = model(age=50, resistance=0.7), model(age=50, resistance=1.5)
    strong = model(age=50, resistance=0.7, contractility=2)
    tens = float(high.DBP_a - low.DBP_a) / 10
    transit = [float(1000 * (x.distance[4] - x.distance[1]) / x.PWV_cr) for x in (low, high)]
    print(tens, (transit[0] - transit[1]) / tens, float(high.valve_opening_time - low.valve_opening_time) / tens)
    assert (transit[0] - transit[1]) / tens == pytest.approx(4.0, abs=0.5)
    assert 6 < (high.valve_opening_time - low.valve_opening_time) / tens < 8
    assert high.onset[4] > low.onset[4] > strong.onset[4] and strong.DBP_a > low.DBP_a


POOR_COLLATERALS = {"kind": "scale_segments", "segments": [60, 61, 75], "radius_factor": 0.3}


@pytest.mark.parametrize("change, site, bed, unregulated, regulated", [
    ({"a": {"kind": "scale_inflow", "stroke_volume_factor": 0.7}}, 72, "brain", 70, 99.6),
    ({"a": {"kind": "scale_inflow", "stroke_volume_factor": 1.6}}, 72, "brain", 160, 100.3),
    ({"a": stenosis(16, 95), "b": POOR_COLLATERALS}, 72, "brain", 76.6, 99.1),
    ({"a": stenosis("left renal", 90)}, "left renal", "left_kidney", 75.4, 99.2),
    ({"a": stenosis("left renal", 95)}, "left renal", "left_kidney", 50.4, 60.3)])
def test_beds_defend_their_flow_within_limits(change, site, bed, unregulated, regulated):
    settings = {"output.sites": [{"name": "here", "segment": site, "position": 1}]}
    regulation = {"kind": "regulate_beds", "beds": bed}
    control = person(settings)
    assert person(settings, r=regulation).pressure.equals(control.pressure)
    found = [100 * person(settings, **change, **more).Qmean.item() / control.Qmean.item()
             for more in ({}, {"r": regulation})]
    print(found)
    assert found == pytest.approx([unregulated, regulated], abs=1)


def test_beds_regulate_against_a_ventricle():
    regulation = {"kind": "regulate_beds", "beds": "brain"}
    control, weak = person(HEART), heart(contractility_factor=0.55)
    assert abs(person(HEART, r=regulation).pressure - control.pressure).max() < 0.01
    flows = [float((person(HEART, h=weak, **more).Qmean / control.Qmean).sel(site="SupMidCerebral"))
             for more in ({}, {"r": regulation}, {"r": regulation | {"gain": 0.5}})]
    assert flows[0] + 0.05 < flows[2] < 0.93 and flows[1] == pytest.approx(1, abs=0.015)


def test_a_ventricle_given_outright_or_fitted_to_a_users_inflow(tmp_path):
    config = CONFIG.replace("inflow:\n  table: inflow.csv\n", "")
    model = pm.Model(write_model(tmp_path, config=config + OUTRIGHT), set={"network.wall_viscosity_kg_s": 1})
    data, fast = model(), model(heart_rate_bpm=100)
    assert figures(data, "HR", "max_elastance", "contraction_time") == pytest.approx([75, 2.5, 360])
    assert 50 < fast.SV < data.SV < 90 and np.isnan(data.input_stroke_volume)
    assert float(data.ventricle_pressure[0] / data.ventricle_volume[0]) == pytest.approx(0.07, rel=1e-3)
    with pytest.raises(ValueError, match="this inlet has none"):
        model(stroke_volume_ml=70)
    fitted = pm.Model(write_model(tmp_path), set=HEART | {"network.wall_viscosity_kg_s": 1})()
    assert figures(fitted, "SV", "LVET") == pytest.approx([72, 300], rel=0.005)


@pytest.mark.long
def test_a_recording_with_all_three_by_sweeps_and_by_time_steps():
    settings = HEART | WALLS | {"recording.beats": [{"period_factor": factor} for factor in (1, 0.6, 1.3, 1)]}
    modifiers = {"h": heart(valve_area_cm2=1.2), "r": {"kind": "regulate_beds", "beds": "brain"}}
    swept, stepped = (person(settings | method, **modifiers) for method in ({}, {"solver.method": "time_steps"}))
    assert (int(swept.method), int(stepped.method)) == (1, 3)
    for name, limit in ("pressure", 0.15), ("ventricle_pressure", 0.15), ("ventricle_volume", 0.1):
        print(name, float(abs(swept[name] - stepped[name]).max()))
        assert abs(swept[name] - stepped[name]).max() < limit
    pulses = (swept.beat_SBP - swept.beat_DBP).sel(site="AorticRoot").values
    assert pulses[2] < 0.85 * pulses[0] < 0.85 * pulses[3]  # by filling alone: weak when early, strong after the pause
    assert float(swept.EF) == float(person(HEART | WALLS, **modifiers).EF)


@pytest.mark.parametrize("settings, message", [
    ({"heart.max_elastance_mmhg_ml": 2}, "heart.model"), ({"design.axes.valve_area_cm2": 1}, "set heart.model"),
    ({"modifiers.h": heart(contractility_factor=0.5)}, "needs a ventricle"),
    (HEART | {"heart.max_elastance_mmhg_ml": 2}, "min_elastance"),
    (HEART | {"heart.heart_rate_bpm": 60}, "design.axes"),
    (HEART | {"design.axes.contractility_factor": [1, -1]}, "contractility_factor.*above 0"),
    (HEART | {"heart.aortic_valve.open_area": 1}, "open_area_cm2"), (WALLS | {"network.wall_exponent": 3}, "keep one"),
    ({"modifiers.r": {"kind": "regulate_beds", "beds": "brain", "gain": 3}}, "gain from 0 to 1")])
def test_bad_input_is_refused(settings, message):
    with pytest.raises(ValueError, match=message):
        pm.simulate(set=settings)


@pytest.mark.parametrize("axes", [{"contractility_factor": 0.02}, {"contractility_factor": 0.05},
                                  {"valve_area_cm2": 1e-4}])
def test_a_valve_that_never_opens_fails_its_subject(axes):
    with pytest.raises(pm.SubjectFailure, match="never opens"):
        pm.Model(set=HEART)(**axes)


def test_values_do_not_depend_on_the_subject_before(database):
    run = ["cohorts/aortic-stenosis", "--set", "modifiers.r={kind: regulate_beds, beds: brain}"]
    many, one = (pm.open(database(*run, "--subjects", subjects)) for subjects in ("1-12", "9"))
    assert many.row_checksum.sel(subject=9) == one.row_checksum.item()


def test_the_manuals_examples_run_without_a_warning(root, tmp_path, recwarn):
    examples = re.findall(r"```yaml\n(.*?)```", (root / "docs/guides/heart-and-walls.md").read_text(), re.DOTALL)
    for example in examples:
        (tmp_path / "example.yaml").write_text(example)
        assert pm.simulate(tmp_path / "example.yaml", 1 if "inlets" in example else 2).status == 1
    assert len(examples) == 3 and [str(warning.message) for warning in recwarn] == []


def spread(low, high):
    return {"distribution": "uniform", "min": low, "max": high}


def failures_of_a_sample(count, filling, preload, highest_collapse):
    axes = {"contractility_factor": spread(0.3, 2), "stiffness": spread(0.5, 2), "preload": preload,
            "contraction_time_factor": spread(0.85, 1.15), "valve_area_cm2": spread(0.6, 4),
            "leak_area_cm2": [0, 0.01, 0.1, 0.3], "ejection_fraction_percent": spread(52, 72),
            "collapse": spread(-30, highest_collapse), "resistance": spread(0.7, 1.5), "gain": spread(0, 1)}
    modifiers = {"filling": {"kind": "scale_heart", "ventricle_stiffness_factor": "stiffness",
                             "filling_pressure_factor": filling},
                 "walls": {"kind": "scale_segments", "segments": "all", "collapse_pressure_mmhg": "collapse"},
                 "beds": beds("resistance"),
                 "r": {"kind": "regulate_beds", "beds": ["brain", "left_kidney", "right_kidney"], "gain": "gain"}}
    settings = HEART | {"design.subjects": count, "modifiers": modifiers, "output.signals": []}
    data = pm.simulate("parts/cohort", set=settings, **axes)
    reasons = list(data.failure_reason.values[data.status != 1])
    print("methods", np.unique(data.method, return_counts=True), "rough", int((data.roughness > 0.25).sum()),
          "SBP_a", float(data.SBP_a.min()), float(data.SBP_a.max()), *reasons, sep="\n")
    return reasons


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("count", [24, pytest.param(5000, marks=pytest.mark.slow)])
def test_hardly_a_subject_fails_across_all_the_new_parameters(count):
    assert len(failures_of_a_sample(count, "stiffness * preload", spread(0.8, 1.6), -5)) <= count // 1000


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
def test_at_their_extremes_what_fails_is_a_body_that_cannot_work():
    reasons = failures_of_a_sample(5000, "preload", spread(0.7, 2.5), 10)
    assert sum(not any(cause in reason for cause in ("never opens", "collapses")) for reason in reasons) <= 5
