"""Scores finger PPGs against the mean beats of 107 real people, in the folder `real-ppg`, and draws them together."""
import argparse
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure
from numpy.typing import NDArray

import pulsemill

from .real_people import auc_of

Floats = NDArray[np.float64]
SAMPLES, HARMONICS, RISE_AT = 64, 8, 8
FINGER = {"design.subjects": 1024, "output.sites": ["Digital"], "output.signals": ["ppg"]}
CLIP = {"sensors.ppg.preset": "finger_clip"}


class Beats(NamedTuple):
    shapes: Floats
    period: Floats
    age: Floats
    sbp: Floats

    def take(self, rows: Any) -> "Beats":
        return Beats(*(column[rows] for column in self))


class Resemblance(NamedTuple):
    """Distances are RMS, in % of the pulse's height."""
    nearest: float
    nearest_90th: float
    gap: float
    spread: float
    auc: float


class Transfer(NamedTuple):
    age_r: float
    age_error: float  # mean absolute, years
    sbp_r: float
    sbp_error: float  # mmHg


def real_beats(reference: Path) -> Beats:
    table = pd.read_csv(reference / "real-ppg" / "beats.csv")
    return Beats(table.filter(regex=r"^x\d\d$").to_numpy(), *table[["period_s", "age", "sbp_mmhg"]].to_numpy().T)


def shape_of(harmonics: Any) -> Floats:
    """With its steepest rise at one sample, from 0 to 1."""
    k, fine = np.arange(HARMONICS + 1), 16 * SAMPLES
    steepest = np.fft.irfft(1j * k * harmonics[:HARMONICS + 1], fine).argmax() / fine
    shape = np.fft.irfft(harmonics[:HARMONICS + 1] * np.exp(2j * np.pi * k * (steepest - RISE_AT / SAMPLES)), SAMPLES)
    return np.asarray((shape - shape.min()) / np.ptp(shape))


def repeating_beats(data: xr.Dataset, signal: str) -> Beats:
    data = data.sel(site="Digital").isel(subject=data.status.values == 1)
    shapes = [shape_of(np.fft.rfft(wave[:count])) for wave, count in zip(data[signal].values, data.samples.values)]
    return Beats(np.array(shapes), data.period.values, data.age.values, data.SBP_b.values)


def mean_beats(data: xr.Dataset) -> Beats:
    """Of each noisy strip, as the real ones were made: cut before each foot, levelled and averaged."""
    data = data.isel(subject=data.status.values == 1)
    finger, time = data.sel(site="Digital"), data["sample"].values
    shapes, periods = [], []
    for strip, feet in zip(finger.ppg_sensor.values, finger.beat_onset.values):
        cuts = feet[feet > 0.05] - 0.05
        beats = np.array([np.interp(np.linspace(start, end, 129), time, strip) for start, end in zip(cuts, cuts[1:])])
        beats -= (beats[:, -1:] - beats[:, :1]) * np.linspace(0, 1, 129)
        shapes.append(shape_of(np.fft.rfft(beats[:, :-1].mean(axis=0))))
        periods.append(np.diff(cuts).mean())
    return Beats(np.array(shapes), np.array(periods), data.age.values,
                 data.beat_SBP.sel(site="Brachial").mean("beat").values)


def distances(a: Floats, b: Floats) -> Floats:
    squares = (a ** 2).sum(axis=1)[:, None] + (b ** 2).sum(axis=1) - 2 * a @ b.T
    return np.asarray(100 * np.sqrt(np.maximum(squares, 0) / SAMPLES))


def matches_of(real: Beats, pool: Beats) -> NDArray[np.int64]:
    """Four unused subjects for each person, the nearest in age and period."""
    cost = np.hypot((np.clip(real.age, 25, 75)[:, None] - pool.age) / 8,
                    np.log(real.period[:, None] / pool.period) / 0.07)
    chosen = np.zeros((4, len(real.age)), dtype=np.int64)
    for turn, person in np.ndindex(*chosen.shape):
        chosen[turn, person] = cost[person].argmin()
        cost[:, chosen[turn, person]] = np.inf
    return chosen


def kernel_auc(real: Floats, virtual: Floats) -> float:
    """Of five-fold kernel ridge regression."""
    squares = distances(*[np.vstack([real, virtual])] * 2) ** 2
    kernel, is_real = np.exp(-squares / np.median(squares)), np.arange(len(squares)) < len(real)
    folds, scores = np.tile(np.arange(len(real)) % 5, 2), np.zeros(len(squares))
    for fold in range(5):
        train = folds != fold
        weights = np.linalg.solve(kernel[train][:, train] + 0.3 * np.eye(train.sum()), 2.0 * is_real[train] - 1)
        scores[~train] = kernel[~train][:, train] @ weights
    return auc_of(scores, is_real, np.ones(len(scores)))


