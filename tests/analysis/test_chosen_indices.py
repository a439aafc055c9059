"""`output.indices` changes what is stored, and never a value; and an index may be a formula."""
import numpy as np
import pulsemill as pm
import pytest

HEART = "cohorts/reduced-ejection-fraction"


def solve(config, settings):
    return pm.simulate(config, subjects=[2], set=settings, cores=1)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("config, step", [("pwdb", 1), ("us-adults", 9), ("windkessel", 3), (HEART, 4),
                                          ("cohorts/carotid-stenosis", 4), ("recordings/sinus-rhythm", 25)])
def test_each_index_alone_has_the_bits_that_it_has_among_all(config, step):
    whole = solve(config, {})
    indices = [name for name, variable in whole.data_vars.items() if variable.attrs.get("role") == "index"]
    for name in indices[::-step]:
        alone = solve(config, {"output.indices": [name], "output.signals": []})
        stored = {other for other in indices if other in alone}
        assert alone[name].values.tobytes() == whole[name].values.tobytes(), name
        assert stored <= {name, name + "_reason", name.removesuffix("_reason")}


def test_a_formula_reads_indices_sites_and_inputs_that_are_not_stored():
    formulas = {"product": {"formula": "HR * Radial.SBP / age", "units": "mmHg/min"},
                "twice": {"formula": "2 * product"}}
    whole, data = solve("pwdb", {}), solve("pwdb", {"analysis.indices": formulas, "output.indices": ["twice"]})
    np.testing.assert_allclose(data.twice, 2 * whole.HR * whole.SBP.sel(site="Radial") / whole.age, rtol=1e-15)
    assert "HR" not in data and "product" not in data


@pytest.mark.parametrize("setting, reason", [
    ("output.indices=[SBP_aa]", "did you mean 'SBP_a'"), ("output.indices=[Radial.SBP]", "list 'SBP'"),
    ("analysis.indices.x={formula: x + 1}", "x"), ("analysis.indices.x={formula: SBP_a +}", "not a formula")])
def test_a_mistake_is_named(refusal, setting, reason):
    assert reason in refusal("pwdb", setting)


@pytest.mark.parametrize("config, subjects, output", [
    ("pwdb", "1-78", "{indices: [PP_b, plausible]}"), ("pwdb", "1-12", "{indices: [], signals: []}"),
    ("pwdb", "1-78", "{indices: [CO, PWV_cf, PWV_a, SBP, Qmean]}"), ("us-adults", "1-12", "{indices: [HR]}"),
    (HEART, "1-6", "{indices: [EF]}"), ("cohorts/carotid-stenosis", "1-6", "{indices: [PP], signals: []}"),
    ("recordings/sinus-rhythm", "1", "{indices: [SBP]}"), ("willemet", "1-12", "{indices: [MBP]}")])
def test_every_command_takes_a_database_with_few_indices(pulsemill, tmp_path, config, subjects, output):
    path = tmp_path / "run.h5"
    pulsemill("run", config, "--subjects", subjects, "--set", "output=" + output, "-o", path)
    assert " 0 failed" in pulsemill("info", path).stdout
    pulsemill("report", path, "-o", tmp_path / "page.html", "--assess", 3)
    assert "failed with status" not in (tmp_path / "page.html").read_text()
    for kind in "csv", "mat", "table":
        said = pulsemill("export", path, "--format", kind, "-o", tmp_path / kind, "--subjects", 1).stderr
        assert ("output.indices" in said) == (kind != "table")


@pytest.mark.filterwarnings("ignore")
def test_a_fit_finds_the_same_whatever_is_stored(root):
    person = root / "examples" / "fit" / "person.csv"
    few, whole = (pm.fit(person, set=settings).filter_by_attrs(role="fit") for settings in ({"output.indices": []}, {}))
    assert few.equals(whole) and len(few) > 10


def test_check_gives_the_cost_and_shards_that_divide_the_subjects(pulsemill):
    lines = pulsemill("check", "us-adults", "--set", "design.subjects=10000000").stdout.splitlines()
    facts = {line.split(":")[0]: line.split()[1:] for line in lines if ":" in line}
    shards = int(facts["Shards"][0].replace(",", ""))
    assert facts["Cost"][-1] == "core-hours" and 10 ** 7 % shards == 0 and shards > 1
