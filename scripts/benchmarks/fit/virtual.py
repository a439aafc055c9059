"""Virtual people who differ from the model that is fitted to them, and the published subjects 1 to 78."""
import csv
import json
import subprocess
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import yaml

from .common import Beat, Bench, Floats, Row, Score, errors, score, stored_beat

# The SDs of the logarithms of what varies among the people and is not fitted.
UNFITTED = {"aortic_length_factor": 0.12, "arm_length": 0.06, "leg_length": 0.06, "leg_speed": 0.15, "head_speed": 0.15,
            "leg_radius": 0.12, "head_radius": 0.12, "arm_resistance": 0.35, "head_resistance": 0.25,
            "arm_compliance": 0.5, "blood_viscosity_factor": 0.15, "reverse_volume_factor": 0.5}
INFLOW_POWERS = np.exp(0.25 * np.array([-1.28, -0.52, 0, 0.52, 1.28]))  # of the falling flow; each has a fifth
MODIFIERS = {
    "other_arms": {"kind": "scale_segments", "segments": "arms", "length_factor": "arm_length"},
    "other_legs": {"kind": "scale_segments", "segments": "legs", "length_factor": "leg_length",
                   "wave_speed_factor": "leg_speed", "radius_factor": "leg_radius", "keep_wave_speed": True},
    "other_head": {"kind": "scale_segments", "segments": "head", "wave_speed_factor": "head_speed",
                   "radius_factor": "head_radius", "keep_wave_speed": True},
    "arm_beds": {"kind": "scale_beds", "beds": "arms", "resistance_factor": "arm_resistance",
                 "compliance_factor": "arm_compliance"},
    "head_beds": {"kind": "scale_beds", "beds": "head", "resistance_factor": "head_resistance"}}
CASES: dict[str, list[str]] = {"nothing": [], "radial wave": ["radial_pressure"], "finger PPG": ["digital_ppg"],
                               "wave speed, stroke volume": ["wave_speed_m_s", "stroke_volume_ml"]}
PUBLISHED_CASES: dict[str, list[str]] = {"nothing": [], "brachial wave": ["brachial_pressure"]}
CUFF = ["age", "height_m", "heart_rate_bpm", "cuff_sbp_mmhg", "cuff_dbp_mmhg"]


class People(NamedTuple):
    measured: list[Row]
    central_sbp: Floats
    output: Floats
    wave_speed: Floats

    def with_columns(self, names: list[str]) -> list[Row]:
        return [{name: row[name] for name in CUFF + names if name in row} for row in self.measured]


def as_a_sensor_gives(beat: Beat, lag: float, high_pass: float, random: np.random.Generator) -> Beat:
    """With 5 % of noise, mostly slow; a first-order lag (s) and high-pass (Hz); and any shift, gain and offset."""
    spectrum = np.fft.rfft(beat.samples)[1:]
    hertz = np.arange(1, len(spectrum) + 1) / beat.period
    share = (hertz <= 12) / (1 + (hertz / 3) ** 2)
    sigma = 0.05 * np.sqrt(2 * np.sum(np.abs(spectrum[hertz <= 12]) ** 2) * share / (4 * share.sum()))
    spectrum *= 1j * hertz / (high_pass + 1j * hertz) / (1 + 2j * np.pi * hertz * lag)
    spectrum += sigma * (random.normal(size=len(sigma)) + 1j * random.normal(size=len(sigma)))
    samples = np.roll(np.fft.irfft(np.r_[0, spectrum], len(beat.samples)), random.integers(len(beat.samples)))
    return beat._replace(samples=random.uniform(50, 100) + samples * np.exp(random.normal(0, 0.3)))


def config_of_people(bench: Bench, count: int, power: float, wall: str, random: np.random.Generator) -> Path:
    def listed(name: str) -> Any:
        return yaml.safe_load(subprocess.run([bench.program, "list", name], capture_output=True, check=True).stdout)

    priors = {name: prior["log_sd"] for name, prior in listed("twin")["fit"]["unknowns"].items()
              if name.endswith("_factor")}
    table = [{"age": random.uniform(25, 75), "height_m": random.normal(1.70, 0.09),
              "heart_rate_bpm": random.normal(70, 10),
              **{name: np.exp(random.normal(0, sd)) for name, sd in (priors | UNFITTED).items()}} for _ in range(count)]
    fall = np.array(listed("parts/pwdb-model")["ageing"]["inflow"]["fall"]) ** power
    path = bench.work / "people.yaml"
    path.write_text(json.dumps({
        "extends": "twin", "fit": None, "design": {"kind": "table", "table": table}, "modifiers": MODIFIERS,
        "network": {"wall_coupling": wall},
        "ageing": {"period_step_ms": 2, "inflow": {"fall": fall.tolist()}},
        "output": {"sites": ["Radial", "Digital"], "signals": ["pressure", "ppg"]}}))
    return path


