"""The formats of recorders, in `analyse`, `fit`, `central` and Python."""
import gzip
import io

import numpy as np
import pandas as pd
import pytest
import scipy.io

import pulsemill as pm
from support.recorders import biopac, edf, labchart, vitaldb, wfdb_flac
from support.waves import analysed, pressure, reading, table

TIMES, ARM = pressure()
RIGHT = [124, 78, 72]
SIGNALS = [("ECG", "V", np.sin(9 * TIMES)), ("Radial", "mmHg", ARM)]
IN_KPA = [SIGNALS[0], ("Radial", "kPa", ARM / 7.50062)]


def with_commas(text):
    return text.replace(".", ",")


FILES = {
    "labchart": labchart(125, SIGNALS),
    "labchart-no-times": labchart(125, SIGNALS, lead=""),
    "labchart-date-and-clock": labchart(125, SIGNALS, lead="1/3/2024\t10:00:{time:06.3f}\t"),
    "labchart-unit-in-range": labchart(125, IN_KPA, unit_line=False),
    "labchart-commas": with_commas(labchart(125, SIGNALS)),
    "labchart-milliseconds": labchart(125, SIGNALS).replace("0.008 s", "8 ms"),
    "labchart-utf-16": labchart(125, SIGNALS).encode("utf-16"),
    "labchart-downsampled": labchart(125, SIGNALS).replace("0.008 s", "0.004 s"),
    "labchart-slow-last-channel": labchart(125, [*SIGNALS,
                                                 ("HR", "BPM", np.where(TIMES < 1, np.nan, 72))]).replace("nan", ""),
    "labchart-untitled": labchart(125, [("", "V", ARM / 2), SIGNALS[1]]).replace("Range=\t10.000 V", "Range=\t"),
    "biopac": biopac(125, SIGNALS),
    "biopac-minutes": biopac(125, IN_KPA, ",", ("min", 60), "{} samples"),
    "biopac-milliseconds": biopac(125, SIGNALS, clock=("milliSec", 1e-3)),
    "biopac-commas": with_commas(biopac(125, SIGNALS, clock=("sec", 1))),
    "biopac-no-unit": biopac(125, [("EDA", "", TIMES), SIGNALS[1]]),
    "vitaldb": vitaldb(125, "SNUADC/FEM", np.where(TIMES < 0.3, np.nan, ARM)),
    "edf": edf(12, [("ECG", "µV", np.zeros(3000)), SIGNALS[1]]),
    "edf-plus": edf(12, IN_KPA, onsets=list(range(12))),
    "bdf": edf(12, SIGNALS, width=3)}


@pytest.mark.parametrize("name", FILES)
def test_each_is_read_with_no_options_whatever_it_is_called(analyse_text, name):
    result = analyse_text(FILES[name])
    assert reading(result) == RIGHT and result["said"] == ""
    assert result["column"] in ("Radial", "SNUADC/FEM") and result["column_number"] == 2
    assert result["unit"] in ("mmHg", "kPa") and not result["unit_assumed"]


@pytest.mark.parametrize("name", ["labchart", "biopac", "vitaldb", "edf", "edf-plus"])
def test_a_rate_replaces_the_files_own(analyse_text, name):
    assert reading(analyse_text(FILES[name], "--rate", 187.5))[2] == 108


def test_labcharts_blocks_may_differ_in_rate_order_and_unit(analyse_text):
    second = labchart(250, [("Radial", "kPa", pressure(rate=250)[1] / 7.50062)])
    result = analyse_text(labchart(125, SIGNALS) + labchart(125, SIGNALS[:1]) + second)
    assert [beat["SBP"] for beat in result["beats"]] == pytest.approx([124] * 26, abs=0.3)
    assert [beat["HR"] for beat in result["beats"]] == pytest.approx([72] * 26, abs=1) and "3 blocks" in result["said"]


def test_biopacs_columns_that_may_have_been_moved_are_named(analyse_text):
    assert "CH2, CH1" in analyse_text(FILES["biopac"].replace("CH1\tCH2", "CH2\tCH1"))["said"]
    assert analyse_text(FILES["biopac"].replace("CH1\tCH2", "CH2\tCH10"))["said"] == ""


