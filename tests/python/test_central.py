"""`pulsemill.central`, and how Python names an option."""
import json
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import pulsemill as package

EXAMPLES = Path(__file__).parents[2] / "examples" / "central"
WAVES, GEOMETRY = EXAMPLES / "waves.csv", EXAMPLES / "geometry.csv"


def frame(path):
    return pd.read_csv(path, comment="#", float_precision="round_trip")


@pytest.mark.parametrize("model, keywords, flags", [
    ("2wk", {}, []), ("3wk", {}, []), ("aorta", {"geometry": GEOMETRY}, ["--geometry", GEOMETRY]),
    ("3wk", {"cuff": (120, 80.5), "methods": ["Z5"], "wave_speed_m_s": 6, "root_radius_mm": 15},
     ["--cuff", "120/80.5", "--methods", "Z5", "--wave-speed-m-s", 6, "--root-radius-mm", 15]),
    ("2wk", {"methods": "OP2,AC2", "time_constant_s": 1.2}, ["--methods", "OP2,AC2", "--time-constant-s", 1.2])])
def test_equals_the_command(pulsemill, tmp_path, model, keywords, flags):
    said = json.loads(pulsemill("central", WAVES, "--model", model, *flags, "--json", "-o", tmp_path / "p.csv").stdout)
    found, expected = package.central(WAVES, model, **keywords), said["recordings"][0]
    assert [float(found[name]) for name in ("SBP", "DBP", "MBP", "PP")] == list(expected["central"].values())
    assert {name: found[name].method for name in expected["methods"]} == expected["methods"]
    assert found.total_compliance == expected["parameters"]["total_compliance_ml_mmhg"]
    assert found.total_compliance.units == "ml/mmHg"
    assert found.scenario == said["scenario"]
    np.testing.assert_allclose(np.c_[found.time, found.pressure], frame(tmp_path / "p.csv"), atol=1e-4)


def test_takes_tables_in_memory():
    expected = package.central(WAVES, "aorta", geometry=GEOMETRY)
    xr.testing.assert_identical(package.central(frame(WAVES), "aorta", geometry=frame(GEOMETRY)), expected)
    columns = {name: column.values for name, column in frame(WAVES).items()}
    xr.testing.assert_identical(package.central(columns, "aorta", geometry=GEOMETRY), expected)


def test_a_bad_beat_fails_alone():
    good = frame(WAVES)
    waves = pd.concat([good.assign(subject="#1"), good[:5].assign(subject="b"), good[::2].assign(subject="c")])
    with pytest.warns(UserWarning, match=f"subject 'b': the waves, row {len(good) + 1}: the beat has 5 samples"):
        found = package.central(waves, "2wk")
    assert found.subject.values.tolist() == ["#1", "b", "c"]
    assert found.SBP[0] == package.central(WAVES, "2wk").SBP
    assert found.SBP.isnull().values.tolist() == (found.failure_reason != "").values.tolist() == [False, True, False]
    assert found.pressure.count("sample").values.tolist() == [len(good), 0, len(good[::2])]


def test_threads_take_turns_with_the_optimiser():
    def systolic(_):
        return float(package.central(WAVES, "3wk").SBP)

    with ThreadPoolExecutor(4) as threads:
        assert set(threads.map(systolic, range(40))) == {systolic(0)}


@pytest.mark.parametrize("call, keyword, command, flag", [
    (lambda: package.central(WAVES, "aorta"), "`model='aorta'` needs `geometry`",
     ["central", WAVES, "--model", "aorta"], "--model aorta needs --geometry"),
    (lambda: package.analyse(WAVES, low_pass=1), "`low_pass`: expected a number from 2 to 200",
     ["analyse", WAVES, "--low-pass", 1], "--low-pass: expected a number from 2 to 200"),
    (lambda: package.analyse(WAVES, column="carotid_pressure_mmhg", unit="pints"), "`unit`: expected one of",
     ["analyse", WAVES, "--column", "carotid_pressure_mmhg", "--unit", "pints"], "--unit: expected one of"),
    (lambda: package.simulate("pwdb", 5000), "`subjects`: there is no subject 5000",
     ["run", "pwdb", "--subjects", 5000, "-o", "a.h5", "--dry-run"], "--subjects: there is no subject 5000"),
    (lambda: package.simulate(set={"solver.degree": 0}), "`set` solver.degree",
     ["check", "healthy", "--set", "solver.degree=0"], "--set solver.degree")],
    ids=["central", "analyse", "reading", "subjects", "set"])
def test_each_front_end_spells_an_option_its_own_way(pulsemill, call, keyword, command, flag):
    with pytest.raises(ValueError, match=re.escape(keyword)) as caught:
        call()
    assert pulsemill(*command, status=2).stderr == f"error: {caught.value}\n".replace(keyword, flag)
