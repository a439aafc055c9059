"""Several inlets, and prescribed-pressure outlets."""
import numpy as np
import pytest
import yaml
from support.models import CONFIG, FORK, INFLOW, INFLOW_MEAN, write_model

import pulsemill as pm

pytestmark = pytest.mark.filterwarnings("ignore:.*fix their flows poorly")

MERGING = """\
name,from_node,to_node,length_m,radius_m,wave_speed_m_s,wall_viscosity_kg_s,r1_pa_s_m3,r2_pa_s_m3,compliance_m3_pa
a,1,3,0.2,0.012,5,1,,,
b,2,3,0.2,0.012,5,1,,,
out,3,4,0.15,0.016,6,1,8e6,6e7,2e-8
"""
RHYTHM = {"recording": {"duration_s": 3, "rhythm": {"irregularity": 0.15, "filling_exponent": 0.5, "seed": 2}}}


def from_time_0(data, signal):
    shifts = np.rint(500 * data.onset.values).astype(int)
    return np.array([np.roll(wave, shift) for wave, shift in zip(data[signal].values, shifts)])


def merging(folder, inlets, config=CONFIG):
    return write_model(folder, MERGING, config=config + yaml.safe_dump({"inlets": inlets}, sort_keys=False))


def test_the_circle_of_willis_alone_has_the_whole_bodys_flows(root):
    config = root / "examples" / "circle-of-willis" / "model.yaml"
    with pytest.warns(UserWarning, match="fix their flows poorly"):
        alone = pm.Model(config)()
    sites = [{"name": name, "segment": name} for name in alone.site.values]
    whole = pm.Model(set={"network.wall_coupling": "stated", "output": {"sites": sites, "signals": ["flow"]}})()
    ours, theirs = from_time_0(alone, "flow"), from_time_0(whole, "flow")
    errors = abs(ours - theirs).max(axis=1) / np.ptp(theirs, axis=1)
    print(errors.max(), alone.site.values[errors.argmax()])
    assert len(errors) == 33 and errors.max() < 1e-3 and abs(alone.mass_balance) < 1e-4
    assert float(alone.distance.sel(site="left vertebral")) == pytest.approx(0.074)


@pytest.mark.parametrize("coupling", ["stated", "published"])
def test_the_root_under_its_own_pressure_takes_in_its_stroke_volume(coupling):
    settings = {"network.wall_coupling": coupling}
    pushed = pm.Model(set=settings)()
    pressure = from_time_0(pushed, "pressure")[0]
    table = "time_s,pressure_mmhg\n" + "".join(f"{n / 500},{p}\n" for n, p in enumerate([*pressure, pressure[0]]))
    drawn = pm.Model(set=settings | {"inlets.root": {"node": 1, "table": table, "interpolation": "spline"}})()
    assert float(drawn.SV) == pytest.approx(float(pushed.SV), abs=0.02) and np.isnan(drawn.input_stroke_volume)
    assert abs(from_time_0(drawn, "pressure")[0] - pressure).max() < 0.1 and abs(drawn.SBP - pushed.SBP).max() < 0.15


def test_two_equal_inflows_merge_as_one_of_twice_the_size(tmp_path):
    both = pm.Model(merging(tmp_path / "both", {"b": {"node": 2, "table": "inflow.csv"}}))()
    half = "\n".join(MERGING.splitlines()[:2]) + f"\nout,3,4,0.15,{0.016 / 2**0.5},6,{2**-0.5},16e6,12e7,1e-8\n"
    no_friction = {"blood.viscosity_pa_s": 0}
    single = pm.Model(write_model(tmp_path / "single", half), set=no_friction)()
    ideal = pm.Model(tmp_path / "both" / "model.yaml", set=no_friction)()
    assert abs(from_time_0(ideal, "pressure")[[0, 2]] - from_time_0(single, "pressure")).max() < 0.03
    assert 1e6 * both.Qmean.values == pytest.approx(1e6 * INFLOW_MEAN * np.array([1, 1, 2]), rel=1e-3)
    assert both.distance.values == pytest.approx([0.1, 0.1, 0.275])


def test_pressures_at_both_ends_give_poiseuilles_flow(tmp_path):
    tube = "name,from_node,to_node,length_m,radius_m,wave_speed_m_s\ntube,in,out,0.2,0.001,500\n"
    config = CONFIG.replace("inflow:\n  table: inflow.csv", "inlets: {a: {node: in, pressure_mmhg: 80}}\n"
                                                            "outlets: {b: {node: out, pressure_mmhg: 70}}")
    with pytest.warns(UserWarning, match="wave speed"):
        data = pm.Model(write_model(tmp_path, tube, config=config))()
    assert data.Qmean.item() == pytest.approx(10 * 133.33 * np.pi * 1e-12 / (8 * 0.004 * 0.2), rel=1e-3)


