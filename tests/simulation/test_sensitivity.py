"""Sobol indices against exact values and SALib, by the command and by its Python twin."""
import csv
import json
import subprocess
import sys

import numpy as np
import pulsemill as pm
import pytest
from support.samples import uniform, windkessels

RANGES = {"a": (1, 3), "b": (0, 1), "c": (-1, 4)}
FORMULAS = {"product": "a * b * c", "large": "1e9 + a", "constant": "2 + 0 * a", "partial": "a + sqrt(c)"}


@pytest.fixture(scope="module")
def product(pulsemill, tmp_path_factory):
    folder = tmp_path_factory.mktemp("product")
    design = {"kind": "sensitivity", "samples": 4096, "labels": {name: {"long_name": name} for name in RANGES}}
    config = windkessels(folder, design, {name: uniform(*ends) for name, ends in RANGES.items()},
                         analysis={"indices": {name: {"formula": text} for name, text in FORMULAS.items()}})
    pulsemill("run", config, "-o", folder / "product.h5", "--set", f"output.indices=[{','.join(FORMULAS)}]")
    return folder / "product.h5"


@pytest.fixture(scope="module")
def waves(pulsemill, tmp_path_factory):
    folder = tmp_path_factory.mktemp("waves")
    config = windkessels(folder, {"kind": "sensitivity", "samples": 256}, signals=["pressure", "flow"])
    pulsemill("run", config, "-o", folder / "waves.h5")
    return folder / "waves.h5"


def estimates(pulsemill, *arguments):
    return json.loads(pulsemill("sensitivity", *arguments, "--json").stdout)


def test_a_product_of_inputs_has_its_exact_indices(pulsemill, product):
    low, high = np.transpose(list(RANGES.values()))
    mean_squared, variance = ((low + high) / 2) ** 2, (high - low) ** 2 / 12
    whole = np.prod(mean_squared + variance) - np.prod(mean_squared)
    exact = {"first_order": variance * np.prod(mean_squared) / mean_squared / whole,
             "total": variance * np.prod(mean_squared + variance) / (mean_squared + variance) / whole}
    found = estimates(pulsemill, product)["outputs"]
    for order, values in exact.items():
        for name, value in zip(RANGES, values):
            assert found["product"][order][name] == pytest.approx(value, abs=0.003)
            assert found["product"][order + "_low"][name] < value < found["product"][order + "_high"][name]
    assert found["product"]["sd"] == pytest.approx(np.sqrt(whole), rel=0.002)
    assert list(found["large"]["total"].values()) == pytest.approx([1, 0, 0], abs=0.003)
    assert set(found["constant"]["total"].values()) == {None}


def test_the_intervals_are_as_wide_as_a_plain_bootstraps(product):
    data = pm.open(product)
    outputs = data["product"].values.reshape(-1, 5)
    draws = (outputs[np.random.default_rng(seed).integers(4096, size=4096)] for seed in range(500))
    totals = [((draw[:, 1:4] - draw[:, :1]) ** 2).mean(axis=0) / 2 / draw[:, [0, 4]].var() for draw in draws]
    found = pm.sensitivity(data, "product").sel(output="product")
    np.testing.assert_allclose(found.total_high - found.total_low, 2 * 1.96 * np.std(totals, axis=0), rtol=0.2)


def test_nan_is_counted_and_its_effect_is_stated(pulsemill, product):
    outputs = pm.open(product)["partial"].values.reshape(-1, 5)
    kept, ends = outputs[np.isfinite(outputs).all(axis=1)][:, [0, 4]], outputs[:, [0, 4]]
    found = estimates(pulsemill, product, "--of", "partial")["outputs"]["partial"]
    assert (found["base_points"], found["not_found"], found["failed"]) == (len(kept), np.isnan(outputs).sum(), 0)
    assert found["sd_ratio"] == pytest.approx(kept.std() / np.nanstd(ends))
    assert found["mean_shift"] == pytest.approx((kept.mean() - np.nanmean(ends)) / np.nanstd(ends), abs=1e-9)
    assert "depend most on c," in found["caveat"]
    assert found["caveat"] in pulsemill("sensitivity", product).stdout


def test_failed_subjects_are_foreseen_and_counted(pulsemill, tmp_path):
    run = ("pwdb-sobol", "--set", "design.samples=12", "--set", "design.axes.reverse_volume_sd.min=-2")
    assert "reverse_volume_sd" in pulsemill("check", *run).stderr
    assert "reverse_volume_sd" not in pulsemill("check", "pwdb-sobol").stderr
    pulsemill("run", *run, "-o", tmp_path / "run.h5", status=3)
    found = estimates(pulsemill, tmp_path / "run.h5", "--of", "SBP_a")["outputs"]["SBP_a"]
    with pytest.warns(UserWarning, match="failed"):
        data = pm.open(tmp_path / "run.h5")
    assert found["failed"] == 144 - data.sizes["subject"] > 0 and found["absent"] == 0
    with pytest.warns(UserWarning, match=f"{found['failed']} subjects failed"):
        assert pm.sensitivity(data, ["SBP_a"]).total.values[0].tolist() == list(found["total"].values())


