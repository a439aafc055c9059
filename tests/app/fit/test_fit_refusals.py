"""Bad input to `pulsemill fit` is named before any work, and a row that cannot be fitted fails alone."""
import numpy as np
import pytest

CUFF = "cuff_sbp_mmhg,cuff_dbp_mmhg"
IDLE = ["--set", "fit.unknowns.spare={log_sd: 1}"]


@pytest.mark.parametrize("table, settings, words", [
    ("radial_sbp_mmhg,radial_dbp_mmhg\n70,130\n", [], ["line 2", "swapped"]),
    (f"{CUFF}\n16,10.6\n", [], ["cuff_sbp_mmhg", "from 40 to 320", "'16'"]),
    (f"{CUFF},height_m\n120,80,175\n", [], ["height_m", "from 0.5 to 2.5", "'175'"]),
    (f"{CUFF}\n120/80,\n", [], ["cuff_sbp_mmhg", "'120/80'"]),
    (f"{CUFF},weight_kg\n120,80,70\n", [], ["unknown column 'weight_kg'", "fit.ignore"]),
    ("cuff_sbp,cuff_dbp_mmhg\n120,80\n", [], ["unknown column 'cuff_sbp'", "cuff_sbp_mmhg"]),
    (f"{CUFF},radiall_pressure\n120,80,\n", [], ["there is no site 'radiall'", "did you mean 'radial'"]),
    (f"{CUFF},radial_pressure\n120,80,\n120,80,gone.csv\n", [], ["line 3", "there is no file 'gone.csv'"]),
    (f"{CUFF},carotid_flow\n120,80,6.5\n", [], ["there is no file '6.5'", "SITE_mean_flow_ml_s"]),
    (f"{CUFF},carotid_mean_flow\n120,80,6.5\n", [], ["must end in its unit", "ml_min"]),
    (f"{CUFF},carotid_mean_flow_ml_s\n120,80,0\n", [], ["line 2", "relative error"]),
    (f"subject,{CUFF}\n7,120,80\n", [], ["numbered by their rows", "id"]),
    (f"{CUFF},Cuff SBP (mmHg)\n120,80,121\n", [], ["two columns"]),
    ("age,height_m\n50,1.7\n", [], ["no column holds a measurement"]),
    ("120,80\n", [], ["expected a header"]),
    (f"{CUFF}\n120,80\n", IDLE[1:], ["fit.unknowns.spare", "no modifier reads"]),
    (f"{CUFF}\n120,80\n", ["fit.unknowns.age=[30, 40]"], ["fit.unknowns.age", "expected a prior"]),
    (f"{CUFF}\n120,80\n", ["fit.targets.x={index: Wrist.SBP, sd: 1}"], ["there is no site 'Wrist'"]),
    (f"{CUFF}\n120,80\n", ["fit.targets.x={index: SBP_a}"], ["fit.targets.x", "expected its error"]),
    (f"{CUFF}\n120,80\n", ["design.axes.age=[30, 40]"], ["this design has 2"]),
    (f"{CUFF}\n120,80\n", ["recording={duration_s: 5}"], ["one periodic beat"]),
])
def test_a_bad_table_is_named(refusal, tmp_path, monkeypatch, table, settings, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "people.csv").write_text(table)
    said = refusal("twin", *settings, measurements="people.csv")
    assert [part for part in words if part not in said] == [], said


@pytest.mark.parametrize("table, options, words", [
    (f"{CUFF}\n120,80\n80,120\n", [], ["people.csv, line 3", "cuff_sbp_mmhg", "swapped"]),
    (f"{CUFF}\n120,80\n", [*IDLE, "--set", "design.labels.spare={}"], ["no observation", "the parameter 'spare'"]),
    (f"{CUFF}\n120,80\n", [*IDLE, "--set", "design.labels.spare={}", "--ranks", 2], ["the parameter 'spare'"]),
    (f"{CUFF}\n120,80\n130,80\n", ["--save-config", "a.yaml"], ["for one row", "--subjects"]),
    (f"{CUFF}\n120,80\n", ["--save-config", "people.csv"], ["people.csv"]),
    (f"{CUFF}\n120,80\n", ["--save-config", "fit.h5"], ["same file"]),
    (f"{CUFF}\n120,80\n", ["--config", "healthy"], ["no `fit` section"]),
])
def test_is_named_before_any_work(fit, tmp_path, table, options, words):
    said = fit(table, *options, status=2)
    assert all(part in said for part in words), said
    assert [path.name for path in tmp_path.iterdir()] == ["people.csv"]
    assert (tmp_path / "people.csv").read_text() == table


