"""`calibrate`, on made-up cohorts. test_real_people.py has the real ones."""
import warnings

import numpy as np
import pandas as pd
import pytest
import yaml

import pulsemill as pm

pytestmark = pytest.mark.long

SMALL = {"calibrate.solves": 256, "calibrate.rounds": 1, "calibrate.check_subjects": 256}
HEADER = "age_from,age_to,female,n,quantity,mean,sd\n"
HYPERTENSIVE = {"SBP_b": (150, 18), "DBP_b": (88, 11), "HR": (70, 10), "PWV_cf": (10.5, 2.2)}
ALONE = {"output.signals": [], "output.sites": ["Radial"]}


def summary(quantities):
    return pd.DataFrame([dict(age_from=50, age_to=69, female=0.4, n=150, quantity=name, mean=mean, sd=sd)
                         for name, (mean, sd) in quantities.items()])


def people(count=120):
    random = np.random.default_rng(3)
    diastolic = random.normal(74, 10, count).round()
    return pd.DataFrame({"age": random.integers(25, 76, count), "female": np.arange(count) % 2, "DBP_b": diastolic,
                         "SBP_b": diastolic + random.normal(50, 9, count).round(),
                         "height_m": random.normal(1.7, 0.08, count).round(2),
                         "survey_weight": random.integers(1, 4, count)})


