"""Which channel is read, over what stretch, and on what scale."""
import numpy as np
import pytest

import pulsemill as pm
from support.waves import pressure, reading, table

TIMES, ARM = pressure()
OTHER = pressure(systolic=64, diastolic=30)[1]
RIGHT = [124, 78, 72]


@pytest.fixture
def refused(pulsemill, tmp_path):
    def reason(text, *options):
        (tmp_path / "wave.csv").write_text(text)
        return pulsemill("analyse", tmp_path / "wave.csv", *options, status=2).stderr
    return reason


@pytest.mark.parametrize("other, wave", [
    ("Pulmonary pressure (mmHg)", "Radial (mmHg)"), ("Cuff pressure", "Left radial"), ("Airway pressure", "ABP"),
    ("LV pressure", "Aortic (mmHg)"), ("Pressure PA", "pressure"), ("PA", "ART"), ("SBP (mmHg)", "Pressure (mmHg)"),
    ("Ch 2 (mmHg)", "ABP"), ("wrist_acc_x", "pressure"), ("ECG", "Pulmonary pressure"), ("ECG", "Pa")])
def test_a_plain_choice_is_made_and_named(analyse_text, other, wave):
    result = analyse_text(table(f"time,{other},{wave}", TIMES, OTHER, ARM))
    assert reading(result) == RIGHT and [result["column"], result["column_number"], result["unit"]] == [wave, 3, "mmHg"]


@pytest.mark.parametrize("first, second", [
    ("Pa", "Pd"), ("Pressure (mmHg)", "Radial (mmHg)"), ("Pressure", "Ch 2 (mmHg)"), ("Cuff pressure", "Ch 2"),
    ("Aortic pressure", "Femoral"), ("ABP", "PLETH"), ("Venous pressure (mmHg)", "Ch 2 (mmHg)")])
def test_any_other_is_left_to_the_user(refused, first, second):
    assert f"among '{first}', '{second}'" in refused(table(f"time,{first},{second}", TIMES, OTHER, ARM))


@pytest.mark.parametrize("name, per_mmhg, unit", [
    ("Pa", 1, "mmHg"), ("Pressure PA", 1, "mmHg"), ("Pressure (kPa) PA", 0.133322, "kPa"), ("Pa", 133.322, "Pa"),
    ("pressure_pa", 133.322, "Pa"), ("PA (Pa)", 133.322, "Pa")])
def test_pa_is_the_pascal_only_if_it_can_be(analyse_text, name, per_mmhg, unit):
    result = analyse_text(table(f"time,{name}", TIMES, per_mmhg * ARM))
    assert reading(result) == RIGHT and result["unit"] == unit


def test_the_text_names_the_column_too(pulsemill, tmp_path):
    (tmp_path / "a.csv").write_text(table("time,ECG,ABP", TIMES, OTHER, ARM))
    assert pulsemill("analyse",
                     tmp_path / "a.csv").stdout.splitlines()[0].endswith("column 3, 'ABP', taken to be in mmHg")


def long_form(labels, order, delay=0.0, name="pressure_mmhg"):
    """The second label has the arm's wave."""
    pairs = [TIMES, TIMES + delay], [[label] * len(TIMES) for label in labels], [OTHER, ARM]
    columns = [np.ravel(pair, order) for pair in pairs]
    return table(f"time_s,site,{name}", *columns)


@pytest.mark.parametrize("labels, order, delay", [(("aorta", "radial"), "F", 0), (("aorta", "radial"), "C", 0),
                                                  (("7", "9"), "F", 0), (("left", "right"), "F", 0.004)])
def test_a_long_table_has_a_channel_for_each_series(analyse_text, refused, labels, order, delay):
    text = long_form(labels, order, delay)
    for options in (), ("--column", "pressure_mmhg"), ("--rate", 125):
        said = refused(text, *options)
        assert f"'site' tells 2 series apart; choose with --column among '{labels[0]}', '{labels[1]}'" in said
    for options in (), ("--rate", 125):
        result = analyse_text(text, "--column", labels[1], *options)
        assert reading(result) == RIGHT and result["said"] == ""


