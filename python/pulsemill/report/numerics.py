"""Statistics that pass over missing values, and give NaN where too few remain."""
import math

import numpy as np

from .database import Floats, Indices, Mask


def finite(values: Floats) -> Floats:
    return np.compress(np.isfinite(values), values)


def finite_pairs(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    both = np.isfinite(x) & np.isfinite(y)
    return x[both], y[both]


def mean(values: Floats) -> float:
    values = finite(values)
    return float(values.mean()) if len(values) else math.nan


def sd(values: Floats) -> float:
    values = finite(values)
    return float(values.std(ddof=1)) if len(values) > 1 else math.nan


def percentiles(values: Floats, *levels: float) -> list[float]:
    values = finite(values)
    return [float(value) for value in np.percentile(values, levels)] if len(values) else [math.nan] * len(levels)


def varies(values: Floats) -> bool:
    """By more than rounding."""
    values = finite(values)
    return len(values) > 1 and bool(np.ptp(values) > 1e-9 * np.abs(values).max())


def correlation(x: Floats, y: Floats) -> float:
    """Pearson's r."""
    x, y = finite_pairs(x, y)
    return float(np.corrcoef(x, y)[0, 1]) if len(x) > 2 and varies(x) and varies(y) else math.nan


def of_partner(values: Floats, partner: Indices) -> Floats:
    """NaN where the partner is -1."""
    return np.where(partner >= 0, values[partner], np.nan)


def sample(among: Mask, most: int) -> Indices:
    """Rising positions, the same on every call. They are random, as a stride would fall in step with a grid."""
    positions = np.flatnonzero(among)
    if len(positions) <= most:
        return positions
    return np.sort(np.random.default_rng(0).choice(positions, most, replace=False))
