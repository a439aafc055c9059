"""What must hold for any pair of options, through any front end. The body here is its own mirror image."""
import itertools

import numpy as np
import pandas as pd
import pytest
import scipy.io
import xarray as xr
import yaml

import pulsemill as pm


def wave(*points):
    return {"interpolation": "monotone", "table": [{"time_s": time, "flow_ml_s": flow} for time, flow in points]}


def side(name, node):
    return [{"name": f"{name} arm", "from_node": 2, "to_node": node, "length_mm": 200, "radius_mm": 7},
            {"name": f"{name} hand", "from_node": node, "to_node": node + 1, "length_mm": 150, "radius_mm": 6,
             "r1_mmhg_s_ml": 0.4, "r2_mmhg_s_ml": 1.9, "compliance_ml_mmhg": 0.5}]


BODY = {
    "blood": {"density_kg_m3": 1060, "viscosity_pa_s": 0.004},
    "network": {"reference_pressure_mmhg": 75, "wall_viscosity_kg_s": 1, "wave_speed_m_s": 6, "table": [
        {"name": "aorta", "from_node": 1, "to_node": 2, "length_mm": 300, "radius_mm": 14},
        *side("left", 3), *side("right", 5)]},
    "inflow": wave((0, 0), (0.09, 380), (0.28, 0), (0.3, -30), (0.32, 0), (0.8, 0)),
    "modifiers": {"heart": {"kind": "scale_inflow", "stroke_volume_factor": "effort", "heart_rate_factor": "pace"},
                  "beds": {"kind": "scale_beds", "beds": "all", "resistance_factor": "tone"}},
    "design": {"axes": {"effort": 1, "pace": 1, "tone": 1, "heart_rate_factor": 1, "stroke_volume_factor": 1,
                        "ejection_time_factor": 1}},
    "output": {"signals": ["pressure", "flow", "ppg"]}}
INPUTS = list(BODY["design"]["axes"])
GRAFT = wave((0, 3), (0.15, 9), (0.33, 2), (0.45, 4), (0.8, 3))
CORONARY = {"name": "coronary", "from_node": 2, "to_node": 9, "length_mm": 50, "radius_mm": 2,
            "coronary_ra_mmhg_s_ml": 10, "coronary_rm_mmhg_s_ml": 16, "coronary_rv_mmhg_s_ml": 5,
            "coronary_ca_ml_mmhg": 0.005, "coronary_cim_ml_mmhg": 0.04}
HEIGHTS = {1: 0, 2: 0.1, 3: 0.02, 4: -0.1, 5: 0.02, 6: -0.1, 9: 0.08}  # m
OPTIONS = {
    "ventricle": {"heart": {"model": "elastance"}},
    "stiffening": {"network": {"collapse_pressure_mmhg": 10}},
    "inlets": {"inlets": {"left": {"node": 3, **GRAFT}, "right": {"node": 5, **GRAFT},
                          "drain": {"node": 2, "flow_ml_s": -10}}},
    "regulation": {"modifiers": {"hands": {"kind": "regulate_beds", "beds": "all", "gain": 0.4}}},
    "lesions": {"modifiers": {
        "sac": {"kind": "aneurysm", "segment": "aorta", "length_mm": 80, "diameter_factor": 1.4},
        **{name: {"kind": "stenosis", "segment": f"{name} arm", "length_mm": 20, "area_severity_percent": 70}
           for name in ("left", "right")}}},
    "svonedsolver": {"blood": {"momentum_coefficient": 1.3}, "network": {"junctions": "static_pressure"}, "modifiers": {
        "olufsen": {"kind": "scale_segments", "segments": "aorta", "wall_exponent": -1}}},
    "coronary": {"network": {"table": [*BODY["network"]["table"], CORONARY]}, "myocardium": {"left": {"table": [
        {"time_s": time, "pressure_mmhg": pressure}
        for time, pressure in [(0, 10), (0.1, 90), (0.35, 10), (0.8, 10)]]}}},
    "posture": {"modifiers": {"upright": {"kind": "posture", "tilt_deg": 60}}},
    "derived": {"output": {"signals": ["pressure", "flow", "ppg", "wall_shear_stress", "backward_pressure"]}},
    "recording": {"recording": {"duration_s": 3.3, "rhythm": {"seed": 4, "irregularity": 0.06}}},
    "sensors": {"sensors": {"ppg": {"preset": "finger_clip", "seed": 1, "noise": 0.01, "wander": 0.1}}}}
