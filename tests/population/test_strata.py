"""Designs with strata and correlated factors, and cohorts on them."""
import numpy as np
import pytest
from pulsemill._core import Config

import pulsemill as pm

TUBE = """
extends: healthy
ageing: {period_step_ms: 0}
design:
  kind: %s
  subjects: 1024
  strata: [{age: [30, 40], female: 0, share: 1}, {age: [50, 70], female: 0.75, share: 3}]
  correlated:
    ages: [30, 70]
    by: female
    axes:
      height_m: {median: [[1.8, 1.7], [1.6]], log_sd: [0.02, 0.06]}
      heart_rate_factor: {median: 0.9, log_sd: 0.2}
    correlations: {heart_rate_factor: [-0.6]}
  axes: {ejection_time_ms: 9000}  # impossible, so nothing is solved, and the inputs are stored all the same
output: {signals: [], sites: [Radial]}
"""
ALONE = {"output.signals": [], "output.sites": ["Radial"]}


@pytest.fixture
def draw(tmp_path):
    def inputs(kind="sobol", subjects=None, **options):
        (tmp_path / "a.yaml").write_text(TUBE % kind)
        with pytest.warns(UserWarning, match="failed"):
            return pm.simulate(tmp_path / "a.yaml", subjects, **options)
    return inputs


@pytest.mark.parametrize("kind", ["sobol", "random", "latin_hypercube"])
def test_the_draws_have_the_stated_distribution(draw, kind):
    data = draw(kind)
    young = data.age <= 40
    assert (young | (data.age >= 50)).all() and not data.female[young].any()
    assert [young.mean(), data.female[~young].mean()] == pytest.approx([0.25, 0.75], abs=0.04)
    assert data.age[~young].mean() == pytest.approx(60, abs=0.6)
    t = (data.age - 30) / 40
    median = np.where(data.female == 1, 1.6, 1.8 * (1.7 / 1.8) ** t)
    z = np.array([np.log(data.height_m / median) / (0.02 + 0.04 * t), np.log(data.heart_rate_factor / 0.9) / 0.2])
    np.testing.assert_allclose(z.mean(axis=1), 0, atol=0.1)
    np.testing.assert_allclose(np.cov(z), [[1, -0.6], [-0.6, 1]], atol=0.1)
    assert np.abs(z).max() < 3.5 + 1e-9


def test_a_subject_depends_on_its_number_alone(draw):
    names = ["age", "female", "height_m", "heart_rate_factor"]
    some = draw(subjects=[7, 900], set={"design.subjects": 10**9}, compliance_factor=[1, 2])
    assert some[names].equals(draw().sel(subject=[7, 900])[names])


def test_an_axis_of_age_limits_the_strata(draw):
    data = draw(age={"distribution": "uniform", "min": 35, "max": 55})
    assert data.age.min() >= 35 and data.age.max() <= 55
    assert (data.age < 45).mean() == pytest.approx(0.5 / (0.5 + 0.75), abs=0.01)
    data = draw(age=[30, 70])
    assert set(data.age.values) == {30, 70} and (data.age == 30).mean() == pytest.approx(0.1 / 0.25, abs=0.01)


def test_an_axis_of_sex_keeps_that_sex_at_its_own_ages(draw):
    everyone, women = draw(), draw(female=1)
    assert (women.female == 1).all()
    assert (women.age < 45).mean() == pytest.approx((everyone.age[everyone.female == 1] < 45).mean(), abs=0.01)
    assert (draw(female=0, age=30).female == 0).all()


def test_a_built_in_population_does_not_replace_the_users_in_silence(refusal, tmp_path):
    (tmp_path / "mine.yaml").write_text("extends: parts/people\ndesign: {correlated: {axes: {height_m: {median: 2}}}}")
    (tmp_path / "a.yaml").write_text("extends: [mine.yaml, recordings/us-adults-ppg]")
    assert "name your population last" in refusal(tmp_path / "a.yaml")
    (tmp_path / "a.yaml").write_text("extends: [recordings/us-adults-ppg, mine.yaml]")
    assert pm.simulate(tmp_path / "a.yaml", 1).height_m > 1.85


