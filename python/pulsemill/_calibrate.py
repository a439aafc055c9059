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
              progress: bool = True, overwrite: bool = False) -> xr.Dataset:
    """Calibrates a virtual population to the statistics of real people, as `pulsemill calibrate` does.

    Parameters
    ----------
    table : str, path, pandas.DataFrame or dict of lists
        Either a row for each person, with `age` (years), `female` (0 or 1) and quantities such as `SBP_b`; or a
        summary, with `age_from`, `age_to`, `female`, `n`, `quantity`, `mean` and `sd`. A quantity has the name and
        units that it has in a database, such as mmHg for `SBP_b`.
    output : str or path, optional
        Where to write the calibrated config. By default no file is written.
    config : str or path
        The model, whose correlated design factors are the prior.
    seed : int, optional
        The random seed of the virtual subjects; by default the config's.
    set : dict or list of str, optional
        Changes to the config, as `simulate` takes them. The calibrated config keeps them.
    cores : int, optional
        How many cores to use; by default all.
    progress : bool
        Whether to show progress on standard error, once the work has taken a second.
    overwrite : bool
        Whether to replace `output` even if it is read-only, or a database.

    Returns
    -------
    xarray.Dataset
        - The attribute `config`, the text of the calibrated config; and `misfit`, the RMS error of the statistics in
          standard errors, for which about 1 is good.
        - By `quantity` and `stratum` (a group of one sex and age band): the people's `n`, `target_mean` and
          `target_sd`, and the population's `virtual_mean` and `virtual_sd`. The coordinate `units` has their units.
        - By `pair` of quantities: `target_correlation` and `virtual_correlation`.
        - By `axis` (design factor): whether it was `measured`; and, by `knot` too (each sex and age of the prior), its
          `median_shift` in the prior's SDs and its `spread_factor` relative to the prior.

    Raises
    ------
    ValueError
        For bad input, and for statistics that the model cannot reach.
    RuntimeError
        If `output` is read-only.

    Examples
    --------
    >>> found = pulsemill.calibrate("people.csv", "mine.yaml")
    >>> data = pulsemill.simulate("mine.yaml", range(1, 501))
    """
    if seed is not None and not (isinstance(seed, Integral) and abs(seed) < 2**63):
        raise ValueError(f"seed is {seed!r:.60}; expected a whole number")
    options = _core.CalibrateOptions(encoded_name(config), overrides_of(set), seed, threads_for(cores))

    def warn(texts: list[str]) -> None:
        for text in texts:
            warnings.warn(text, stacklevel=3)

    with Progress(shown=progress) as bar:
        result = _core.calibrate(read_table("table", table), os.fsencode(output or ""), overwrite, options, warn,
                                 bar.show)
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