def test_a_config_that_cannot_be_saved_is_named_before_any_work(fit, tmp_path):
    assert "nowhere/a.yaml" in fit(f"{CUFF}\n120,80\n", "--save-config", "nowhere/a.yaml", status=1)
    assert not (tmp_path / "fit.h5").exists()


def test_a_flow_without_its_diastole_is_not_taken_for_a_beat(fit, save_wave):
    wave = save_wave("a.csv", "AorticRoot", "flow", edit=lambda x: x[:280])
    data = fit(f"{CUFF},heart_rate_bpm,aortic_root_flow\n120,80,60,{wave}\n120,80,,{wave}\n", status=3)
    assert "it may be part of one" in data.failure_reason.values[0] and "may lack part of diastole" in data.said


def test_a_dry_run_names_the_rows_that_will_fail(pulsemill, tmp_path):
    (tmp_path / "a.csv").write_text(f"age,{CUFF}\n50,120,80\n50,,\n")
    done = pulsemill("fit", "a.csv", "-o", "a.h5", "--dry-run", cwd=tmp_path)
    assert "line 3: this row will fail: nothing was measured" in done.stderr


def test_a_row_that_cannot_be_fitted_fails_alone(fit, save_wave, tmp_path):
    (tmp_path / "junk.csv").write_text("not,a\nwave,at all\n")
    rows = {
        "50,120,80,,": "",
        "9,120,80,,": "does not reach an age of 9; it covers 25 to 75",
        "50,,,,": "nothing was measured",
        f"50,,,,{save_wave('ppg.csv', 'Digital', 'ppg')}": "gives none from a PPG",
        f"50,120,80,{save_wave('flat.csv', 'Radial', edit=np.ones_like)},": "flat.csv: the wave is flat",
        "50,120,80,junk.csv,": "radial_pressure: junk.csv",
        f"50,120,80,{save_wave('cut.csv', 'Radial', beats=9, edit=lambda x: np.minimum(x, 110))},": "clipped",
        f"50,,,{save_wave('volts.csv', 'Radial', edit=lambda x: x / 100)},": "needs a cuff",
        f"50,120,80,{save_wave('fast.csv', 'Radial', beats=9, edit=lambda x: x[::2])},ppg.csv": "one heart rate",
        f"50,120,80,{save_wave('neck.csv', 'Carotid', column='carotid_mmhg')},": "does not look like radial_pressure",
        f"50,120,80,{save_wave('pleth.csv', 'Digital', 'ppg', column='PLETH')},": "'PLETH' does not look like",
        "60,130,85,,": ""}
    data = fit("\n".join([f"age,{CUFF},radial_pressure,digital_ppg", *rows]), status=3)
    for row, reason in enumerate(rows.values()):
        assert data.status[row] == (2 if reason else 1) and reason in data.failure_reason.values[row]
    assert np.isfinite(data.SBP_a).values.tolist() == [not reason for reason in rows.values()]


@pytest.mark.parametrize("table, column", [
    ("radial_sbp_mmhg\n-120\n", "radial_sbp_mmhg"),
    ("radial_sbp_mmhg,radial_dbp_mmhg\n16000,10600\n", "radial_dbp_mmhg"),
    ("radial_sbp_mmhg,radial_dbp_mmhg\n21,13\n", "radial_dbp_mmhg"), ("femoral_mbp_mmhg\n12\n", "femoral_mbp_mmhg")])
def test_a_pressure_at_any_site_has_the_range_of_a_cuff(fit, table, column):
    assert f"'{column}': expected a number from" in fit(table, "--dry-run", status=2)


