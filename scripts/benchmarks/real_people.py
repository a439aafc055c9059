"""Scores `us-adults` against real people's pressures, heart rates and heights. The folder `people` has them."""
import argparse
import itertools
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

import pulsemill

Floats = NDArray[np.float64]
Frame = Any  # pandas has no type information
QUANTITIES = ["SBP_b", "DBP_b", "PP_b", "HR", "height_m"]
BANDS = [29.5, 39.5, 49.5, 59.5, 69.5]
INDICES_ALONE = {"output.signals": [], "output.sites": ["Brachial"]}


class Likeness(NamedTuple):
    mean_error: float  # RMS over the cells, in real SDs
    sd_error: float  # RMS of the logarithm of their ratio
    correlation_error: float  # the largest, within cells
    below: float  # % of real people under the virtual 2.5th percentile
    above: float  # and over the 97.5th
    outside: float  # % beyond their cell's virtual range of pressures or heart rate
    hypertensive_excess: float  # virtual less real, in points of %, at 140/90 or more
    auc: float


def frame_of(data: xr.Dataset, names: list[str]) -> Frame:
    return data[["age", "female", *names]].to_dataframe()[data.status.values == 1]


def with_cells(people: Frame) -> Frame:
    return people.assign(cell=np.digitize(people.age, BANDS) + 6 * people.female.astype(int),
                         PP_b=people.SBP_b - people.DBP_b, weight=people.get("survey_weight", 1.0))


def moments(people: Frame, names: list[str]) -> tuple[Floats, Floats, Floats]:
    covariance = np.atleast_2d(np.cov(people[names].T, aweights=people.weight))
    sd = np.sqrt(np.diag(covariance))
    return np.average(people[names], axis=0, weights=people.weight), sd, covariance / np.outer(sd, sd)


def auc_of(scores: Floats, is_real: NDArray[np.bool_], weights: Floats) -> float:
    order = np.argsort(scores)
    real, virtual = (weights * is_real)[order], (weights * ~is_real)[order]
    return float(np.sum(real * np.cumsum(virtual)) / real.sum() / virtual.sum())


def classifier_auc(real: Frame, virtual: Frame, names: list[str]) -> float:
    """Of a cubic logistic regression, by five-fold cross-validation. Real ages are whole, so all are rounded."""
    both = pd.concat([real, virtual.assign(age=virtual.age.round())])
    is_real = np.arange(len(both)) < len(real)
    weights = np.concatenate([side.weight / side.weight.sum() for side in (real, virtual)]) * len(real)
    x = both[["age", "female", *(name for name in names if name != "PP_b")]].to_numpy()
    x = np.c_[np.ones(len(x)), (x - x.mean(axis=0)) / x.std(axis=0)]
    terms = np.transpose([x[:, list(factors)].prod(axis=1)
                          for factors in itertools.combinations_with_replacement(range(x.shape[1]), 3)])
    folds, scores = np.random.default_rng(0).permutation(len(x)) % 5, np.zeros(len(x))
    for fold in range(5):
        a, y, w = terms[folds != fold], is_real[folds != fold], weights[folds != fold]
        beta = np.zeros(a.shape[1])
        for _ in range(8):
            p = 0.5 + 0.5 * np.tanh(a @ beta / 2)
            beta += np.linalg.solve(a.T * (w * p * (1 - p)) @ a + np.eye(len(beta)), a.T @ (w * (y - p)) - beta)
        scores[folds == fold] = terms[folds == fold] @ beta
    return auc_of(scores, is_real, weights)


