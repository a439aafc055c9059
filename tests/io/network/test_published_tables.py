"""Networks and inflows as papers, flow solvers and laboratories write them."""
import warnings

import numpy as np
import pytest

import pulsemill as pm
from support.cases import in_brief
from support.models import CONFIG, FORK, INFLOW, write_model

pytestmark = pytest.mark.filterwarnings("error")

RADII, SPEEDS, LENGTHS = np.array([0.012, 0.008, 0.007]), np.array([5, 6, 6.5]), [0.2, 0.15, 0.1]
AREAS = np.pi * RADII ** 2
BETAS = 2 * 1060 * SPEEDS ** 2 / np.sqrt(AREAS)  # Pa/m
OUTLETS = {"r1_pa_s_m3": ["", 3e7, 4e7], "r2_pa_s_m3": ["", 2.5e8, 2.6e8], "compliance_m3_pa": ["", 5e-9, 4e-9]}
NODES, WALLS = {"from_node": [1, 2, 2], "to_node": [2, 3, 4]}, {"radius_m": RADII, "wave_speed_m_s": SPEEDS}
TIMES = np.arange(41) * 0.02
FLOWS = np.interp(TIMES, [0, 0.04, 0.1, 0.2, 0.3, 0.8], [0, 200, 400, 300, 0, 0])  # ml/s, as INFLOW


def table(**columns):
    columns = columns | {"length_m": LENGTHS} | OUTLETS
    return "\n".join(",".join(map(str, row)) for row in [columns, *zip(*columns.values())]) + "\n"


def rows(header, factor=1.0, times=TIMES):
    return header + "".join(f"{time:.2f} {flow * factor:.9g}\n" for time, flow in zip(times, FLOWS))


@pytest.fixture
def pressure(tmp_path):
    def solve(network=FORK, inflow=INFLOW, **settings):
        return pm.Model(write_model(tmp_path, network, inflow), set=settings)().pressure.values
    return solve


@pytest.mark.parametrize("network", [
    table(name=["a", "b", "c"], parent=["", "a", "A"], **WALLS), table(parent=[0, 1, 1], **WALLS),
    table(parent=[-1, 0, 0], **WALLS), table(parent=[-1, 1, 1], **WALLS),
    table(segment=[7, 0, 3], parent=[-1, 7, 7], **WALLS),
    table(segment=[0, 1, 2], parent=["", 0, 0], **WALLS), table(**NODES, area_cm2=1e4 * AREAS, wave_speed_m_s=SPEEDS),
    table(**NODES, **{"Inlet area (mm²)": 1e6 * AREAS, "Outlet area (mm²)": 1e6 * AREAS}, wave_speed_m_s=SPEEDS),
    table(**NODES, area_m2=AREAS, **{"beta (Pa/m)": BETAS}), table(**NODES, area_m2=AREAS, beta_g_cm2_s2=BETAS / 10),
    table(**NODES, area_m2=AREAS, **{"beta (Pa·m)": BETAS * AREAS}),
    table(**NODES, area_m2=AREAS, beta_dyn_cm=1e3 * BETAS * AREAS),
    table(**NODES, **WALLS, parent=[0, 3, 3], area_cm2=[1, 1, 1], beta_pa_m=[1, 1, 1])], ids=lambda text: text[:60])
def test_a_table_by_parent_area_or_beta_is_the_same_network(pressure, network):
    np.testing.assert_allclose(pressure(network), pressure(), atol=1e-4)


def test_a_parent_may_be_an_id(pressure):
    np.testing.assert_array_equal(pressure(table(id=[30, 10, 20], parent=[0, 30, 30], **WALLS)), pressure())


@pytest.mark.parametrize("column, cells", [("Length Source", ["atlas", "scan", ""]), ("Length Segment", [1, 2, 3]),
                                           ("Inlet Radius Segment", [1, 2, 3]), ("Radius Source", ["a", 2, "c"])])
def test_remarks_that_start_like_a_quantity_are_left_out(pressure, column, cells):
    with pytest.warns(UserWarning, match=f"the column '{column}' is ignored"):
        found = pressure(table(**NODES, **WALLS, **{column: cells}))
    np.testing.assert_array_equal(found, pressure())


@pytest.mark.parametrize("network, message", [
    (table(parent=[0, 1, 9], **WALLS), "its parent, '9', is no segment's name or number"),
    (table(**NODES, area_in2=[1, 1, 1], wave_speed_m_s=SPEEDS), "the column 'area_in2' has no known unit"),
    (table(**NODES, **WALLS, **{"Radius (in)": [1, 1, 1]}), "the column 'Radius (in)' has no known unit"),
    (table(**NODES, **WALLS, outflow_pressure_atm=[1, 1, 1]), "the column 'outflow_pressure_atm' has no known unit")],
    ids=in_brief)
def test_a_quantity_is_never_passed_over(refusal, tmp_path, network, message):
    assert message in refusal(write_model(tmp_path, network))


