"""Writes tables of measurements, fits them with the real program, and scores the results."""
import csv
import resource
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import xarray as xr
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Beat(NamedTuple):
    """One period, without its end repeated."""
    period: float
    samples: Floats
    column: str = "pressure_mmhg"


Row = Mapping[str, float | Beat]


class Bench(NamedTuple):
    program: Path
    work: Path

    def run(self, *arguments: object) -> xr.Dataset:
        """The database of a command, with the CPU seconds that it took as an attribute."""
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        done = subprocess.run([self.program, *map(str, arguments), "-o", self.work / "out.h5", "--overwrite"],
                              capture_output=True, text=True)
        if done.returncode not in (0, 3):
            raise RuntimeError(done.stderr)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        data = xr.load_dataset(self.work / "out.h5", decode_timedelta=False)
        data.attrs["cpu_s"] = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
        return data

    def write_table(self, rows: Sequence[Row]) -> Path:
        path = self.work / "measurements.csv"
        with path.open("w", newline="") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
            writer.writeheader()
            for number, row in enumerate(rows, 1):
                writer.writerow({name: self._cell(value, f"{name}-{number}.csv") for name, value in row.items()})
        return path

    def _cell(self, value: float | Beat, file: str) -> str:
        if not isinstance(value, Beat):
            return repr(float(value))
        times = np.arange(len(value.samples)) * value.period / len(value.samples)
        np.savetxt(self.work / file, np.c_[times, value.samples], "%.8g", ",", header="time_s," + value.column,
                   comments="")
        return file

    def fit(self, rows: Sequence[Row], *options: object) -> xr.Dataset:
        return self.run("fit", self.write_table(rows), *options)


def stored_beat(data: xr.Dataset, row: int, signal: str, site: str) -> Beat:
    samples = data[signal].sel(site=site).values[row, :int(data.samples[row])].astype(float)
    return Beat(float(data.period[row]), samples, "ppg" if signal == "ppg" else "pressure_mmhg")


class Score(NamedTuple):
    mean: float
    sd: float
    coverage: float = float("nan")  # of the 90 % intervals, %

    def __str__(self) -> str:
        return f"{self.mean:.1f} ± {self.sd:.1f}" + (f" ({self.coverage:.0f})" if np.isfinite(self.coverage) else "")


def errors(found: Floats, truth: Floats, relative: bool = False) -> Score:
    """Relative ones are 100 times the logarithm of the ratio."""
    error = 100 * np.log(found / truth) if relative else found - truth
    return Score(float(error.mean()), float(error.std(ddof=1)))


def score(data: xr.Dataset, name: str, truth: Floats, relative: bool = False) -> Score:
    """NaN if a row has failed."""
    within = (data[name + "_low"].values <= truth) & (truth <= data[name + "_high"].values)
    return errors(data[name].values, truth, relative)._replace(coverage=100 * within.mean())
