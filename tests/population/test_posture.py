"""Gravity, and the positions that it needs."""
import re

import numpy as np
import pytest

import pulsemill as pm
from support.cases import in_brief

MMHG = 133.322387
COLUMN = 1060 * 9.81 / MMHG  # mmHg a metre
METHODS = [{}, {"solver.method": "time_steps"}, {"recording.beats": 2},
           {"recording.beats": 2, "solver.method": "time_steps"}]
TUBE = """\
blood: {density_kg_m3: 1060, viscosity_pa_s: 0.004}
network:
  table: [{name: tube, from_node: 1, to_node: 2, length_m: 0.6, radius_mm: 3, wave_speed_m_s: 8}]
  reference_pressure_mmhg: 75
  collapse_pressure_mmhg: -10
  positions: [{node: 1, x_m: 0, y_m: 0, z_m: 0}, {node: 2, x_m: 0, y_m: 0, z_m: -0.6}]
inlets: {top: {node: 1, pressure_mmhg: 90, period_s: 1}}
modifiers: {gravity: {kind: posture, tilt_deg: 90}}
output:
  signals: [pressure, flow]
  sites: [{name: near, segment: tube, position: 0}, {name: far, segment: tube, position: 1}]
"""
CLOSED = {"network.table.1.reflection_coefficient": 1}
UPRIGHT = {"modifiers.gravity": {"kind": "posture", "tilt_deg": 90}}


@pytest.fixture
def tube(tmp_path):
    (tmp_path / "tube.yaml").write_text(TUBE)
    return tmp_path / "tube.yaml"


@pytest.mark.parametrize("settings", [*METHODS, {"recording": {"beats": 1, "start": "rest"}}], ids=str)
@pytest.mark.parametrize("tilt, far", [(90, 136.795), (-90, 43.205), (30, 113.398)])
def test_a_column_of_blood_rests(tube, settings, tilt, far):
    at_rest = {"network.reference_pressure_mmhg": 90}
    data = pm.Model(tube, set=CLOSED | at_rest | settings | {"modifiers.gravity.tilt_deg": tilt})()
    np.testing.assert_allclose([data.SBP, data.DBP], [[90, far]] * 2, atol=0.002)
    assert abs(data.flow).max() < 1e-9


@pytest.mark.parametrize("settings", METHODS, ids=str)
@pytest.mark.parametrize("tilt, transit", [(90, 62.531), (0, 69.147), (-90, 79.965)])
def test_a_small_pulse_crosses_the_column_in_its_exact_time(tube, settings, tilt, transit):
    times = np.arange(251) / 250
    rows = [{"time_s": time, "pressure_mmhg": 90 + 0.05 * float(np.exp(-((time - 0.2) / 0.015) ** 2))}
            for time in times.tolist()]
    far = 90 + 0.6 * COLUMN * np.sin(np.radians(tilt))
    speed = 8 * np.sqrt((far + 10) / 85)
    area = np.pi * 9e-6 * ((far + 10) / 85) ** (85 * MMHG / (1060 * 64))
    data = pm.Model(tube, set={
        "inlets.top": None, "inlets.pulse": {"node": 1, "table": rows, "interpolation": "spline"},
        "blood.viscosity_pa_s": 0, "modifiers.gravity.tilt_deg": tilt, "output.sample_rate_hz": 10000,
        "network.table.1.resistance_pa_s_m3": float(1060 * speed / area),
        "network.outflow_pressure_mmhg": 90} | settings)()
    peaks = data.onset + data.pressure.isel(sample=slice(9000)).idxmax("sample")
    assert 1000 * float(peaks[1] - peaks[0]) == pytest.approx(transit, abs=0.35)


@pytest.mark.parametrize("outflow, tilt, vein",
                         [(10, 90, 10 + 0.6 * COLUMN), (10, -90, 0), (60, -90, 60 - 0.6 * COLUMN)])
def test_a_vein_hangs_in_the_same_field_but_does_not_suck(tube, outflow, tilt, vein):
    data = pm.Model(tube, set={"network.table.1.resistance_mmhg_s_ml": 50, "network.outflow_pressure_mmhg": outflow,
                               "modifiers.gravity.tilt_deg": tilt})().sel(site="far")
    assert float(data.MBP - 50e6 * data.Qmean) == pytest.approx(vein, abs=0.01)


@pytest.mark.parametrize("method", ["sweeps", "time_steps"])
def test_a_pressure_that_is_held_below_is_the_one_there(tube, method):
    settings = {"outlets.low": {"node": 2, "pressure_mmhg": 136}} | ({"solver.method": method}
                                                                     if method != "sweeps" else {})
    data = pm.Model(tube, set=settings)()
    assert data.MBP.values == pytest.approx([90, 136], abs=0.005) and (data.Qmean > 0).all()


