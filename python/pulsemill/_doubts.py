"""Warns of subjects whose values are missing or in doubt, as `pulsemill run` does."""
import warnings

import numpy as np
import xarray as xr

from ._format import DONE, FAILED

TOLERABLE_ROUGHNESS = 0.25  # mmHg


def warn_of_doubts(data: xr.Dataset) -> None:
    """`data` has one subject or several."""
    values = data.variables
    notes = np.atleast_1d(values["failure_reason"].values)
    status = values["status"].values if "status" in values else np.full(1, DONE)
    roughness = np.atleast_1d(values["roughness"].values) if "roughness" in values else np.zeros(len(notes))
    doubts = [("failed, leaving NaN", status == FAILED), ("had a pressure below 0", (status == DONE) & (notes != "")),
              ("had waves too sharp for the resolution; lower solver.element_length_m and raise "
               "solver.max_frequency_hz", roughness > TOLERABLE_ROUGHNESS)]
    if "misfit" in values and "fit_converged" in values:
        doubts += [("had measurements that the model cannot explain: see `misfit`", values["misfit"].values == 1),
                   ("had a search that did not converge", values["fit_converged"].values == 0)]
    for what, among in doubts:
        if not among.any():
            continue
        first = among.argmax()
        who = f"{among.sum():,} of {len(among):,} subjects" if "status" in values else "the subject"
        example = f"subject {values['subject'].values[first]}" if "status" in values else ""
        detail = ": ".join(filter(None, [example, notes[first].removeprefix("warning: ")]))
        warnings.warn(f"{who} {what}" + (f" ({detail})" if detail else ""), stacklevel=3)