def test_its_labels_may_make_the_choice_plain(analyse_text):
    assert reading(analyse_text(long_form(("ECG", "ABP"), "F", name="value"))) == RIGHT


def test_series_without_labels_are_not_averaged(refused):
    stacked = np.repeat(TIMES, 2), np.ravel([OTHER, ARM], "F")
    assert "each time stands in 2 rows" in refused(table("time_s,abp", *stacked))
    with pytest.raises(ValueError, match="different series"):
        pm.analyse(stacked[1], times=stacked[0], signal="pressure")


def test_phases_and_places_in_a_packet_are_no_series(analyse_text):
    places, phases = [str(n % 5) for n in range(len(TIMES))], np.where(TIMES < 6, "rest", "work")
    assert reading(analyse_text(table("time_s,slot,phase,abp", np.repeat(TIMES[::5], 5), places, phases, ARM))) == RIGHT


@pytest.mark.parametrize("start, given", [(0, 0), (100, 100), (1.7e9, 0)])
def test_a_stretch_is_on_the_files_clock_unless_that_is_a_date(analyse_text, refused, start, given):
    text = table("time_s,abp", start + np.arange(3000) / 125, np.append(OTHER, ARM))
    assert reading(analyse_text(text, "--from", given + 12.1)) == RIGHT
    assert reading(analyse_text(text, "--from", given + 2, "--to", given + 11)) == [64, 30, 72]
    assert f"runs from {given} to {given + 23.992} s" in refused(text, "--from", given + 30)


TONOMETER = table("time_s,Tonometer (V)", TIMES, 0.01 * ARM - 2, digits="%.8f")


def test_an_uncalibrated_wave_has_its_shape_and_no_pressures(analyse_text, refused):
    assert "--uncalibrated" in refused(TONOMETER)
    result, calibrated = analyse_text(TONOMETER, "--uncalibrated"), analyse_text(table("time_s,abp", TIMES, ARM))
    assert [result["signal"], result["calibration"], result["unit"], result["said"]] == ["pressure", "none", "", ""]
    for name, value in result["indices"].items():
        is_level = result["units"][name].startswith("mmHg")
        assert value == (None if is_level else pytest.approx(calibrated["indices"][name], rel=0.02, abs=0.004)), name
        assert not is_level or result["beats"][0][name] is None


def test_a_cuff_gives_it_a_scale(analyse_text):
    indices = analyse_text(TONOMETER, "--cuff", "130/70")["indices"]
    assert [indices["SBP"], indices["DBP"], indices["Psys"]] == pytest.approx([130, 70, 130], abs=0.05)
    found = pm.analyse(0.01 * ARM - 2, 125, cuff=(130, 70, 88))
    assert [float(found.MBP), float(found.DBP)] == pytest.approx([88, 70]) and found.calibration == "cuff"


@pytest.mark.parametrize("options, said", [
    (["--cuff", "80/120"], "expected SBP/DBP"), (["--cuff", "120"], "expected SBP/DBP"),
    (["--cuff", "120/80/130"], "expected SBP/DBP"), (["--cuff", "120/80", "--signal", "ppg"], "is for a pressure"),
    (["--uncalibrated", "--unit", "kPa"], "cannot have a --unit"), (["--from", 5, "--to", 5], "must be later")])
def test_options_that_make_no_sense_are_refused(refused, options, said):
    assert said in refused(TONOMETER, *options)


def test_series_in_whole_numbers_or_in_turn_are_noticed(analyse_text, refused):
    rounded = table("time_s,site,abp", np.repeat(TIMES, 2) + [0, 0.001] * len(TIMES), ["a", "b"] * len(TIMES),
                    np.rint(np.ravel([OTHER, ARM], "F")))
    assert "2 series" in refused(rounded)
    in_turn = table("subject,abp", ["a"] * len(ARM) + ["b"] * len(ARM), np.append(OTHER, ARM))
    assert "'subject' changes from 'a' to 'b'" in analyse_text(in_turn, "--rate", 125)["said"]
