"""Networks, inflows and designs as people bring them. Each must give the plain table's result, or say why not."""
import subprocess

import h5py
import numpy as np
import pytest

HEADER = "name,from_node,to_node,length_mm,radius_mm,wave_speed_m_s,r1_mmhg_s_ml,r2_mmhg_s_ml,compliance_ml_mmhg\n"
PLAIN = HEADER + "trunk,1,2,300,12,5,,,\nleft,2,3,200,7,6,0.3,1.8,0.5\nright,2,4,200,7,6,0.3,1.8,0.5\n"
CGS = ("name,from_node,to_node,length_cm,Diameter (µm),wave_speed_cm_s,r1 (dyn·s/cm⁵),r2_g_cm4_s,compliance_cm5_dyn\n"
       "trunk,1,2,30,24000,500,,,\n" +
       "".join(f"{name},2,{node},20,14000,600,399.99,2399.94,{0.5 / 1333.3}\n" for name, node in [("l", 3), ("r", 4)]))
MODEL = ("blood: {density_kg_m3: 1060, viscosity_pa_s: 0.004}\n"
         "network: {table: net.csv, reference_pressure_mmhg: 75}\ninflow: {table: inflow.csv}\n")


def inflow(heights=(1,)):
    times = np.arange(80 * len(heights) + 1) / 100
    flow = 370 * np.sin(np.pi * np.minimum(times.round(2) % 0.8 / 0.3, 1)) * np.repeat([*heights, 1], 80)[:len(times)]
    return "time_s,flow_ml_s\n" + "".join(f"{time:.2f},{q:.3f}\n" for time, q in zip(times, flow))


@pytest.fixture
def run(pulsemill, tmp_path):
    def start(network=PLAIN, *options, model=MODEL, flow=inflow(), status=0):
        for name, content in {"net.csv": network, "model.yaml": model, "inflow.csv": flow}.items():
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        done = pulsemill("run", "model.yaml", "-o", "out.h5", "--overwrite", *options, cwd=tmp_path, status=status)
        done.said = done.stdout + done.stderr
        if status == 0:
            done.info = pulsemill("info", tmp_path / "out.h5").stdout
            with h5py.File(tmp_path / "out.h5") as file:
                done.values = np.concatenate([file[name][:].ravel() for name in ("HR", "SV", "SBP", "DBP")])
        return done
    return start


def renamed(nodes):
    rows = [line.split(",") for line in PLAIN.splitlines()[1:]]
    return HEADER + "".join(",".join([name, nodes[int(a) - 1], nodes[int(b) - 1], *rest]) + "\n"
                            for name, a, b, *rest in rows)


FORMS = {
    "cgs units": (CGS, None), "nodes from 0": (renamed("0123"), None), "nodes in any order": (renamed("9413"), None),
    "named nodes": (renamed(["Heart", "fork", "L", "R"]).replace("right,fork", "right,FORK"), None),
    "a name with a hash": (PLAIN.replace("right", "#3 right"), "taken for a name"),
    "a comment": (PLAIN + "# old,2,5,200,7,6,0.3,1.8,0.5\n", None),
    "a row commented out": (PLAIN + "#old,2,5,200,7,6,0.3,1.8,0.5\n", "looks like a whole row"),
    "a name in Windows-1252": (PLAIN.replace("left", "fémorale").encode("cp1252"), "read as Windows-1252"),
    "a comment in Windows-1252": (("# 37 °C\n" + PLAIN).encode("cp1252"), "read as Windows-1252")}


@pytest.mark.parametrize("form", FORMS)
def test_other_forms_of_one_network(run, form):
    network, warning = FORMS[form]
    done = run(network)
    assert done.values == pytest.approx(run().values, rel=1e-6)
    assert warning in done.said if warning else "warning" not in done.said


def test_blood_in_cgs_units_and_a_config_in_windows_1252(run):
    model = MODEL.replace("density_kg_m3: 1060, viscosity_pa_s: 0.004", "density_g_cm3: 1.06, viscosity_poise: 0.04")
    done = run(model=("# µ in poise\n" + model).encode("cp1252"))
    assert done.values == pytest.approx(run().values, rel=1e-6)
    assert done.said.count("warning") == done.said.count("model.yaml: the file is not UTF-8") == 1


def test_a_network_takes_the_units_of_a_measured_wave(run):
    model = MODEL.replace("reference_pressure_mmhg: 75", f"reference_pressure_cmh2o: {75 * 133.33 / 98.0665}")
    assert run(model=model).values == pytest.approx(run().values, rel=1e-6)


def test_no_files_name_changes_how_it_is_read(refusal, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "the stored config").write_text(PLAIN.replace("0.3", "#N/A"))
    (tmp_path / "model.yaml").write_text(MODEL.replace("net.csv", "the stored config"))
    assert "error value" in refusal("model.yaml")