def resemblance(real: Beats, pool: Beats) -> Resemblance:
    nearest, chosen = distances(real.shapes, pool.shapes).min(axis=1), matches_of(real, pool)
    matched = pool.shapes[chosen.ravel()]
    return Resemblance(np.median(nearest), np.percentile(nearest, 90),
                       100 * np.sqrt(np.mean((matched.mean(axis=0) - real.shapes.mean(axis=0)) ** 2)),
                       np.sqrt(matched.var(axis=0).sum() / real.shapes.var(axis=0).sum()),
                       float(np.mean([kernel_auc(real.shapes, pool.shapes[one]) for one in chosen])))


def predict(train: Beats, test: Beats) -> Floats:
    """Age and systolic pressure, by ridge regression on the samples and the period."""
    x, y = np.c_[train.shapes, train.period], np.c_[train.age, train.sbp]
    centred = x - x.mean(axis=0)
    weights = np.linalg.solve(centred.T @ centred / len(x) + 0.03 ** 2 * np.eye(x.shape[1]),
                              centred.T @ (y - y.mean(axis=0)) / len(x))
    return np.asarray((np.c_[test.shapes, test.period] - x.mean(axis=0)) @ weights + y.mean(axis=0))


def transfer(real: Beats, predicted: Floats) -> Transfer:
    return Transfer(*(score for truth, guess in zip([real.age, real.sbp], predicted.T)
                      for score in (np.corrcoef(truth, guess)[0, 1], np.abs(guess - truth).mean())))


def leaving_one_out(real: Beats) -> Floats:
    everyone = np.arange(len(real.age))
    return np.vstack([predict(real.take(everyone != one), real.take([one])) for one in everyone])


def guessing(values: Floats) -> float:
    return float(np.abs(values - values.mean()).mean())


def draw(real: Beats, pools: dict[str, Beats], path: Path) -> None:
    figure = Figure(figsize=(9, 3.4))
    panels, phase = figure.subplots(1, 3, sharey=True), np.arange(SAMPLES) / SAMPLES
    for axes, (title, youngest, oldest) in zip(panels, [("Under 45", 0, 45), ("45 to 64", 45, 65),
                                                        ("65 and over", 65, 200)]):
        among = (real.age >= youngest) & (real.age < oldest)
        axes.fill_between(phase, *np.percentile(real.shapes[among], [10, 90], axis=0), color="0.85",
                          label="Real, 10th to 90th percentile")
        axes.plot(phase, real.shapes[among].mean(axis=0), color="black", label="Real, mean")
        for (name, pool), colour, style in zip(pools.items(), ["#c9761f", "#1f5f99"], ["--", "-"]):
            axes.plot(phase, pool.shapes[matches_of(real, pool)[:, among].ravel()].mean(axis=0), style, color=colour,
                      label=name)
        axes.set(title=f"{title} ({among.sum()} people)", xlabel="Share of the period")
        axes.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel("Finger PPG, 0 to 1")
    figure.legend(*panels[0].get_legend_handles_labels(), frameon=False, loc="lower center", ncol=4)
    figure.set_layout_engine("constrained", rect=(0, 0.1, 1, 0.9))
    figure.savefig(path, dpi=110, metadata={"Software": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reference", type=Path)
    parser.add_argument("--picture", type=Path)
    options = parser.parse_args()
    real = real_beats(options.reference)
    cohort, adults = (pulsemill.simulate(config, set=FINGER | CLIP) for config in ("parts/cohort", "us-adults"))
    pools = {"ppg": repeating_beats(cohort, "ppg"), "finger_clip": repeating_beats(cohort, "ppg_sensor"),
             "finger_clip on us-adults": repeating_beats(adults, "ppg_sensor"),
             "tuned": repeating_beats(pulsemill.simulate("finger-ppg-tuned", set=FINGER), "ppg_sensor"),
             "us-adults-ppg": mean_beats(pulsemill.simulate("recordings/us-adults-ppg")),
             "the same, one lag": mean_beats(pulsemill.simulate("recordings/us-adults-ppg",
                                                                set={"sensors.ppg.lag_s": 0.1})),
             "ppg-training": mean_beats(pulsemill.simulate("recordings/ppg-training", "1-1000"))}
    rows = {name: resemblance(real, pool)._asdict() | transfer(real, predict(pool, real))._asdict()
            for name, pool in pools.items()}
    rows["real people"] = transfer(real, leaving_one_out(real))._asdict()
    rows["their mean"] = {"age_error": guessing(real.age), "sbp_error": guessing(real.sbp)}
    print(pd.DataFrame(rows).T.round(2).to_string())

    errors = predict(pools["us-adults-ppg"], real)[:, 1] - real.sbp
    gains = np.abs(real.sbp - real.sbp.mean()) - np.abs(errors)
    resampled = np.random.default_rng(0).choice(gains, (10_000, len(gains))).mean(axis=1)
    print(f"SBP: bias {errors.mean():.1f}, gain over guessing {gains.mean():.1f} mmHg, 95 % interval",
          np.percentile(resampled, [2.5, 97.5]).round(1))
    if options.picture:
        draw(real, {"ppg": pools["ppg"], "finger_clip": pools["finger_clip on us-adults"]}, options.picture)


if __name__ == "__main__":
    main()