@pytest.mark.parametrize("inflow, settings", [
    *[(rows(f"# Time (sec)  Flow ({unit})\n", factor), {}) for unit, factor in
      [("cc/sec", 1), ("cc/s", 1), ("cc/min", 60), ("mm^3/s", 1e3), ("mm³/s", 1e3), ("µl/s", 1e3), ("uL/min", 6e4)]],
    (rows("41 16\n", 1e-6), {}), (rows("41 16\n"), {"inflow.unit": "cc/s"}),
    ("flow_ml_s\n" + "\n".join(map(str, FLOWS)), {"inflow.period_s": 0.8}),
    ("\n".join(map(str, FLOWS)), {"inflow.period_s": 0.8, "inflow.unit": "ml_s"}),
    *[(rows(f"sep=;\n{above}\n").replace(" ", ";").replace("+", " "), {}) for above in
      ("#+One+beat\ntime_s;flow_ml_s", "At+rest\n\ntime_s;flow_ml_s", "time;flow\ns;ml/s")]],
                         ids=lambda value: repr(value)[:40])
def test_a_flow_file_is_the_same_beat(pressure, inflow, settings):
    np.testing.assert_allclose(pressure(inflow=inflow, **settings), pressure(), atol=1e-4)


def test_the_flow_of_svmultiphysics_is_negative_into_the_model(pressure):
    with pytest.warns(UserWarning, match="the sign is changed"):
        found = pressure(inflow=rows("41 16\n", -1), **{"inflow.unit": "ml_s"})
    np.testing.assert_allclose(found, pressure(), atol=1e-4)


def test_even_samples_that_do_not_close_the_beat_leave_room_for_its_end(tmp_path):
    path = write_model(tmp_path, inflow="flow_ml_s\n" + "\n".join(map(str, np.roll(FLOWS[:-1], -1))))
    assert float(pm.Model(path, set={"inflow.period_s": 0.8})().SV) == pytest.approx(72, rel=1e-3)


@pytest.mark.parametrize("inflow, setting, message", [
    ("flow_ml_s\n0\n1\n0\n", "name=a", "there is no column of times; add one, or give inflow.period_s"),
    (INFLOW, "inflow.unit=ml_s", "names another unit"), (rows(""), "inflow.unit=gal", "expected one of ml_s")],
                         ids=in_brief)
def test_a_flow_without_its_times_or_unit_is_refused(refusal, tmp_path, inflow, setting, message):
    assert message in refusal(write_model(tmp_path, inflow=inflow), setting)


def test_a_recording_may_have_a_title_after_its_separator(tmp_path):
    beat = pm.Model(write_model(tmp_path, table(**NODES, **WALLS)))().isel(site=0)
    pressures = np.tile(beat.pressure[:int(beat.samples)], 12)
    wave = "".join(f"{n / 500};{value}\n" for n, value in enumerate(pressures))
    (tmp_path / "titled.csv").write_text("sep=;\n# Radial line\nPatient A\ntime_s;pressure_mmhg\n" + wave)
    (tmp_path / "plain.csv").write_text("time_s;pressure_mmhg\n" + wave)
    assert pm.analyse(tmp_path / "titled.csv").equals(pm.analyse(tmp_path / "plain.csv"))


LUNGS = ("parent,length_mm,radius_mm,wave_speed_m_s,r1_mmhg_s_ml,r2_mmhg_s_ml,compliance_ml_mmhg\n"
         "0,45,13,2.5,0.03,{},4\n")


@pytest.mark.parametrize("reference", [9, 0])
def test_a_pulmonary_pressure_is_no_slip_of_units(pressure, reference):
    assert 10 < pressure(LUNGS.format(0.11), **{"network.reference_pressure_mmhg": reference}).mean() < 15
    with pytest.warns(UserWarning) as caught:  # it also falls below 0
        pressure(LUNGS.format(0.001).replace("0.03", "0.003"), **{"network.reference_pressure_mmhg": reference})
    assert any("check the units of the inflow" in str(warning.message) for warning in caught)


@pytest.mark.parametrize("size, rate", [(0.075, 7), (2.3, 0.45)], ids=["mouse", "horse"])
def test_an_animals_valves_take_the_size_that_the_warning_gives(tmp_path, size, rate):
    flow = size ** 3 * rate
    network = ("parent,length_m,radius_m,wave_speed_m_s,resistance_mmhg_s_ml,compliance_ml_mmhg\n"
               f"0,{0.35 * size},{0.011 * size},4.5,{1.05 / flow},{size ** 3}\n")
    inflow = "time_s,flow_ml_s\n" + "".join(f"{time / rate},{value * flow}\n" for time, value in zip(TIMES, FLOWS))
    path = write_model(tmp_path, network, inflow, CONFIG + "heart: {model: elastance}\n")
    with pytest.warns(UserWarning) as caught:
        pm.Model(path)
    advice, = (str(warning.message) for warning in caught if "valves are a grown person's" in str(warning.message))
    factor = float(advice.split("heart.valve_size_factor to ")[1].split(",")[0])
    assert factor == pytest.approx(size, rel=0.03)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the (longest|widest) segment")
        data = pm.Model(path, set={"heart.valve_size_factor": factor, "solver.max_frequency_hz": 60 * rate,
                                   "solver.element_length_m": 0.05 * size})()
    assert float(data.SV) == pytest.approx(72 * size ** 3, rel=0.01) and data.MBP.item() == pytest.approx(94.5, abs=2)
