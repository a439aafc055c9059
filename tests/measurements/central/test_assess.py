"""The 0-D dataset and `pulsemill assess`, against Mariscal-Harana et al. (2021)."""
import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from pytest import approx

# The 0-D column of their Table 2, mean and SD in %, as an independent implementation gives it on 800 random subjects.
TABLE_2 = {
    "LV2": (-12.4, 0.1), "LV3": (25.6, 8.5), "LV4": (0.0, 0.0), "OP1": (0.0, 0.0),
    "OP2": (0.0, 0.0), "OP3": (2.8, 16.9), "OP4": (44.0, 23.6), "AR1": (0.1, 0.0),
    "AR2": (0.5, 5.4), "AC1": (0.0, 0.0), "AC2": (0.0, 0.0), "AC3": (0.0, 0.0),
    "AC4": (-9.9, 4.0), "AC5": (-9.9, 4.0), "AC6": (-1.3, 4.0), "AC7": (-0.1, 0.2),
    "AC8": (-13.1, 20.2), "AC9": (0.0, 0.3), "Z1": (2.4, 1.9), "Z2": (-1.0, 1.4),
    "Z3": (-2.0, 39.3), "Z4": (-38.8, 12.0), "Z6": (-0.1, 0.6),
}
# In two figures those 800 are just over 1.5 points from the whole dataset, so these two rows are the paper's own.
TABLE_2.update(OP4=(42.3, 23.6), Z3=(-1.5, 40.8))


def subject_list(subjects):
    return ",".join(map(str, subjects))


# One subject in 125, such that any three of the six factors meet once at every combination of their five levels.
BALANCED = subject_list(1 + sum(5**axis * level for axis, level in enumerate(
    [c, *((a + b * x + c * x * x) % 5 for x in range(5))])) for a, b, c in np.ndindex(5, 5, 5))


@pytest.fixture
def assess(pulsemill):
    return lambda *args: json.loads(pulsemill("assess", *args, "--json").stdout)


def check_table_2(result):
    for method, target in TABLE_2.items():
        row = result["methods"][method]
        assert row["count"] == result["assessed"]
        assert (row["percent"]["mean"], row["percent"]["sd"]) == approx(target, abs=1.5), method


def test_a_windkessel_subject_has_the_authors_inflow_and_pressure(pulsemill, tmp_path):
    levels = {"stroke_volume": 88.4, "heart_rate": 68.8, "outflow_pressure": 33.2, "resistance": 0.5,
              "compliance": 2.27, "impedance": 0.0485}
    options = [word for name, level in levels.items() for word in ("--set", f"design.axes.wk_{name}=[{level}]")]
    pulsemill("run", "windkessel", *options, "--ranks", 1, "-o", tmp_path / "one.h5")
    with xr.open_dataset(tmp_path / "one.h5") as data:
        subject = data.isel(subject=0, site=0).load()
    pressure, flow = (subject[name].dropna("sample").values for name in ("pressure", "flow"))
    flow = 1e6 * np.roll(flow, round(1000 * float(subject.onset)))
    assert (float(subject.period), float(subject.wk_ejection_time), len(flow)) == approx((0.872, 0.277, 872))
    assert flow.max() == approx(657, abs=0.5)
    assert [pressure.max(), pressure.min(), pressure.mean()] == approx([110.2, 65.4, 83.9], abs=0.07)


def test_the_shape_of_the_ejection_without_rounding(database):
    path = database("windkessel", "--subjects", "1", "--ranks", 1, "--set", "windkessel.time_step_s=0.00001")
    with xr.open_dataset(path) as data:
        subject = data.isel(subject=0, site=0).load()
    flow = subject.flow.dropna("sample").values
    shape = {0.05: 0.261, 0.15: 0.772, 0.3: 0.979, 0.5: 0.637, 0.7: 0.361, 0.85: 0.065, 0.91: -0.1, 0.97: -0.022}
    times = float(subject.wk_ejection_time) * np.array(list(shape)) - float(subject.onset)
    assert np.interp(times, np.arange(len(flow)) / 1000, flow / flow.max()) == approx(list(shape.values()), abs=0.002)


