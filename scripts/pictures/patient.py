"""The example's centrelines, imported, solved and exported, as VTK reads them back at the peak of flow."""
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

from . import ROOT
from .style import save


def frame_of(program: Path) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        for command in (["import", str(ROOT / "examples/centrelines/aorta.vtp"), "--unit", "mm", "-o", "."],
                        ["run", "model.yaml", "-o", "model.h5", "--ranks", "1"],
                        ["export", "model.h5", "--format", "vtk", "-o", "."]):
            subprocess.run([str(program), *command], cwd=folder, capture_output=True, check=True)
        reader = vtkXMLPolyDataReader()
        reader.SetFileName(f"{folder}/subject_0001/frame_12.vtp")
        reader.Update()
    return reader.GetOutput()


def draw(output: Path, program: Path) -> None:
    frame = frame_of(program)
    points = np.array(memoryview(frame.GetPoints().GetData()))
    quads = np.array(memoryview(frame.GetPolys().GetConnectivityArray())).reshape(-1, 4)
    figure = Figure(figsize=(8, 4), layout="constrained")
    for axes, (name, label) in zip(figure.subplots(1, 2),
                                   [("pressure", "Pressure, mmHg"), ("velocity", "Velocity, m/s")]):
        values = np.array(memoryview(frame.GetPointData().GetArray(name)))[quads].mean(axis=1)
        wall = PolyCollection(points[quads][..., [0, 2]], array=values, cmap="viridis", edgecolors="face")
        axes.add_collection(wall)
        axes.set(aspect="equal", xlim=(-0.06, 0.06), ylim=(-0.175, 0.005))
        axes.set_axis_off()
        figure.colorbar(wall, label=label, shrink=0.7)
    save(figure, output / "patient.png", 800)
