"""Users' networks and inflows: what each way of giving them means, and what bad ones are told."""
import h5py
import numpy as np
import pytest
from support.cases import in_brief
from support.models import CONFIG, FORK, INFLOW, INFLOW_MEAN, read_waves, write_model

HEAD = "name,from_node,to_node,length_m,radius_m,"
WINDKESSEL = {"r1_pa_s_m3": 2e7, "r2_pa_s_m3": 1.2e8, "compliance_m3_pa": 1e-8}
WALL = {"wave_speed_m_s": 5}
RADIUS, DENSITY, MMHG = 0.012, 1060, 133.33
EH = 1.5 * DENSITY * RADIUS * 5**2
IMPEDANCE = DENSITY * 5 / (np.pi * RADIUS**2)


@pytest.fixture
def solve(pulsemill, tmp_path):
    def run(*options, **files):
        config = write_model(tmp_path, **files)
        pulsemill("run", config, "-o", tmp_path / "out.h5", "--overwrite", "--ranks", 1, *options)
        return read_waves(tmp_path / "out.h5")
    return run


def side_by_side(variants):
    """Tubes of one size from one inlet, each with its own further columns."""
    columns = sorted({column for variant in variants.values() for column in variant})
    rows = [",".join([name, "1", str(n + 2), "0.3", str(RADIUS), *(str(variant.get(c, "")) for c in columns)])
            for n, (name, variant) in enumerate(variants.items())]
    return "\n".join([HEAD + ",".join(columns), *rows])


@pytest.mark.parametrize("name", ["tree", "loop", "openbf"])
def test_the_examples_run_and_look_physiological(pulsemill, root, tmp_path, name):
    done = pulsemill("run", root / "examples" / "networks" / f"{name}.yaml", "-o", tmp_path / "out.h5", "--ranks", 1)
    assert done.stderr.count("warning") == (name == "openbf")
    for wave in read_waves(tmp_path / "out.h5")["pressure"].values():
        assert 50 < wave.min() < wave.max() < 170


def test_every_kind_of_wall_can_describe_the_same_tube(solve):
    walls = {
        "speed": WALL,
        "speeds": {"wave_speed_in_m_s": 5, "wave_speed_out_m_s": 5},
        "thickness": {"young_modulus_kpa": EH, "thickness_mm": 1},
        "thickness_law": {"young_modulus_kpa": 400, "thickness_a": EH / 4e5 / RADIUS / 2 * np.exp(1.2),
                          "thickness_b_per_m": -100, "thickness_c": EH / 4e5 / RADIUS / 2 * np.exp(0.12),
                          "thickness_d_per_m": -10},
        "speed_law": {"wave_speed_coefficient": 5 * 24**0.3, "wave_speed_exponent": 0.3},
        "stiffness_law": {"stiffness_k1_pa": 1e4 * np.exp(2.4), "stiffness_k2_per_m": -200,
                          "stiffness_k3_pa": EH / RADIUS - 1e4}}
    waves = solve(network=side_by_side({name: wall | WINDKESSEL for name, wall in walls.items()}))
    for name in walls:
        # The tube law: P = P_d + (4/3)(Eh/r)(√(A/A_d) − 1).
        stretch = np.sqrt(waves["area"][name] / (np.pi * RADIUS**2)) - 1
        assert waves["pressure"][name] == pytest.approx(75 + 4 / 3 * EH / RADIUS * stretch / MMHG, abs=0.02), name


