"""`pulsemill fit`: what it makes of measurements, and that it is a run like any other."""
import shutil

import h5py
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from pytest import approx
from support.runs import assert_rows_match

pytestmark = pytest.mark.long

CUFF = "age,height_m,cuff_sbp_mmhg,cuff_dbp_mmhg"


def test_one_row_prints_its_results_and_what_they_rest_on(fit, person, cuff):
    data = fit(f"{CUFF},heart_rate_bpm\n60,1.8,{cuff},60\n").isel(subject=0)
    assert data.SBP_a_low < person.SBP_a < data.SBP_a_high and data.misfit == 0
    assert [data.age, data.height_m, data.HR] == approx([60, 1.8, 60]) and np.isnan(data.age_sd)
    assert data.fitted_cuff_sbp_mmhg == data.SBP_b == approx(float(data.measured_cuff_sbp_mmhg), abs=1)
    assert data.mean_pressure_factor_z_sd < 0.3 and data.compliance_factor_z_sd > 0.9
    assert f"{float(data.SBP_a_low):.3g} to {float(data.SBP_a_high):.3g}" in data.said
    for words in "assumed: no aortic flow", "not been validated against a catheter", "regression", "PPG alone":
        assert words in data.said


def test_a_blank_is_not_measured(fit, cuff):
    data = fit(f"{CUFF},stroke_volume_ml\n60,1.8,{cuff},90\n,,{cuff},\n")
    assert data.CO_assumed.values.tolist() == [0, 1] and "was measured in 1 subject (2), so" in data.said
    assert data.age_sd[1] > 5 and data.height_m_sd[1] > 0.05 and data.heart_rate_bpm_sd[1] > 5
    width = np.log(data.SV_high / data.SV_low) / (2 * 1.645)
    assert width[0] == approx(0.09, abs=0.01) and width[1] > 0.25  # no model error where it was measured


def test_the_stiffness_index_has_each_persons_height(fit, cuff):
    data = fit(f"{CUFF},heart_rate_bpm\n40,1.5,120,75,70\n40,2.0,120,75,70\n").sel(site="Digital")
    assert (data.CT / data.CT_over_height).values == approx([1.5, 2.0])


def test_a_waves_shift_gain_and_unit_do_not_matter_beside_a_cuff(fit, save_wave, person, cuff):
    files = [save_wave("plain.csv", "Radial"),
             save_wave("shifted.csv", "Radial", edit=lambda x: np.roll(x, -30)),
             save_wave("volts.csv", "Radial", column="pressure (V)", edit=lambda x: 0.01 * x - 2),
             save_wave("long.csv", "Radial", beats=20, edit=lambda x: x[130:] + np.sin(np.arange(9870) / 400))]
    data = fit(f"{CUFF},heart_rate_bpm,radial_pressure\n" + "".join(f"60,1.8,{cuff},63,{name}\n" for name in files))
    assert data.SBP_a.values == approx(float(data.SBP_a[0]), abs=0.1) and data.HR.values == approx(60, abs=0.2)
    assert data.SBP_a[0] == approx(float(person.SBP_a), abs=1) and (data.radial_pressure_misfit < 0.02).all()
    assert np.abs(data.fitted_radial_pressure - data.measured_radial_pressure)[2].max() < 0.03  # volts
    assert "warning" not in data.said


def test_a_pressure_wave_without_a_cuff_is_calibrated(fit, save_wave, person):
    files = [save_wave("mmhg.csv", "Carotid"), save_wave("high.csv", "Carotid", edit=lambda x: x + 15),
             save_wave("kpa.csv", "Carotid", column="pressure_kpa", edit=lambda x: x * 0.13333)]
    data = fit("carotid_pressure\n" + "\n".join(files))
    assert data.SBP_a.values == approx(float(person.SBP_a) + np.array([0, 15, 0]), abs=0.7)


def test_only_a_cuff_takes_away_a_waves_level_and_that_is_said(fit, save_wave, person, cuff):
    wave, high = save_wave("a.csv", "Radial"), save_wave("b.csv", "Radial", edit=lambda x: x + 25)
    data = fit(f"{CUFF},ant_tibial_sbp_mmhg,radial_pressure\n60,1.8,,,{float(person.SBP_b)},{wave}\n"
               f"60,1.8,{cuff},,{high}\n")
    assert data.radial_pressure_calibrated.values.tolist() == [1, 0]
    assert "line 3: radial_pressure runs from" in data.said and "line 2" not in data.said


def test_a_drifting_pressure_keeps_its_mean(fit, save_wave, person):
    wave = save_wave("a.csv", "Radial", edit=lambda x: x + np.linspace(-3, 3, len(x)))
    measured = fit(f"radial_pressure\n{wave}\n").measured_radial_pressure
    assert float(measured.mean()) == approx(float(person.MBP.sel(site="Radial")), abs=0.05)