@pytest.mark.long
def test_the_work_of_one_row_is_bounded(fit):
    data = fit("radial_sbp_mmhg\n-120\n", "--set", "fit.targets.radial_sbp_mmhg={range: [-200, 200]}",
               "--set", "fit.search.max_iterations=10", status=3)
    assert "hardly converge" in str(data.failure_reason.values[0])


@pytest.mark.parametrize("name", ["wave.txt", "link.txt", "base.txt"])
@pytest.mark.parametrize("flag", ["--save-config", "-o"])
def test_no_output_replaces_a_file_that_an_input_names(pulsemill, save_wave, tmp_path, name, flag):
    (tmp_path / "a.csv").write_text(f"{CUFF},radial_pressure\n120,80,{save_wave('wave.txt', 'Radial')}\n")
    (tmp_path / "link.txt").symlink_to("wave.txt")
    (tmp_path / "base.txt").write_text("extends: twin\n")
    (tmp_path / "mine.yaml").write_text("extends: base.txt\n")
    before = (tmp_path / name).read_text()
    outputs = ["-o", name] if flag == "-o" else ["-o", "a.h5", flag, name]
    said = pulsemill("fit", "a.csv", "--config", "mine.yaml", "--overwrite", *outputs, cwd=tmp_path, status=2).stderr
    assert "also an input" in said
    assert (tmp_path / name).read_text() == before


@pytest.mark.parametrize("table, options", [("age,brachial_mbp_mmhg\n50,93\n", []),
                                            (f"{CUFF}\n120,80\n", ["--set", "heart.model=elastance"])])
def test_an_unknown_of_the_twin_that_nothing_informs_keeps_its_prior(fit, table, options):
    data = fit(table, *options)
    assert data.peak_flow_time_factor.item() == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("rows", [
    ["101,120,80,,,", "#102,150,90,,,", "103,110,70,,,"], ["#101,120,80,,,", "102,150,90,,,"],
    ["a,120,80,,,", "#2,150,,,,"], ["#1,120,80,,,", "#2,150,90,,,"]], ids=str)
def test_an_id_may_start_with_a_hash(fit, rows):
    data = fit("\n".join([f"id,{CUFF},age,height_m,notes", "# a remark, with 1 comma", *rows]))
    assert list(data.id.values) == [row.split(",")[0] for row in rows]


def test_an_id_may_start_with_a_hash_beside_a_name_with_spaces(fit):
    data = fit(f"id,age,{CUFF},height_m,name,notes\n101,,120,80,,Ann Lee,\n#102,,150,95,,Bo Chan,\n")
    assert list(data.id.values) == ["101", "#102"]


def test_a_row_without_numbers_that_is_left_out_is_named(fit, save_wave):
    wave = save_wave("wave.txt", "Radial")
    assert "'#A2' starts a comment" in fit(f"id,radial_pressure\nA1,{wave}\n#A2,{wave}\n").said


def test_a_row_that_is_left_out_as_a_comment_is_named(fit):
    data = fit(f"age,{CUFF}\n50,120,80\n#60,150,90\n")
    assert data.sizes["subject"] == 1
    assert "line 3: '#60' starts a comment" in data.said


def test_a_wave_from_0_to_1_is_doubted_as_a_pressure(fit, save_wave):
    table = f"{CUFF},radial_pressure\n120,80,{save_wave('a.csv', 'Digital', 'ppg', column='pressure_mmhg')}\n"
    assert "as a PPG does" in fit(table).said
    declared = fit(table, "--overwrite", "--set", "fit.targets.radial_pressure.calibrated=false")
    assert "as a PPG does" not in declared.said


@pytest.mark.parametrize("name", ["./fit.h5", "{folder}/fit.h5", "link.yaml"])
def test_another_name_for_the_output_is_refused(fit, tmp_path, name):
    (tmp_path / "link.yaml").symlink_to("fit.h5")
    said = fit("cuff_sbp_mmhg,cuff_dbp_mmhg\n120,80\n", "--save-config", name.format(folder=tmp_path), "--overwrite",
               status=2)
    assert "same file" in said and not (tmp_path / "fit.h5").exists()