def test_every_kind_of_outlet_has_its_impedance(solve):
    def windkessel(r1, r2, compliance):
        return lambda omega: r1 + r2 / (1 + 1j * omega * r2 * compliance)
    outlets = {
        "three": (WINDKESSEL, windkessel(2e7, 1.2e8, 1e-8)),
        "two": ({"r2_pa_s_m3": 1e8, "compliance_m3_pa": 1e-8}, windkessel(0, 1e8, 1e-8)),
        "plain": ({"r1_pa_s_m3": 5e7}, lambda omega: 5e7),
        "matched": ({"resistance_mmhg_s_ml": 1, "compliance_m3_pa": 1e-8},
                    windkessel(IMPEDANCE, MMHG * 1e6 - IMPEDANCE, 1e-8)),
        "absorbing": ({"reflection_coefficient": 0}, lambda omega: IMPEDANCE),
        "reflecting": ({"reflection_coefficient": 0.5}, lambda omega: 3 * IMPEDANCE)}
    sites = ", ".join(f"{{name: {name}, segment: {name}, position: 1}}" for name in outlets)
    waves = solve("--set", f"output.sites=[{sites}]", "--set", "network.outflow_pressure_mmhg=75",
                  network=side_by_side({name: WALL | columns for name, (columns, _) in outlets.items()}))
    for name, (_, impedance) in outlets.items():
        ratio = np.fft.rfft((waves["pressure"][name] - 75) * MMHG)[:4] / np.fft.rfft(waves["flow"][name])[:4]
        assert ratio == pytest.approx(impedance(2 * np.pi / 0.8 * np.arange(4)), rel=0.01), name


def test_a_segment_may_point_either_way(solve):
    forward, backward = solve(), solve(network=FORK.replace("left,2,3", "left,3,2").replace("trunk,1,2", "trunk,2,1"))
    for site, sign in ("trunk", -1), ("left", -1), ("right", 1):
        # A midpoint between two elements is read from the one that comes first, which differs a little.
        assert backward["pressure"][site] == pytest.approx(forward["pressure"][site], abs=0.03)
        assert sign * backward["flow"][site] == pytest.approx(forward["flow"][site], abs=5e-7)


AWKWARD = {
    "1 mm beside 1 m": FORK.replace("trunk,1,2,0.2", "trunk,1,2,0.001").replace("left,2,3,0.15", "left,2,3,1"),
    "trifurcation": FORK + "middle,2,5,0.12,0.004,7,1e8,9e8,1e-9\n",
    "strong taper": ("name,from_node,to_node,length_m,radius_in_m,radius_out_m,wave_speed_m_s,resistance_pa_s_m3,"
                     "compliance_m3_pa\ntrunk,1,2,0.3,0.018,0.004,9,1.4e8,5e-9\n")}


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_shapes_agree_with_a_finer_mesh(solve, name):
    smooth = "--set", "inflow.interpolation=monotone", "--set", "network.wall_viscosity_kg_s=0.6"
    usual = solve(*smooth, network=AWKWARD[name])
    fine = solve(*smooth, "--set", "solver.element_length_m=0.025", network=AWKWARD[name])
    for site, wave in fine["pressure"].items():
        assert usual["pressure"][site] == pytest.approx(wave, abs=0.003 * np.ptp(wave))  # the benchmarks' 0.3 %


@pytest.mark.parametrize("files, reason", [
    ({"network": FORK.replace("trunk,1,2,0.2,0.012", "trunk,1,2,0.2,0.002")}, "faster than"),
    ({"network": FORK.replace("e7,", "e5,").replace("e8,", "e6,").replace("0.15,0.008,6,", "0.15,0.008,1.5,")},
     "collapse")])
def test_impossible_flow_fails_with_its_place_and_cause(pulsemill, tmp_path, files, reason):
    pulsemill("run", write_model(tmp_path, **files), "-o", tmp_path / "out.h5", "--ranks", 1, status=3, timeout=60)
    said = pulsemill("info", tmp_path / "out.h5", status=None).stdout
    assert reason in said and ("trunk" in said or "left" in said)
    with h5py.File(tmp_path / "out.h5") as file:
        assert file["status"][0] == 2


