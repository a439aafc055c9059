"""`pulsemill.fit`."""
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import pulsemill as package

pytestmark = pytest.mark.filterwarnings("ignore:No aortic flow")

ROWS = [{"age": 45, "height_m": 1.8, "cuff_sbp_mmhg": 128, "cuff_dbp_mmhg": 79.5},
        {"age": None, "height_m": 1.6, "cuff_sbp_mmhg": 150, "cuff_dbp_mmhg": 90}]


@pytest.fixture(scope="module")
def radial():
    return package.simulate("healthy", age=45).pressure.sel(subject=1, site="Radial")


def test_equals_the_command_to_the_bit(pulsemill, radial, tmp_path):
    radial.dropna("sample").to_series().rename_axis("time_s").to_csv(tmp_path / "wave.csv")
    pd.DataFrame(ROWS).assign(radial_pressure=["wave.csv", None]).to_csv(tmp_path / "people.csv", index=False)
    pulsemill("fit", tmp_path / "people.csv", "-o", tmp_path / "fit.h5")
    with package.open(tmp_path / "fit.h5") as stored:
        xr.testing.assert_equal(package.fit(tmp_path / "people.csv"), stored)


def test_takes_a_frame_and_dicts_alike():
    expected = package.fit(ROWS).row_checksum
    xr.testing.assert_equal(package.fit(pd.DataFrame(ROWS)).row_checksum, expected)
    xr.testing.assert_equal(package.fit(pd.DataFrame(ROWS).to_dict("list")).row_checksum, expected)
    assert package.fit(ROWS[0]).SBP_a[0] == package.fit(ROWS, subjects=1).SBP_a[0]


def test_takes_a_wave_in_memory_or_by_its_path(radial, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    series = radial.dropna("sample").to_series()
    series.rename_axis("time_s").to_csv("wave.csv")
    in_kpa = (series * 0.13333).rename("pressure_kpa").set_axis(pd.to_timedelta(series.index, "s"))
    data = package.fit([{"radial_pressure": wave, "id": "a.b", "notes": pd.Timestamp(0)}
                        for wave in (radial, series, in_kpa, "wave.csv")])
    assert set(data.id.values) == {"a.b"}
    assert data.fitted_radial_pressure.mean("phase").values == pytest.approx(float(radial.mean()), abs=0.2)
    assert np.ptp(data.SBP_a.values) < 0.01


def test_warns_as_the_command_does_that_cardiac_output_is_assumed(pulsemill, tmp_path):
    rows = pd.DataFrame(ROWS).assign(stroke_volume_ml=[70, None])
    rows.to_csv(tmp_path / "people.csv", index=False)
    with pytest.warns(UserWarning, match=r"1 subject \(2\), so cardiac output there is an assumption") as caught:
        package.fit(rows)
    assert len(caught) == 1
    assert str(caught[0].message) in pulsemill("fit", tmp_path / "people.csv", "-o", tmp_path / "fit.h5").stdout


def test_a_table_in_memory_needs_no_temporary_folder(radial, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", "/nowhere")
    assert package.fit({"radial_pressure": radial}).status.values.tolist() == [1]


def test_a_waves_fault_names_its_key_and_leaves_the_users_words_alone(tmp_path):
    (tmp_path / "a--unit.csv").write_text("bp\n80\n81\n")
    reason = package.fit({"radial_pressure": tmp_path / "a--unit.csv"}).failure_reason.item()
    assert reason.startswith("radial_pressure: a--unit.csv: ")
    assert reason.endswith("with fit.targets.radial_pressure.rate_hz")


def test_warns_of_failed_and_flagged_rows():
    rows = [{"cuff_sbp_mmhg": None}, {"cuff_sbp_mmhg": 120, "radial_sbp_mmhg": 90, "age": 50}]
    with pytest.warns(UserWarning) as caught:
        data = package.fit(rows)
    said = [str(warning.message) for warning in caught]
    assert all(any(words in text for text in said) for words in ("subject 1: nothing was measured", "cannot explain"))
    assert data.status.values.tolist() == [2, 1] and "catheter" in data.fit_caveats


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_measurements_that_lead_to_the_edge_of_the_model_are_blamed():
    """Which side of the edge the search ends on is a matter of rounding."""
    row = package.fit({"cuff_sbp_mmhg": 120, "radial_sbp_mmhg": 200, "age": 50}).isel(subject=0)
    assert row.misfit == 1 or (row.status == 2 and "may contradict each other" in str(row.failure_reason.values))


@pytest.mark.parametrize("measurements, options, message", [
    ({"cuff_sbp_mmhg": 70, "cuff_dbp_mmhg": 120}, {}, "^the measurements, row 1.*swapped"),
    ({"cuff_sbp_mmhg": 120, "radial_pressure": np.ones(500)}, {}, "a Series or DataArray over time"),
    ({"cuff_sbp_mmhg": [120, 130], "age": [50]}, {}, "lists of one length"),
    (120, {}, "expected a path"),
    (ROWS, {"set": {"fit.unknowns.x": {"log_sd": 1}, "design.labels.x": {}}}, "depends on the parameter 'x'")])
def test_refuses_bad_input(measurements, options, message):
    with pytest.raises(ValueError, match=message):
        package.fit(measurements, **options)


@pytest.mark.parametrize("first", [{"notes": ["# 2nd visit", "new"]}, {"id": ["#A1", "#2"]}], ids=str)
def test_each_row_is_a_subject_whatever_its_first_cell(first):
    data = package.fit(first | {"cuff_sbp_mmhg": [120, 150], "cuff_dbp_mmhg": [80, 80]})
    assert list(data.measured_cuff_sbp_mmhg.values) == [120, 150]
    assert "id" not in first or list(data.id.values) == first["id"]


def test_ids_may_be_an_index_or_missing():
    people = pd.DataFrame({"id": ["a", None, np.nan, "NA"], "cuff_sbp_mmhg": 120, "cuff_dbp_mmhg": 80})
    for table in people, people.set_index("id"):
        assert list(package.fit(table).id.values) == ["a", "", "", "NA"]


@pytest.mark.parametrize("column, text", [("ID", "j.smith"), ("id", "~no such user")])
def test_an_id_is_not_taken_for_a_path(column, text):
    assert package.fit({**ROWS[0], column: text}).id.values.tolist() == [text]


def test_a_remark_may_start_with_a_tilde():
    assert package.fit({**ROWS[0], "notes": "~120 at home"}).status.values.tolist() == [1]


def test_chosen_indices_keep_the_predictions(pulsemill, tmp_path):
    (tmp_path / "a.csv").write_text("age,cuff_sbp_mmhg,cuff_dbp_mmhg\n50,125,80\n")
    assert "SBP_a" in pulsemill("fit", "a.csv", "-o", "a.h5", "--set", "output.indices=[SBP_b]", cwd=tmp_path).stdout