def calibrate(table, *arguments, set=SMALL, **options):
    """With the warnings as the attribute `said`."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = pm.calibrate(table, *arguments, set=set, progress=False, **options)
    return found.assign_attrs(said="\n".join(str(one.message) for one in caught))


def test_a_papers_table_gives_a_config_with_its_statistics(pulsemill, tmp_path):
    summary(HYPERTENSIVE).to_csv(tmp_path / "table.csv", index=False)
    done = pulsemill("calibrate", "table.csv", "-o", "mine.yaml",
                     "--set", "calibrate={solves: 400, check_subjects: 400}",
                     cwd=tmp_path)
    assert "assumed to correlate at 0.5" in done.stderr
    assert "150.0 ± 18.0" in done.stdout and "compliance_factor" in done.stdout
    assert float(done.stdout.split("misfit is ")[1].split(";")[0]) <= 1.3
    assert len((tmp_path / "mine.yaml").read_text().splitlines()) < 60

    data = pm.simulate(tmp_path / "mine.yaml", range(1, 513), set=ALONE)
    assert 49.5 <= data.age.min() < data.age.max() <= 69.5 and data.female.mean() == pytest.approx(0.4, abs=0.01)
    for name, (mean, sd) in HYPERTENSIVE.items():
        assert data[name].mean() == pytest.approx(mean, abs=0.25 * sd) and data[name].std() == pytest.approx(sd, 0.15)
    assert np.corrcoef(data.SBP_b, data.DBP_b)[0, 1] == pytest.approx(0.5, abs=0.12)


def test_one_target_out_of_reach_does_not_hide_among_many():
    table = pd.DataFrame([dict(age_from=age, age_to=age + 4, female=sex, n=400, quantity=name, mean=mean, sd=sd)
                          for age in range(26, 76, 5) for sex in (0, 1)
                          for name, mean, sd in (("HR", 72, 11), ("height_m", 1.7, 0.07), ("SBP_b", 120, 14))])
    odd = (table.age_from == 36) & (table.female == 0) & (table.quantity == "SBP_b")
    assert "SBP_b in" not in calibrate(table).said
    assert "SBP_b in men of 35.5 to 40.5 is 126 ± 14" in calibrate(table.assign(mean=table["mean"] + 6 * odd)).said
    with pytest.raises(ValueError, match="SBP_b in men of 35.5 to 40.5 is 134 ± 14"):
        calibrate(table.assign(mean=table["mean"] + 14 * odd))


def test_a_band_keeps_the_share_of_the_years_that_the_model_has():
    bands = [(18, 25), (26, 69), (70, 81)]
    found = calibrate(pd.concat([summary({"HR": (70, 10)}).assign(age_from=a, age_to=b) for a, b in bands]))
    strata = yaml.safe_load(found.config)["design"]["strata"]
    assert [(one["age"], one["share"]) for one in strata] == [([25.5, 69.5], 0.667), ([69.5, 75], 0.333)]
    assert "left out 1 row" in found.said and "people of 69.5 to 75 (50 %)" in found.said


def test_ages_that_are_far_from_even_in_a_stratum_are_named():
    table = people().assign(age=np.r_[[26] * 4, 50 + np.arange(116) % 20])
    assert "men of 25.5 to 58.5 are 52 years old on average" in calibrate(table).said
    assert "on average" not in calibrate(people()).said


def test_a_cohort_beyond_the_model_is_refused_with_its_worst_targets(pulsemill, tmp_path):
    impossible = summary({"SBP_b": (170, 10), "DBP_b": (60, 8), "SV": (45, 8), "PWV_cf": (6, 0.8)})
    impossible.to_csv(tmp_path / "t.csv", index=False)
    said = pulsemill("calibrate", "t.csv", "-o", "mine.yaml", cwd=tmp_path, status=2).stderr
    assert "cannot reach this cohort" in said and "SBP_b in people of 49.5 to 69.5 is 170 ± 10" in said
    assert not (tmp_path / "mine.yaml").exists()


def test_a_known_shift_of_virtual_people_is_found_again():
    moved = {"design.correlated.axes.stroke_volume_factor.median": np.exp(0.23), "design.seed": 9}
    virtual = pm.simulate("parts/people", range(1, 1025), set=ALONE | moved)
    found = calibrate(virtual[["age", "female", "SBP_b", "DBP_b", "HR", "height_m", "SV"]].to_dataframe(),
                      set={"calibrate": {"solves": 400, "check_subjects": 400}})
    shifts = found.median_shift.mean("knot")
    assert 0.85 <= shifts.sel(axis="stroke_volume_factor") <= 1.15
    assert abs(shifts.drop_sel(axis="stroke_volume_factor")).max() < 0.2


@pytest.fixture(scope="module")
def usual():
    return calibrate(people())


def test_people_are_reduced_by_their_weights(usual):
    group = people().query("female == 1 and 44.5 < age < 59.5").eval("PP_b = SBP_b - DBP_b")
    found, weights = usual.isel(stratum=4).sel(quantity="PP_b"), group.survey_weight
    assert [found.n, found.target_mean, found.target_sd] == pytest.approx([
        weights.sum() ** 2 / (weights ** 2).sum(), np.average(group.PP_b, weights=weights),
        np.sqrt(np.cov(group.PP_b, aweights=weights))])


def test_the_command_and_any_number_of_cores_give_the_same_config(pulsemill, usual, tmp_path):
    """From a table as a spreadsheet saves it, under other names."""
    table = people().assign(female=lambda t: t.female.map({0: "M", 1: "Female"}), height_m=lambda t: t.height_m * 100)
    table.columns = ["Age (years)", "Sex", "DBP (mmHg)", "cuff_sbp_mmhg", "Height (cm)", "Survey weight"]
    table.round(1).to_csv(tmp_path / "a.csv", sep=";", decimal=",", index=False, encoding="utf-16")
    flags = [word for pair in SMALL.items() for word in ("--set", "%s=%s" % pair)]
    assert pulsemill("calibrate", tmp_path / "a.csv", "-o", "/dev/stdout", *flags).stdout == usual.config
    assert calibrate(people(), cores=1).config == usual.config


def test_the_result_keeps_the_model_the_seed_and_the_changes(tmp_path, usual, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "out").mkdir()
    (tmp_path / "base: 1.yaml").write_text("extends: parts/people\nblood: {viscosity_pa_s: 0.003}\n")
    found = calibrate(people(), "out/mine.yaml", config="base: 1.yaml", seed=4,
                      set=SMALL | {"modifiers.elastic_intercostals": None, "blood.density_kg_m3": 1050})
    assert (tmp_path / "out/mine.yaml").read_text() == found.config
    resolved = yaml.safe_load(pm.simulate("out/mine.yaml", 1).config)
    assert (resolved["blood"]["viscosity_pa_s"], resolved["blood"]["density_kg_m3"]) == (0.003, 1050)
    assert resolved["design"]["seed"] == 4 and "elastic_intercostals" not in resolved["modifiers"]
    with pytest.raises(ValueError, match="also an input"):
        calibrate(people(), "base: 1.yaml", config="base: 1.yaml")


def test_all_that_is_left_out_is_counted():
    table = people().astype(float).assign(note="x", weight_kg=80, PWV_cff=1)
    table.loc[0:2, "age"], table.loc[3, "age"], table.loc[4:5, "female"] = 80, np.nan, np.nan
    table.loc[6, "survey_weight"], table.loc[7:11, "height_m"] = 0, np.nan
    found = calibrate(table)
    assert found.people == 113
    for words in ("3 rows with an age that the model lacks", "3 rows with no age or no sex", "1 row with no survey",
                  "5 of height_m", "'note', 'weight_kg', 'PWV_cff' (did you mean 'PWV_cf'?)"):
        assert words in found.said


def test_small_strata_join_and_a_rare_sex_shares_them():
    table = people(40).assign(female=[1] * 3 + [0] * 37, age=[*range(30, 36), *range(46, 56), *range(46, 70)])
    found = calibrate(table.drop(columns="survey_weight"))
    assert [*found.age_from.values, *found.age_to.values] == [29.5, 59.5, 59.5, 69.5]
    assert list(found.female.values) == pytest.approx([0.1, 0])


@pytest.mark.parametrize("table, cause", [
    (people().assign(height_m=170), "'height_m': this makes height_m 170 m.*another unit"),
    (people().eval("SBP_b = SBP_b / 7.5"), "another unit"),
    (people().rename(columns={"SBP_b": "SBP (kPa)"}), "in mmHg"),
    (people().assign(SBP_b=80, DBP_b=120), "swapped"),
    (people(9), "too few people: 9"), (people().assign(age=12), "too few people: 0"),
    (people().assign(HR=[70, 71] + [None] * 118), "too few people: HR"),
    (people().assign(sbp=120), "two columns give SBP_b"), (people().assign(female=2), "from 0 to 1"),
    (people().rename(columns={"female": "sex"}), "expected female or male"),
    (people().drop(columns="age"), "age and female"),
    (people()[["age", "female"]], "no column names a quantity"), (people().assign(survey_weight=-1), "survey_weight"),
    (summary({"SBP_b": (20, 2.4)}), "another unit"), (summary({"height_m": (1.7, 8)}), "another unit"),
    (summary({"SBP_b": (80, 9), "DBP_b": (120, 9)}), "swapped"), (summary({"HR": (70, 0)}), "above 0"),
    (summary(HYPERTENSIVE).assign(n=8), "too few people"), (summary(HYPERTENSIVE).assign(female=40), "from 0 to 1"),
    (summary(HYPERTENSIVE).assign(female=[0, 1, 0.4, 0.4]), "overlap"),
    (summary(HYPERTENSIVE).assign(quantity="HR"), "given twice"), (summary({"BMI": (27, 4)}), "no row has a quantity")],
    ids=lambda value: value if isinstance(value, str) else "")
def test_bad_tables_are_named(table, cause):
    with pytest.raises(ValueError, match=cause):
        calibrate(table)


@pytest.mark.parametrize("options, cause", [
    ({"config": "healthy"}, "extend parts/people"), ({"config": "recordings/us-adults-ppg"}, "without this"),
    ({"set": {"design.conditions": {"blood_density_factor": [1, 2]}}}, "without this"), ({"seed": -1}, "`seed`"),
    ({"set": {"design.axes.female": 1}}, "without this"),
    ({"set": {"calibrate.round": 1}}, "rounds"), ({"set": {"calibrate.solves": 10}}, "from 200")])
def test_bad_options_are_named(options, cause):
    with pytest.raises(ValueError, match=cause):
        calibrate(people(), **options)


def test_the_table_is_never_replaced(pulsemill, tmp_path):
    people().to_csv(tmp_path / "a.csv", index=False)
    assert "also an input" in pulsemill("calibrate", "a.csv", "-o", "a.csv", cwd=tmp_path, status=2).stderr
    with pytest.raises(ValueError, match="also an input"):
        calibrate(tmp_path / "a.csv", tmp_path / "a.csv")


def test_python_replaces_a_read_only_config_when_told_to(tmp_path):
    table, output = tmp_path / "table.csv", tmp_path / "mine.yaml"
    table.write_text(HEADER + "50,69,0.4,150,HR,70,10\n")
    output.write_text("kept")
    output.chmod(0o444)
    with pytest.raises(RuntimeError, match="replace it with `overwrite`"):
        pm.calibrate(table, output, set=SMALL)
    pm.calibrate(table, output, set=SMALL, overwrite=True)
    assert "correlated" in output.read_text()
