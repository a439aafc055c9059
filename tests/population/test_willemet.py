"""The 55-artery database against Willemet et al. (2015), Am J Physiol Heart Circ Physiol 309:H663-H675."""
import h5py
import numpy as np
import pandas as pd
import pytest

AXES = [name + "_factor" for name in ("elastic_speed", "muscular_speed", "elastic_diameter", "muscular_diameter",
                                      "heart_rate", "stroke_volume", "resistance")]
PATHS = ["a", "cf", "ba", "fa", "cr"]


@pytest.fixture(scope="module", params=["ninth", pytest.param("whole", marks=pytest.mark.slow)])
def path(database, request):
    """The quick ninth has every network and heart rate, at the baseline stroke volume and resistance."""
    part = ["--subjects", ",".join(map(str, range(5, 7777, 9)))] if request.param == "ninth" else []
    return database("willemet", "--set", "output.signals=[]", *part)


@pytest.fixture(scope="module")
def cases(path):
    with h5py.File(path) as file:
        return pd.DataFrame({name: item[:] for name, item in file.items() if item.shape == file["subject"].shape})


@pytest.fixture(scope="module")
def kept(cases):
    return cases.query("plausible == 1 and feet_found == 1")


def sensitivity(kept, axis, output):
    pairs = kept[kept[axis] != 1].merge(kept[kept[axis] == 1], on=[name for name in AXES if name != axis],
                                        suffixes=("", "_0"))
    return ((pairs[output] / pairs[output + "_0"] - 1) / (pairs[axis] - 1)).mean()


@pytest.mark.long
def test_every_case_is_solved(cases):
    assert len(cases) in (864, 7776) and (cases.status == 1).all()
    assert cases.mass_balance.abs().max() < 1e-6


def test_the_model_is_the_papers(cases, path):
    baseline = cases[(cases[AXES] == 1).all(axis=1)].iloc[0]
    assert baseline.peripheral_resistance == pytest.approx(1.0692e8, rel=1e-4)
    assert baseline.peripheral_compliance == pytest.approx(4.766e-9, rel=1e-3)
    assert baseline.SV == pytest.approx(83, abs=0.1)
    assert baseline.Rf == pytest.approx(0.051, abs=5e-4)
    assert np.ptp(cases.input_ejection_time) < 1e-6
    assert sorted(set(cases.HR.round())) == [53, 63, 72]
    with h5py.File(path) as file:
        assert file["distance"][0] == pytest.approx([0, 0.161, 0.4075, 0.785, 0.558, 0.709, 1.699])


def test_the_filters(cases):
    rules = [cases.DBP_b < 40, cases.SBP_b > 200, ~cases.PP_b.between(25, 100), cases.Rf > 0.3, cases.Rf < -0.3]
    assert (cases.plausible_reason == np.select(rules, [1, 2, 3, 4, 5])).all()
    assert (cases.plausible == (cases.plausible_reason == 0)).all()
    assert rules[3].sum() == rules[4].sum() == 1269 * len(cases) // 7776


def test_the_published_wave_speeds(kept):
    assert [kept["PWV_" + name].median() for name in PATHS] == pytest.approx([7.5, 7.5, 10.8, 13.1, 9.1], abs=0.6)
    assert (kept.PWV_cf - kept.PWV_a).mean() == pytest.approx(0.5, abs=0.15)
    assert kept.PWV_cf.corr(kept.PWV_a) > 0.99
    assert (kept.PWV_ba - kept.PWV_cf).mean() == pytest.approx(3.2, abs=0.4)
    assert kept.PWV_ba.corr(kept.PWV_cf) == pytest.approx(0.83, abs=0.05)


@pytest.mark.parametrize("group, paths", [("elastic", ["a", "cf"]), ("muscular", ["ba", "fa", "cr"])])
def test_the_published_signs(kept, group, paths):
    for name in paths:
        assert sensitivity(kept, f"{group}_speed_factor", "PWV_" + name) > 0.5
        assert sensitivity(kept, f"{group}_speed_factor", "PWVd_" + name) > 0.5
        assert sensitivity(kept, f"{group}_diameter_factor", "PWVd_" + name) < -0.1


def test_central_feet_feel_the_muscular_diameters_more_than_theory_does(kept):
    for name in "a", "cf":
        measured, theory = (sensitivity(kept, "muscular_diameter_factor", kind + name) for kind in ("PWV_", "PWVd_"))
        assert measured < -2 * abs(theory)


def test_the_heart_and_the_beds_hardly_move_the_theoretical_speeds(kept):
    varied = [axis for axis in AXES[4:] if kept[axis].nunique() > 1]
    assert max(abs(sensitivity(kept, axis, "PWVd_" + name)) for axis in varied for name in PATHS) <= 0.07


def test_the_report_has_the_same_study(pulsemill, path, cases, kept, tmp_path):
    pulsemill("report", path, "-o", tmp_path / "report.html", "--tables", tmp_path)
    assert "stand-in" in (tmp_path / "report.html").read_text()

    def table(name):
        return pd.read_csv(tmp_path / f"{name}.csv", index_col=0)
    counts = table("wave_speed_filters")
    assert counts.Ours["Kept"] == len(kept) and list(counts[1:].sum()) == [len(cases), 7776]
    assert table("wave_speeds").Median["PWV_ba"] == pytest.approx(kept.PWV_ba.median())
    ours = table("wave_speed_comparisons").query("Source == 'ours'").loc["PWV_ba − PWV_cf"]
    assert ours["Difference (m/s) SD"] == pytest.approx((kept.PWV_ba - kept.PWV_cf).std())
    assert table("wave_speed_sensitivity")["muscular diameter"]["PWV_cf"] == pytest.approx(
        sensitivity(kept, "muscular_diameter_factor", "PWV_cf"))