@pytest.mark.parametrize("kind", ["flow", "pressure"])
def test_recordings_by_sweeps_and_by_time_steps_agree(root, tmp_path, kind):
    config = (root / "examples" / "circle-of-willis" / "model.yaml" if kind == "pressure" else
              merging(tmp_path, {"b": {"node": 2, "table": "inflow.csv", "interpolation": "monotone"}}))
    settings = RHYTHM | ({} if kind == "pressure" else {"inflow.interpolation": "monotone"})
    swept, stepped = (pm.Model(config, set=settings | method)() for method in ({}, {"solver.method": "time_steps"}))
    assert (int(swept.method), int(stepped.method)) == (1, 3) and abs(stepped.mass_balance) < 1e-3
    assert abs(swept.pressure - stepped.pressure).max() < 0.1
    assert abs(swept.flow - stepped.flow).max() < 1e-3 * swept.flow.max()
    assert float(swept.SV) == pytest.approx(float(stepped.SV), rel=2e-3) and swept.beat_SBP[:, :3].notnull().all()
    if kind == "flow":
        assert abs(swept.flow[0] - swept.flow[1]).max() < 1e-3 * swept.flow.max()  # the two keep one clock


OPENBF = """
project name: two
blood: {rho: 1060.0, mu: 4.0e-3}
solver: {Ccfl: 0.9, cycles: 10, jump: 100, convergence tolerance: 5.0}
network:
  - {label: a, sn: 1, tn: 3, L: 0.2, R0: 0.01, E: 400.0e3, inlet: Q, inlet number: 1, inlet file: q.dat}
  - {label: b, sn: 2, tn: 3, L: 0.2, R0: 0.01, E: 400.0e3, inlet: %s, inlet number: 2, inlet file: %s}
  - {label: c, sn: 3, tn: 4, L: 0.2, R0: 0.014, E: 400.0e3, outlet: wk3, R1: 8.0e6, R2: 6.0e7, Cc: 2.0e-8}
"""


@pytest.mark.filterwarnings("ignore")
def test_an_openbf_file_with_several_inlets(tmp_path):
    (tmp_path / "q.dat").write_text(INFLOW.split("\n", 1)[1].replace(",", " "))
    (tmp_path / "p.dat").write_text("0 11000\n0.2 13000\n0.8 11000\n")
    (tmp_path / "flows.yaml").write_text(OPENBF % ("Q", "q.dat"))
    (tmp_path / "mixed.yaml").write_text(OPENBF % ("P", "p.dat"))
    assert float(pm.Model(tmp_path / "flows.yaml")().Qmean[2]) == pytest.approx(2 * INFLOW_MEAN, rel=2e-3)
    mixed = pm.Model(tmp_path / "mixed.yaml")()
    assert float(mixed.Qmean[2]) == pytest.approx(12000 / 6.8e7, rel=0.02)


@pytest.mark.parametrize("inlets, message", [
    ({"b": {"node": 2, "table": INFLOW.replace("0.8,", "0.9,")}}, "0.9 s.*0.8 s.*one period"),
    ({"b": {"node": 7, "flow_ml_s": 1}}, "no segment has node 7"), ({"b": {"node": 2}}, "one of table"),
    ({"b": {"node": 2, "flow_ml_s": 1}, "c": {"node": 3, "pressure_mmhg": 80}}, "junction"),
    ({"b": {"node": 2, "flow_ml_s": 1}, "c": {"node": 2, "pressure_mmhg": 80}}, "inlets.b is at this node too"),
    ({"b": {"node": 2, "flow_ml_s": 1}, "c": {"node": 4, "pressure_mmhg": 80}}, "has an outlet"),
    ({"b": {"node": 2, "table": INFLOW, "column": "flwo"}}, "flwo"), ({}, "list it under `inlets`")])
def test_bad_inlets_are_refused(tmp_path, inlets, message):
    with pytest.raises(ValueError, match=message):
        pm.Model(merging(tmp_path, inlets))


def test_a_pressure_is_not_taken_for_an_inflow(tmp_path):
    with pytest.raises(ValueError, match="entry of `inlets`"):
        pm.Model(write_model(tmp_path, FORK, "time_s,pressure_mmhg\n0,80\n0.2,120\n0.8,80\n"))