def test_a_wave_has_the_indices_of_its_value_at_each_phase(pulsemill, waves):
    data = pm.open(waves)
    beats = pm.beats(data, "AorticRoot", length=100)
    found = pm.sensitivity(data.assign(early=("subject", beats[:, 20]), late=("subject", beats[:, 99])),
                           ["early", "late", "pressure"])
    np.testing.assert_allclose(found.beat_total[0].isel(phase=[20, 99]).T, found.total, atol=1e-5)
    command = estimates(pulsemill, waves, "--of", "AorticRoot.pressure")["waves"]["AorticRoot.pressure"]
    assert list(command["first_order_low"].values()) == found.beat_first_order_low[0].values.tolist()


def test_shards_memory_and_any_order_give_the_same_indices(pulsemill, waves, tmp_path):
    config, names = waves.with_name("sample.yaml"), ["AorticRoot.SBP", "flow"]
    shards = [tmp_path / f"{index}.h5" for index in (3, 1, 2)]  # each ends within a base point
    for shard in shards:
        pulsemill("run", config, "--shard", shard.stem + "/3", "-o", shard, "--compress")
    of = "--of=" + ",".join(names)
    assert estimates(pulsemill, *shards, of) == estimates(pulsemill, waves, of)
    whole = pm.sensitivity(pm.open(waves), names)
    assert pm.sensitivity(pm.simulate(config).isel(subject=slice(None, None, -1)), names).identical(whole)
    part = estimates(pulsemill, *shards[:2], "--of", names[0])["outputs"][names[0]]
    assert (part["absent"], part["base_points"]) == (427, 170)


def test_the_report_draws_them(pulsemill, waves, tmp_path):
    pulsemill("report", waves, "-o", tmp_path / "page.html", "--tables", tmp_path)
    assert "total indices through the beat" in (tmp_path / "page.html").read_text()
    rows = list(csv.reader((tmp_path / "sobol_indices.csv").read_text().splitlines()))
    total = estimates(pulsemill, waves, "--of", rows[1][0])["outputs"][rows[1][0]]["total"][rows[1][1]]
    assert float(rows[1][5]) == pytest.approx(total, abs=0.001)


def test_what_has_no_sobol_indices_is_refused(pulsemill, database, refusal, waves, tmp_path):
    assert "independent" in refusal("us-adults", "design.kind=sensitivity", "design.subjects=null", "design.samples=8")
    assert "kind: sensitivity" in pulsemill("sensitivity", database("pwdb", "--subjects", "1-78"), status=2).stderr
    assert "did you mean 'AorticRoot.SBP'" in pulsemill("sensitivity", waves, "--of", "AorticRoot.SBQ", status=2).stderr
    pulsemill("select", waves, "--where", "AorticRoot.SBP > 90", "-o", tmp_path / "high.h5")
    assert "no longer independent" in pulsemill("sensitivity", tmp_path / "high.h5", status=2).stderr
    for data, reason in [(pm.open(tmp_path / "high.h5"), "no longer independent"),
                         (pm.open(waves).isel(subject=slice(7)), "two base points"),
                         (pm.open(waves).isel(sample=slice(5, None)), "samples"), (waves, "Dataset")]:
        with pytest.raises(ValueError, match=reason):
            pm.sensitivity(data, "pressure")


@pytest.mark.long
def test_the_aortic_systolic_pressure_at_55(pulsemill, database):
    run = database("pwdb-sobol", "--set", "design.samples=256", "--set", "output={signals: [], indices: [SBP_a]}")
    total = estimates(pulsemill, run)["outputs"]["SBP_a"]["total"]
    assert [total[name + "_sd"] for name in ("mean_pressure", "wave_speed", "stroke_volume")] == pytest.approx(
        [0.66, 0.24, 0.11], abs=0.04)


@pytest.mark.slow  # it installs SALib
def test_salib_finds_the_same_indices_in_the_same_results(pulsemill, database, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    python = tmp_path / "venv" / "bin" / "python"
    subprocess.run([python, "-m", "pip", "install", "--quiet", "SALib"], check=True)
    run = database("pwdb-sobol")
    for name, ours in estimates(pulsemill, run, "--of", "SBP_a,PWV_cf,PP_amp")["outputs"].items():
        np.save(tmp_path / "outputs.npy", pm.open(run)[name].values)
        code = """import json, numpy
from SALib.analyze.sobol import analyze
problem = {"num_vars": 10, "names": list("abcdefghij"), "bounds": [[0, 1]] * 10}
found = analyze(problem, numpy.load("outputs.npy"), calc_second_order=False, num_resamples=1000, seed=1)
print(json.dumps({key: list(values) for key, values in found.items()}))"""
        theirs = json.loads(subprocess.run([python, "-c", code], cwd=tmp_path, capture_output=True, check=True).stdout)
        for order, key in ("first_order", "S1"), ("total", "ST"):
            value, low, high = (np.array(list(ours[order + end].values())) for end in ("", "_low", "_high"))
            np.testing.assert_allclose(value, theirs[key], atol=1e-12)
            np.testing.assert_allclose((high - low) / 2, theirs[key + "_conf"], rtol=0.25, atol=1e-4)