def test_of_several_columns_it_takes_the_one_of_its_artery(fit, person, tmp_path):
    waves = person.pressure[:, :500].to_pandas().T.rename_axis("time_s")
    waves[["Radial", "AorticRoot"]].set_axis(["radial", "aortic_pressure"], axis=1).to_csv(tmp_path / "both.csv")
    data = fit("radial_pressure\nboth.csv\n")
    assert float(data.measured_radial_pressure.max()) == approx(waves.Radial.max(), abs=0.1)


def test_an_adult_beyond_the_models_ages_is_fitted_at_the_nearest(fit):
    data = fit(f"{CUFF}\n21,1.7,120,75\n88,1.7,150,75\n")
    assert data.age.values.tolist() == [25, 75] and "line 3: age is 88, and is fitted as 75" in data.said


def test_a_flow_wave_gives_the_stroke_volume(fit, save_wave, person, cuff):
    files = [save_wave(f"{beats}.csv", "AorticRoot", "flow", beats) for beats in (1, 8)]
    # The first foot of this one is hard to place.
    files.append(save_wave("late.csv", "AorticRoot", "flow", 2, edit=lambda x: np.roll(x, 1)))
    data = fit(f"{CUFF},Aortic root flow\n" + "".join(f"60,1.8,{cuff},{name}\n" for name in files))
    assert data.SV.values == approx(float(person.SV), rel=0.04) and not data.CO_assumed.any()
    volumes = data.measured_aortic_root_flow.mean("phase") * data.period
    assert volumes.values == approx(float(person.SV), rel=0.003) and data.period.values == approx(1, rel=0.02)


def test_a_ppg_is_turned_upright(fit, save_wave, cuff):
    files = [save_wave("up.csv", "Digital", "ppg", 10), save_wave("down.csv", "Digital", "ppg", 10, edit=np.negative)]
    data = fit(f"{CUFF},finger_ppg\n" + "".join(f"60,1.8,{cuff},{name}\n" for name in files))
    assert data.SBP_a[1] == approx(float(data.SBP_a[0]), abs=0.05) and (data.finger_ppg_misfit < 0.02).all()
    assert "down.csv: the PPG looks upside down" in data.said and "fit.targets.finger_ppg.polarity" in data.said


def test_a_wave_that_no_artery_gives_is_flagged(fit, save_wave, cuff):
    backwards = save_wave("backwards.csv", "Radial", edit=np.flip)
    data = fit(f"{CUFF},heart_rate_bpm,radial_pressure\n60,1.8,{cuff},60,{backwards}\n")
    assert data.misfit == 1 and data.fit_p_value < 1e-3 and "Flagged" in data.said and np.isfinite(data.SBP_a)


@pytest.fixture
def table(save_wave, cuff):
    wave, ppg = save_wave("waves/a.csv", "Radial"), save_wave("waves/b.csv", "Digital", "ppg", 5)
    return (f"id,name,{CUFF},radial_pressure,digital_ppg\n007,Ann,60,1.8,{cuff},{wave},\n=B2,Bo,31,1.65,118,70,,\n"
            f",Cy,,,141.5,88,,{ppg}\nNA,Di,70,1.7,150,80,{wave},{ppg}\n")


def test_ranks_shards_and_a_resumed_run_give_the_same_bits(fit, pulsemill, table, tmp_path):
    fit(table, output="one.h5")
    fit(table, "--ranks", 3, output="three.h5")
    for shard in 1, 2:
        fit(table, "--shard", f"{shard}/2", output=f"shard{shard}.h5")
    pulsemill("merge", "shard1.h5", "shard2.h5", "-o", "merged.h5", cwd=tmp_path)
    shutil.copy(tmp_path / "one.h5", tmp_path / "resumed.h5")
    with h5py.File(tmp_path / "resumed.h5", "r+") as file:
        file["status"][2:], file["SBP_a"][2:] = 0, 0
    assert "2 of 4 subjects" in fit(table, output="resumed.h5").said
    for name in "three.h5", "merged.h5", "resumed.h5":
        assert_rows_match(tmp_path / name, tmp_path / "one.h5")
    assert "another config" in fit(table.replace("118", "119"), output="one.h5", status=2)


def test_the_file_alone_repeats_the_fit_and_holds_no_names(fit, pulsemill, table, tmp_path):
    data = fit(table)
    assert "Ann" not in data.config and data.id.values.tolist() == ["007", "=B2", "", "NA"]
    shutil.rmtree(tmp_path / "waves")
    (tmp_path / "again.yaml").write_text(pulsemill("info", "--config", tmp_path / "fit.h5").stdout)
    pulsemill("run", "again.yaml", "-o", "again.h5", "--ranks", 1, cwd=tmp_path)
    assert_rows_match(tmp_path / "again.h5", tmp_path / "fit.h5")
    assert "catheter" in pulsemill("info", tmp_path / "fit.h5").stdout


