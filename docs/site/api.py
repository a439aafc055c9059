"""Ends the pages of the Python and C++ APIs with references that are generated from the code's own comments."""
import re
import subprocess
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config

import pulsemill

ROOT = Path(__file__).resolve().parents[2]
HEADERS = (ROOT / "solver/installed_headers.txt").read_text().split()
PUBLIC = ("briefdescription detaileddescription innernamespace innerclass enum typedef var func public-type "
          "public-attrib public-func public-static-attrib public-static-func")
MARK = re.compile(r"^<!-- generated: (\w+) -->$.*", re.MULTILINE | re.DOTALL)  # and all that follows it


def section(title: str, directive: str) -> str:
    return f"## `{title}`\n\n```{{eval-rst}}\n.. {directive}\n```\n\n"


def python_reference() -> str:
    directives = {"Model": "autoclass:: {}\n   :members:\n   :special-members: __call__",
                  "SubjectFailure": "autoexception:: {}", "plot": "automodule:: {}\n   :members:"}
    return "".join(section(name, directives.get(name, "autofunction:: {}").format(f"pulsemill.{name}"))
                   for name in sorted(pulsemill.__all__, key=str.lower))


def cpp_reference() -> str:
    return "".join(section(header, f"doxygenfile:: {Path(header).name}\n   :sections: {PUBLIC}") for header in HEADERS)


def run_doxygen(app: Sphinx, config: Config) -> None:
    """Fails if anything in an installed header has no comment."""
    folder = Path(app.doctreedir, "doxygen")
    folder.mkdir(parents=True, exist_ok=True)
    settings = Path(app.confdir, "Doxyfile").read_text() + f'INPUT = {" ".join(HEADERS)}\nXML_OUTPUT = "{folder}"\n'
    subprocess.run(["doxygen", "-"], input=settings, text=True, cwd=ROOT / "solver", check=True)
    config["breathe_projects"] = {"solver": str(folder)}
    config["breathe_default_project"] = "solver"


def add_reference(app: Sphinx, page: str, source: list[str]) -> None:
    references = {"python": python_reference, "cpp": cpp_reference}
    source[0] = MARK.sub(lambda mark: references[mark[1]](), source[0])


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", run_doxygen)
    app.connect("source-read", add_reference)
    return {"parallel_read_safe": True}