@pytest.mark.parametrize("network, message", [
    (FORK + "island,8,9,0.1,0.005,6,1e8,,\n", "line 5: segment 'island': is not connected"),
    (FORK.replace("4e7,2.6e8,4e-9", ",,"), "line 4: segment 'right': ends at node 4 with no outlet; give it"),
    (FORK + "other,9,2,0.1,0.005,6,,,\n", "line 5: segment 'other': starts at node 9, which would be a second inlet"),
    (FORK.replace("right", "left"), "line 4: segment 'left': the name 'left' is repeated from line 3"),
    (FORK.replace("0.15", "0"), "line 3: segment 'left': length_m is 0; expected a number above 0"),
    (FORK.replace("0.007", "0"), "line 4: segment 'right': radius_m is 0"),
    (FORK.replace("0.007", "wide"), "line 4: column 'radius_m': expected a number, found 'wide'"),
    (FORK.replace("left,2,3", "left,2,2"), "starts and ends at node 2"),
    (FORK.replace("trunk,1", "trunk,7") + "other,9,2,0.1,0.005,6,,,\n", "inlet_node: cannot tell which node"),
    (FORK.replace("5,,,", "5,1e8,,"), "segment 'trunk': has an outlet but no free end"),
    (FORK.replace("2.5e8", ""), "a compliance but no r2"),
    (FORK.replace("0.012,5", "0.012,"), "segment 'trunk': its wall has no stiffness"),
    (FORK.replace("length_m", "length_in"), "the column 'length_in' has no known unit"),
    (FORK.replace("radius_m", "width_m"), "no radius_m"),
    (FORK.replace("radius_m", "length_mm"), "give the same thing"),
    (FORK + "x,2,5,1,1,1\n" * 200_000, "past the limit of 200000"),
], ids=in_brief)
def test_a_bad_network_is_refused(refusal, tmp_path, network, message):
    assert message in refusal(write_model(tmp_path, network=network))


@pytest.mark.parametrize("inflow, message", [
    (INFLOW.replace(",0.000", ",-0.000"), "the mean flow is negative (-90 ml/s)"),
    (INFLOW + "0.1,0.0004\n0.3,0\n", "line 8: the time steps back from 0.8 s to 0.1 s"),
    (INFLOW.replace("0.2,", "0.1,"), "line 5: the time 0.1 s repeats that of line 4"),
    (INFLOW.replace("0.8,0", "0.8,0.0002"), "line 7: the ends of the beat do not meet"),
    (INFLOW.replace("flow_m3_s", "flow (pints/s)"), "has no known unit"),
    (INFLOW.replace("0.8,", "800,"), "name their column time_ms"),
    ("0 1e-5\n", "at least two different times"),
    ("0 1 2\n1 1 2\n", "cannot tell which column"),
], ids=in_brief)
def test_a_bad_inflow_is_refused(refusal, tmp_path, inflow, message):
    assert message in refusal(write_model(tmp_path, inflow=inflow))


@pytest.mark.parametrize("inflow, option, warning", [
    (INFLOW.split("\n", 1)[1].replace(",", " "), None, ""),
    ("Q [l/min];t [ms]\n0;0\n12;40\n24;100\n18;200\n0;300\n0;800\n", None, ""),
    (INFLOW.replace("0.8,0\n", ""), "inflow.period_s=0.8", ""),
    (INFLOW.replace("0.3,0\n", "0.31,0\n0.3,0\n0.3,0\n"), None, "repeats or steps back at line 7, 8"),
    (INFLOW.replace("0.8,0", "0.8,0.00001"), None, "the ends of the beat do not meet"),
    (INFLOW.replace("\n0,0\n", "\n"), None, "the last time is taken as the period"),
    (INFLOW.replace("\n0", "\n5"), None, "times are counted from it"),
    ("time_us,flow_ml_sec\n0,0\n40000,200\n100000,400\n200000,300\n300000,0\n800000,0\n", None, ""),
], ids=in_brief)
def test_an_untidy_inflow_keeps_its_meaning(pulsemill, tmp_path, inflow, option, warning):
    done = pulsemill("check", write_model(tmp_path, inflow=inflow), *(["--set", option] if option else []))
    assert "mean 90 ml/s, period 0.8 s" in done.stdout
    assert warning in done.stderr and bool(warning) == bool(done.stderr)


