"""Lets pip build the Python package's extension, with CMake. The rest is in pyproject.toml."""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):
    def build_extension(self, extension: Extension) -> None:
        options = [f"-DPython_EXECUTABLE={sys.executable}", "-DCMAKE_REQUIRE_FIND_PACKAGE_Python=ON",
                   "-DCMAKE_REQUIRE_FIND_PACKAGE_pybind11=ON", *os.environ.get("CMAKE_ARGS", "").split()]
        if find_spec("pybind11"):  # otherwise the system's headers will do
            options.append(f"-Dpybind11_DIR={import_module('pybind11').get_cmake_dir()}")
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([ROOT / "scripts" / "build", *options], check=True,
                           env=os.environ | {"PULSEMILL_BUILD_DIR": folder, "PULSEMILL_TARGET": "pulsemill_core"})
            target = Path(self.get_ext_fullpath(extension.name))
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(next(Path(folder).glob("python/pulsemill/_core*.so")), target)


setup(version=re.findall(r"project\(pulsemill VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      ext_modules=[Extension("pulsemill._core", [])], cmdclass={"build_ext": BuildWithCMake},
      options={"build": {"build_base": "build-pip"}})
