"""Many subjects, in memory."""
import operator
import os
import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np
import xarray as xr

from ._config import Settings, Source, load, threads_for
from ._core import Config, Simulator, row_attributes
from ._layout import Layout
from ._progress import Progress
from ._workers import Job

Subjects = int | Iterable[int] | str | None


def simulate(config: Source = "healthy", subjects: Subjects = None, *, set: Settings = None, cores: int | None = None,
             progress: bool = True, **axes: Any) -> xr.Dataset:
    """Simulates a population in memory, and returns what `pulsemill run` would store, to the bit.

    Parameters
    ----------
    config : str or path
        The name of a built-in config (see `configs`), or the path of a YAML file.
    subjects : int, iterable of int or str, optional
        Subject numbers, from 1, or text such as `"1-78,462"`; by default all. They are returned in rising order.
    set : dict or list of str, optional
        Changes to the config, as `--set` makes them: `{"output.sites": ["Radial"]}`, or a list of `"KEY=VALUE"`.
    cores : int, optional
        How many cores to use; by default all.
    progress : bool
        Whether to show progress on standard error, once the work has taken a second.
    **axes
        Design factors (the config's `design.axes`), each with one level or several: `age=[30, 60]`, in years. A name
        ending in `_sd` counts standard deviations from the mean for the age, and one in `_factor` is a multiplier.
        `None` removes a factor.

    Returns
    -------
    xarray.Dataset
        Each variable has the attributes `units` and `long_name`. With the config `healthy`, the main ones are:

        - By `subject`, `site` and `sample`: the waves `pressure` (mmHg), `velocity` (m/s), `area` (m²) and `ppg`
          (dimensionless). Each is one beat from its foot, padded with NaN. The coordinate `sample` is the time in s.
        - By `subject` and `site`: indices such as `SBP`, `DBP`, `MBP` and `PP` (mmHg), and `Qmean` (m³/s).
        - By `subject`: the design factors, `period` (s), `HR` (1/min), `CO` (l/min), the brachial `SBP_b` (mmHg), the
          carotid-femoral pulse wave velocity `PWV_cf` (m/s), and `status`, which is 1 for a solved subject.

        A multi-beat simulation stores its whole duration along `sample`, and has the further dimension `beat`.
        A subject that fails has `status` 2, a `failure_reason` and NaN results, and there is a warning.

    Raises
    ------
    ValueError
        For bad input, with the command line's message, and if the result would not fit in memory.

    Examples
    --------
    >>> data = pulsemill.simulate("healthy", age=[30, 60])
    >>> pulse_pressures = data.PP.sel(site="Radial").values
    """
    return solve_all(load(config, set, axes), subjects, cores, progress)


def solve_all(loaded: Config, subjects: Subjects, cores: int | None, progress: bool) -> xr.Dataset:
    threads, layout = threads_for(cores), Layout(loaded)
    if isinstance(subjects, range) and subjects:  # its ends and its length can be refused before it is listed
        loaded.select(f"{subjects[0]},{subjects[-1]}")
        _require_memory(len(subjects), layout)
    ranges, text = loaded.select(_subjects_text(subjects))
    count = sum(end - first for first, end in ranges)
    _require_memory(count, layout)

    simulator = Simulator(loaded)
    simulator.check()
    numbers = np.concatenate([np.arange(first, end) for first, end in ranges])
    job = Job(loaded, numbers, layout.allocate((count,)))
    with Progress(shown=progress) as bar:
        job.run(min(threads, count), lambda done: bar.show(done, count))
    columns = {"subject": numbers, "status": job.status, "row_checksum": job.checksums}
    data = layout.dataset(job.arrays, {name: xr.Variable("subject", values, row_attributes[name])
                                       for name, values in columns.items()})
    data.attrs.update(subjects=text, selection=text)
    for warning in simulator.warnings(text, job.status.tolist(), job.arrays):
        warnings.warn(warning, stacklevel=3)
    return data


def _require_memory(count: int, layout: Layout) -> None:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    if count * layout.row_bytes > memory:
        raise ValueError(f"{count:,} subjects need {count * layout.row_bytes / 1e9:,.0f} GB, and this computer has "
                         f"{memory / 1e9:.0f} GB; take fewer subjects, sites or signals, or use `pulsemill run`")


def _subjects_text(subjects: Any) -> str | None:
    if subjects is None or isinstance(subjects, str):
        return subjects
    if isinstance(subjects, range) and subjects.step == 1 and len(subjects) > 1 and subjects.start > 0:
        return f"{subjects[0]}-{subjects[-1]}"
    numbers = np.atleast_1d(subjects).tolist() if hasattr(subjects, "__array__") else subjects
    try:
        if isinstance(numbers, bytes | bytearray):
            raise TypeError
        return ",".join(_number_text(number) for number in (numbers if isinstance(numbers, Iterable) else [numbers]))
    except TypeError:
        raise ValueError(f"subjects is {subjects!r:.60}; expected whole numbers, or text such as '1-78,462'") from None


def _number_text(number: Any) -> str:
    if isinstance(number, bool):  # a mask is no list of numbers
        raise TypeError
    return str(int(number) if isinstance(number, float) and number.is_integer() else operator.index(number))