@pytest.mark.parametrize("old, new", [("0.3", "#N/A"), ("0.3", "#NV"), ("0.3", "Err:502"), ("left", "#REF!")])
def test_a_spreadsheets_error_is_refused(run, old, new):
    assert "line 3: column" in (said := run(PLAIN.replace(old, new), status=2).said) and "error value" in said


def test_a_forgotten_outlet_is_not_taken_for_the_inlet(run):
    assert "ends at node 4 with no outlet" in run(PLAIN[:PLAIN.rindex("0.3")], status=2).said


def test_a_resistance_of_0_holds_the_outflow_pressure(run, tmp_path):
    done = run("from_node,to_node,length_mm,radius_mm,wave_speed_m_s,resistance_pa_s_m3,outflow_pressure_mmhg\n"
               "1,2,200,12,6,0,80\n", "--set", "output.sites=[{name: end, segment: 1, position: 1}]")
    assert "pressure of 80 mmHg" in done.said and done.values[-1] == pytest.approx(80, abs=6)  # less ρU²/2
    assert done.values[-2] == pytest.approx(80, abs=0.5)


def test_an_inflow_of_several_beats(run):
    alike, unlike = run(flow=inflow([1, 1, 1])), run(flow=inflow([1, 0.8]))
    assert alike.values == pytest.approx(run().values, rel=1e-4)
    for done, words in (alike, "3 beats, all alike"), (unlike, "2 beats, which are taken for one"):
        assert words in done.said and words in done.info


@pytest.mark.parametrize("options", [[], ["--set", "recording={duration_s: 1}"]])
def test_a_pressure_below_0_is_named_even_where_no_site_is(run, options):
    narrow = HEADER + "a,1,2,100,10,15,,,\nneck,2,3,30,4.3,20,,,\nc,3,4,100,10,15,0.05,1,1.5\n"
    done = run(narrow, "--set", "output.sites=[{name: inlet, segment: 1, position: 0}]", *options)
    assert all("below 0 mmHg" in text and "'neck'" in text for text in (done.stdout, done.info))
    assert "below 0" not in run(PLAIN, *options).info


def test_check_and_run_have_one_limit_on_the_mesh(run, pulsemill, tmp_path):
    model = MODEL + "solver: {harmonics: 8192, element_length_m: 0.0002}\n"
    said = run(model=model, status=2).stderr
    assert "mesh points times 8192" in said and said == pulsemill("check", "model.yaml", cwd=tmp_path, status=2).stderr


def test_running_out_of_memory_is_said_in_words(run, program, tmp_path):
    run()
    script = 'ulimit -d 300000; exec "$0" run model.yaml -o big.h5 --set "$1"'
    large = "solver={harmonics: 8192, element_length_m: 1e-3}"
    done = subprocess.run(["bash", "-c", script, program, large], cwd=tmp_path, capture_output=True, text=True,
                          env={"OPENBLAS_NUM_THREADS": "1"})
    assert done.returncode == 1 and "ran out of memory" in done.stderr, done.stderr


def test_a_design_leaves_out_dates_and_remarks(run):
    design = "extends: healthy\ndesign: {kind: table, table: net.csv}\n"
    plain = run("age\n31\n47\n60\n", model=design)
    assert list(run("Seen on,age,remark\n2024-03-01,31,none\n1.3.2024,47,2 stents\n01/03/24,60,3\n",
                    model=design).values) == list(plain.values)


OPENBF = """{}
blood: {{rho: 1060.0, mu: 0.004}}
network:
  - {{label: trunk, sn: 1, tn: 2, L: 0.3, R0: 0.012, E: 4e5, Pext: 1e4, {}}}
  - {{label: left, sn: 2, tn: 3, L: 0.2, R0: 0.007, E: 4e5, Pext: 1e4, R1: 4e7, R2: 2.5e8, Cc: 4e-9, {}}}
  - {{label: right, sn: 2, tn: 4, L: 0.2, R0: 0.007, E: 4e5, Pext: 1e4, R1: 2.9e8, Cc: 4e-9, {}}}
"""


def test_openbf_1(run):
    old = OPENBF.format("project name: fork", "gamma profile: 9, inlet: Q, inlet file: inflow.csv, inlet number: 1",
                        "outlet: wk3", "outlet: wk2")
    new = OPENBF.format("inlet_file: inflow.csv", "gamma_profile: 9", "", "inlet_impedance_matching: true")
    done = run(model=old)
    assert list(done.values) == list(run(model=new).values) and "version 1 took 9" in done.said
    assert "unknown value 'U'" in run(model=old.replace("inlet: Q", "inlet: U"), status=2).said