def likeness(real: Frame, virtual: Frame) -> Likeness:
    names = QUANTITIES if "height_m" in virtual else QUANTITIES[:4]
    real, virtual = with_cells(real), with_cells(virtual)
    means, sds, correlations, below, above, outside = [], [], 0.0, 0.0, 0.0, 0.0
    for cell, theirs in real.groupby("cell"):
        ours, share = virtual[virtual.cell == cell], theirs.weight / real.weight.sum()
        (mean, sd, r), (real_mean, real_sd, real_r) = moments(ours, names), moments(theirs, names)
        means.append((mean - real_mean) / real_sd)
        sds.append(np.log(sd / real_sd))
        correlations += share.sum() * (r - real_r)
        below += share @ (theirs[names] < ours[names].quantile(0.025)).mean(axis=1)
        above += share @ (theirs[names] > ours[names].quantile(0.975)).mean(axis=1)
        vital = QUANTITIES[:4]
        outside += share @ ((theirs[vital] < ours[vital].min()) | (theirs[vital] > ours[vital].max())).any(axis=1)
    high = [np.average((side.SBP_b >= 140) | (side.DBP_b >= 90), weights=side.weight) for side in (virtual, real)]
    return Likeness(rms(means), rms(sds), np.abs(correlations).max(), 100 * below, 100 * above, 100 * outside,
                    100 * (high[0] - high[1]), classifier_auc(real, virtual, names))


def rms(values: Any) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def wave_speed_errors(virtual: Frame, published: Frame) -> Floats:
    """Of the median, in %, in each class of age and pressure that has 40 subjects or more."""
    pressure_class = np.maximum(np.digitize(virtual.SBP_b, [120, 130, 140, 160]),
                                np.digitize(virtual.DBP_b, [80, 85, 90, 100]))
    classes = virtual.PWV_cf.groupby([np.floor(virtual.age / 10) * 10 + 5, pressure_class])
    reference = published.set_index(["age", "pressure_class"]).p50
    return np.array([100 * (speeds.median() / reference[key] - 1) for key, speeds in classes if len(speeds) >= 40])


def summary_errors(virtual: Frame, summary: Frame, quantity: str) -> Floats:
    """Of the mean in each stratum of a published table."""
    return np.array([virtual[quantity][virtual.age.between(row.age_from - 0.5, row.age_to + 0.5)
                                       & (virtual.female == row.female)].mean() - row.mean
                     for row in summary[summary.quantity == quantity].itertuples()])


def pwdb_as_people() -> Frame:
    """Its subjects have no height or sex, and count once as each sex."""
    subjects = pulsemill.simulate("pwdb", set=INDICES_ALONE)[["age", *QUANTITIES[:4]]].to_dataframe()
    return pd.concat([subjects.assign(female=0), subjects.assign(female=1)], ignore_index=True)


def calibrated_to(people: Frame) -> Frame:
    with tempfile.TemporaryDirectory() as folder:
        pulsemill.calibrate(people, Path(folder) / "people.yaml")
        return frame_of(pulsemill.simulate(Path(folder) / "people.yaml", set=INDICES_ALONE), QUANTITIES)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reference", type=Path)
    folder = parser.parse_args().reference / "people"
    real = pd.read_csv(folder / "nhanes.csv")
    data = pulsemill.simulate("us-adults", set=INDICES_ALONE)
    adults = frame_of(data, [*QUANTITIES, "PWV_cf", "SBP_a", "SV", "CO"])
    fitted, unseen = real[::2], real[1::2]
    pairs = {"pwdb": (real, pwdb_as_people()), "us-adults": (real, adults),
             "unseen half": (unseen, calibrated_to(fitted)), "real halves": (unseen, fitted)}
    print(pd.DataFrame({name: likeness(*pair)._asdict() for name, pair in pairs.items()}).round(3).to_string())

    errors = wave_speed_errors(adults, pd.read_csv(folder / "wave-speed.csv"))
    print(f"us-adults: {data.sizes['subject'] - len(adults)} failed; wave speed {errors.mean():+.1f} %,",
          f"RMS {rms(errors):.1f} %")
    print(adults.assign(amplification=adults.SBP_b - adults.SBP_a)
          .groupby("female")[["amplification", "PWV_cf", "SV", "CO"]].agg(["mean", "std"]).round(2))


if __name__ == "__main__":
    main()
