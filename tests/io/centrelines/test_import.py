"""`pulsemill import`, on lines of a known shape and on the imaging tools' own."""
import re

import numpy as np
import pandas as pd
import pytest
import xarray as xr
import yaml

import pulsemill as pm
from support.centrelines import LIMB, SPHERE, TRUNK, fork, write_graph, write_paths, write_tracts, write_vtp


@pytest.fixture
def imported(pulsemill, tmp_path):
    """The table, in mm, and the config."""
    def run(path, *options, unit="mm"):
        pulsemill("import", path, "--unit", unit, "-o", tmp_path / "model", "--overwrite", *options)
        table = pd.read_csv(tmp_path / "model" / "network.csv")
        table[[name[:-2] for name in table if name.endswith("_m")]] = 1000 * table.filter(regex="_m$").to_numpy()
        distances = {1: 0}
        for row in table.itertuples():
            distances[row.to_node] = distances[row.from_node] + row.length
        table["distance"] = table.to_node.map(distances)
        return table, yaml.safe_load((tmp_path / "model" / "model.yaml").read_text())
    return run


def outlets_of(table):
    return table[table.resistance_pa_s_m3.notna()].sort_values("radius_out", ascending=False)


@pytest.mark.parametrize("write, apart", [(write_paths, 0), (write_paths, 0.5), (write_tracts, 0), (write_tracts, 0.5),
                                          (write_graph, 0)])
@pytest.mark.parametrize("step, noise", [(0.3, 0), (0.3, 0.03), (3, 0)])
def test_every_layout_gives_the_forks_own_lumens(imported, tmp_path, write, apart, step, noise):
    table, config = imported(write(tmp_path / "lines.vtp", fork(step, noise=noise, apart=apart)))
    assert len(table) <= (6 if noise else 5) and table.group.nunique() == 3 and list(config["modifiers"]) == ["wall"]
    outlets = outlets_of(table)
    np.testing.assert_allclose(outlets.distance, TRUNK + LIMB, rtol=0.005)
    np.testing.assert_allclose(outlets[["to_x", "to_z"]], [[50, -166.6], [-50, -166.6]], atol=0.1)
    for group, radius in zip(["branch1", *outlets.group], [8, 5, 4]):
        np.testing.assert_allclose(table[table.group == group][["radius_in", "radius_out"]], radius, rtol=0.1)


def test_the_model_runs_at_its_stated_pressure_with_murrays_split(imported, tmp_path):
    imported(write_paths(tmp_path / "lines.vtp", fork()))
    data = pm.Model(tmp_path / "model" / "model.yaml")()
    assert float(data.MBP.sel(site="inlet")) == pytest.approx(93, abs=1)
    assert float(data.Qmean.sel(site="outlet_1") / data.Qmean.sel(site="outlet_2")) == pytest.approx(125 / 64, rel=0.01)
    assert float(data.peripheral_resistance * (data.arterial_compliance + data.peripheral_compliance)) == pytest.approx(
        1.3, rel=0.01)


@pytest.mark.parametrize("noise", [0, 0.02])
def test_a_narrowing_becomes_a_stenosis_and_loses_its_pressure(pulsemill, imported, tmp_path, noise):
    table, config = imported(write_paths(tmp_path / "lines.vtp", fork(0.3, narrowing=0.6, noise=noise)))
    assert list(config["modifiers"]) == ["wall", "narrowing_1"]
    assert config["modifiers"]["narrowing_1"]["area_severity_percent"] == pytest.approx(84, abs=1.5)
    assert table[table.group == "branch2"].radius_out.min() > 4.7
    assert "warning" not in pulsemill("check", tmp_path / "model" / "model.yaml").stderr
    data = pm.Model(tmp_path / "model" / "model.yaml")()
    # Young and Tsai's turbulent loss at the peak flow.
    velocity = float(data.Qmax.sel(site="outlet_1")) / (np.pi * 25e-6)
    assert float(data.stenosis_1_peak_drop) == pytest.approx(1.52 * 530 * (5.25 * velocity) ** 2 / 133.3, rel=0.3)


def test_a_mild_narrowing_stays_in_the_radii(imported, tmp_path):
    table, config = imported(write_paths(tmp_path / "lines.vtp", fork(0.3, narrowing=0.25)))
    assert list(config["modifiers"]) == ["wall"]
    assert table[table.group == "branch2"].radius_out.min() == pytest.approx(3.75, rel=0.03)


def test_the_user_may_name_the_inlet(pulsemill, imported, tmp_path):
    path = write_paths(tmp_path / "lines.vtp", [(points[::-1], radii[::-1]) for points, radii in fork()])
    said = pulsemill("import", path, "--unit", "mm", "-o", tmp_path / "no", status=2).stderr
    assert "do not all start at one end; name the inlet with --inlet" in said
    for inlet in re.search(r"(\d): at \(0, 0, -?0\)", said)[1], "0,1,-1":
        np.testing.assert_allclose(outlets_of(imported(path, "--inlet", inlet)[0]).distance, TRUNK + LIMB, rtol=0.015)
    table, _ = imported(write_paths(path, fork()), "--inlet=-50,0,-166")
    assert table.radius_in[0] == pytest.approx(4) and outlets_of(table).radius_out.tolist() == pytest.approx([8, 5])


