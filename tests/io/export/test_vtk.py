"""The export for ParaView, read back by VTK's own reader."""
from xml.etree import ElementTree

import numpy as np
import pytest
import xarray as xr
from vtkmodules.vtkFiltersCore import vtkMassProperties, vtkTriangleFilter
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

import pulsemill as pm
from support.models import CONFIG, FORK, write_model

NAME = 'lé <a> & "b"'
POSITIONS = [",from_x_mm,from_y_mm,from_z_mm,to_x_mm,to_y_mm,to_z_mm", ",0,0,0,0,0,200", ",,,,90,0,320",
             ",,,,-60,0,280"]
PLACED = "\n".join(map(str.__add__, FORK.replace("left", '"' + NAME.replace('"', '""') + '"').split("\n"), POSITIONS))


def read_beat(collection):
    """The time and the polydata of each frame."""
    for entry in ElementTree.parse(collection).iter("DataSet"):
        reader = vtkXMLPolyDataReader()
        reader.SetFileName(str(collection.parent / entry.get("file")))
        reader.Update()
        yield float(entry.get("timestep")), reader.GetOutput()


def values(frame, name):
    return np.array(memoryview(frame.GetPointData().GetArray(name)))


def points(frame):
    return np.array(memoryview(frame.GetPoints().GetData()))


def test_the_frames_hold_the_stored_beat_on_the_inflows_clock(pulsemill, tmp_path):
    signals = ["pressure", "flow", "velocity", "wall_shear_stress", "backward_pressure"]
    pulsemill("run", write_model(tmp_path, PLACED), "-o", tmp_path / "a.h5", "--set", f"output.signals={signals}",
              "--set", "output.sites=[{name: end, segment: 2, position: 1}]", "--set", "heart.model=elastance")
    pulsemill("export", tmp_path / "a.h5", "--format", "vtk", "-o", tmp_path / "vtk")
    stored = xr.load_dataset(tmp_path / "a.h5", decode_timedelta=False).isel(subject=0, site=0)
    times, frames = zip(*read_beat(tmp_path / "vtk" / "subject_0001.pvd"))
    np.testing.assert_allclose(times, np.arange(50) * 0.016)
    end = np.linalg.norm(points(frames[0]) - [0.09, 0, 0.32], axis=1).argmin()
    for signal in signals:
        wave = np.roll(stored[signal].values[:400], round(float(stored.onset) * 500))[::8]
        np.testing.assert_allclose([values(frame, signal)[end] for frame in frames], wave, atol=1e-4 * abs(wave).max())
    assert frames[0].GetNumberOfLines() == 3 and values(frames[0], "segment")[end] == 2
    assert frames[0].GetFieldData().GetAbstractArray("segments").GetValue(1) == "2: " + NAME


def test_the_wall_is_a_tube_that_swells_and_shows_a_throat(pulsemill, tmp_path):
    lesion = "modifiers: {a: {kind: stenosis, segment: right, length_mm: 20, diameter_severity_percent: 50}}"
    pulsemill("run", write_model(tmp_path, PLACED, config=CONFIG + lesion), "-o", tmp_path / "a.h5")
    pulsemill("export", tmp_path / "a.h5", "--format", "vtk", "-o", tmp_path)
    surfaces = []
    for _, frame in read_beat(tmp_path / "subject_0001.pvd"):
        triangles, mass = vtkTriangleFilter(), vtkMassProperties()
        triangles.SetInputData(frame)
        triangles.PassLinesOff()
        mass.SetInputConnection(triangles.GetOutputPort())
        surfaces.append(mass.GetSurfaceArea())
        assert values(frame, "radius").min() == pytest.approx(0.0035)
    assert min(surfaces) == pytest.approx(2 * np.pi * (0.012 * 0.2 + 0.008 * 0.15 + 0.007 * 0.1), rel=0.05)
    assert max(surfaces) > 1.05 * min(surfaces)


@pytest.mark.parametrize("network, setting, message", [
    (FORK, "name=a", "its network has no positions"), (PLACED, "recording.beats=2", "holds multi-beat simulations"),
    (PLACED, f"design.axes.stroke_volume_ml={list(range(20, 121))}", "choose those to draw with --subjects")],
    ids=["no positions", "a recording", "many"])
