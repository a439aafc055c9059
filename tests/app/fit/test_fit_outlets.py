"""Tuning a network's outlets, and the units in which clinics type a table of measurements."""
import numpy as np
import pandas as pd
import pytest

import pulsemill as pm
from support.models import CONFIG, write_model

TREE = """\
name,parent,length_mm,radius_mm,wave_speed_m_s,r1_mmhg_s_ml,r2_mmhg_s_ml,compliance_ml_mmhg
root,,60,14,6,,,
head,root,170,4.2,7,0.95,6,0.15
arm,root,420,4.4,7,1,9,0.1
trunk,root,380,10,6.5,,,
left,trunk,100,6,8,0.25,2,0.6
right,trunk,100,6,8,0.25,3,0.4
"""
OUTLETS = ["head", "arm", "left", "right"]
INFLOW_ML_MIN = 5400


@pytest.fixture
def config(tmp_path):
    return write_model(tmp_path, TREE, config=CONFIG + "fit: {outlets: {beds: all}}\n")


def tuned(config, settings=None, **measured):
    return pm.fit(pd.DataFrame([measured]), config=config, set=settings).isel(subject=0)


def shares(data):
    return (data.Qmean.sel(site=OUTLETS) / data.Qmean.sel(site="root")).values


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("systolic, diastolic", [(135, 75), (125, 80)])
def test_a_cuff_is_met_by_compliance_with_the_split_kept(config, systolic, diastolic):
    data = tuned(config, arm_sbp_mmhg=systolic, arm_dbp_mmhg=diastolic)
    assert [float(data[index].sel(site="arm")) for index in ("SBP", "DBP")] == pytest.approx([systolic, diastolic],
                                                                                             abs=0.5)
    np.testing.assert_allclose(shares(data), shares(pm.Model(config)()), rtol=0.01)
    assert data.misfit == 0 and data.right_resistance_factor_sd == data.head_resistance_factor_sd > 0


def test_a_measured_flow_moves_its_own_outlets_together(config):
    data = tuned(config, trunk_mean_flow_ml_min=2700, root_mbp_mmhg=95)
    head, arm, left, right = shares(data) / shares(pm.Model(config)())
    assert shares(data)[2:].sum() == pytest.approx(0.5, rel=0.005) and data.outlet_compliance_factor == 1
    assert head == pytest.approx(arm, rel=0.01) and left == pytest.approx(right, rel=0.01) and head > 1.5


def test_the_split_can_be_set_free(config):
    data = tuned(config, {"fit.outlets.keep_split": False, "fit.outlets.compliance_log_sd": 0}, arm_sbp_mmhg=135,
                 arm_dbp_mmhg=75)
    assert "outlet_compliance_factor" not in data
    assert abs(shares(data) / shares(pm.Model(config)()) - 1).max() > 0.3


@pytest.mark.filterwarnings("error")
def test_shares_of_the_flow_are_met(config):
    data = tuned(config, head_flow_share_percent=20, arm_flow_share=0.1, left_flow_share_percent=30,
                 right_flow_share_percent=40, root_mbp_mmhg=95)
    np.testing.assert_allclose(shares(data), [0.2, 0.1, 0.3, 0.4], rtol=0.002)


@pytest.mark.parametrize("flows, total", [({"head": 720, "arm": 480, "trunk": 3150, "left": 1500}, "4,350"),
                                          ({"head": 1000, "trunk": 5000}, "6,000")])
def test_flows_that_cannot_add_up_are_told(config, flows, total):
    measured = {f"{site}_mean_flow_ml_min": flow for site, flow in flows.items()} | {"root_mbp_mmhg": 93}
    with pytest.warns(UserWarning) as caught:
        tuned(config, **measured)
    assert f"measured flows add up to {total} ml/min and the inflow to 5,400" in str(caught[0].message)


@pytest.mark.filterwarnings("error")
def test_each_remedy_for_that_works(config):
    measured = {"head_mean_flow_ml_min": 720, "arm_mean_flow_ml_min": 480, "root_mbp_mmhg": 93}
    assert tuned(config, **measured).misfit == 0
    data = tuned(config, {"fit.unknowns.stroke_volume_factor": {"log_sd": 0.3}}, **measured,
                 trunk_mean_flow_ml_min=3150)
    assert float(data.stroke_volume_factor) == pytest.approx(4350 / INFLOW_ML_MIN, rel=0.005)


@pytest.mark.parametrize("text", [
    "Age (years),Height (cm),Cuff SBP (mmHg),Cuff DBP (mmHg),Wave speed (cm/s),Heart rate (1/min)\n"
    "58,165,130,80,900,66\n",
    "Age,Height,Cuff SBP,Cuff DBP,Wave speed,Heart rate\nyears,mm,kPa,kPa,m/s,bpm\n58,1650,17.3329,10.6664,9,66\n"])
@pytest.mark.filterwarnings("ignore")
def test_a_table_takes_the_units_that_clinics_type(tmp_path, text):
    (tmp_path / "people.csv").write_text(text)
    typed = pm.fit(tmp_path / "people.csv")
    plain = pm.fit(pd.DataFrame([{"age": 58, "height_m": 1.65, "cuff_sbp_mmhg": 130, "cuff_dbp_mmhg": 80,
                                  "wave_speed_m_s": 9, "heart_rate_bpm": 66}]))
    for name in "age", "height_m", "heart_rate_bpm", "measured_wave_speed_m_s", "SBP_a":
        assert typed[name].item() == pytest.approx(plain[name].item(), rel=1e-4)


def test_a_sites_pressure_may_be_in_kilopascals(config):
    assert float(tuned(config, root_mbp_kpa=12).MBP.sel(site="root")) == pytest.approx(90, abs=0.05)