def test_a_tree_of_many_paths_keeps_every_outlet(imported, tmp_path):
    random, lines = np.random.default_rng(30), []

    def grow(corners, radii, heading, depth):
        corners, radii = [*corners, corners[-1] + 14 * radii[-1] * heading], [*radii, radii[-1]]
        if depth == 0:
            at = np.cumsum([0, *np.linalg.norm(np.diff(corners, axis=0), axis=1)])
            s = np.linspace(0, at[-1], random.integers(400, 600))
            points = np.stack([np.interp(s, at, axis) for axis in np.transpose(corners)], axis=1)
            return lines.append((points + random.uniform(-0.05, 0.05, 3), np.interp(s, at, radii)))
        aside = np.cross(heading, random.standard_normal(3))
        for way in 1, -1:
            turned = heading + 0.6 * way * aside / np.linalg.norm(aside)
            turned /= np.linalg.norm(turned)
            grow([*corners, corners[-1] + radii[-1] * turned], [*radii, 0.72 * radii[-1]], turned, depth - 1)
    grow([np.zeros(3)], [6], np.array([0, 0, 1.0]), 4)
    table, config = imported(write_paths(tmp_path / "lines.vtp", lines))
    length = np.linalg.norm(np.diff(lines[0][0], axis=0), axis=1).sum()
    np.testing.assert_allclose(outlets_of(table).distance, np.full(16, length), rtol=0.01)
    assert table.group.nunique() == 31 and list(config["modifiers"]) == ["wall"]


def moved_away(lines):
    return [lines[0], (lines[1][0] + [0, 40, 0], lines[1][1])]


def closed(lines):
    return [*lines, (np.linspace(lines[0][0][-1], lines[1][0][-1], 50), np.full(50, 3))]


def with_no_radius_at_a_point(lines):
    lines[0][1][7] = 0
    return lines


@pytest.mark.parametrize("write, options, message", [
    (lambda path: write_paths(path, fork()), [], "do not state their unit of length; give --unit mm, cm or m"),
    (lambda path: write_paths(path, fork()), ["--unit", "in"], "there is no unit 'in'"),
    (lambda path: write_paths(path, fork()), ["--unit", "mm", "--inlet", "4"], "expected the number of an end"),
    (lambda path: write_paths(path, fork()), ["--unit", "mm", "--inlet", "0,0,-90"], "no end lies near"),
    (lambda path: write_paths(path, moved_away(fork())), ["--unit", "mm"], "the lines do not connect"),
    (lambda path: write_paths(path, closed(fork())), ["--unit", "mm"], "form a loop"),
    (lambda path: write_paths(path, fork(), "Width"), ["--unit", "mm"],
     "has no radius above 0; expected the point array"),
    (lambda path: write_paths(path, with_no_radius_at_a_point(fork())), ["--unit", "mm"], "point 7, at (0, 0, -7)"),
    (lambda path: write_vtp(path, np.eye(3), [], {SPHERE: [1, 1, 1]}), ["--unit", "mm"], "it has no lines"),
    (lambda path: path.write_text(write_paths(path, fork()).read_text()[:5000]), ["--unit", "mm"],
     "VTK cannot read it"),
    (lambda path: None, ["--unit", "mm"], "lines.vtp")], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_input_is_named_and_nothing_is_written(pulsemill, tmp_path, write, options, message):
    write(tmp_path / "lines.vtp")
    assert message in pulsemill("import", tmp_path / "lines.vtp", "-o", tmp_path / "model", *options, status=2).stderr
    assert not (tmp_path / "model").exists()


def test_an_edited_model_is_kept_and_a_wrong_unit_doubted(pulsemill, tmp_path):
    path = write_paths(tmp_path / "a: b #\n{c}.vtp", fork())
    assert "is --unit right?" in pulsemill("import", path, "--unit", "cm", "-o", tmp_path).stderr
    before = (tmp_path / "network.csv").read_text()
    assert "--overwrite" in pulsemill("import", path, "--unit", "mm", "-o", tmp_path, status=2).stderr
    assert (tmp_path / "network.csv").read_text() == before
    assert set(yaml.safe_load((tmp_path / "model.yaml").read_text())) == {
        "blood", "network", "fit", "modifiers", "inflow", "output"}


@pytest.mark.parametrize("name, unit, distances", [("vmtk-aorta", "mm", [77.81, 76.16]),
                                                   ("simvascular-aorta", "cm", [429.1, 448.9])])
def test_real_centrelines_go_from_import_to_export(pulsemill, imported, reference, root, tmp_path, name, unit,
                                                   distances):
    table, config = imported(reference / "centrelines" / f"{name}.vtp", unit=unit)
    np.testing.assert_allclose(outlets_of(table).distance, distances, rtol=0.001)
    assert list(config["modifiers"]) == ["wall"]  # the neck of an iliac aneurysm is no stenosis
    assert "warning" not in pulsemill("run", "model/model.yaml", "-o", "model.h5", cwd=tmp_path).stderr
    pulsemill("fit", root / "examples/centrelines/cuff.csv", "--config", "model/model.yaml", "-o", "tuned.h5",
              cwd=tmp_path)
    before, after = (xr.load_dataset(tmp_path / file, decode_timedelta=False).isel(subject=0)
                     for file in ("model.h5", "tuned.h5"))
    assert [float(after[index].sel(site="inlet")) for index in ("SBP", "DBP")] == pytest.approx([132, 78], abs=0.2)
    np.testing.assert_allclose(after.Qmean, before.Qmean, rtol=0.01)
    pulsemill("export", "tuned.h5", "--format", "vtk", "-o", "vtk", cwd=tmp_path)
    assert (tmp_path / "vtk" / "subject_0001.pvd").exists()
