"""What the program says about the solver's own limits."""
import h5py
import pytest

TUBE = """
blood: {density_kg_m3: 1060, viscosity_pa_s: 0.004}
network:
  reference_pressure_mmhg: 75
  table: [{name: tube, from_node: 1, to_node: 2, radius_mm: 10, wave_speed_m_s: 4, %s}]
inflow:
  table: |
    time_s,flow_ml_s
    0,0
    0.1,450
    0.3,0
    0.8,0
"""
WINDKESSEL = "r2_mmhg_s_ml: 0.9, compliance_ml_mmhg: 0.8"


@pytest.fixture
def run(pulsemill, tmp_path):
    def solve(vessel, *options, status=0):
        (tmp_path / "tube.yaml").write_text(TUBE % vessel)
        return pulsemill("run", tmp_path / "tube.yaml", "-o", tmp_path / "tube.h5", *options, status=status)
    return solve


def test_a_wave_that_steepens_past_the_resolution_is_reported(run, pulsemill, tmp_path, database):
    assert "under-resolved" in run(f"length_mm: 2000, r1_mmhg_s_ml: 0.15, {WINDKESSEL}").stdout
    assert "under-resolved" in pulsemill("info", tmp_path / "tube.h5").stdout
    assert "under-resolved" not in pulsemill("info", database("pwdb")).stdout


@pytest.mark.parametrize("setting", ["solver.method=plain_sweeps", "recording.beats=2"])
@pytest.mark.parametrize("outlet", [WINDKESSEL, "reflection_coefficient: -1"])
def test_mass_balance_holds_without_a_first_resistance(run, tmp_path, outlet, setting):
    run(f"length_mm: 100, {outlet}", "--set", setting)
    with h5py.File(tmp_path / "tube.h5") as file:
        assert abs(file["mass_balance"][0]) < 1e-3


@pytest.mark.parametrize("options", ["-ts_type nonsense", "-ts_dt abc", "-sweep_snes_type newtonls", "garbage"])
def test_bad_petsc_options_are_refused_before_any_work(run, tmp_path, options):
    said = run(f"length_mm: 100, {WINDKESSEL}", "--set", f"solver.petsc_options={options}", status=2).stderr
    assert "solver.petsc_options" in said and not (tmp_path / "tube.h5").exists()


def test_only_unknown_petsc_options_get_a_warning(pulsemill):
    options = "solver.petsc_options=-ts_typo bdf -ts_monitor -ksp_type gmres"
    said = pulsemill("check", "healthy", "--set", options).stderr
    assert "-ts_typo" in said and "-ts_monitor" not in said and "-ksp_type" not in said
