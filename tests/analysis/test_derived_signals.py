"""Centreline velocity, wall shear stress, wave separation and wave intensity, against their exact solutions."""
import numpy as np
import pytest
import xarray as xr
from scipy.special import jve

import pulsemill as pm
from support.models import write_model

DERIVED = ["centreline_velocity", "wall_shear_stress", "forward_pressure", "backward_pressure", "wave_intensity"]
INDICES = ["PSV", "TAWSS", "OSI", "RM"]
MMHG, DENSITY, RADIUS, SPEED, LENGTH = 133.33, 1060, 0.004, 5, 0.5
AREA = np.pi * RADIUS ** 2
METHODS = [{}, {"solver.method": "time_steps"}]


def tube(folder, flow, period, viscosity, speed, reflection=0, nodes="1,2", **settings):
    """At the middle of a uniform tube, with each sample's time."""
    times = np.linspace(0, period, 401)
    path = write_model(folder, f"from_node,to_node,length_m,radius_m,wave_speed_m_s,reflection_coefficient\n"
                               f"{nodes},{LENGTH},{RADIUS},{speed},{reflection}\n",
                       "time_s,flow_m3_s\n" + "".join(f"{time:.9f},{flow(time):.9e}\n" for time in times))
    data = pm.Model(path,
                    set={"blood.viscosity_pa_s": viscosity, "inflow.interpolation": "spline", "network.inlet_node": 1,
                         "output.signals": ["pressure", "flow", "area", *DERIVED], **settings})().isel(site=0)
    data = data.isel(sample=slice(int(data.samples)))
    return data, float(data.onset) + data["sample"].values


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("settings", [*METHODS, {"recording.beats": 3}, {"recording.beats": 3, **METHODS[1]},
                                      {"output.sample_rate_hz": 2000}], ids=str)
@pytest.mark.parametrize("period", [0.8, 0.8009])
def test_a_sine_has_womersleys_velocity_and_shear(tmp_path, settings, period):
    omega, viscosity = 4 * np.pi / period, 0.004
    data, time = tube(tmp_path, lambda t: AREA * (0.001 + 0.002 * np.sin(omega * t) + 0.0005 * np.cos(omega * t / 2)),
                      period, viscosity, 40, **settings)
    turns = np.exp(1j * np.outer(time, [omega / 2, omega]))
    mean, *parts = np.linalg.lstsq(np.column_stack([1 + 0 * time, turns.real, -turns.imag]), data.flow.values / AREA,
                                   rcond=None)[0]
    harmonics = np.array(parts[:2]) + 1j * np.array(parts[2:])
    big = 1j ** 1.5 * RADIUS * np.sqrt(np.array([omega / 2, omega]) * DENSITY / viscosity)
    ratio = jve(1, big) / jve(0, big)
    flatness = 1 - 2 * ratio / big
    axis = 2 * mean + (turns @ (harmonics * (1 - np.exp(-abs(big.imag)) / jve(0, big)) / flatness)).real
    shear = viscosity / RADIUS * (4 * mean + (turns @ (harmonics * -big * ratio / flatness)).real)
    np.testing.assert_allclose(data.centreline_velocity, axis, atol=2e-3 * axis.max())
    np.testing.assert_allclose(data.wall_shear_stress, shear, atol=5e-3 * shear.max())
    assert [float(data[index]) for index in INDICES[:3]] == pytest.approx(
        [axis.max(), abs(shear).mean(), (1 - shear.mean() / abs(shear).mean()) / 2], rel=3e-3)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("settings", METHODS, ids=str)
