"""Where openBF 1.x and 2.x give one file different meanings, each file has that of its version."""
import math

import pytest
import yaml
from support.models import INFLOW

VESSEL = {"label": "a", "sn": 1, "tn": 2, "L": 0.4, "E": 4e5, "gamma_profile": 9, "R1": 2e7, "R2": 2e8, "Cc": 5e-9}


@pytest.fixture
def check(pulsemill, tmp_path):
    def run(version, *vessels, status=0):
        (tmp_path / "in.dat").write_text(INFLOW)
        (tmp_path / "half.dat").write_text(INFLOW.replace("0.8,", "0.4,"))
        model = {"blood": {"rho": 1060, "mu": 0.004}, "network": [VESSEL | vessel for vessel in vessels]}
        if version == 1:
            model["network"][0] |= {"inlet": "Q", "inlet file": "in.dat"}
        (tmp_path / "model.yml").write_text(yaml.safe_dump(model | ({} if version == 1 else {"inlet_file": "in.dat"})))
        return pulsemill("check", tmp_path / "model.yml", status=status)
    return run


def columns(done):
    lines = [line.strip().split(",") for line in done.stdout.splitlines()]
    header = next(n for n, line in enumerate(lines) if "radius_in_m" in line)
    return dict(zip(lines[header][1:], map(float, lines[header + 1][1:])))


@pytest.mark.parametrize("version, radii, expected", [
    (2, {"Rp": 0.010, "Rd": 0.008}, (0.010, 0.008)), (2, {"Rd": 0.008}, (0.012, 0.008)),
    (1, {"Rp": 0.010, "Rd": 0.008}, (0.012, 0.012))])
def test_r0_beside_a_taper(check, version, radii, expected):
    found = columns(check(version, {"R0": 0.012, **radii}))
    assert (found["radius_in_m"], found["radius_out_m"]) == expected


def test_a_taper_of_version_1_has_the_thickness_of_its_mean_radius(check):
    expected = 0.008 * (0.2802 * math.exp(-505.3 * 0.008) + 0.1324 * math.exp(-11.14 * 0.008))
    assert columns(check(1, {"Rp": 0.012, "Rd": 0.004}))["thickness_m"] == pytest.approx(expected)
    assert "thickness_m" not in columns(check(2, {"Rp": 0.012, "Rd": 0.004}))


def test_what_is_lost_with_phi_is_said(check):
    assert "wall viscosity of openBF 1.x" in check(1, {"R0": 0.01, "phi": 500}).stderr


def test_inlets_of_two_periods_are_refused_with_the_remedy(check):
    second = {"label": "b", "sn": 3, "R0": 0.005, "inlet": "Q", "inlet file": "half.dat"}
    said = check(1, {"R0": 0.01}, second, {"label": "c", "sn": 2, "tn": 4, "R0": 0.01}, status=2).stderr
    assert "repeat the shorter" in said