def test_check_estimates_the_mean_pressure(pulsemill, tmp_path):
    expected = INFLOW_MEAN / (1 / 2.8e8 + 1 / 3e8) / MMHG
    assert f"about {expected:.4g} mmHg" in pulsemill("check", write_model(tmp_path)).stdout


@pytest.mark.parametrize("files, warning", [
    ({"network": FORK.replace("trunk,1,2,0.2", "trunk,1,2,200")}, "are the lengths millimetres"),
    ({"network": FORK.replace("0.012", "12")}, "are the radii millimetres"),
    ({"network": FORK.replace("radius_m", "radius_mm")}, "are the radii metres"),
    ({"network": FORK.replace("0.012", "0.024")}, "is that a diameter?"),
    ({"inflow": INFLOW.replace(",0.000", ",0.0000")}, "is the radius a diameter?"),
    ({"inflow": INFLOW.replace(",0.000", ",40")}, "is it ml/s"),
    ({"network": FORK.replace("_pa_s_m3", "_mmhg_s_ml")}, "the resistances (Pa·s/m³ or mmHg·s/ml)"),
    ({"network": FORK.replace("5e-9", "0.6")}, "is its compliance in ml/mmHg"),
    ({"config": CONFIG.replace("0.004", "4")}, "is it in mPa·s"),
    ({"config": CONFIG.replace("network:", "network:\n  length_m: 1")}, "network.length_m: has no effect"),
    ({"network": FORK.replace("name", "nmae")}, "the column 'nmae' is ignored; did you mean 'name'?"),
], ids=in_brief)
def test_check_warns_of_likely_slips(pulsemill, tmp_path, files, warning):
    assert warning in pulsemill("check", write_model(tmp_path, **files)).stderr


def test_openbf_keys_mean_what_its_documentation_says(pulsemill, solve, tmp_path):
    theirs = solve(config="""\
project_name: keys
inlet_file: inflow.csv
blood: {rho: 1060, mu: 4.0e-3}
network:
  - {label: a, sn: 1, tn: 2, L: 0.2, E: 400.0e3, Rp: 0.012, Rd: 0.01, Pext: 1e4, visco-elastic: true, gamma_profile: 9}
  - {label: b, sn: 2, tn: 3, L: 0.1, E: 7e5, R0: 0.006, h0: 7e-4, gamma_profile: 9, R1: 3e8, Cc: 4e-9, Pout: 500}
  - {label: c, sn: 2, tn: 4, L: 0.1, E: 7e5, Rp: 0.006, h0: 7e-4, gamma_profile: 9, R1: 1e7, R2: 3e8, Cc: 4e-9,
     inlet_impedance_matching: true}
  - {label: d, sn: 2, tn: 5, L: 0.1, E: 7e5, R0: 0.002, h0: 3e-4, Rt: 0.6}
""")
    ours = solve(config="""\
blood: {density_kg_m3: 1060, viscosity_pa_s: 0.004, profile_order: 9}
inflow: {table: inflow.csv}
network:
  length_cm: 10
  young_modulus_kpa: 700
  radius_mm: 6
  thickness_mm: 0.7
  compliance_m3_pa: 4e-9
  table:
    - {name: a, from_node: 1, to_node: 2, length_cm: 20, radius_in_mm: 12, radius_out_mm: 10, young_modulus_kpa: 400,
       thickness_a: 0.2802, thickness_b_per_m: -505.3, thickness_c: 0.1324, thickness_d_per_m: -11.14,
       reference_pressure_kpa: 10, wall_viscosity_kg_s: 0.6, wall_viscosity_over_radius_kg_m_s: 0.00075}
    - {name: b, from_node: 2, to_node: 3, r2_pa_s_m3: 3e8, outflow_pressure_pa: 500}
    - {name: c, from_node: 2, to_node: 4, resistance_pa_s_m3: 3.1e8}
    - {name: d, from_node: 2, to_node: 5, radius_mm: 2, thickness_mm: 0.3, reflection_coefficient: 0.6,
       profile_order: 2}
""")
    for site in "abcd":
        assert theirs["pressure"][site] == pytest.approx(ours["pressure"][site], abs=0.005)
