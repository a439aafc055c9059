"""Simulates arterial pulse waves in virtual populations.

`simulate` solves a population, and `Model` one subject at a time. `configs` lists the built-in configs. `open` reads a
database, and `beats` gives its waves as one array. `analyse` finds the beats and indices of a measured pressure or PPG.
`fit` fits a patient-specific model to a person's measurements. `central` estimates central pressure from aortic flow.
`calibrate` makes a population with the statistics of real people. `sensitivity` estimates Sobol indices, and `table`
gives a row for each subject.

Examples
--------
>>> data = pulsemill.simulate("healthy", age=[30, 60])
>>> figure = pulsemill.plot.waves(data, "pressure")
"""
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from . import plot
    from ._beats import beats
    from ._calibrate import calibrate
    from ._central import central
    from ._config import configs
    from ._core import SubjectFailure
    from ._fit import fit
    from ._measured import analyse
    from ._model import Model
    from ._open import open
    from ._sensitivity import sensitivity
    from ._simulate import simulate
    from ._subject_table import table

__all__ = ["Model", "SubjectFailure", "analyse", "beats", "calibrate", "central", "configs", "fit", "open", "plot",
           "sensitivity", "simulate", "table"]

# Each is imported when first used, since `pulsemill report` needs neither xarray nor the extension.
_MODULES = {"Model": "_model", "SubjectFailure": "_core", "analyse": "_measured", "beats": "_beats",
            "calibrate": "_calibrate", "central": "_central", "configs": "_config", "fit": "_fit", "open": "_open",
            "plot": "plot", "sensitivity": "_sensitivity", "simulate": "_simulate", "table": "_subject_table",
            "__version__": "_core"}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    try:
        module = import_module("." + _MODULES[name], __name__)
    except ModuleNotFoundError as error:
        remedy = ("which was not built for this Python; build it with PULSEMILL_PYTHON naming this one, or install "
                  "pulsemill with pip" if error.name == __name__ + "._core" else "so install that")
        raise ImportError(f"pulsemill.{name} needs {error.name}, {remedy}", name=error.name) from error
    globals()[name] = module if name == "plot" else getattr(module, "version" if name == "__version__" else name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted(_MODULES)