def test_a_table_as_a_spreadsheet_saves_it_is_the_same_run(fit, table):
    fit(table)
    cells = pd.DataFrame([line.split(",") for line in table.splitlines()]).iloc[:, ::-1]
    cells.iloc[0] = cells.iloc[0].str.replace("_", " ").str.title()
    text = cells.to_csv(sep=";", header=False, index=False, lineterminator="\r\n")
    saved = text.replace(".", ",").replace(",csv", ".csv").replace("/", "\\").encode("utf-16")
    assert "already complete" in fit(saved).said


def test_a_saved_config_gives_the_fitted_subject(fit, pulsemill, table, tmp_path):
    fitted = fit(table, "--subjects", 3, "--save-config", "cy.yaml")
    pulsemill("run", "cy.yaml", "-o", "cy.h5", cwd=tmp_path)
    again = xr.load_dataset(tmp_path / "cy.h5")
    assert "misfit" not in again and again.SBP_a[0] == fitted.SBP_a[0]
    np.testing.assert_array_equal(again.pressure[0].dropna("sample"), fitted.pressure[0].dropna("sample"))


def test_the_export_has_the_fitted_arteries_and_intervals(fit, pulsemill, table, tmp_path):
    data = fit(table)
    pulsemill("export", "fit.h5", "--format", "csv", "-o", "csv", cwd=tmp_path)
    assert pd.read_csv(tmp_path / "csv" / "pulsemill_subjects.csv").SBP_a_high.values == approx(data.SBP_a_high.values)
    arteries = pd.read_csv(tmp_path / "csv" / "geo" / "pwdb_geo_0004.csv", skipinitialspace=True)
    resistance = 1 / (1 / arteries.peripheral_r[arteries.peripheral_r > 0]).sum()
    assert resistance == approx(float(data.input_peripheral_resistance[3]), rel=1e-4)


def test_the_report_shows_measured_against_fitted(fit, pulsemill, table, tmp_path):
    data = fit(table)
    pulsemill("report", "fit.h5", "-o", "fit.html", cwd=tmp_path)
    page = (tmp_path / "fit.html").read_text()
    for words in ("Measured against fitted", "radial_pressure, with the RMS misfit", "90 % intervals", "catheter",
                  "was measured in 4 of 4", f"{float(data.SBP_a_high[1]):.4g}"):
        assert words in page


def test_the_example_tunes_a_networks_outlets(pulsemill, root, tmp_path):
    folder = root / "examples" / "fit"
    pulsemill("fit", folder / "outlets.csv", "--config", folder / "outlets.yaml", "-o", "fit.h5", "--save-config",
              "tuned.yaml", cwd=tmp_path)
    pulsemill("run", "tuned.yaml", "-o", "tuned.h5", cwd=tmp_path)
    tuned = xr.load_dataset(tmp_path / "tuned.h5").isel(subject=0)
    flows = tuned.Qmean.sel(site=["head", "arms", "abdomen", "left_leg", "right_leg"]) * 6e7
    assert flows.values == approx([800, 550, 2897, 480, 520], rel=1e-3)
    assert [tuned.SBP.sel(site="arms"), tuned.DBP.sel(site="arms")] == approx([124, 79], abs=0.1)


def test_r1_is_found_from_a_wave(fit, pulsemill, root, tmp_path):
    (tmp_path / "tree.yaml").write_text(f"""
extends: {root}/examples/networks/tree.yaml
modifiers: {{beds: {{kind: scale_beds, beds: all, r1_factor: r1}}}}
fit: {{unknowns: {{r1: {{log_sd: 1}}}}, errors: {{wave: 0.01}}}}""")
    pulsemill("run", "tree.yaml", "--set", "design.axes.r1=0.6", "-o", "truth.h5", cwd=tmp_path)
    truth = xr.load_dataset(tmp_path / "truth.h5", decode_timedelta=False).isel(subject=0).sel(site="left_leg")
    pd.DataFrame({"time_s": truth["sample"], "pressure_mmhg": truth.pressure}).to_csv(tmp_path / "leg.csv", index=False)
    assert fit("left_leg_pressure\nleg.csv\n", "--config", "tree.yaml").r1.values == approx(0.6, rel=2e-3)


@pytest.mark.parametrize("setting", ["heart.model=elastance", "modifiers.brain={kind: regulate_beds, beds: brain}"])
def test_a_model_that_adapts_is_fitted_as_adapted(fit, setting):
    data = fit(f"{CUFF},heart_rate_bpm,peak_flow_time_factor\n50,1.75,138,84,70,1\n", "--set", setting)
    assert [data.SBP_b, data.DBP_b] == approx([138, 84], abs=1.5) and data.fit_converged == 1


def test_the_report_does_not_take_a_target_for_an_interval(fit, pulsemill, tmp_path):
    (tmp_path / "mine.yaml").write_text("extends: twin\nfit: {targets: {arm_low: {index: DBP_b, sd: 3}}}\n")
    fit("cuff_sbp_mmhg,arm_low\n120,80\n", "--config", "mine.yaml", "--set", "output.signals=[]")
    pulsemill("report", "fit.h5", "-o", "fit.html", cwd=tmp_path)
    assert "arm_low" in (tmp_path / "fit.html").read_text()
