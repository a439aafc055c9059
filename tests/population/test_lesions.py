"""Lesions that span segments, and narrowings that are only in the radii."""
import re
import warnings

import numpy as np
import pytest
import yaml

import pulsemill as pm
from support.models import CONFIG, INFLOW, write_model

HEADER = "name,from_node,to_node,length_mm,radius_in_mm,radius_out_mm,resistance_mmhg_s_ml,compliance_ml_mmhg\n"
WHOLE = HEADER + "a,1,9,300,9,9,1,1\n"
CUT = HEADER + "a,1,2,140,9,9\nb,3,2,8,9,9\nc,3,4,12,9,9\nd,4,9,140,9,9,1,1\n"  # b points upstream
BRANCHED = CUT + "side,3,5,50,1,1,1e5\n"
SETTINGS = {"network.wave_speed_m_s": 6, "network.inlet_node": 1, "network.wall_viscosity_kg_s": 0.6,
            "output.sites": [{"name": "in", "segment": "a", "position": 0}]}


@pytest.fixture
def solve(tmp_path):
    def run(network, **lesion):
        path = write_model(tmp_path, network, INFLOW, CONFIG)
        return pm.Model(path, set=SETTINGS | ({"modifiers.lesion": lesion} if lesion else {}))()
    return run


@pytest.mark.parametrize("kind", [{"kind": "stenosis", "area_severity_percent": 70},
                                  {"kind": "aneurysm", "diameter_factor": 1.6}], ids=lambda kind: kind["kind"])
@pytest.mark.parametrize("network, place", [
    (CUT, {"segment": "c", "position": 1 / 6}), (CUT, {"segment": "b", "position": 0}), (CUT, {"segments": ["c", "b"]}),
    (BRANCHED, {"segments": list("abcd")})], ids=["from c", "from b", "listed upstream", "past a branch"])
def test_a_lesion_is_the_same_however_its_vessel_is_cut(solve, kind, network, place):
    middle = 148 if place.get("segment") == "b" else 150
    whole = solve(WHOLE, **kind, segment="a", length_mm=40, position=middle / 300)
    cut = solve(network, **kind, **place, length_mm=40)
    assert abs(whole.pressure - solve(WHOLE).pressure).max() > 3
    np.testing.assert_allclose(cut.pressure, whole.pressure, atol=0.25)
    for index in (name for name in whole if name.startswith("stenosis_")):
        assert float(cut[index]) == pytest.approx(float(whole[index]), rel=0.01), index
    assert "stenosis_2_mean_drop" not in cut


@pytest.mark.parametrize("network, place, message", [
    (BRANCHED, {"segment": "c"},
     "longer than segment 3 (c), of 12 mm; to take it through a branching, list its `segments`"),
    (CUT, {"segment": "d", "position": 0.99}, "stays within segment 4 (d) only if"),
    (CUT, {"segments": ["a", "c"]}, "its segments do not follow each other"),
    (CUT, {"segments": ["a"], "segment": "a"}, "expected one of segment and segments")], ids=list("abcd"))
def test_a_lesion_with_no_one_way_to_go_is_refused(solve, network, place, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        solve(network, kind="stenosis", area_severity_percent=70, length_mm=40, **place)


def narrowings_of(solve, rows):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        solve(HEADER + rows)
    return [str(warning.message) for warning in caught if "narrowing" in str(warning.message)]


def test_a_narrowing_in_the_radii_is_told_with_the_modifier_that_stands_for_it(solve):
    told, = narrowings_of(solve, "a,1,2,140,9,9\nb,2,3,20,6,6\nc,3,9,140,9,9,1,1\n")
    assert "56 % by area in 'b'" in told
    lesion = yaml.safe_load(told[told.index("{"):])
    assert lesion == {"kind": "stenosis", "segments": [2], "position": 0.5, "length_mm": pytest.approx(20, rel=1e-3),
                      "area_severity_percent": pytest.approx(100 * (1 - 36 / 81), abs=0.01)}
    assert solve(HEADER + "a,1,2,140,9,9\nb,2,3,20,9,9\nc,3,9,140,9,9,1,1\n", **lesion).stenosis_1_peak_drop > 10


@pytest.mark.parametrize("rows, count", [
    ("a,1,2,100,9,9\nb,2,3,10,9,6\nc,3,4,10,6,9\nd,4,9,100,9,9,1,1\n", 1),
    ("a,1,2,100,9,9\nb,2,3,10,9,6.5\nc,3,4,10,6.5,9\nd,4,9,100,9,9,1,1\n", 0),
    ("a,1,2,100,9,9\nb,2,3,9,6,6\nc,3,4,15,9,9\nd,4,5,9,6,6\ne,5,9,100,9,9,1,1\n", 2),
    ("a,1,2,100,9,9\nb,2,9,100,9,9,1,1\nc,2,3,5,2,2\nd,3,4,50,4,4,20\n", 1),
    ("a,1,2,100,9,9\nb,2,3,9,5.5,5.5\nc,3,9,100,8,8,1.5,1\nd,3,4,50,6,6,4\n", 1),
    ("a,1,2,200,14,7\nb,2,9,100,7,7,1,1\n", 0),
    ("a,1,2,100,13,9\nb,2,3,30,9,22\nc,3,4,30,22,9\nd,4,9,100,9,9,1,1\n", 0),
    ("a,1,2,100,9,9\nb,2,3,50,7,7\nc,2,4,50,7,7\nd,3,4,9,1,1\ne,3,5,50,7,7,2,1\nf,4,6,50,7,7,2,1\n", 0)],
    ids=["an hourglass", "under half", "two in a row", "at an ostium", "before a fork", "a taper", "an aneurysm's neck",
         "a communicating artery"])
def test_which_radii_are_a_narrowing(solve, rows, count):
    assert len(narrowings_of(solve, rows)) == count


@pytest.mark.parametrize("config, table", [("healthy", "network-116.csv"), ("willemet", "network-55.csv")])
def test_healthy_networks_have_none(pulsemill, root, config, table):
    assert "narrowing" not in pulsemill("check", config, "--set", f"network.table={root}/configs/tables/{table}").stderr
