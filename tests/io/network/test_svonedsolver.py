"""svOneDSolver's input files: against that program's own results, and against exact ones."""
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import pulsemill as pm
from support.cases import in_brief

DYN = 1333.3  # in a mmHg

# The second branch starts at a node of its own, as SimVascular writes them.
FORK = """\
# A fork, in cm and g
MODEL fork_
NODE 0 0 0 0
NODE 1 0 0 10
NODE 2 3 0 14
NODE 3 0 0.1 10
NODE 4 -3 0 14
JOINT J 1 IN OUT
JOINTINLET IN 1 0
JOINTOUTLET OUT 2 1 2
SEGMENT trunk 0 10 50 0 1 2 2 0 WALL NONE 0 0 0 NOBOUND NONE
SEGMENT left 1 5 50 1 2 1 1 0 WALL NONE 0 0 0 RCR LEFT
SEGMENT right 2 5 50 3 4 0.5 0.5 0 WALL NONE 0 0 0 RESISTANCE RIGHT
DATATABLE LEFT LIST
0 1000
0 1e-4
0 9000
0 6000
ENDDATATABLE
DATATABLE RIGHT LIST
0 30000
ENDDATATABLE
DATATABLE INFLOW LIST
0 0
0.1 70
0.3 0
0.8 0
ENDDATATABLE
MATERIAL WALL OLUFSEN 1.06 0.04 1e5 2 2e7 -22.5 8.65e5
SOLVEROPTIONS 0.001 10 1000 2 INFLOW FLOW 1e-8 1 1
OUTPUT TEXT
"""
SAME_AS_CONFIG = """\
blood: {density_g_cm3: 1.06, viscosity_poise: 0.04, momentum_coefficient: 1.3333333333}
network:
  junctions: static_pressure
  wall_exponent: -1
  reference_pressure_dyn_cm2: 1e5
  stiffness_k1_dyn_cm2: 2e7
  stiffness_k2_per_cm: -22.5
  stiffness_k3_dyn_cm2: 8.65e5
  table: |
    name,parent,length_cm,area_cm2,r1_dyn_s_cm5,compliance_cm5_dyn,r2_dyn_s_cm5,outflow_pressure_dyn_cm2
    trunk,,10,2
    left,trunk,5,1,1000,1e-4,9000,6000
    right,trunk,5,0.5,30000
inflow: {table: [{t: 0, q_ml_s: 0}, {t: 0.1, q_ml_s: 70}, {t: 0.3, q_ml_s: 0}, {t: 0.8, q_ml_s: 0}]}
"""


def changed(*pairs):
    text = FORK
    for old, new in zip(pairs[::2], pairs[1::2]):
        assert old in text
        text = text.replace(old, new)
    return text


@pytest.fixture
def solve(tmp_path):
    def run(text, **settings):
        (tmp_path / "model.in").write_bytes(text.encode())
        return pm.Model(tmp_path / "model.in", set=settings)()
    return run


@pytest.mark.parametrize("text", [
    SAME_AS_CONFIG, FORK.replace("\n", "\r\n").replace(" 50 ", ",\t50,"), FORK.lower(), "\ufeff" + FORK,
    changed("0 0\n0.1 70\n", "0 0 0.1 70\n# the peak\n\n"),
    changed(" 10 50 0 1 2 2 ", " 100 50 0 1 200 200 ", " 5 50 1 2 1 1 ", " 50 50 1 2 100 100 ", " 5 50 3 4 0.5 0.5 ",
            " 50 50 3 4 50 50 ", "0 1000\n0 1e-4\n0 9000\n0 6000", "0 0.1\n0 1\n0 0.9\n0 600", "30000", "3", "0.1 70",
            "0.1 70000", "1.06 0.04 1e5 2 2e7 -22.5 8.65e5", "0.00106 0.004 1e4 2 2e6 -2.25 8.65e4")],
    ids=["a config", "CRLF and commas", "lower case", "a byte-order mark", "pairs on a line", "mm and g"])