def test_a_beat_that_is_not_a_whole_number_of_samples_is_the_same_beat(database):
    ranges = []
    for rate in (1000, 777):
        path = database("windkessel", "--subjects", "1-5", "--ranks", 1, "--set", f"output.sample_rate_hz={rate}")
        with xr.open_dataset(path) as data:
            ranges.append(np.r_[data.pressure.max("sample"), data.pressure.min("sample")])
    assert ranges[1] == approx(ranges[0], abs=0.1)


def test_table_2_on_a_balanced_sample_whatever_the_ranks(assess, database, tmp_path):
    path = database("windkessel", "--subjects", BALANCED)
    result = assess(path, "--ranks", 1, "-o", tmp_path / "one.csv")
    check_table_2(result)
    assert result["assessed"] + result["excluded"] == 125
    assert result["methods"]["PV1"]["count"] == result["models"]["wave"]["aorta"]["count"] == 0
    assert assess(path, "--ranks", 3, "-o", tmp_path / "three.csv") == result
    assert (tmp_path / "one.csv").read_bytes() == (tmp_path / "three.csv").read_bytes()

    rows = pd.read_csv(tmp_path / "one.csv")
    errors = rows.cuff_3wk_sbp_mmhg - rows.reference_sbp_mmhg
    assert result["models"]["cuff"]["3wk"]["sbp_mmhg"] == approx({"mean": errors.mean(), "sd": errors.std()}, abs=1e-3)


def test_the_models_on_the_first_pwdb_subjects(assess, database):
    result = assess(database("pwdb"), "--subjects", "1-78")
    assert all(row["count"] == result["assessed"] == 78 for row in result["methods"].values())
    assert result["models"]["wave"]["aorta"]["rmse_mmhg"]["mean"] < 2.5
    # The independent implementation, on the published waves: their limb pulses are up to 4 mmHg larger than ours.
    for scenario, model, rmse in [("wave", "2wk", 3.1), ("wave", "3wk", 1.8), ("cuff", "2wk", 4.4)]:
        assert result["models"][scenario][model]["rmse_mmhg"]["mean"] == approx(rmse, abs=0.7)
    for method, error in {"LV1": 0.4, "LV2": -6.2, "OP1_tau": -6.1, "AC2": -8.0, "PV1": 7.7}.items():
        assert result["methods"][method]["percent"]["mean"] == approx(error, abs=3), method


def test_the_text_has_both_tables_and_names_subjects_left_out(pulsemill, database):
    done = pulsemill("assess", database("pwdb"), "--subjects", "1-3,5000", "--methods", "Z6")
    assert all(words in done.stdout for words in ("3 subjects assessed", "Table 2", "Table 4", "AC9", "aorta"))
    assert "5000" in done.stderr


def test_a_database_without_the_sites_is_refused(pulsemill, database):
    path = database("pwdb", "--subjects", "1", "--ranks", 1, "--set", "output.sites=[AorticRoot]")
    assert "needs the site 'ThorAorta'" in pulsemill("assess", path, status=2).stderr


@pytest.mark.slow
def test_the_whole_0d_dataset(assess, database):
    result = assess(database("windkessel"))
    assert result["assessed"] + result["excluded"] == 15625 and result["excluded"] in (42, 43)
    check_table_2(result)


@pytest.mark.slow
def test_the_1d_aorta_on_the_whole_pwdb(assess, database):
    assert assess(database("pwdb"))["models"]["wave"]["aorta"]["rmse_mmhg"]["mean"] <= 2.5


@pytest.mark.parametrize("wall", ["wall_exponent=1", "wall_exponent=4", "collapse_pressure_mmhg=10"])
def test_the_true_wave_speed_follows_the_subjects_own_wall_law(pulsemill, database, tmp_path, wall):
    settings = ["analysis.sites={A: {segment: 1, position: 0}, B: {segment: 1, position: 0.05}}",
                "analysis.indices.c_root={diastolic_wave_speed: [A, B]}", f"network.{wall}",
                "modifiers.beds={kind: scale_beds, beds: all, resistance_factor: 1.5}"]
    path = database("healthy", *(word for setting in settings for word in ("--set", setting)))
    pulsemill("assess", path, "-o", tmp_path / "a.csv")
    assert pd.read_csv(tmp_path / "a.csv").reference_wave_speed_m_s[0] == approx(
        xr.load_dataset(path, decode_timedelta=False).c_root.item(), rel=1e-3)