def test_what_cannot_be_drawn_is_refused(pulsemill, tmp_path, network, setting, message):
    pulsemill("run", write_model(tmp_path, network), "-o", tmp_path / "a.h5", "--set", setting)
    assert message in pulsemill("export", tmp_path / "a.h5", "--format", "vtk", "-o", tmp_path / "vtk", status=2).stderr
    assert not (tmp_path / "vtk").exists()


def test_it_shares_a_folder_with_another_format(pulsemill, tmp_path):
    pulsemill("run", write_model(tmp_path, PLACED), "-o", tmp_path / "a.h5")
    for form in "csv", "vtk", "table":
        pulsemill("export", tmp_path / "a.h5", "--format", form, "-o", tmp_path / "out", "--overwrite")
    assert all((tmp_path / "out" / name).exists() for name in ("pwdb_onset_times.csv", "subject_0001.pvd"))


@pytest.mark.parametrize("old, new, message", [(",90,0,320", ",90,,320", "a position needs all of to_x, to_y, to_z"),
                                               (",90,0,320", ",,,", "node 3 has no position")])
def test_positions_are_whole(refusal, tmp_path, old, new, message):
    assert message in refusal(write_model(tmp_path, PLACED.replace(old, new)))


def test_the_116_arteries_stand_in_their_own_size_and_pose_with_indices(pulsemill, tmp_path):
    pulsemill("run", "cohorts/arm-height", "--subjects", "5", "-o", "a.h5", "--set", "output.sites=all", cwd=tmp_path)
    pulsemill("export", "a.h5", "--format", "vtk", "-o", ".", cwd=tmp_path)
    data = xr.load_dataset(tmp_path / "a.h5", decode_timedelta=False).isel(subject=0)
    reader = vtkXMLPolyDataReader()
    reader.SetFileName(str(tmp_path / "subject_0005_indices.vtp"))
    reader.Update()
    size = float(data.height_m) / 1.75
    assert reader.GetOutput().GetBounds()[4:] == pytest.approx([-1.232 * size, 0.705 * size], abs=0.005)
    for index in "MBP", "PAT":  # the sites are the segments' middles, and the rings reach their ends
        found = reader.GetOutput().GetPointData().GetArray(index).GetRange()
        assert found == pytest.approx((float(data[index].min()), float(data[index].max())), rel=0.15)
    along = np.array(memoryview(reader.GetOutput().GetPointData().GetArray("distance")))
    assert abs(np.subtract.outer(along, data.distance.values)).min(axis=0).max() < 0.015
    assert along.max() == pytest.approx(1.452 * size, rel=0.03)  # at the ankle


def test_another_databases_subjects_do_not_stay_beside_it(pulsemill, tmp_path):
    pulsemill("run", write_model(tmp_path, PLACED), "-o", "a.h5", "--set", "design.axes.heart_rate_bpm=[60, 70]",
              cwd=tmp_path)
    export = "export", "a.h5", "--format", "vtk", "-o", "out", "--subjects"
    pulsemill(*export, 1, cwd=tmp_path)
    assert "from another export" in pulsemill(*export, 2, cwd=tmp_path, status=2).stderr
    pulsemill(*export, 2, "--overwrite", cwd=tmp_path)
    assert {path.name[:12] for path in (tmp_path / "out").glob("subject*")} == {"subject_0002"}


def test_a_table_of_nodes_takes_the_place_of_the_rows_positions(tmp_path):
    nodes = [{"node": node, "x_m": 0, "y_m": 0, "z_m": z} for node, z in [(1, 0), (2, -0.2), (3, -0.35), (4, -0.3)]]
    settings = {"network.positions": nodes, "modifiers.up": {"kind": "posture", "tilt_deg": 90}}
    placed, bare = (pm.Model(write_model(tmp_path, network), set=settings)().MBP.values for network in (PLACED, FORK))
    np.testing.assert_array_equal(placed, bare)
