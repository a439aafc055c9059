"""Nektar1D-compatible coupling stays stable where a small aorta leaves its branches wider at their far ends."""
import numpy as np
import pytest
from support.models import write_model

import pulsemill as pm

ELASTIC = {"modifiers.elastic": {"kind": "scale_segments", "segments": "intercostal arteries",
                                 "wall_viscosity_factor": 0}}


@pytest.mark.parametrize("subjects", [150, pytest.param(2000, marks=pytest.mark.slow)])
def test_every_segment_has_the_pressures_of_a_subject_with_an_elastic_intercostal(subjects):
    ranges = {"age": (25, 50), "diameter_sd": (-3, -1), "wave_speed_sd": (-2.5, 0.5)}
    settings = {"design": {"kind": "random", "subjects": subjects, "seed": 1, "axes": {
        name: {"distribution": "uniform", "min": low, "max": high} for name, (low, high) in ranges.items()}},
        "output": {"signals": [], "sites": [{"name": f"s{n}", "segment": n, "position": 1} for n in range(1, 117)]}}
    ours, elastic = pm.simulate(set=settings), pm.simulate(set=settings | ELASTIC)
    assert (ours.status == 1).all()
    assert ours.roughness.max() < 0.25
    for index in "SBP", "DBP", "PP":
        assert abs(ours[index] - elastic[index]).max() < 1, index


def test_nor_does_it_in_a_more_viscous_wall():
    settings = {"modifiers.walls": {"kind": "scale_segments", "segments": "all", "wall_viscosity_factor": "viscosity"},
                "output.sites": [{"name": "end", "segment": "intercostal arteries", "position": 1}]}
    ours, stated = (pm.simulate(set=settings | {"network.wall_coupling": wall}, diameter_factor=[0.7, 0.8, 0.9],
                                viscosity=[2, 2.5, 3, 4]) for wall in ("published", "stated"))
    assert abs(ours.PP / stated.PP - 1).max(skipna=False) < 0.15


@pytest.mark.parametrize("length_mm", [80, 200, 400])
def test_a_long_artery_that_widens_keeps_the_pulse_of_the_stated_wall(tmp_path, length_mm):
    def pulse(coupling, radius):
        network = ("name,from_node,to_node,length_mm,radius_in_mm,radius_out_mm,r1_mmhg_s_ml,r2_mmhg_s_ml,"
                   "compliance_ml_mmhg\naorta,1,2,300,13,13,,,\nrest,2,3,100,10,10,0.12,1,1\n"
                   f"branch,2,4,{length_mm},1.2,{radius},5,20,0.02\n")
        settings = {"network": {"wave_speed_m_s": 5, "wall_viscosity_kg_s": 1.1, "wall_coupling": coupling},
                    "output.sites": [{"name": "end", "segment": "branch", "position": 1}]}
        return float(pm.Model(write_model(tmp_path, network), set=settings)().PP[0])

    for radius in np.linspace(1.2, 2.4, 13).tolist():
        assert pulse("published", radius) == pytest.approx(pulse("stated", radius), rel=0.15), radius