def test_biopacs_times_must_come_first(pulsemill, tmp_path):
    lines = FILES["biopac-minutes"].splitlines()
    (tmp_path / "a.csv").write_text("\n".join(",".join(line.split(",")[::-1]) for line in lines))
    assert "have been moved" in pulsemill("analyse", tmp_path / "a.csv", status=2).stderr


def test_the_records_of_a_discontinuous_edf_keep_their_times(analyse_text):
    result = analyse_text(edf(12, SIGNALS, onsets=[*range(6), *range(100, 106)]))
    assert reading(result) == RIGHT and result["beats"][-1]["onset"] > 103 and "1 gap" in result["said"]


@pytest.mark.parametrize("bits, gain, per_frame", [(8, 4, 1), (16, 50, 2), (24, 9000, 4)])
def test_flac_records(pulsemill, tmp_path, bits, gain, per_frame):
    signals = [("II", "mV", 100 + TIMES), ("ABP", "mmHg", np.where(abs(TIMES - 6) < 0.2, np.nan, ARM))]
    result = analysed(pulsemill, wfdb_flac(tmp_path, 125, signals, bits, gain, per_frame), None)
    assert reading(result) == RIGHT and "1 gap" in result["said"] and "checksum" not in result["said"]


def test_a_damaged_flac_file_gives_what_comes_before_the_damage(pulsemill, tmp_path):
    header, data = wfdb_flac(tmp_path, 125, SIGNALS[1:]), tmp_path / "r.dat"
    whole = data.read_bytes()
    data.write_bytes(whole[:-300] + bytes([whole[-300] ^ 255]) + whole[-299:])
    result = analysed(pulsemill, header, None)
    assert reading(result) == RIGHT and "damaged" in result["said"]
    data.write_bytes(bytes(5000))
    assert "expected a FLAC stream" in pulsemill("analyse", header, status=2).stderr


@pytest.mark.parametrize("content, said", [
    (FILES["edf"][:-1000], "cut short, at 10 of 12"), (FILES["biopac"][:20000].rpartition("\n")[0], "cut short"),
    (FILES["vitaldb"].replace(",-nan(ind)\n", ""), "rows may have been lost")], ids=["edf", "biopac", "vitaldb"])
def test_a_short_file_is_said_to_be(analyse_text, content, said):
    result = analyse_text(content)
    assert reading(result) == RIGHT and said in result["said"]


def saved(write):
    content = io.BytesIO()
    write(content)
    return content.getvalue()


@pytest.mark.parametrize("name, content, said", [
    ("a.txt", FILES["labchart"].replace("0.008 s", "fast"), "line 1: expected the time from one sample"),
    ("a.txt", FILES["labchart"].replace("\r\n1\t", "\r\n1\t0\toops\t"), "line 133: expected a number in cell 3"),
    ("a.txt", FILES["biopac"].replace("2 channels", "3 channels"), "a CH number for each of 3 channels"),
    ("a.edf", FILES["edf"][:400], "header is cut short"),
    ("a.edf", FILES["edf"].replace(b"700  ", b"-100 "), "no scale"),
    ("a.csv", "t,abp\n0,80\n" + ",90\n" * 900 + "7.2,80\n", "blank in all but 2 rows"),
    ("a", saved(lambda file: scipy.io.savemat(file, {"p": ARM})), "a MATLAB file"),
    ("a", saved(lambda file: np.save(file, ARM)), "a NumPy file"), ("a.gz", gzip.compress(b"1"), "gzip"),
    ("a.vital", gzip.compress(b"VITA"), "Vital Recorder"), ("a.acq", bytes(range(256)), "Biopac's own"),
    ("a.dat", bytes(range(256)), ".hea file must lie beside it")], ids=lambda value: str(value)[:12])
def test_a_bad_file_is_named_for_what_it_is(pulsemill, tmp_path, name, content, said):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    assert said in pulsemill("analyse", tmp_path / name, status=2).stderr


def test_python_reads_them_too(tmp_path):
    (tmp_path / "a.edf").write_bytes(FILES["edf-plus"])
    found = pm.analyse(tmp_path / "a.edf", from_s=4, to_s=9)
    assert [found.column, found.unit, found.calibration, round(float(found.SBP))] == ["Radial", "kPa", "file", 124]
    assert 4 < found.beat_onset.min() < found.beat_onset.max() < 9
    with pytest.raises(ValueError, match="`to_s` must be later than `from_s`"):
        pm.analyse(tmp_path / "a.edf", from_s=9, to_s=4)


