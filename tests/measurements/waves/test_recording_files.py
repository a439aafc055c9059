"""One recording, saved in the ways that devices and people save it."""
import subprocess
from datetime import datetime, timedelta

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from support.waves import analysed, steady, table

TIMES, WAVE = steady()
PRESSURE = 80 + 40 * (WAVE - WAVE.min()) / np.ptp(WAVE)
CELLS = [f"{value:.6f}" for value in PRESSURE]
COUNT = [str(n) for n in range(len(TIMES))]


def clock(pattern, start=datetime(2024, 3, 1, 23, 59, 50)):
    return [(start + timedelta(seconds=time)).strftime(pattern) for time in TIMES]


def without(places, mark):
    return [mark if n in places else cell for n, cell in enumerate(CELLS)]


def assert_is_the_wave(result, beats=23):
    assert result["signal"] == "pressure" and len(result["beats"]) == beats
    assert [result["indices"][name] for name in ("HR", "SBP", "DBP")] == pytest.approx([72, 120, 80], abs=0.3)


@pytest.mark.parametrize("text", [
    table("time,bp", clock("%Y-%m-%d %H:%M:%S.%f"), CELLS),
    table("stamp,bp", clock("%Y-%m-%dT%H:%M:%S.%f+01:00"), CELLS),
    table("Date,Time,ABP,Remark", clock("%m/%d/%Y"), clock("%I:%M:%S.%f %p"), CELLS, ["ok"] * len(CELLS)),
    table("Zeit;Pressure", clock("%d.%m.%Y %H:%M:%S,%f"), [cell.replace(".", ",") for cell in CELLS], mark=";"),
    table("", clock("%H:%M:%S.%f"), CELLS),
    table("'Elapsed time','ABP'\n'hh:mm:ss.mmm','mmHg'", clock("'%M:%S.%f'"), CELLS),
    table("time,bp", clock("%H:%M:%S"), CELLS),
    table("timestamp,bp", 1.7e12 + 1000 * TIMES, CELLS, digits="%d"),
    table("timestamp,bp", 1.7e9 + TIMES, CELLS),
    table("timer,bp", 1000 * TIMES, CELLS),
    table("time (µs),bp", 1e6 * TIMES, CELLS),
    table("time,bp", 45352 + TIMES / 86400, CELLS, digits="%.12f"),
    table("time_s,bp", TIMES[::-1], CELLS[::-1]),
    table(",time_s,value", COUNT, TIMES, CELLS),
    table("time_s,bp", TIMES // 0.02 * 0.02 + 0.001 * (np.arange(len(TIMES)) % 2), CELLS),
    table("time_s,bp", np.arange(len(TIMES)) // 10 / 10, CELLS),
    table("time_s,bp", [f"{time:.2f}" if n % 25 == 0 else "" for n, time in enumerate(TIMES)], CELLS),
    "Device,X1\nSerial,1234\nChannels,1,2\n\n" + table("time_s,bp", TIMES, CELLS) + "End of data\n",
    "Subject 12\nSampling rate: 100 Hz\n7\n\n" + table("bp", CELLS),
    "# fs = 0.1 kHz\n" + table("", CELLS),
    "device,X1\nsample_rate_hz,100\n" + table("bp", CELLS),
    "1700000000.000000\n100.000000\n" + table("", CELLS),
    "2024-03-01 10:00:00\n100.0\n" + table("", CELLS),
    ",".join(["time_s", *map("{:.2f}".format, TIMES)]) + "\n" + ",".join(["bp", *CELLS]),
    table("time_s,bp", TIMES, CELLS).replace("\n", "\r\n").encode("utf-16"),
    table("time_s,bp,remark", TIMES, CELLS, ["café"] * len(CELLS)).encode("cp1252"),
], ids=[
    "date and time", "ISO 8601", "date apart, with AM", "German", "clock without header", "PhysioNet",
    "whole seconds", "ms since 1970", "s since 1970", "ms without unit", "microseconds", "days of a spreadsheet",
    "newest first", "index column", "jitter", "packets", "one stamp a packet", "preamble and footer",
    "rate in words", "rate in a comment", "rate as a cell", "Empatica", "Empatica with a date", "in rows", "UTF-16",
    "Windows-1252"])
def test_times_and_preambles(analyse_text, text):
    assert_is_the_wave(analyse_text(text))


@pytest.mark.parametrize("text", [
    "\t".join(CELLS) + "\t", " ".join(CELLS) + "\n", "[" + ", ".join(CELLS) + "]", ";".join(CELLS).replace(".", ","),
    table("bp", CELLS).replace("\n", "\n\n"), table("", COUNT, CELLS),
    table("bp", [f"{value:.3f}" for value in PRESSURE]).replace("\n", ",\n"),
    *(table("bp", without(range(5, 1990, 9), mark)) for mark in ('""', "", "NaN", "None")),
], ids=[
    "row with tabs", "row with spaces", "list", "row with decimal commas", "double spaced", "counter",
    "trailing commas", "quoted blanks", "blanks", "NaN", "None"])
def test_samples_at_a_given_rate(analyse_text, text):
    assert_is_the_wave(analyse_text(text, "--rate", 100))


@pytest.mark.parametrize("lost, beats", [(8, 22), (200, 20)])
def test_a_gap_costs_only_its_own_beats(analyse_text, lost, beats):
    gap = range(1000, 1000 + lost)
    for text in (table("time_s,bp", np.delete(TIMES, gap), np.delete(CELLS, gap)),
                 table("time_s,bp", TIMES, without(gap, "nan"))):
        result = analyse_text(text)
        assert_is_the_wave(result, beats)
        assert "1 gap" in result["said"]


def test_times_that_are_truly_uneven_are_kept(analyse_text):
    times, wave = steady(rate=1000)
    kept = np.sort(np.random.default_rng(1).choice(len(times), 5000, replace=False))
    result = analyse_text(table("time_s,bp", times[kept], (80 + 40 * (wave - wave.min()) / np.ptp(wave))[kept]))
    assert_is_the_wave(result)
    assert "bunches" not in result["said"]


@pytest.mark.parametrize("unit, per_mmhg", [("cmH2O", 1.35951), ("hPa", 1.33322), ("psi", 0.0193368), ("torr", 1)])
def test_analyse_and_central_know_the_same_units(analyse_text, pulsemill, root, tmp_path, unit, per_mmhg):
    assert_is_the_wave(analyse_text(table(f"time_s,Pressure ({unit})", TIMES, PRESSURE * per_mmhg)))
    assert_is_the_wave(analyse_text(table("time_s,x", TIMES, PRESSURE * per_mmhg), "--unit", unit))
    waves = pd.read_csv(root / "examples/central/waves.csv", comment="#")
    said = []
    for name, factor in ("mmhg", 1), (unit, per_mmhg):
        (tmp_path / "waves.csv").write_text(table(
            f"time_s,aortic_flow_ml_s,carotid_pressure_{name}", waves["time_s"], waves["aortic_flow_ml_s"],
            waves["carotid_pressure_mmhg"] * factor))
        pulsemill("central", tmp_path / "waves.csv", "--model", "2wk", "-o", tmp_path / "out.csv")
        said.append(pd.read_csv(tmp_path / "out.csv").to_numpy()[:, -1])
    assert said[1] == pytest.approx(said[0], abs=0.5)


@pytest.mark.parametrize("header", ["time_s,pressure_inhg", "time_s,Pressure (V)", "time (h),pressure_mmhg"])
def test_an_unknown_unit_is_refused(pulsemill, tmp_path, header):
    (tmp_path / "wave.csv").write_text(table(header, TIMES, PRESSURE))
    assert "no known unit" in pulsemill("analyse", tmp_path / "wave.csv", status=2).stderr


def test_a_site_in_the_name_is_no_unit(analyse_text):
    for name, is_known in ("pressure_radial", True), ("P_ao", True), ("P_prox", False):
        result = analyse_text(table("time_s," + name, TIMES, PRESSURE))
        assert_is_the_wave(result)
        assert ("taken for mmHg" in result["said"]) != is_known


def packed_212(samples):
    first, second = np.reshape(samples & 0xFFF, (-1, 2)).T
    return np.stack([first & 0xFF, first >> 8 | second >> 8 << 4, second & 0xFF], axis=1).astype(np.uint8).tobytes()


@pytest.fixture
def record(tmp_path):
    """Two ECG samples and one of the pressure in each frame, as in PhysioNet's MIMIC database."""
    def write(name, form, pressure=PRESSURE):
        stored = np.round(20 * pressure - 2000).astype(int)
        stored[len(stored) // 4] = -2048 if form == 212 else -32768
        frames = np.stack([0 * stored - 7, 0 * stored + 9, stored], axis=1).ravel()
        (tmp_path / f"{name}.dat").write_bytes(packed_212(frames) if form == 212 else frames.astype("<i2").tobytes())
        (tmp_path / f"{name}.hea").write_text(
            f"# remark\r\n{name} 2 100 {len(stored)} 10:00:00\r\n{name}.dat {form}x2 200 12 0 -7 0 0 II\r\n"
            f"{name}.dat {form} 20(-2000)/mmHg 12 0 {stored[0]} {stored.sum() % 65536} 0 ABP\r\n")
    return write


@pytest.mark.parametrize("form, name", [(16, "r.hea"), (212, "r.dat"), (212, "r")])
def test_wfdb_records(pulsemill, record, tmp_path, form, name):
    record("r", form)
    result = analysed(pulsemill, tmp_path / name, None)
    assert_is_the_wave(result)
    assert "1 sample" in result["said"] and "checksum" not in result["said"]


def test_a_wfdb_record_of_several_segments(pulsemill, record, tmp_path):
    record("a", 16, PRESSURE[:1000])
    record("b", 212, PRESSURE[1200:])
    assert_is_the_wave(analysed(pulsemill, tmp_path / "r.hea", "r/3 2 100 2000\na 1000\n~ 200\nb 800\n"), beats=20)


def test_a_damaged_wfdb_record_is_noticed(pulsemill, record, tmp_path):
    record("r", 16)
    data = (tmp_path / "r.dat").read_bytes()
    for damaged, words in (data[:-600], "cut short"), (data[:4] + bytes([data[4] ^ 1]) + data[5:], "checksum"):
        (tmp_path / "r.dat").write_bytes(damaged)
        assert words in analysed(pulsemill, tmp_path / "r.hea", None)["said"]


def test_our_own_wfdb_records(pulsemill, database, tmp_path):
    source = database("pwdb", "--subjects", "1-78")
    pulsemill("export", source, "--format", "wfdb", "--subjects", 2, "-o", tmp_path)
    header, at = tmp_path / "PWs/wfdb/pwdb0002.hea", xr.load_dataset(source).sel(subject=2, site="Radial")
    assert "--column" in pulsemill("analyse", header, status=2).stderr
    indices = analysed(pulsemill, header, None, "--column", "Radial_P")["indices"]
    assert [indices["SBP"], indices["AI"]] == pytest.approx([float(at.SBP), float(at.AI)], abs=0.3)
    assert analysed(pulsemill, header, None, "--column", "Radial_PPG")["signal"] == "ppg"


@pytest.mark.parametrize("hours", [0.5, pytest.param(10, marks=pytest.mark.slow)])
def test_a_long_recording_fits_in_little_memory(program, tmp_path, hours):
    times, wave = steady(60, 125)
    with open(tmp_path / "night.csv", "w") as file:
        file.write("time,ppg\n")
        minute = table("", [f"@{time:06.3f}" for time in times], 2000 + 500 * wave, digits="%.1f")
        for n in range(round(60 * hours)):
            file.write(minute.replace("@", f"2024-03-01 {n // 60:02}:{n % 60:02}:"))
    script = 'ulimit -d 290000; exec "$0" analyse "$1" --json'
    done = subprocess.run(["bash", "-c", script, program, tmp_path / "night.csv"], capture_output=True, text=True,
                          env={"OPENBLAS_NUM_THREADS": "1"})
    assert done.returncode == 0 and done.stdout.count('"onset"') == 72 * 60 * hours, done.stderr
