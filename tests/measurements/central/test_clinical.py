"""`pulsemill central` on the waves released by Mariscal-Harana et al. (2021)."""
import numpy as np
import pandas as pd
import pytest
from pytest import approx

# The mean and SD of the errors in DBP and in SBP and of the RMSE, mmHg, from an independent implementation.
TARGETS = [
    ("normotensive", "wave", "2wk", "AC9", [4.9, 1.7, -9.0, 4.9, 10.5, 3.0]),
    ("normotensive", "wave", "3wk", "Z2", [-6.0, 4.2, 19.1, 17.4, 10.8, 6.9]),
    ("normotensive", "wave", "3wk", "Z2b", [-4.0, 3.8, 13.6, 15.6, 8.4, 6.0]),
    ("normotensive", "wave", "3wk", "Z6", [0.4, 1.6, 0.6, 2.8, 3.4, 1.1]),
    ("normotensive", "cuff", "2wk", "AC8", [4.5, 1.5, -9.7, 4.2, 10.7, 3.0]),
    ("normotensive", "cuff", "2wk", "AC6", [-0.1, 0.5, -4.6, 3.1, 10.9, 3.0]),
    ("normotensive", "cuff", "3wk", "AC8", [0.6, 0.5, -5.3, 3.9, 5.5, 1.7]),
    ("normotensive", "cuff", "3wk", "AC6", [0.3, 0.4, -5.0, 3.7, 5.5, 1.8]),
    ("hypertensive", "wave", "2wk", "AC9", [5.4, 3.2, -8.7, 6.3, 10.8, 4.6]),
    ("hypertensive", "wave", "3wk", "Z2", [-5.4, 4.3, 13.6, 11.5, 9.7, 5.5]),
    ("hypertensive", "wave", "3wk", "Z2b", [-3.3, 3.7, 8.5, 10.4, 7.4, 4.7]),
    ("hypertensive", "wave", "3wk", "Z6", [0.0, 2.1, 0.4, 2.8, 4.0, 1.7]),
    ("hypertensive", "cuff", "2wk", "AC8", [5.1, 2.6, -11.7, 5.8, 11.2, 4.5]),
    ("hypertensive", "cuff", "2wk", "AC6", [-0.4, 0.8, -5.9, 3.8, 11.4, 4.7]),
    ("hypertensive", "cuff", "3wk", "AC8", [0.4, 1.1, -7.0, 4.8, 5.8, 2.7]),
    ("hypertensive", "cuff", "3wk", "AC6", [0.0, 0.7, -6.6, 4.5, 5.9, 2.8]),
    ("coarctation", "wave", "2wk", "AC9", [-0.3, 3.6, -16.4, 8.2, 10.0, 3.7]),
    ("coarctation", "wave", "3wk", "Z2", [-0.1, 3.9, -16.9, 8.5, 8.9, 3.0]),
    ("coarctation", "wave", "3wk", "Z2b", [-0.1, 4.0, -16.9, 8.6, 9.0, 3.0]),
    ("coarctation", "wave", "3wk", "Z6", [-1.9, 4.5, -14.2, 8.4, 7.0, 2.3]),
    ("coarctation", "cuff", "2wk", "AC8", [-0.1, 3.1, -20.8, 7.0, 11.2, 3.3]),
    ("coarctation", "cuff", "2wk", "AC6", [-2.3, 3.2, -18.2, 7.7, 10.9, 3.3]),
    ("coarctation", "cuff", "3wk", "AC8", [-2.8, 3.6, -18.0, 7.7, 8.9, 2.4]),
    ("coarctation", "cuff", "3wk", "AC6", [-2.8, 3.6, -18.0, 7.8, 8.9, 2.5]),
    ("pwdb", "wave", "2wk", "AC9", [1.2, 0.4, 1.4, 0.4, 3.1, 0.5]),
    ("pwdb", "wave", "3wk", "Z2", [0.5, 0.9, 1.7, 1.4, 1.8, 0.8]),
    ("pwdb", "cuff", "2wk", "AC8", [0.6, 0.8, -3.5, 4.8, 4.4, 1.6]),
    ("pwdb", "cuff", "3wk", "AC8", [-2.6, 0.4, 0.4, 4.1, 4.8, 1.5]),
]
TOLERANCE = {"cuff": 0.2, "wave": 0.5}  # with a wave, the ill-conditioned decay fit depends on the optimiser