@pytest.mark.parametrize("settings", [{}, {"solver.method": "time_steps", "solver.element_length_m": 0.2}], ids=str)
def test_standing_adds_the_column_to_the_ankle_and_takes_it_from_the_head(settings):
    """At the root's level, the ankle's friction is a few mmHg less in vessels that are wider."""
    lying, standing = (pm.Model("healthy", set=posture)().MBP for posture in ({}, UPRIGHT | settings))
    rise = standing - standing.sel(site="AorticRoot") - lying + lying.sel(site="AorticRoot")
    print(rise.values)
    assert float(rise.sel(site="AntTibial")) == pytest.approx(1.232 * COLUMN, abs=2.5)
    assert float(rise.sel(site="SupMidCerebral")) == pytest.approx(-0.303 * COLUMN, abs=1)


def test_lying_changes_no_bit():
    posture = {"modifiers.gravity": {"kind": "posture", "tilt_deg": 0, "arm_elevation_deg": 120}}
    np.testing.assert_array_equal(pm.Model("healthy", set=posture)().pressure, pm.Model("healthy")().pressure)


@pytest.mark.parametrize("elevation, height", [(0, -0.45), (90, 0.126), (180, 0.69)])
def test_an_arm_turns_about_its_shoulder_and_scales_with_the_body(elevation, height):
    size = {"kind": "scale_segments", "segments": "all", "length_factor": 0.9}
    inviscid = {"blood.viscosity_pa_s": 1e-5, "modifiers.size": size, "modifiers.gravity.arms": "left",
                "output.extra_sites": [{"name": "other", "segment": "right digital III", "position": 1}]}
    mean = pm.Model("healthy", set=UPRIGHT | inviscid | {"modifiers.gravity.arm_elevation_deg": elevation})().MBP
    mean -= mean.sel(site="AorticRoot")
    assert mean.sel(site=["Digital", "other"]).values == pytest.approx([-0.9 * height * COLUMN, 0.9 * 0.45 * COLUMN],
                                                                       abs=0.7)


def test_longer_legs_hang_deeper():
    legs = {"modifiers.legs": {"kind": "scale_segments", "segments": "legs", "length_factor": 1.2}}
    usual, longer = (pm.Model("healthy", set=UPRIGHT | {"blood.viscosity_pa_s": 1e-5} | more)().MBP
                     for more in ({}, legs))
    assert float((longer - usual).sel(site="AntTibial")) == pytest.approx(0.2 * 0.951 * COLUMN, abs=0.5)


def test_a_stenosis_loses_nothing_by_its_height(tube):
    stenosis = {"kind": "stenosis", "segment": "tube", "length_mm": 100, "area_severity_percent": 50}
    assert abs(pm.Model(tube, set=CLOSED | {"modifiers.lesion": stenosis})().stenosis_1_mean_drop) < 0.01


@pytest.mark.parametrize("settings", METHODS[:2], ids=str)
def test_a_raised_vessel_that_collapses_fails_with_its_height(tube, settings):
    with pytest.raises(pm.SubjectFailure, match=r"segment 'tube' collapses, \d\d cm above the inlet"):
        pm.Model(tube, set=CLOSED | settings | {"inlets.top.pressure_mmhg": 30, "modifiers.gravity.tilt_deg": -90})()


@pytest.mark.parametrize("setting, message", [
    ("network.positions=null", "a posture needs the positions of the nodes"),
    ("network.positions.2.z_m=-0.7", "segment 1 ('tube'), of 600 mm, is shorter than the 700 mm between its nodes"),
    ("network.positions.2.node=3", "the network has no node '3'"),
    ("network.positions.2.node=1", "'1' has a position already"),
    ("network.positions.2.node=left_shoulder", "node 2 has no position"),
    ("modifiers.gravity.tilt_deg=100", "expected a tilt from -90 to 90 degrees in all, found 100"),
    ("modifiers.more={kind: posture, tilt_deg: 10}", "expected a tilt from -90 to 90 degrees in all, found 10"),
    ("modifiers.gravity.arm_elevation_deg=10", "this needs the group right_arm")], ids=in_brief)
def test_bad_input_is_named(refusal, tube, setting, message):
    assert message in refusal(tube, "network.table.1.reflection_coefficient=1", setting)


def test_a_table_of_positions_may_have_any_unit_and_named_nodes(tube, tmp_path):
    (tmp_path / "nodes.csv").write_text("Node;X (cm);Y (cm);Z (cm)\nTop;0;0;10,5\nlow;0;0;-49,5\n")
    tube.write_text(re.sub(r"positions: .*", "positions: nodes.csv",
                           TUBE).replace("node: 1", "node: top").replace("node: 2", "node: low"))
    assert pm.Model(tube, set=CLOSED)().MBP.values == pytest.approx([90, 136.795], abs=0.002)