@pytest.mark.filterwarnings("error")
def test_the_same_model_gives_the_same_waves_however_it_is_written(solve, text):
    expected, found = solve(FORK), solve(text)
    assert list(found.site) == ["trunk", "left", "right"]
    np.testing.assert_allclose(found.pressure, expected.pressure, atol=1e-3)


@pytest.mark.parametrize("material, stretch", [("LINEAR 1.06 0.04 1e5 2 5e5", lambda rise: 1 + rise / 5e5),
                                               ("OLUFSEN 1.06 0.04 1e5 2 0 0 3.75e5",
                                                lambda rise: 1 / (1 - rise / 5e5))])
def test_each_material_has_its_tube_law(solve, material, stretch):
    data = solve(changed("OLUFSEN 1.06 0.04 1e5 2 2e7 -22.5 8.65e5", material)).sel(site="trunk")
    np.testing.assert_allclose(data.area, 2e-4 * stretch(data.pressure * DYN - 1e5) ** 2, rtol=1e-4)


def test_a_name_may_not_stand_twice(refusal, tmp_path):
    (tmp_path / "model.in").write_text(FORK + "DATATABLE RIGHT LIST\n0 1\nENDDATATABLE\n")
    assert "another has its name" in refusal(tmp_path / "model.in")


def test_both_solvers_agree_and_the_file_stands_alone(pulsemill, solve, tmp_path):
    np.testing.assert_allclose(solve(FORK, **{"solver.method": "time_steps"}).SBP, solve(FORK).SBP, atol=0.05)
    pulsemill("run", "model.in", "-o", "a.h5", cwd=tmp_path)
    (tmp_path / "model.in").unlink()
    stored = xr.load_dataset(tmp_path / "a.h5", decode_timedelta=False)
    (tmp_path / "again.yaml").write_text(stored.attrs["config"])
    np.testing.assert_array_equal(pm.simulate(tmp_path / "again.yaml").pressure, stored.pressure)
    pulsemill("export", "a.h5", "--format", "vtk", "-o", "vtk", cwd=tmp_path)


@pytest.mark.parametrize("old, new, message", [
    ("0 WALL NONE 0 0 0 RCR", "0 WALL BRANCH_SIDE_DIVIDING 45 0 2 RCR",
     "line 12: SEGMENT 'left': the minor loss 'BRANCH_SIDE_DIVIDING' is not supported"),
    ("RESISTANCE RIGHT", "IMPEDANCE RIGHT", "line 13: SEGMENT 'right': the outlet 'IMPEDANCE' is not supported"),
    ("RESISTANCE RIGHT", "RESISTANCE_TIME RIGHT", "the outlet 'RESISTANCE_TIME' is not supported"),
    ("RESISTANCE RIGHT", "NOBOUND NONE", "it ends in no JOINT, and has no outlet"),
    ("RESISTANCE RIGHT", "RESISTANCE WRONG", "there is no DATATABLE 'WRONG'"),
    ("RESISTANCE RIGHT", "RCR RIGHT", "expected R1, C and R2, and perhaps a distal pressure, found 1 row"),
    ("RESISTANCE RIGHT", "PRESSURE LEFT", "holds one pressure, and these differ"),
    ("RESISTANCE RIGHT", "CORONARY LEFT", "and then the driving (intramyocardial) pressure, found 4 rows"),
    ("INFLOW FLOW", "INFLOW AREA", "the inlet 'AREA' is not supported"),
    ("OLUFSEN", "HOOKE", "the type 'HOOKE' is not supported"),
    ("OUT 2 1 2", "OUT 1 1", "SEGMENT 'right': no JOINT leads to it"),
    ("OUT 2 1 2", "OUT 2 1 7", "no SEGMENT has the ID 7"),
    ("OUT 2 1 2", "OUT 3 1 2", "does not list as many segments as it says"),
    ("right 2 5", "right 1 5", "another segment has its ID"),
    ("right 2 5", "right 2 five", "expected a number above 0 for the length, found 'five'"),
    (" 0 0 NOBOUND", " 0 NOBOUND", "it has 15 fields; expected 16"),
    ("0 WALL NONE 0 0 0 RESISTANCE", "0 WALL STENOSIS 0 2 0 RESISTANCE", "must be narrower than its upstream segment"),
    ("0 30000\nENDDATATABLE", "0 30000", "DATATABLE 'RIGHT': there is no ENDDATATABLE"),
    ("0 30000", "30000", "expected pairs of a time and a value"),
    ("1.06", "106", "is not blood's"),
    ("OUTPUT TEXT", "INCLUDE more.in", "line 31: the card 'INCLUDE' is not supported")], ids=in_brief)
