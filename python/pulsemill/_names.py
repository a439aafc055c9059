"""Finds sites and signals in a Dataset, and says what there is if it cannot."""
from collections.abc import Hashable, Iterable
from difflib import get_close_matches

import numpy as np
import xarray as xr


def require(kind: str, name: str, known: Iterable[str]) -> None:
    names = list(known)
    if name in names:
        return
    folded = {other.lower(): other for other in names}
    near = get_close_matches(str(name).lower(), folded, 1)
    hint = (f"did you mean {folded[near[0]]!r}?" if near else "none is stored" if not names
            else "expected one of " + ", ".join(names[:20]) + (" and others" if names[20:] else ""))
    raise ValueError(f"there is no {kind} {name!r}; {hint}")


def require_dataset(data: object) -> None:
    if not isinstance(data, xr.Dataset):
        raise ValueError(f"expected a Dataset, as `pulsemill.open` and `pulsemill.simulate` give, found {data!r:.60}")


def _is_of_sites(name: Hashable, variable: xr.DataArray) -> bool:
    """Whether it is a wave that each site has."""
    return "sample" in variable.dims and not str(name).startswith("ventricle_")


def with_rows(data: xr.Dataset) -> xr.Dataset:
    """Puts back the dimensions `subject` and `site`, where one of them has been selected."""
    if "site" not in data.dims and "site" in data.coords:
        by_site = [name for name, variable in data.data_vars.items()
                   if _is_of_sites(name, variable) or name in ("onset", "ppg_onset", "beat_onset", "distance", "Qmean")]
        data = data.drop_vars([*by_site, "site"]).merge(data[by_site].expand_dims("site"))
    return data if "subject" in data.dims else data.expand_dims("subject")


def site_names(data: xr.Dataset) -> list[str]:
    return [str(name) for name in np.atleast_1d(data["site"].values)]


def signal_names(data: xr.Dataset) -> list[str]:
    return [str(name) for name, variable in data.data_vars.items() if _is_of_sites(name, variable)]
