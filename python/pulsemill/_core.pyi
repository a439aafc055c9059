"""The C++ library, as python/bindings offers it. Bad input raises ValueError."""
from collections.abc import Callable
from typing import Any, TypeVar

from numpy.typing import ArrayLike

_Buffer = TypeVar("_Buffer")
_Dimension = tuple[str, int, list[str], dict[str, str]]  # name, size, labels, attributes
_Variable = tuple[str, str, list[str], dict[str, str]]  # name, dtype, dimensions after `subject`, attributes

version: str
format_version: int
signal_units: dict[str, str]
row_attributes: dict[str, dict[str, str]]  # of subject, status and row_checksum

class SubjectFailure(ValueError): ...

class Table:
    def __init__(self, name: str, header: list[str], rows: list[list[str]], /) -> None: ...
    @staticmethod
    def read(path: bytes, /) -> Table: ...

class Samples:
    def __init__(self, name: str, channel: str, times: ArrayLike, values: ArrayLike, /) -> None: ...

class Measurements:
    def __init__(self, table: Table, waves: dict[tuple[int, int], Samples], /) -> None:
        """Each wave stands in the cell of its row and column."""
    @staticmethod
    def read(path: bytes, /) -> Measurements: ...

class Config:
    name: str
    resolved: str
    warnings: list[str]
    @staticmethod
    def load(name_or_path: bytes, overrides: list[str], measurements: Measurements | None, /) -> Config: ...
    @staticmethod
    def restore(resolved: str, name: str, /) -> Config: ...
    def with_one_subject(self, axes: list[tuple[str, float]], /) -> Config: ...

    def axes(self) -> list[tuple[str, float, bool]]:
        """The name of each design factor, its value in subject 1, and whether the subjects differ on it."""
    def layout(self) -> tuple[list[_Dimension], list[_Variable], dict[str, str], float]:
        """With the study's attributes, and its sample rate."""
    def select(self, subjects: str | None, /) -> tuple[list[tuple[int, int]], str]:
        """Rising ranges, each as its first subject and one past its last; and the same as text."""
    def network(self) -> str:
        """JSON; see io/config/network_outline.hpp."""
    def ends(self, point: list[float], /) -> list[list[list[float]]]:
        """Where each segment starts and ends in a subject with these values of `axes`, m. It needs positions."""

class Simulator:
    """For one thread at a time, but for `stop`."""
    def __init__(self, config: Config, /) -> None: ...
    def stop(self) -> None: ...
    def check(self) -> None:
        """Refuses a fit with a parameter that no observation depends on."""
    def fill(self, subjects: list[int], buffers: list[Any], /) -> list[tuple[int, int]]:
        """Fills a row of each variable's buffer for each subject, and gives each status and checksum.

        It gives fewer if it is stopped, or if one needs PETSc while another thread has it. Its thread never waits for
        PETSc again, so use one of your own.
        """
    def warnings(self, subjects: str, status: list[int], buffers: list[Any], /) -> list[str]:
        """Of the rows that were filled: which failed, and each reason to doubt the others."""
    def solve_at(self, subject: int, point: list[float],
                 allocate: Callable[[int, int], list[_Buffer]], /) -> list[_Buffer]:
        """Fills the buffers that `allocate(samples, beats)` makes."""

class DatasetLayout:
    def __init__(self, variables: list[tuple[str, list[str], dict[str, str]]], sites: list[str], samples: int,
                 sample_rate: float, attributes: dict[str, str], /) -> None:
        """Each variable is a name, its dimensions after `subject`, and its attributes."""

class WaveOptions:
    def __init__(self, column: str, signal: str, unit: str, rate: float | None, height: float,
                 low_pass: float | None, start: float | None, end: float | None, /) -> None: ...

class RecordingChoice:
    def __init__(self, flow: str, pressure: str, start: float | None, end: float | None, /) -> None: ...

class CentralOptions:
    def __init__(self, model: str, cuff: str | None, methods: list[str], wave_speed: float | None,
                 path_length: float | None, root_radius: float | None, time_constant: float | None,
                 recording: RecordingChoice, /) -> None: ...

class CalibrateOptions:
    def __init__(self, config: bytes, overrides: list[str], seed: int | None, threads: int, /) -> None: ...

def calibrate(table: Table, output: bytes, overwrite: bool, options: CalibrateOptions,
              warn: Callable[[list[str]], None], progress: Callable[[int, int], None], /) -> dict[str, Any]:
    """Writes the config to `output`, unless that is empty."""
def analyse(source: Samples | bytes, options: WaveOptions, polarity: str, uncalibrated: bool, cuff: str | None,
            /) -> dict[str, Any]: ...
def estimate_central(waves: Table | bytes, geometry: Table | None, options: CentralOptions, /) -> dict[str, Any]: ...
def sobol_indices(config: Config, layout: DatasetLayout, subjects: ArrayLike, status: ArrayLike,
                  read: Callable[[str, int, int], ArrayLike], outputs: list[str], /) -> str:
    """JSON; see io/sensitivity_json.hpp. `read(variable, first, end)` gives those rows."""
def common_config(config: str, other: str, /) -> str:
    """Of two resolved configs of one run."""
def built_in_names() -> list[str]: ...
def usable_cores() -> int: ...
