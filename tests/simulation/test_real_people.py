"""The populations and the sensors against real people's data."""
import numpy as np
import pandas as pd
import pytest
import yaml
from benchmarks import real_people, real_ppg
from benchmarks.real_people import INDICES_ALONE, QUANTITIES, frame_of, rms

import pulsemill as pm

pytestmark = [pytest.mark.long, pytest.mark.filterwarnings("ignore:.*(not used|under-resolved|left out|wider bands)")]


def table(reference, name):
    return pd.read_csv(reference / "people" / f"{name}.csv")


def subjects_of(config, count=None):
    data = pm.simulate(config, count and range(1, count + 1), set=INDICES_ALONE)
    assert (data.status == 2).mean() <= 0.002
    return frame_of(data, [*QUANTITIES, "PWV_cf", "SBP_a", "PP_a"])


def test_us_adults_are_like_the_people(reference):
    real, virtual = table(reference, "nhanes"), subjects_of("us-adults")
    found = real_people.likeness(real, virtual)
    assert found.mean_error <= 0.14 and found.sd_error <= 0.12 and found.correlation_error <= 0.10
    assert 1.5 <= found.below <= 4 and 1.5 <= found.above <= 4 and found.outside <= 4
    assert abs(found.hypertensive_excess) <= 2.5 and found.auc <= 0.60
    assert rms(real_people.wave_speed_errors(virtual, table(reference, "wave-speed"))) <= 9

    control = real_people.likeness(real, virtual.assign(DBP_b=virtual.DBP_b.sample(frac=1, random_state=0).values))
    assert control.auc > 0.6 and control.correlation_error > 0.3


def test_us_adults_is_what_the_command_makes(reference, root):
    found = pm.calibrate(reference / "people/nhanes.csv", set={"calibrate.check_subjects": 1024})
    assert found.misfit <= 1.3
    unmeasured = found.sel(axis=~found.measured)
    assert abs(unmeasured.median_shift).max() <= 1
    assert 0.7 <= unmeasured.spread_factor.min() <= unmeasured.spread_factor.max() <= 1.4
    made, kept = yaml.safe_load(found.config), yaml.safe_load((root / "configs/us-adults.yaml").read_text())
    assert made["calibrate"]["targets"] == kept["calibrate"]["targets"]
    assert made["design"]["strata"] == kept["design"]["strata"]
    for name, axis in kept["design"]["correlated"]["axes"].items():  # other processors differ in the last digits
        for key, values in axis.items():
            np.testing.assert_allclose(made["design"]["correlated"]["axes"][name][key], values, rtol=0.02)


@pytest.mark.slow
def test_means_and_sds_alone_do_almost_as_well(reference, tmp_path):
    pm.calibrate(reference / "people/nhanes-summary.csv", tmp_path / "a.yaml")
    found = real_people.likeness(table(reference, "nhanes"), subjects_of(tmp_path / "a.yaml"))
    print(found)
    assert found.auc <= 0.63


@pytest.mark.slow
def test_a_published_table_gives_central_pressures_that_were_not_fitted(reference, tmp_path):
    with pytest.warns(UserWarning, match="had to correlate"):
        pm.calibrate(reference / "people/mceniery-brachial.csv", tmp_path / "a.yaml")
    virtual = subjects_of(tmp_path / "a.yaml")
    published = pd.concat([table(reference, "mceniery-brachial"), table(reference, "mceniery-central")])
    errors = {name: rms(real_people.summary_errors(virtual, published, name))
              for name in ("SBP_b", "DBP_b", "SBP_a", "PP_a")}
    print(errors)
    assert errors["SBP_b"] <= 1.5 and errors["DBP_b"] <= 1.5 and errors["SBP_a"] <= 3.5 and errors["PP_a"] <= 2.5


@pytest.mark.slow
def test_a_small_cohort_of_patients(reference, tmp_path):
    pm.calibrate(reference / "people/ppg-bp.csv", tmp_path / "a.yaml")
    real, virtual = table(reference, "ppg-bp").query("25 <= age <= 75"), subjects_of(tmp_path / "a.yaml", 2048)
    ours, theirs = (side[["SBP_b", "DBP_b"]].agg(["mean", "std"]) for side in (virtual, real))
    print(ours, theirs)
    np.testing.assert_allclose(ours, theirs, atol=3)


def scores(reference, pool):
    real = real_ppg.real_beats(reference)
    return real_ppg.resemblance(real, pool), real_ppg.transfer(real, real_ppg.predict(pool, real))


def test_the_finger_clip_has_real_shapes_and_ages_forwards(reference):
    data = pm.simulate("parts/cohort", set=real_ppg.FINGER | real_ppg.CLIP)
    shape, learnt = scores(reference, real_ppg.repeating_beats(data, "ppg_sensor"))
    assert shape.nearest <= 2.8 and shape.nearest_90th <= 4.3 and shape.gap <= 2.2 and 0.8 <= shape.spread <= 1.3
    assert learnt.age_r >= 0.2 and learnt.sbp_r >= 0.35

    shape, learnt = scores(reference, real_ppg.repeating_beats(data, "ppg"))
    assert shape.gap > 7 and learnt.age_r < 0


def test_the_tuned_config(reference):
    data = pm.simulate("finger-ppg-tuned", set=real_ppg.FINGER)
    shape, learnt = scores(reference, real_ppg.repeating_beats(data, "ppg_sensor"))
    assert shape.nearest <= 2.5 and shape.nearest_90th <= 3.7 and shape.gap <= 2 and 0.8 <= shape.spread <= 1.45
    assert shape.auc <= 0.94 and learnt.age_r >= 0.45 and learnt.sbp_r >= 0.3


@pytest.mark.parametrize("strips", [512, pytest.param(4096, marks=pytest.mark.slow)])
def test_the_training_set_predicts_real_pressures_better_than_a_guess(reference, strips):
    pool = real_ppg.mean_beats(pm.simulate("recordings/us-adults-ppg", range(1, strips + 1)))
    assert scores(reference, pool)[1].sbp_error < real_ppg.guessing(real_ppg.real_beats(reference).sbp)