def clinical(reference, dataset):
    folder = reference / "central-pressure"
    kept = pd.read_csv(folder / "subjects.csv").query("dataset == @dataset and in_paper == 1")
    return pd.read_csv(folder / f"{dataset}.csv").merge(kept[["subject", "recording"]])


def published_pwdb(reference):
    """Subjects 1 to 78, each wave stretched to the samples of the flow, with a brachial cuff."""
    beats = pd.read_csv(reference / "pwdb" / "published-waves-1-78.csv").set_index(["subject", "site", "signal"])
    tables = []
    for subject in range(1, 79):
        flow, root, carotid, arm = (np.array(beats.samples[subject, site, signal].split(), float) for site, signal in [
            ("AorticRoot", "flow_ml_s"), *((site, "pressure_mmHg") for site in ("AorticRoot", "Carotid", "Brachial"))])
        carotid = np.interp(np.linspace(0, 1, len(flow)), np.linspace(0, 1, len(carotid)), carotid)
        tables.append(pd.DataFrame({
            "subject": subject, "time_s": np.arange(len(flow)) / 500, "aortic_flow_ml_s": flow,
            "carotid_pressure_mmhg": carotid, "central_pressure_mmhg": root,
            "cuff_sbp_mmhg": arm.max(), "cuff_dbp_mmhg": arm.min()}))
    return pd.concat(tables)


@pytest.fixture(scope="module")
def inputs(reference, tmp_path_factory):
    """The file and the options for each dataset and scenario."""
    folder, pwdb = tmp_path_factory.mktemp("clinical"), published_pwdb(reference)
    pwdb.to_csv(folder / "wave.csv", index=False)
    pwdb.drop(columns="carotid_pressure_mmhg").to_csv(folder / "cuff.csv", index=False)
    made = {("pwdb", scenario): [folder / f"{scenario}.csv"] for scenario in TOLERANCE}
    for dataset in ("normotensive", "hypertensive", "coarctation"):
        clinical(reference, dataset).to_csv(folder / dataset, index=False)
        made[dataset, "wave"] = [folder / dataset]
        made[dataset, "cuff"] = [folder / dataset, "--cuff", "extremes"]
    return made


@pytest.mark.parametrize("dataset, scenario, model, method, target", TARGETS)
def test_errors_are_those_of_an_independent_implementation(central, inputs, dataset, scenario, model, method, target):
    result = central(*inputs[dataset, scenario], "--methods", method, model=model)
    assert result["scenario"] == scenario and result["log"] == ""
    found = [result["error"][name][part] for name in ("dbp_mmhg", "sbp_mmhg", "rmse_mmhg") for part in ("mean", "sd")]
    assert found == approx(target, abs=TOLERANCE[scenario])


def test_a_measured_wave_takes_z6(central, inputs):
    waves = inputs["coarctation", "wave"]
    usual, by_name = (central(*waves, *options, model="3wk") for options in ([], ["--methods", "Z6"]))
    assert usual["error"] == by_name["error"]


@pytest.mark.parametrize("options, model, parameters, pressures", [
    ([], "2wk", [0.9648, 0, 0.950], [152.5, 106.1]),
    (["--methods", "Z2"], "3wk", [0.9648, 0.2237, 1.185], [174.4, 93.1]),
    (["--cuff", "168.12/98.47"], "2wk", [0.9237, 0, 1.174], [144.8, 107.0]),
    (["--cuff", "168.12/98.47"], "3wk", [0.9237, 0.0918, 1.174], [151.5, 100.4]),
])
def test_one_recording_in_full(central, reference, options, model, parameters, pressures):
    waves = clinical(reference, "hypertensive").query("subject == 1 and recording == 1")
    [result] = central(waves, *options, model=model)["recordings"]
    found = result["parameters"]
    assert found["ejection_time_s"] == approx(0.482, abs=5e-4)
    assert found["outflow_pressure_mmhg"] == approx(49.23, abs=0.01)
    assert [found[key] for key in ("total_resistance_mmhg_s_ml", "impedance_mmhg_s_ml", "total_compliance_ml_mmhg")
            ] == approx(parameters, rel=6e-4)
    assert [result["central"]["sbp_mmhg"], result["central"]["dbp_mmhg"]] == approx(pressures, abs=0.06)
    if not options:
        [result] = central(waves, "--methods", "LV2", model=model)["recordings"]
        assert result["parameters"]["ejection_time_s"] == approx(0.359, abs=5e-4)
