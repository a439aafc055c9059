"""Places where a quantity belongs to several segments: an inlet at a junction, and a stenosis across nodes."""
import numpy as np
import pytest

import pulsemill as pm
from support.models import FORK, INFLOW_MEAN, write_model


@pytest.mark.parametrize("settings",
                         [{}, {"heart.model": "elastance"}, {"heart.model": "elastance", "recording.beats": 3}],
                         ids=["inflow", "ventricle", "recording"])
def test_the_heart_feeds_all_segments_at_the_inlet(tmp_path, settings):
    branches = FORK.replace("trunk,1,2,0.2,0.012,5,,,\n", "").replace("right,2,4", "right,4,2")
    data = pm.Model(write_model(tmp_path, branches), set=settings | {"network.inlet_node": 2})()
    assert float(data.CO) == pytest.approx(6e4 * float(abs(data.Qmean).sum()), rel=0.005)
    assert float(data.CO) == pytest.approx(6e4 * INFLOW_MEAN, rel=0.05)


def test_the_flow_in_a_throat_is_one_in_all_its_segments(tmp_path):
    rows = [f"s{n},{n},{n + 1},{length},5,6\n" for n, length in enumerate([100, 6, 2, 2, 4], 1)]
    network = "".join(["name,from_node,to_node,length_mm,radius_mm,wave_speed_m_s,r1_pa_s_m3,r2_pa_s_m3,",
                       "compliance_m3_pa\n", *rows, "end,6,7,40,5,6,8e7,9e8,1e-9\n"])
    settings = {"modifiers.s": {"kind": "stenosis", "segments": [2, 3, 4, 5], "position": 0.55, "length_mm": 6,
                                "area_severity_percent": 78},
                "recording": {"duration_s": 5, "rhythm": {"irregularity": 0.2}}}
    inflow = "time_s,flow_ml_s\n0,0\n0.1,40\n0.3,0\n0.8,0\n"
    flow = 1e6 * pm.Model(write_model(tmp_path, network, inflow), set=settings)().flow
    np.testing.assert_allclose(flow.sel(site="s3"), flow.sel(site="s4"), atol=0.02)