def test_the_body_is_scaled_once_under_the_tuned_clip(tmp_path):
    (tmp_path / "a.yaml").write_text("extends: [finger-ppg-tuned, us-adults]")
    tuned, plain = (pm.simulate(config, 1) for config in (tmp_path / "a.yaml", "us-adults"))
    assert tuned.SV.item() == pytest.approx(plain.SV.item(), 1e-3)


def test_correlated_axes_read_an_ordinary_age_and_sex(draw):
    data = draw(set={"design.strata": None, "design.correlated.axes.height_m.log_sd": 0}, age=[30, 70], female=[0, 1])
    np.testing.assert_allclose(data.height_m, np.where(data.female, 1.6, np.where(data.age == 30, 1.8, 1.7)))


def test_the_file_has_room_for_the_slowest_heart(draw):
    data = draw(set={"output.signals": ["pressure"], "design.subjects": 20000, "design.axes.ejection_time_ms": 9000},
                subjects=range(1, 20001, 4))
    longest = float(60 / data.input_heart_rate.min())
    assert longest <= data.sizes["sample"] / 500 < 1.15 * longest


@pytest.mark.parametrize("setting, cause", [
    ("correlated.correlations={mean_pressure_factor: [0.9, 0.9], heart_rate_factor: [-0.9]}",
     "correlations.mean_pressure_factor: the correlation matrix is not positive definite"),
    ("correlated.correlations.heart_rate_factor=[0.1, 0.2]", "each of the 1 design factors before it"),
    ("correlated.correlations.hieght_m=[0]", "did you mean 'height_m'"),
    ("correlated.axes.height_m.median=[1.7, 1.8]", "one for each of design.correlated.ages"),
    ("correlated.axes.heart_rate_factor.median=-1", "above 0"), ("correlated.by=null", "needs `by: female`"),
    ("correlated.ages=[50, 25, 75]", "ages that rise"), ("strata=null", "the subjects have no age"),
    ("strata.1.age=[18, 30]", "from 25 to 75"), ("strata.1.female=50", "from 0 to 1"),
    ("strata=[]", "a list of strata"),
    ("kind=grid", "only a design of the kind"), ("axes.height_m=1.7", "design.correlated.axes.height_m too"),
    ("axes.age={distribution: normal, mean: 50, sd: 5}", "levels or a uniform"),
    ("axes.female=0.5", "to keep one sex"), ("correlated.axes.height_m.median=175", "from 0.1 to 3"),
    ("correlated.axes.height_m.median=-1", "from 0.1 to 3"), ("correlated.axes.height_m=null", "log_sd: 0")])
def test_bad_designs_are_named(refusal, setting, cause):
    assert cause in refusal("us-adults", "design." + setting)


@pytest.mark.parametrize("cohort", [name for name in pm.configs() if "cohorts/" in name and "sex" not in name and
                                    name not in ("cohorts/standing", "cohorts/arm-height")])  # these are of it already
def test_every_disease_cohort_runs_on_the_population(tmp_path, cohort):
    (tmp_path / "a.yaml").write_text(f"extends: [{cohort}, us-adults]\ndesign: {{subjects: 3}}\n")
    data = pm.simulate(tmp_path / "a.yaml", set=ALONE)
    assert (data.status == 1).all() and "plausible" not in data
    controls = data.where(data.condition == 0, drop=True)
    limit = {"age": {"distribution": "uniform", "min": 55, "max": 75}} if "aneurysm" in cohort else {}
    people = pm.simulate("us-adults", "1-3", set=ALONE, **limit)
    np.testing.assert_array_equal(controls.height_m, people.height_m)
    if "EF" not in data:
        np.testing.assert_allclose(controls.SBP_b, people.SBP_b, atol=0.5)


def test_a_cohort_laid_over_the_population_is_refused(refusal, tmp_path):
    (tmp_path / "a.yaml").write_text("extends: [us-adults, cohorts/diabetes]\n")
    assert "name the cohort first" in refusal(tmp_path / "a.yaml")


def test_a_model_repeats_a_subject_of_the_population():
    subject = pm.simulate("us-adults", 5).isel(subject=0)
    model = pm.Model("us-adults")
    assert model(**{name: float(subject[name]) for name in model.axes}).SBP_b == subject.SBP_b
    assert "calibrate" in Config.load(b"us-adults", [], None).resolved
