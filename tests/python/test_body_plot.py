"""`plot.network` for a network with positions."""
import numpy as np
import pytest

import pulsemill as pm

POSE = {"modifiers.a": {"kind": "posture", "tilt_deg": 90, "arm_elevation_deg": "angle"}, "design.axes.angle": 0,
        "output.sites": "all"}


def drawn(figure):
    """The ends of the lines in cm, and the range of the colour bar."""
    axes = figure.axes[0]
    return np.array(axes.collections[0].get_segments()), axes.child_axes[0].get_ylim()


def test_it_has_the_subjects_pose_and_any_index():
    data = pm.Model("healthy", set=POSE)(angle=90)
    ends, colours = drawn(pm.plot.network(data, color="MBP"))
    assert len(ends) == 116 and [ends[..., 0].max(), ends[..., 1].min()] == pytest.approx([73.5, -123.2])
    assert colours == pytest.approx((float(data.MBP.min()), float(data.MBP.max())))


def test_a_signal_is_shown_at_one_instant_everywhere():
    data = pm.Model("healthy", set={"output.sites": "all"})()
    strip = pm.Model("healthy", set={"output.sites": "all", "recording.beats": 1})()
    exact = strip.pressure.sel(sample=0.1)
    for each in data, strip:
        _, colours = drawn(pm.plot.network(each, color="pressure", time=0.1))
        assert colours == pytest.approx((float(exact.min()), float(exact.max())), abs=0.3)
    with pytest.raises(ValueError, match="expected a time from 0 to"):
        pm.plot.network(strip, color="pressure", time=5)
    with pytest.raises(ValueError, match="there is no index of the sites, nor signal, 'HR'"):
        pm.plot.network(data, color="HR")
