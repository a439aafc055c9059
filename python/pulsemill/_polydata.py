"""Reads a file of lines with VTK for `pulsemill import`, and hands back its points, lines and arrays as JSON."""
import json
import math
import os
import sys
from typing import Any

from vtkmodules.vtkCommonCore import vtkIdList, vtkLogger, vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkIOLegacy import vtkPolyDataReader
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader


def finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def scalars_of(data: Any, first: int, count: int) -> dict[str, list[float | None]]:
    arrays: list[Any] = list(filter(None, map(data.GetArray, range(data.GetNumberOfArrays()))))
    return {array.GetName(): [finite(array.GetTuple1(first + i)) for i in range(count)]
            for array in arrays if array.GetNumberOfComponents() == 1 and array.GetNumberOfTuples() >= first + count}


def read(path: str) -> dict[str, Any]:
    messages = vtkStringOutputWindow()  # VTK raises nothing, and returns what it has read so far
    vtkOutputWindow.SetInstance(messages)
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    reader = vtkPolyDataReader() if path.lower().endswith(".vtk") else vtkXMLPolyDataReader()
    reader.SetFileName(os.fsencode(path))
    if isinstance(reader, vtkPolyDataReader):
        reader.ReadAllScalarsOn()
    reader.Update()
    if complaints := messages.GetOutput().split("\n")[1:2]:
        return {"error": complaints[0].rpartition("): ")[2]}
    data, ids, lines = reader.GetOutput(), vtkIdList(), []
    data.GetLines().InitTraversal()
    while data.GetLines().GetNextCell(ids):
        lines.append([ids.GetId(i) for i in range(ids.GetNumberOfIds())])
    points = [list(map(finite, data.GetPoint(i))) for i in range(data.GetNumberOfPoints())]
    return {"points": points, "lines": lines, "point_arrays": scalars_of(data.GetPointData(), 0, len(points)),
            "line_arrays": scalars_of(data.GetCellData(), data.GetNumberOfVerts(), len(lines))}


def main() -> int:
    descriptor, path = sys.argv[1:]
    with open(int(descriptor), "w", encoding="ascii") as pipe:
        json.dump(read(path), pipe)
    return 0