def test_what_is_not_supported_is_named(refusal, tmp_path, old, new, message):
    (tmp_path / "model.in").write_text(changed(old, new))
    assert message in refusal(tmp_path / "model.in")


@pytest.mark.parametrize("method", ["sweeps", "time_steps"])
@pytest.mark.parametrize("case, last, inlet, outlet, flow", [
    *[(case, 0, 11005.31, 10000, 100) for case in ("tube_pressure", "tube_r", "tube_rcr")],
    ("tube_r_Pd", 0, 12005.31, 11000, 100), ("tube_pressure_wave", 0, 10000, 9086.52, 90.865),
    ("tube_stenosis_r", 2, 10150.68, 10000, 100), ("bifurcation_P", 2, 4039.46, 4000, 3.9925),
    ("bifurcation_R", 2, 3997.46, 3958.00, 3.9925)])
def test_the_steady_cases(reference, case, last, inlet, outlet, flow, method):
    ends = [{"name": "in", "segment": 0, "position": 0}, {"name": "out", "segment": last, "position": 1}]
    data = pm.Model(reference / "svonedsolver" / f"{case}.in",
                    set={"output.sites": ends} | ({"solver.method": method} if method == "time_steps" else {}))()
    found = data.MBP.values * DYN
    print(case, found / [inlet, outlet] - 1, np.diff(found) / (outlet - inlet) - 1)
    assert [*found, 1e6 * float(data.Qmean[1])] == pytest.approx([inlet, outlet, flow], rel=1e-4)
    assert found[0] - found[1] == pytest.approx(inlet - outlet, rel=2e-3)


@pytest.mark.parametrize("case, mmhg, share", [("bifurcation_RCR", 0.5, 0.002), ("14_AortoFem_Pulse_RCR", 2, 0.02)])
def test_the_pulsatile_cases(reference, case, mmhg, share):
    theirs = pd.read_csv(reference / "svonedsolver" / "results.csv").query("case == @case")
    ours = pm.Model(reference / "svonedsolver" / f"{case}.in")().sel(site=theirs.segment.tolist())
    np.testing.assert_allclose([ours.SBP, ours.DBP], [theirs.systolic_mmhg, theirs.diastolic_mmhg], atol=mmhg)
    np.testing.assert_allclose(1e6 * ours.Qmean, theirs.mean_flow_ml_s, rtol=share)


@pytest.mark.filterwarnings("ignore:.*narrowing")
def test_the_coronary_case_flows_most_in_diastole(reference):
    path = reference / "svonedsolver" / "Left_coronary_inlet_pressure_wave_outlet_coronary.in"
    data = pm.Model(path, set={"output.extra_sites": [{"name": "end", "segment": "lc1_19", "position": 1}]})()
    inlet, end = data.sel(site="lc1_0"), data.sel(site="end")
    flow = 1e6 * np.roll(inlet.flow.values[:500], round(float(inlet.onset) * 500))
    print(flow[:200].mean(), flow[200:].mean())  # the table's intramyocardial pressure is back down by 0.4 s
    assert flow[200:].mean() > 1.5 * flow[:200].mean()
    assert 1e6 * float(end.Qmean) == pytest.approx((float(end.MBP) * DYN - 31992) / 318937.675, rel=1e-3)