@pytest.mark.parametrize("reflection, nodes", [(0.5, "1,2"), (-0.3, "2,1"), (0, "1,2")])
def test_the_backward_wave_is_the_forward_one_reflected_and_delayed(tmp_path, settings, reflection, nodes):
    data, _ = tube(tmp_path, lambda t: 0.002 * AREA * np.exp(-((t - 0.2) / 0.03) ** 2), 0.8, 0, SPEED, reflection,
                   nodes,
                   **settings)
    forward, backward = (data[name].values - data[name].values.mean() for name in DERIVED[2:4])
    delay = round(500 * LENGTH / SPEED)  # from the middle to the end and back
    np.testing.assert_allclose(backward, reflection * np.roll(forward, delay), atol=5e-3 * forward.max())
    np.testing.assert_allclose(data.forward_pressure + data.backward_pressure, data.pressure, atol=2e-5)
    assert float(data.RM) == pytest.approx(abs(reflection), abs=5e-3)
    if reflection == 0:  # (dP/dt)²/(ρc), with P = ρc·U
        steepest = 0.002 * np.sqrt(2 / np.e) / 0.03
        assert float(data.wave_intensity.max()) == pytest.approx(DENSITY * SPEED * steepest ** 2, rel=0.01)
    assert (data.wave_intensity.min() < -0.05 * data.wave_intensity.max()) == (reflection != 0)


def test_the_pwdbs_first_subject():
    data = pm.simulate("pwdb", subjects=[1], set={"output.signals": ["wall_shear_stress"]}).isel(subject=0)
    found = [[float(data.PSV.sel(site=site)), float(data.wall_shear_stress.sel(site=site).mean()),
              float(data.OSI.sel(site=site))] for site in ("Carotid", "Femoral")]
    np.testing.assert_allclose(found, [[0.563, 0.207, 0.296], [1.126, 0.675, 0.202]], atol=1e-3)


def test_they_exist_only_when_asked_for_and_change_nothing_else():
    plain = pm.simulate("healthy")
    assert not {*DERIVED, *INDICES} & set(plain)
    by_signal = pm.simulate("healthy", set={"output.signals": ["pressure", "velocity", "area", "ppg", *DERIVED]})
    xr.testing.assert_equal(by_signal[list(plain)].drop_vars("row_checksum"), plain.drop_vars("row_checksum"))
    by_name = pm.simulate("healthy", set={"output.signals": [], "output.indices": ["OSI"]})
    by_term = pm.simulate("healthy", set={"analysis.indices.own": "Carotid.OSI"})
    np.testing.assert_array_equal(by_name.OSI, by_signal.OSI)
    assert by_term.own.item() == by_signal.OSI.sel(site="Carotid").item() and "PSV" not in by_name


def test_a_config_may_still_have_its_own_index_of_such_a_name(refusal):
    data = pm.simulate("healthy", set={"analysis.indices.PSV": "Carotid.Umax", "output.indices": ["PSV", "Umax"]})
    assert data.PSV.item() == data.Umax.sel(site="Carotid").item()
    assert "'PSV' is taken" in refusal("healthy", "analysis.indices.PSV=Carotid.Umax",
                                       "output.signals=[wave_intensity]")


@pytest.mark.parametrize("setting", ["output.signals=[wall_shear_stress]", "output.indices=[RM]"])
def test_a_windkessel_has_none(refusal, setting):
    assert "a Windkessel has no vessels" in refusal("windkessel", setting)


@pytest.mark.long
def test_every_export_and_the_report_take_them(pulsemill, tmp_path):
    pulsemill("run", "healthy", "-o", "a.h5", "--set", f"output.signals={['pressure', *DERIVED]}", "--set",
              "sensors.centreline_velocity={noise: 0.01}", cwd=tmp_path)
    for form in "csv", "wfdb", "mat", "table":
        pulsemill("export", "a.h5", "--format", form, "-o", form, cwd=tmp_path)
    written = np.genfromtxt(tmp_path / "csv/PWs/csv/PWs_Carotid_WSS.csv", delimiter=",", skip_header=1)[1:]
    stored = xr.load_dataset(tmp_path / "a.h5", decode_timedelta=False).wall_shear_stress.sel(site="Carotid")
    np.testing.assert_allclose(written, stored[0, :len(written)], rtol=1e-4)
    assert "Carotid.PSV" in (tmp_path / "table" / "subjects.csv").read_text()
    pulsemill("report", "a.h5", "-o", "a.html", cwd=tmp_path)
    assert "wall shear stress" in (tmp_path / "a.html").read_text().lower()
