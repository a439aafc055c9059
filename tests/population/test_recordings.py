"""Recordings through the real program, on one short tube."""
import re

import numpy as np
import pytest
import xarray as xr
from support.runs import assert_rows_match

pytestmark = pytest.mark.long

TUBE = """
blood: {density_kg_m3: 1060, viscosity_pa_s: 0.004}
network:
  reference_pressure_mmhg: 80
  table:
    - {name: tube, from_node: 1, to_node: 2, length_m: 0.1, radius_m: 0.012, wave_speed_m_s: 6,
       r1_pa_s_m3: 1.4e7, r2_pa_s_m3: 1.1e8, compliance_m3_pa: 1e-8}
inflow:
  interpolation: monotone
  table: |
    time_s,flow_ml_s
    0,0
    0.1,480
    0.3,0
    0.8,0
output: {sites: [{name: inlet, segment: tube, position: 0}], signals: [pressure, flow]}
"""


@pytest.fixture
def record(pulsemill, tmp_path):
    def run(section):
        (tmp_path / "tube.yaml").write_text(f"{TUBE}recording: {section}\n")
        pulsemill("run", tmp_path / "tube.yaml", "-o", tmp_path / "tube.h5", "--overwrite", "--ranks", 1)
        return xr.load_dataset(tmp_path / "tube.h5", decode_timedelta=False).isel(subject=0, site=0)
    return run


def test_measured_intervals_give_those_beats(record, tmp_path):
    (tmp_path / "beats.csv").write_text("Period (ms);Stroke volume factor\n800;\n500;1\n1100;0,5\n")
    data = record("{beats: beats.csv}")
    assert data.beat_start.values == pytest.approx([0, 0.8, 1.3])
    volumes = [part.sum() / 500 * 1e6 for part in np.split(data.flow.values[:1200], [400, 650])]
    assert volumes == pytest.approx(float(data.input_stroke_volume) * np.array([1, 1, 0.5]), rel=1e-3)


def test_after_a_single_pulse_the_pressure_decays_with_the_time_constant(record):
    pressure = record("{start: rest, beats: 1, duration_s: 3}").pressure.values
    assert pressure[0] == pytest.approx(80, abs=0.01) and len(pressure) == 1500
    tube = np.pi * 0.012**2 * 0.1 / (1060 * 6**2)  # its compliance, which is 12 % lower near zero pressure
    assert 1 / np.log(pressure[950] / pressure[1450]) == pytest.approx(1.1e8 * (1e-8 + 0.9 * tube), rel=0.01)


def test_a_rhythm_follows_its_seed(record):
    section = "{duration_s: 4, rhythm: {irregularity: 0.2, seed: %d}}"
    first, again, other = (record(section % seed) for seed in (1, 1, 2))
    assert first.pressure.equals(again.pressure) and not first.pressure.equals(other.pressure)
    assert first.pressure.count() == 2000 and np.nanstd(np.diff(first.beat_start)) > 0.02


def test_sweeps_agree_with_time_steps_on_any_number_of_ranks(database):
    run = ["recordings/irregular-rhythm", "--set", "recording.duration_s=16", "--set", "sensors.ppg.noise=0.1"]
    assert_rows_match(database(*run, "--ranks", 3), database(*run, "--ranks", 1))
    swept = xr.load_dataset(database(*run, "--ranks", 1)).sel(subject=[1])
    stepped = xr.load_dataset(database(*run, "--subjects", 1, "--set", "solver.method=time_steps"))
    assert (swept.method.item(), stepped.method.item()) == (1, 3)
    assert abs(swept.pressure - stepped.pressure).max() < 0.1 and abs(swept.ppg - stepped.ppg).max() < 0.002
    assert abs(swept.beat_SBP - stepped.beat_SBP).max() < 0.1


def test_suction_is_reported_from_the_recording_alone(record):
    section = "{beats: [{period_s: 0.8}, {period_s: %g, stroke_volume_factor: 0}, {period_s: 0.8}]}\n" \
              "design: {axes: {outflow_pressure_mmhg: -20}}"
    assert record(section % 0.2).failure_reason == ""
    low = record(section % 6)
    lowest = re.fullmatch(r"warning: the pressure falls to (\S+) mmHg in 'tube'", low.failure_reason.item())[1]
    assert low.method == 1 and float(lowest) == pytest.approx(float(low.DBP), abs=0.5)  # at the far end
