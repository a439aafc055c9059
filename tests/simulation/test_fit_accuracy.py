"""How well `pulsemill fit` recovers what it was not told, on people who differ from its model."""
import numpy as np
import pytest
from benchmarks.fit import clinical, network, virtual
from benchmarks.fit.common import Bench, errors, score

pytestmark = pytest.mark.long

# The SDs of central systolic pressure, mmHg, in an independent trial of the same rules. It had the standard coupling.
TRIAL = {"nothing": 4.5, "radial wave": 2.7, "finger PPG": 3.5, "wave speed, stroke volume": 3.9}


@pytest.fixture(scope="module")
def bench(program, tmp_path_factory):
    return Bench(program, tmp_path_factory.mktemp("fit"))


@pytest.fixture(scope="module")
def people(bench):
    return {wall: virtual.mismatched(bench, 100, wall=wall) for wall in ("stated", "published")}


def fit_people(bench, people, case, wall):
    data = bench.fit(people[wall].with_columns(virtual.CASES[case]), "--set", f"network.wall_coupling={wall}")
    central = score(data, "SBP_a", people[wall].central_sbp)
    assert abs(central.mean) < 2.5 and central.coverage >= 80
    assert score(data, "CO", people[wall].output).coverage >= 80
    assert score(data, "wave_speed", people[wall].wave_speed).coverage >= 80
    assert np.median(data.fit_solves) <= 100 and data.misfit.sum() <= 10
    assert (data.CO_assumed == ("stroke volume" not in case)).all()
    return central


@pytest.mark.parametrize("case, wall", [
    ("wave speed, stroke volume", "stated"), ("finger PPG", "stated"), ("radial wave", "published"),
    *(pytest.param(*other, marks=pytest.mark.slow)
      for other in [("nothing", "stated"), ("radial wave", "stated"), ("finger PPG", "published")])])
def test_central_pressure_is_as_good_as_in_the_trial(bench, people, case, wall):
    assert fit_people(bench, people, case, wall).sd <= 1.2 * TRIAL[case]


@pytest.mark.slow
def test_without_a_wave_it_ties_a_regression(bench, people):
    """Nektar1D-compatible coupling amplifies the pulse more, and more variously, so none has the trial's figures."""
    regression = virtual.by_regression(virtual.mismatched(bench, 400, seed=2), people["published"])[0]
    assert fit_people(bench, people, "nothing", "published").sd == pytest.approx(regression.sd, rel=0.1)
    assert fit_people(bench, people, "wave speed, stroke volume", "published").sd < 0.9 * regression.sd


def test_the_published_subjects_from_a_cuff_and_the_brachial_wave(bench, reference):
    published = virtual.published(reference)
    data = bench.fit(published.with_columns(["brachial_pressure"]))
    central = score(data, "SBP_a", published.central_sbp)
    assert len(data.subject) == 78 and abs(central.mean) <= 1 and central.sd <= 1 and not data.misfit.any()


def test_real_carotid_waves_give_a_better_central_pressure_than_their_own(bench, reference):
    recordings = clinical.read(reference, "normotensive")
    data, truth = clinical.fit_carotid(bench, recordings), np.array([one.central.max() for one in recordings])
    central = score(data, "SBP_a", truth)
    itself = errors(np.array([one.pressure.samples.max() for one in recordings]), truth)
    assert abs(central.mean) < 1 < 3 < itself.mean and central.sd < itself.sd and central.coverage >= 80
    assert data.roughness.max() < 0.25 and data.misfit.mean() < 0.1


def test_the_outlets_of_adan56_are_found_again(bench, reference):
    found = network.recover(bench, reference)
    assert len(found.errors) == 31 and np.abs(found.errors).max() < 1e-3