def test_a_network_whose_mean_pressure_nothing_fixes_fails(tmp_path):
    closed = MERGING.replace("8e6,6e7,2e-8", ",,")
    config = CONFIG + "inlets: {b: {node: 2, flow_ml_s: 10}, c: {node: 4, flow_ml_s: -100}}\n"
    with pytest.raises(pm.SubjectFailure, match="nothing fixes the mean pressure"):
        pm.Model(write_model(tmp_path, closed, config=config))()


CAROTID = "time_s,flow_ml_s\n0,20\n0.12,60\n0.3,15\n0.4,28\n0.8,20\n"
REVERSING = "time_s,flow_ml_s\n0,0\n0.1,300\n0.28,0\n0.3,-40\n0.33,0\n0.45,10\n0.8,0\n"
CHANGES = [{"heart_rate_factor": 1.5}, {"ejection_time_factor": 0.7}, {"peak_flow_time_factor": 1.4},
           {"reverse_volume_factor": 3}, {"stroke_volume_factor": 0.6, "heart_rate_factor": 0.7}]


@pytest.mark.parametrize("table", [CAROTID, REVERSING], ids=["carotid", "reversing"])
def test_equal_inlets_stay_equal_whatever_changes(tmp_path, table):
    config = merging(tmp_path, {"b": {"node": 2, "table": table, "interpolation": "monotone"}})
    first = {"inflow": {"table": table, "interpolation": "monotone"}}
    for settings, axes in [(RHYTHM, {}), *(({}, change) for change in CHANGES)]:
        flow = pm.Model(config, set=first | settings)(**axes).flow
        assert abs(flow[0] - flow[1]).max() < 1e-3 * flow.max(), axes


@pytest.mark.parametrize("table", [CAROTID, CAROTID.replace(",", ",-").replace("-flow", "flow"),
                                   "time_s,flow_ml_s\n0,0\n0.2,30\n0.4,0\n0.6,-29\n0.8,0\n"],
                         ids=["forward", "drawn off", "to and fro"])
@pytest.mark.parametrize("axes", CHANGES, ids=str)
def test_a_further_inlet_keeps_its_share_of_the_stroke_volume(tmp_path, table, axes):
    model = pm.Model(merging(tmp_path, {"b": {"node": 2, "table": table, "interpolation": "monotone"}}),
                     set={"inflow": {"table": REVERSING, "interpolation": "monotone"}})
    usual, changed = model().Qmean.values, model(**axes).Qmean.values
    assert changed[1] / changed[0] == pytest.approx(usual[1] / usual[0], abs=1e-3)


def test_a_constant_flow_stays_as_it_is_given(tmp_path):
    config = merging(tmp_path, {"b": {"node": 2, "flow_ml_s": -20}})
    dropped = {"recording.beats": [{}, {"stroke_volume_factor": 0}, {}, {}]}
    for settings, axes in [({}, {"stroke_volume_factor": 1.001}), ({}, {"heart_rate_factor": 1.5}), (RHYTHM, {}),
                           (dropped, {}), ({"heart.model": "elastance"}, {})]:
        data = pm.Model(config, set={"output.sites": [{"name": "b", "segment": "b", "position": 0}]} | settings)(**axes)
        assert 1e6 * data.flow.values == pytest.approx(-20, abs=0.2), settings or axes


def test_beside_the_age_model_an_inlet_follows_the_modifiers_too():
    def drawn_off(effort):
        data = pm.Model(set={"inlets.graft": {"node": 19, "table": CAROTID, "interpolation": "monotone"},
                             "modifiers.heart": {"kind": "scale_inflow", "stroke_volume_factor": effort},
                             "output.sites": [{"name": f"s{n}", "segment": n} for n in (18, 26, 27)]})()
        return float(data.Qmean[1] + data.Qmean[2] - data.Qmean[0])

    assert drawn_off(0.5) == pytest.approx(0.5 * drawn_off(1), rel=2e-3)


def test_a_first_inlet_without_a_pulse_cannot_be_changed(tmp_path):
    config = merging(tmp_path, {"a": {"node": 1, "flow_ml_s": 20}, "b": {"node": 2, "table": CAROTID}},
                     CONFIG.replace("inflow:\n  table: inflow.csv\n", ""))
    with pytest.raises(pm.SubjectFailure, match="put an inlet that has one first"):
        pm.Model(config)(heart_rate_factor=1.2)
