"""The papers' figures, which published.yaml holds with their sources."""
from pathlib import Path
from typing import Any

import yaml

_FIGURES = yaml.safe_load(Path(__file__).with_name("published.yaml").read_text(encoding="utf-8"))
PWDB: dict[str, Any] = _FIGURES["pwdb"]
WILLEMET: dict[str, Any] = _FIGURES["willemet"]


def by_age(values: list[float]) -> dict[str, float]:
    """By the name of the age group. A seventh value is that of all ages."""
    return dict(zip([*map(str, PWDB["ages"]), "All"], values))
