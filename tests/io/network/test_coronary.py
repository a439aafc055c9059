"""Coronary outlets in a config."""
import numpy as np
import pytest

import pulsemill as pm
from support.cases import in_brief

TIMES = np.arange(201) / 200


def sine(mean, amplitude):
    rows = [{"time_s": time, "pressure_mmhg": mean + amplitude * float(np.sin(2 * np.pi * time))}
            for time in TIMES.tolist()]
    return {"interpolation": "spline", "table": rows}


CIRCUIT = """\
blood: {density_kg_m3: 1060, viscosity_pa_s: 0.004}
network:
  table:
    - {name: a, from_node: 1, to_node: 2, length_mm: 3, radius_mm: 3, wave_speed_m_s: 50, outflow_pressure_mmhg: 5,
       coronary_ra_mmhg_s_ml: 80, coronary_rm_mmhg_s_ml: 125, coronary_rv_mmhg_s_ml: 40,
       coronary_ca_ml_mmhg: 0.001, coronary_cim_ml_mmhg: 0.009}
output: {signals: [pressure, flow], sites: [{name: end, segment: a, position: 1}]}
"""
DRIVEN = {"inlets.aorta": {"node": 1, **sine(100, 20)}, "myocardium.left": sine(60, 60)}


@pytest.fixture
def circuit(tmp_path):
    (tmp_path / "circuit.yaml").write_text(CIRCUIT)
    return tmp_path / "circuit.yaml"


@pytest.mark.parametrize("settings", [{}, {"solver.method": "time_steps"}, {"recording.beats": 2},
                                      {"recording.beats": 2, "solver.method": "time_steps"}], ids=str)
def test_the_flow_is_that_of_the_circuit(circuit, settings):
    data = pm.Model(circuit, set=DRIVEN | settings)().isel(site=0)
    time = float(data.onset) + np.arange(int(data.samples)) / 500
    exact = 0.387755 + 0.128456 * np.sin(2 * np.pi * time + np.radians(178.105))
    np.testing.assert_allclose(1e6 * data.flow[:len(time)], exact, atol=3e-4)


@pytest.mark.parametrize("inlet", [{"inlets.aorta": {"node": 1, **sine(100, 20)}},
                                   {"inflow.table": [{"time_s": time, "flow_ml_s": 0.4} for time in (0, 1)]}],
                         ids=["pressure", "flow"])
@pytest.mark.filterwarnings("ignore:the inflow peaks")
def test_a_steady_squeeze_moves_no_blood_from_rest(circuit, inlet):
    at_rest = inlet | {"recording": {"beats": 1, "start": "rest"}, "network.reference_pressure_mmhg": 80}
    free, squeezed = (pm.Model(circuit, set=at_rest | {"myocardium.left": sine(level, 0)})() for level in (0, 60))
    np.testing.assert_allclose(squeezed.pressure, free.pressure, atol=0.05)
    np.testing.assert_allclose(1e6 * squeezed.flow, 1e6 * free.flow, atol=1e-3)


def test_hyperaemia_scales_all_three_resistances(circuit):
    data = pm.Model(circuit,
                    set=DRIVEN | {"modifiers.a": {"kind": "scale_beds", "beds": "all", "resistance_factor": 0.24}})()
    assert 1e6 * data.Qmean.item() == pytest.approx(95 / (0.24 * 245), rel=1e-3)


def test_the_intramyocardial_pressure_follows_the_heart_rate(circuit):
    data = pm.Model(circuit, set=DRIVEN | {"design.axes.heart_rate_factor": 2})().isel(site=0)
    sigma, (ra, rm, rv, ca, cim) = 4j * np.pi, (80, 125, 40, 0.001, 0.009)
    p = 1 + sigma * (rm * ca + rv * (ca + cim)) + sigma ** 2 * ca * cim * rm * rv
    q = ra + rm + rv + sigma * (ra * ca * (rm + rv) + cim * rv * (ra + rm)) + sigma ** 2 * ca * cim * ra * rm * rv
    assert 1e6 * float(data.Qmax - data.Qmin) / 2 == pytest.approx(abs((20 * p - sigma * cim * rv * 60) / q), rel=2e-3)


@pytest.mark.parametrize("setting, message", [
    ("myocardium=null", "segment 'a': its coronary outlet has no driving pressure"),
    ("myocardium.right={ventricle_factor: 1}", "has no driving pressure, as its column `myocardium` is blank"),
    ("myocardium.left={table: null, ventricle_factor: 1}", "there is no ventricle"),
    ("myocardium.left.ventricle_factor=1", "expected one of table and ventricle_factor"),
    ("myocardium.left.period_s=1.2", "all waves must share one period"),
    ("network.table.1.coronary_rv_mmhg_s_ml=null", "no coronary_rv_pa_s_m3"),
    ("network.table.1.r1_mmhg_s_ml=3", "the outlet is given in two ways")], ids=in_brief)
def test_bad_input_is_named(refusal, circuit, setting, message):
    assert message in refusal(circuit, *(f"{key}={value}" for key, value in DRIVEN.items()), setting)


@pytest.mark.filterwarnings("error")
def test_the_example_has_diastolic_flow_and_an_ffr_that_falls(root):
    data = pm.simulate(root / "examples" / "coronary" / "model.yaml")
    rest, hyperaemia = (data.pressure_ratio[data.hyperaemia == level].values for level in (0, 1))
    print(rest, hyperaemia)
    assert (np.diff(hyperaemia) < 0).all() and (hyperaemia < rest).all() and hyperaemia[0] > 0.95
    assert hyperaemia[3] > 0.8 > hyperaemia[4]  # the clinical threshold lies between 50 and 60 %
    flow = data.flow.sel(subject=1, site="mid LAD").values[:400]  # from its foot
    assert flow[150:].mean() > 1.5 * flow[:150].mean()
