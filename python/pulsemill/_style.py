"""What the plots and the report's figures have in common."""
import math
from typing import Any

import matplotlib
import numpy as np

Axes = Any  # matplotlib has no type information
BLUE, ORANGE, GREY = "#1f5f99", "#c9761f", "#56626e"
MOST_CURVES, MOST_SITES, MOST_RECORDED_SITES = 6, 15, 4
MOST_COLUMNS = 5

# Stored units that are too large to read, with the one shown and the factor to it.
SMALLER_UNITS = {"m^3/s": ("ml/s", 1e6), "m^2": ("mm²", 1e6)}


def shown_signal(name: str, units: str) -> tuple[str, str, float]:
    """The title of a stored signal or its sensor's copy, the units shown, and the factor to them from the stored."""
    kind = name.removesuffix("_sensor")
    if kind == "ppg":
        return "Photoplethysmogram", "0 to 1", 1
    return kind.replace("_", " ").capitalize(), *SMALLER_UNITS.get(units, (units, 1))


def printable(text: str, longest: int) -> str:
    text = "".join(character if character.isprintable() else " " for character in text)
    return text if len(text) <= longest else text[:longest // 2] + "…" + text[1 - longest // 2:]


def evenly(count: int, most: int) -> list[int]:
    """At most that many of 0 ... count - 1, with both ends."""
    return [round(position) for position in np.linspace(0, count - 1, min(count, most))]


def columns_for(panels: int) -> int:
    """The fewest columns that need no more rows than MOST_COLUMNS do."""
    return math.ceil(panels / math.ceil(panels / MOST_COLUMNS))


def colours(count: int) -> list[Any]:
    """For levels that have an order."""
    return list(matplotlib.colormaps["viridis"](np.linspace(0, 0.85, count))) if count > 1 else [BLUE]


def start_time(onset: float, length: float) -> float:
    """When a stored beat of this length starts, after the inflow does. Its foot may come just before that."""
    if not np.isfinite(onset):
        return 0
    return onset - length if onset > 0.75 * length else onset