def test_a_fit_takes_the_same_beat_from_any_format_and_stretch(pulsemill, tmp_path):
    def beat(name, content, *settings):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        (tmp_path / "person.csv").write_text(f"age,radial_pressure\n50,{name}\n")
        pulsemill("fit", tmp_path / "person.csv", "-o", tmp_path / "fit.h5", "--overwrite", *settings)
        config = pulsemill("info", tmp_path / "fit.h5", "--config").stdout
        return np.array(config.partition("<beat> ")[2].split()[:30], float)
    plain = beat("a.csv", table("time_s,pressure_mmhg", TIMES, ARM))
    np.testing.assert_allclose(beat("a.edf", FILES["edf"]), plain, atol=0.6)
    doubled = labchart(125, [("Radial", "mmHg", 2 * pressure(30)[1])]) + FILES["labchart"]
    np.testing.assert_allclose(beat("a.txt", doubled, "--set", "fit.targets.radial_pressure.from_s=31"), plain,
                               atol=0.6)


@pytest.fixture(scope="module")
def one_beat(root):
    beat = pd.read_csv(root / "examples/central/waves.csv", comment="#")
    return beat, float(pm.central(beat, "3wk").SBP)


@pytest.mark.filterwarnings("ignore:.*read the aortic flow")
def test_central_takes_one_recorded_beat_as_it_takes_a_table(pulsemill, one_beat, tmp_path):
    beat, systolic = one_beat
    signals = [("Carotid pressure", "mmHg", beat.carotid_pressure_mmhg),
               ("Central pressure", "mmHg", beat.central_pressure_mmhg),
               ("Aortic flow", "L/min", 0.06 * beat.aortic_flow_ml_s)]
    for write in labchart, biopac:
        (tmp_path / "a.txt").write_text(write(1 / beat.time_s[1], signals))
        found = pm.central(tmp_path / "a.txt", "3wk")
        assert float(found.SBP) == pytest.approx(systolic, abs=0.01) and found.RMSE < 5
    said = pulsemill("central", tmp_path / "a.txt", "--model", "3wk").stderr
    assert "aortic flow from column 3, 'Aortic flow', in l/min" in said and "column 1, 'Carotid pressure'" in said


@pytest.mark.filterwarnings("ignore:.*(read the aortic flow|start at its foot)")
def test_central_takes_the_median_of_many_beats_at_rates_of_their_own(pulsemill, one_beat, tmp_path):
    beat, systolic = one_beat

    def repeated(column, rate):
        return np.interp((np.arange(10 * rate) / rate + 0.4) % beat.time_s.iloc[-1], beat.time_s, beat[column])
    arm, path = repeated("carotid_pressure_mmhg", 250), tmp_path / "a.edf"
    path.write_bytes(edf(10, [("Probe", "ml/s", repeated("aortic_flow_ml_s", 500)), ("P1", "mmHg", arm),
                              ("P2", "mmHg", arm + 30)]))
    assert "--pressure among 'P1', 'P2'" in pulsemill("central", path, "--model", "3wk", status=2).stderr
    assert "median of 5 beats" in pulsemill("central", path, "--model", "3wk", "--pressure", "P1", "--from", 2, "--to",
                                            6.4).stderr
    assert float(pm.central(path, "3wk", pressure="P1").SBP) == pytest.approx(systolic, abs=0.7)
    by_cuff = [float(pm.central(waves, "3wk", cuff=(120, 80)).SBP) for waves in (path, beat)]
    assert by_cuff[0] == pytest.approx(by_cuff[1], abs=0.7)
    with pytest.raises(ValueError, match="chosen in a file"):
        pm.central(beat, "3wk", from_s=1)


def test_central_uses_no_beat_that_analyse_would_not(pulsemill, one_beat, tmp_path):
    beat, _ = one_beat
    flow, arm = (np.tile(beat[column][:-1], 12) for column in ("aortic_flow_ml_s", "carotid_pressure_mmhg"))
    (tmp_path / "a.txt").write_text(biopac(1 / beat.time_s[1],
                                           [("Flow", "ml/s", flow), ("ABP", "mmHg", np.minimum(arm, 95))]))
    assert "flaw (clipped)" in pulsemill("central", tmp_path / "a.txt", "--model", "3wk", status=2).stderr