PAIRS = list(itertools.combinations(OPTIONS, 2))


def merged(first, second):
    shared = {key: merged(first[key], value) for key, value in second.items() if isinstance(first.get(key), dict)}
    return first | second | shared


def write(folder, *parts):
    config = BODY
    for part in parts:
        config = merged(config, part)
    if "upright" in config["modifiers"]:
        nodes = [1, *(row["to_node"] for row in config["network"]["table"])]
        config = merged(config, {"network": {"positions": [
            {"node": node, "x_m": 0, "y_m": 0, "z_m": HEIGHTS[node]} for node in nodes]}})
    (folder / "body.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
    return folder / "body.yaml"


@pytest.fixture(params=PAIRS, ids="+".join)
def pair(request):
    return request.param


@pytest.fixture
def point(pair):
    return dict(zip(INPUTS, np.random.default_rng(PAIRS.index(pair)).uniform(0.85, 1.15, len(INPUTS)).tolist()))


@pytest.fixture
def config(pair, tmp_path):
    return write(tmp_path, *(OPTIONS[name] for name in pair))


def test_a_small_change_moves_the_result_little(config, point):
    model = pm.Model(config)
    for start in model.axes, point:  # at the config's own values, nothing is rescaled
        usual = model(**start)
        for name, factor in itertools.product(INPUTS, [0.999, 1.001]):
            moved = model(**start | {name: start[name] * factor})
            for index in "SBP", "DBP", "MBP", "Qmean", "CO", "peripheral_resistance":
                np.testing.assert_allclose(moved[index], usual[index], rtol=0.006, err_msg=f"{index} by {name}")
            assert abs(moved.LVET - usual.LVET) < 4.1
            assert abs(moved.onset_delay - usual.onset_delay).max() < 0.0041


def test_mirror_images_stay_equal(config, point):
    data = pm.Model(config)(**point)
    left, right = (data.sel(site=[f"{name} arm", f"{name} hand"]) for name in ("left", "right"))
    for signal in {"pressure", "flow", "ppg", "wall_shear_stress", "backward_pressure"} & set(data):
        np.testing.assert_allclose(left[signal], right[signal], atol=1e-4 * float(left[signal].max()), err_msg=signal)


@pytest.mark.long
def test_run_simulate_a_model_and_the_exports_agree(pulsemill, pair, point, tmp_path):
    config = write(tmp_path, *(OPTIONS[name] for name in pair), {"design": {"axes": point}})
    pulsemill("run", config, "-o", tmp_path / "run.h5")
    stored = xr.load_dataset(tmp_path / "run.h5", decode_timedelta=False)
    xr.testing.assert_equal(pm.simulate(config), stored)
    called = pm.Model(config)()
    xr.testing.assert_equal(called, stored.isel(subject=0, drop=True).drop_vars(["status", "row_checksum"]).isel(
        {axis: slice(size) for axis, size in called.sizes.items()}))

    for form in "csv", "mat":
        pulsemill("export", tmp_path / "run.h5", "--format", form, "-o", tmp_path)
    geometry = pd.read_csv(tmp_path / "geo" / "pwdb_geo_0001.csv", skipinitialspace=True)
    exported = scipy.io.loadmat(tmp_path / "pwdb_data.mat", simplify_cells=True)["data"]["config"]
    totals = [1 / sum(1 / outlet for outlet in outlets if outlet > 0)
              for outlets in (geometry.peripheral_r, exported["network"]["wk_r"])]
    assert [*totals, exported["pvr"], stored.input_peripheral_resistance.item()] == pytest.approx(
        4 * [stored.peripheral_resistance.item()], rel=1e-4)


@pytest.mark.parametrize("pair", [pair for pair in PAIRS if not {"ventricle", "regulation"} & set(pair)], ids="+".join)
def test_an_axis_and_a_modifier_agree_where_nothing_adapts(config):
    model = pm.Model(config)
    by_axes, by_modifier = model(stroke_volume_factor=1.2, heart_rate_factor=0.9), model(effort=1.2, pace=0.9)
    np.testing.assert_allclose(by_axes.pressure, by_modifier.pressure, atol=1e-3)


@pytest.mark.parametrize("pair", [pair for pair in PAIRS if "recording" not in pair], ids="+".join)
@pytest.mark.long
def test_a_fit_finds_the_subject_and_its_saved_model_repeats_it(pulsemill, pair, config, tmp_path):
    true = pm.Model(config)(tone=1.2, effort=0.9).sel(site="left hand")
    (tmp_path / "row.csv").write_text(f"left_hand_sbp_mmhg,left_hand_dbp_mmhg\n{float(true.SBP)},{float(true.DBP)}\n")
    pulsemill("fit", "row.csv", "--config", config, "-o", "fit.h5", "--save-config", "fitted.yaml", "--set",
              "design.axes={tone: null, effort: null}", "--set",
              "fit={unknowns: {tone: {log_sd: 0.5}, effort: {log_sd: 0.5}}, errors: {pressure_mmhg: 0.1}}",
              cwd=tmp_path)
    fitted = xr.load_dataset(tmp_path / "fit.h5", decode_timedelta=False).isel(subject=0)
    assert [float(fitted.tone), float(fitted.effort)] == pytest.approx([1.2, 0.9], rel=0.03)
    np.testing.assert_array_equal(pm.Model(tmp_path / "fitted.yaml")().SBP, fitted.SBP)


@pytest.mark.parametrize("pair", [pair for pair in PAIRS if not {"recording", "sensors"} & set(pair)], ids="+".join)
@pytest.mark.parametrize("method", ["sweeps", "time_steps"])
@pytest.mark.long
def test_a_regular_recording_is_the_repeating_beat(config, point, method):
    beat = pm.Model(config)(**point)
    settings = {"recording.beats": 3} | ({"solver.method": method} if method == "time_steps" else {})
    recording = pm.Model(config, set=settings)(**point).isel(beat=1)
    np.testing.assert_allclose([recording.beat_SBP, recording.beat_DBP], [beat.SBP, beat.DBP], atol=0.3)


@pytest.mark.long
def test_chosen_indices_and_a_sensitivity_design_change_no_value(config, pair):
    settings = {"design.kind": "sensitivity", "design.samples": 2, "design.axes.tone": {
        "distribution": "uniform", "min": 0.9, "max": 1.1}, "analysis.indices.load": {"formula": "aorta.MBP / CO"}}
    if "recording" in pair:
        with pytest.raises(ValueError, match="needs periodic beats"):
            pm.simulate(config, set=settings)
        settings |= {"design.kind": "sobol", "design.subjects": 2}
        del settings["design.samples"]
    whole = pm.simulate(config, set=settings)
    few = pm.simulate(config, set=settings | {"output.indices": ["load", "PP"]})
    xr.testing.assert_equal(few.drop_vars("row_checksum"), whole[list(few)].drop_vars("row_checksum"))
    beat = pm.simulate(config, set=settings | {"recording": None}) if "recording" in pair else whole
    np.testing.assert_allclose(few["load"], beat.MBP.sel(site="aorta") / beat.CO, rtol=1e-12)
    assert "recording" in pair or pm.sensitivity(few).equals(pm.sensitivity(whole, "load"))
    if pair[1] == "sensors" and "recording" not in pair:
        with pytest.raises(ValueError, match="noise"):
            pm.sensitivity(few, "ppg_sensor")


@pytest.mark.long
@pytest.mark.parametrize("option", sorted(set(OPTIONS) - {"regulation"}))
def test_beds_that_change_agree_between_the_solvers(tmp_path, option):
    change = {"design": {"axes": {"tone": None}}, "recording": {
        "duration_s": 3.3, "start_phase": 0.3, "changes": {"tone": {"time_s": [0.5, 2], "value": [1, 0.7]}}}}
    config = write(tmp_path, OPTIONS[option], change)
    swept, stepped = (pm.Model(config, set=settings)() for settings in ({}, {"solver.method": "time_steps"}))
    assert swept.beat_SBP.max() - swept.pressure[:, -400:].max() > 2
    np.testing.assert_allclose(swept.pressure, stepped.pressure, atol=0.3)
