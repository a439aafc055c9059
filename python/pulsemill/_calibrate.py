"""A population with the statistics of real people."""
import os
import warnings
from numbers import Integral
from typing import Any

import numpy as np
import xarray as xr

from . import _core
from ._config import Settings, Source, encoded_name, overrides_of, threads_for
from ._progress import Progress
from ._table import TableLike, read_table


def calibrate(table: TableLike, output: Source | None = None, *, config: Source = "parts/people",
              seed: int | None = None, set: Settings = None, cores: int | None = None,
              progress: bool = True) -> xr.Dataset:
    """Fits a population to people, or to their means and SDs, as `pulsemill calibrate` does.

        found = pulsemill.calibrate(frame, "mine.yaml")
        data = pulsemill.simulate("mine.yaml", range(1, 501))

    Args:
        table: A path, a DataFrame or a dict of lists. It has a row for each person, with `age`, `female` and quantities
            such as `SBP_b`; or it is a summary, with `age_from`, `age_to`, `female`, `n`, `quantity`, `mean` and `sd`.
        output: Where to write the config.
        config: The model, whose correlated axes are the prior.
        seed: Of the virtual subjects; by default the config's.
        set: Changes to the config, as `simulate` takes them. The result keeps them.
        cores, progress: As `simulate` takes them.

    Returns:
        The attributes `config`, which is the text of that file, and `misfit`, of which about 1 is good. By `quantity`
        and `stratum`, the people's `n`, `target_mean` and `target_sd` beside the `virtual_mean` and `virtual_sd`; and
        likewise the correlations, by `pair`. By `axis`, and by `knot` for each sex and age, the `median_shift`
        from the prior in SD, the `spread_factor`, and whether it was `measured`.

    Raises:
        ValueError: For bad input, and for a cohort that the model cannot reach.
    """
    if seed is not None and not (isinstance(seed, Integral) and abs(seed) < 2**63):
        raise ValueError(f"seed is {seed!r:.60}; expected a whole number")
    options = _core.CalibrateOptions(encoded_name(config), overrides_of(set), seed, threads_for(cores))

    def warn(texts: list[str]) -> None:
        for text in texts:
            warnings.warn(text, stacklevel=3)

    with Progress(shown=progress) as bar:
        result = _core.calibrate(read_table("table", table), os.fsencode(output or ""), options, warn, bar.show)
    warn(result["warnings"])
    return _dataset(result)


def _dataset(result: dict[str, Any]) -> xr.Dataset:
    names, units = map(list, zip(*result["quantities"]))
    moments = np.reshape(result["moments"], (len(names), -1, 5))
    pairs = result["correlations"]
    axes, measured, shift, spread = map(list, zip(*result["axes"]))
    variables: dict[str, Any] = {
        **{name: (("quantity", "stratum"), moments[..., k])
           for k, name in enumerate(["n", "target_mean", "target_sd", "virtual_mean", "virtual_sd"])},
        "target_correlation": ("pair", [pair[2] for pair in pairs]),
        "virtual_correlation": ("pair", [pair[3] for pair in pairs]),
        "measured": ("axis", measured), "median_shift": (("axis", "knot"), shift),
        "spread_factor": (("axis", "knot"), spread)}
    coordinates = {
        "quantity": names, "units": ("quantity", units), "axis": axes,
        "pair": [f"{names[pair[0]]}, {names[pair[1]]}" for pair in pairs],
        **{name: ("stratum", list(values)) for name, values in zip(["age_from", "age_to", "female"],
                                                                   zip(*result["strata"]))}}
    return xr.Dataset(variables, coordinates, result["attributes"])
