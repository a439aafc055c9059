"""The recordings of Mariscal-Harana et al. (2021), by the fit and by simpler methods."""
import csv
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np
import xarray as xr

from .common import Beat, Bench, Floats, Row, errors, score, stored_beat

COHORTS = ["normotensive", "hypertensive"]
AT_THE_CAROTID = ["--set", "fit.errors.pressure_mmhg=1", "--set", "fit.targets.stroke_volume_ml.log_sd=0.2"]
PHASES = 200


class Recording(NamedTuple):
    pressure: Beat  # carotid, or descending in a coarctation
    central: Floats
    stroke_volume: float

    @property
    def cuff(self) -> Row:
        """No cuff was released; the paper takes the extremes of the wave for one."""
        return {"heart_rate_bpm": 60 / self.pressure.period, "carotid_sbp_mmhg": self.pressure.samples.max(),
                "carotid_dbp_mmhg": self.pressure.samples.min()}


def read(reference: Path, cohort: str) -> list[Recording]:
    samples = defaultdict(list)
    with (reference / "central-pressure" / f"{cohort}.csv").open() as file:
        for row in list(csv.reader(file))[1:]:
            samples[row[0], row[1]].append([float(text) for text in row[2:]])
    tables = [np.transpose(rows) for rows in samples.values()]
    return [Recording(Beat(time[-1], pressure[:-1]), central[:-1], flow[:-1].mean() * time[-1])
            for time, flow, pressure, central in tables]


def by_phase(beat: Floats) -> Floats:
    return np.asarray(np.interp(np.arange(PHASES) / PHASES, np.arange(len(beat)) / len(beat), beat, period=1))


def wave_errors(waves: list[Floats], recordings: list[Recording]) -> tuple[str, str]:
    """Of the systolic pressure; and the mean RMSE, with each wave started at its own foot."""
    truth = np.array([by_phase(recording.central) for recording in recordings])
    found = np.array([by_phase(wave) for wave in waves])
    return str(errors(found.max(1), truth.max(1))), f"{np.sqrt(np.mean((found - truth) ** 2, axis=1)).mean():.1f}"


def mean_shape_between_cuffs(taught: list[Recording], tried: list[Recording]) -> list[Floats]:
    """The mean central wave of others, as a share of their carotid pulse, stretched between each cuff's readings."""
    shapes = np.array([(by_phase(one.central) - one.pressure.samples.min()) / np.ptp(one.pressure.samples)
                       for one in taught])
    shape = shapes.mean(0) * shapes.max(1).mean() / shapes.mean(0).max()  # averaging has blunted the peak
    return [one.pressure.samples.min() + shape * np.ptp(one.pressure.samples) for one in tried]


def fit_errors(data: xr.Dataset, recordings: list[Recording]) -> tuple[str, ...]:
    waves = [stored_beat(data, row, "pressure", "AorticRoot").samples for row in range(len(recordings))]
    central = score(data, "SBP_a", np.array([recording.central.max() for recording in recordings]))
    return (str(central), wave_errors(waves, recordings)[1], f"{100 * float(data.misfit.mean()):.0f}")


def fit_carotid(bench: Bench, recordings: list[Recording]) -> xr.Dataset:
    return bench.fit([{"carotid_pressure": recording.pressure} for recording in recordings])


def print_row(title: str, results: list[tuple[str, ...]]) -> None:
    cells = ["; ".join(parts) for parts in zip(*results)]
    print("| " + " | ".join([title, *cells, *[""] * (3 - len(cells))]) + " |", flush=True)


def print_table(bench: Bench, reference: Path) -> None:
    cohorts = [read(reference, name) for name in COHORTS]
    print("| From, by | Central SBP, mmHg | RMSE, mmHg | Flagged, % |\n|---|---|---|---|")
    fits = [fit_carotid(bench, cohort) for cohort in cohorts]
    print_row("carotid wave, the fit", [fit_errors(data, cohort) for data, cohort in zip(fits, cohorts)])
    print_row("*the carotid wave itself*",
              [wave_errors([one.pressure.samples for one in cohort], cohort) for cohort in cohorts])
    print_row("cuff, the fit",
              [fit_errors(bench.fit([one.cuff for one in cohort], *AT_THE_CAROTID), cohort) for cohort in cohorts])
    print_row("*cuff, the other cohort's mean shape*",
              [wave_errors(mean_shape_between_cuffs(other, cohort), cohort)
               for cohort, other in zip(cohorts, reversed(cohorts))])
    print_row("cuff and stroke volume, the fit",
              [fit_errors(bench.fit([{**one.cuff, "stroke_volume_ml": one.stroke_volume} for one in cohort],
                                    *AT_THE_CAROTID), cohort) for cohort in cohorts])

    coarctation = read(reference, "coarctation")
    data = bench.fit([{"thor_aorta_pressure": one.pressure, "stroke_volume_ml": one.stroke_volume}
                      for one in coarctation])
    print_row("coarctation, the fit", [fit_errors(data, coarctation)])
    print_row("*the descending wave itself*", [wave_errors([one.pressure.samples for one in coarctation], coarctation)])
    for name, data, cohort in zip(COHORTS, fits, cohorts):
        doppler = np.array([one.stroke_volume for one in cohort])
        print(f"Stroke volume from the carotid wave, {name}: {float(data.SV.mean()):.0f} ml against "
              f"{doppler.mean():.0f} by Doppler, r = {np.corrcoef(data.SV, doppler)[0, 1]:.2f}, "
              f"coverage {score(data, 'SV', doppler).coverage:.0f} %")
