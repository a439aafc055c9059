"""Made-up recordings whose beats are known, and `analyse` on them."""
import json

import numpy as np


def pulse(since):
    """Two systolic waves, a diastolic one and a run-off, so many seconds after their onset. It peaks at about 1."""
    waves = [(0.9, 0.15, 0.06), (0.45, 0.25, 0.07), (0.3, 0.45, 0.09), (0.15, 0.5, 0.22)]  # height, time, width
    return sum(height * np.exp(-((since - at) / width) ** 2) for height, at, width in waves)


def train(times, onsets, heights=1.0, shape=pulse):
    heights = np.broadcast_to(heights, len(onsets))
    return sum(height * shape(times - onset) for onset, height in zip(onsets, heights))


def steady(seconds=20, rate=100, per_minute=72):
    times = np.arange(round(seconds * rate)) / rate
    return times, train(times, np.arange(-2, seconds * per_minute / 60 + 1) * 60 / per_minute + 0.3)


def pressure(seconds=12, rate=125, per_minute=72, systolic=124, diastolic=78):
    times, wave = steady(seconds, rate, per_minute)
    return times, diastolic + (systolic - diastolic) * (wave - wave.min()) / np.ptp(wave)


def reading(result):
    """The systolic and diastolic pressures and the heart rate, rounded."""
    return [round(result["indices"][name]) for name in ("SBP", "DBP", "HR")]


def table(header, *columns, digits="%.6f", mark=","):
    cells = [[cell if isinstance(cell, str) else digits % cell for cell in column] for column in columns]
    return "".join(line + "\n" for line in ([header] if header else []) + [mark.join(row) for row in zip(*cells)])


def analysed(pulsemill, path, content, *options):
    """The JSON, with the warnings under "said"."""
    if content is not None:
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    done = pulsemill("analyse", path, "--json", *options)
    return {**json.loads(done.stdout), "said": done.stderr}


def matches(found, true, tolerance):
    """The share of the true onsets that were found, and of those found that are true."""
    distances = np.abs(np.subtract.outer(found, true))
    return np.mean(distances.min(axis=0) < tolerance), np.mean(distances.min(axis=1) < tolerance)