def mismatched(bench: Bench, count: int, seed: int = 1, wall: str = "published") -> People:
    """Drawn from the priors of `twin` and from UNFITTED, of those whose cuff is within 85–200 over 45–120 mmHg."""
    random = np.random.default_rng(seed)
    measured: list[Row] = []
    truth = []
    for power, share in zip(INFLOW_POWERS, np.array_split(np.arange(count), len(INFLOW_POWERS))):
        data = bench.run("run", config_of_people(bench, 2 * len(share) + 10, power, wall, random), "--ranks", 1)
        usual = (85 < data.SBP_b) & (data.SBP_b < 200) & (45 < data.DBP_b) & (data.DBP_b < 120)
        usual &= data.ppg.sel(site="Digital")[:, 0].notnull()  # a finger's bed without R2 has none
        for row in np.flatnonzero(usual)[:len(share)]:
            sbp, dbp, volume, speed, central, output = (
                float(data[name][row]) for name in ("SBP_b", "DBP_b", "SV", "PWV_cf", "SBP_a", "CO"))
            measured.append({
                "age": float(data.age[row]), "height_m": float(data.height_m[row]),
                "heart_rate_bpm": float(data.HR[row]),
                "cuff_sbp_mmhg": random.normal(sbp, 3), "cuff_dbp_mmhg": random.normal(dbp, 3),
                "stroke_volume_ml": volume * np.exp(random.normal(0, 0.10)),
                "wave_speed_m_s": speed * np.exp(random.normal(0, 0.08)),
                "radial_pressure": as_a_sensor_gives(stored_beat(data, row, "pressure", "Radial"),
                                                     random.uniform(0, 0.01), 0, random),
                "digital_ppg": as_a_sensor_gives(stored_beat(data, row, "ppg", "Digital"),
                                                 random.uniform(0, 0.03), random.uniform(0, 0.3), random)})
            truth.append((central, output, speed))
    return People(measured, *np.transpose(truth))


def published(reference: Path) -> People:
    """Without noise. Their arteries are those of a height of 1.75 m."""
    with (reference / "pwdb" / "published-waves-1-78.csv").open() as file:
        arms = [np.array(row["samples"].split(), float) for row in csv.DictReader(file)
                if (row["site"], row["signal"]) == ("Brachial", "pressure_mmHg")]
    with (reference / "pwdb" / "pwdb_haemod_params-1-78.csv").open() as file:
        rows = [{name.split()[0]: float(text) for name, text in row.items()}
                for row in csv.DictReader(file, skipinitialspace=True)]
    measured: list[Row] = [
        {"age": row["age"], "height_m": 1.75, "heart_rate_bpm": row["HR"], "cuff_sbp_mmhg": row["SBP_b"],
         "cuff_dbp_mmhg": row["DBP_b"], "brachial_pressure": Beat(len(arm) / 500, arm)} for row, arm in zip(rows, arms)]
    return People(measured, *np.transpose([(row["SBP_a"], row["CO"], row["PWV_cf"]) for row in rows]))


def print_fit(bench: Bench, title: str, people: People, columns: list[str], wall: str = "published") -> None:
    data = bench.fit(people.with_columns(columns), "--set", f"network.wall_coupling={wall}")
    median_cpu = data.attrs["cpu_s"] * float(data.fit_solves.median() / data.fit_solves.sum())
    print(f"| {title} | {score(data, 'SBP_a', people.central_sbp)} | {score(data, 'CO', people.output, True)} "
          f"| {score(data, 'wave_speed', people.wave_speed, True)} | {np.median(data.fit_solves):.0f} "
          f"| {median_cpu:.2f} | {100 * float(data.misfit.mean()):.0f} |", flush=True)


def by_regression(taught: People, tried: People) -> list[Score]:
    """Of central pressure, output and PWV, by least squares on the age, height, heart rate and cuff."""
    def inputs(people: People) -> Floats:
        return np.array([[1, *row.values()] for row in people.with_columns([])])

    def predicted(values: Floats) -> Floats:
        return np.asarray(inputs(tried) @ np.linalg.lstsq(inputs(taught), values, rcond=None)[0])

    return [errors(predicted(taught.central_sbp), tried.central_sbp),
            errors(np.exp(predicted(np.log(taught.output))), tried.output, True),
            errors(np.exp(predicted(np.log(taught.wave_speed))), tried.wave_speed, True)]


def print_table(bench: Bench, reference: Path, count: int) -> None:
    print("| People, cuff and | Central SBP, mmHg | Output, % | PWV, % | Solves | CPU, s | Flagged, % |")
    print("|---|---|---|---|---|---|---|")
    for wall in "published", "stated":
        people = mismatched(bench, count, wall=wall)
        for title, columns in CASES.items():
            print_fit(bench, f"{wall} wall, {title}", people, columns, wall)
        scores = by_regression(mismatched(bench, 1500, seed=2, wall=wall), people)
        print("| *nothing, by regression* | " + " | ".join(map(str, scores)) + " | | | |")
    for title, columns in PUBLISHED_CASES.items():
        print_fit(bench, "subjects 1 to 78, " + title, published(reference), columns)
