"""A Dataset as a table with a row for each subject."""
import numpy as np
import pandas as pd
import xarray as xr

from ._format import DONE
from ._names import require_dataset, with_rows


def table(data: xr.Dataset) -> pd.DataFrame:
    """Gives a row for each solved subject, with its inputs and indices, as `pulsemill export --format table` does.

    Parameters
    ----------
    data : xarray.Dataset
        From `simulate`, `open`, `fit` or a `Model`. Select subjects, sites or variables first for a smaller table.

    Returns
    -------
    pandas.DataFrame
        The column `subject`, then `id` if the subjects were fitted to a table with ids, then each number of the whole
        subject, and then each index of each site, under a name such as `Radial.SBP`. Waves and the solver's
        diagnostics are left out. An index that was not found is NaN.
    """
    require_dataset(data)
    data = with_rows(data)
    rows = np.flatnonzero(data["status"].values == DONE) if "status" in data else np.arange(data.sizes["subject"])
    numbers = {str(name): variable.variable for name, variable in data.data_vars.items()
               if variable.dtype.kind in "biuf" and name not in ("status", "row_checksum")
               and variable.attrs.get("role") not in ("wave", "solver")}
    whole = [name for name, variable in numbers.items() if variable.dims == ("subject",)]
    of_sites = [name for name, variable in numbers.items() if set(variable.dims) == {"subject", "site"}]
    header = whole + [f"{site}.{name}" for name in of_sites for site in data["site"].values]

    columns, filled = np.empty((len(header), len(rows))), 0
    for name in whole + of_sites:
        values = np.atleast_2d(numbers[name].isel(subject=rows).load().transpose(..., "subject").values)
        columns[filled:filled + len(values)] = values
        filled += len(values)
    frame = pd.DataFrame(columns.T, columns=header, copy=False)
    if "id" in data:
        frame.insert(0, "id", data["id"].values[rows])
    frame.insert(0, "subject", data["subject"].values[rows] if "subject" in data.coords else rows + 1)
    return frame
