"""Centrelines of a known shape, written in the layouts of the imaging tools. Lengths are in mm."""
import numpy as np

SPHERE = "MaximumInscribedSphereRadius"
TRUNK, LIMB = 80, 100  # their lengths


def fork(step=1.0, narrowing=0.0, noise=0.0, apart=0.0, seed=1):
    """Two lines from one inlet, as (points, radii): a trunk of 8 mm, and limbs of 5 and 4 mm at ±30°.

    The first limb may be narrowed by this share of its diameter, as a cosine over 20 mm about its middle. Where the
    limbs' lumens overlap, the radius is the trunk's going over into the limb's, as an inscribed sphere's is.
    """
    random, lines = np.random.default_rng(seed), []
    for side, limb in (1, 5), (-1, 4):
        s = np.linspace(0, TRUNK + LIMB, round((TRUNK + LIMB) / (step if side > 0 else 0.93 * step)) + 1)
        beyond = np.maximum(s - TRUNK, 0)
        points = np.stack([side * beyond / 2, side * apart + 0 * s, -(s - beyond) - beyond * 0.75 ** 0.5], axis=1)
        radii = np.interp(s, [TRUNK, TRUNK + 9], [8, limb])
        if side > 0:
            radii *= 1 - narrowing * np.cos(np.pi * np.clip((beyond - LIMB / 2) / 20, -0.5, 0.5)) ** 2
        lines.append((points, radii * (1 + noise * random.standard_normal(len(s)))))
    return lines


def array(name, values, kind="Float64", components=1):
    return (f'<DataArray type="{kind}" Name="{name}" NumberOfComponents="{components}" format="ascii">\n'
            + "\n".join(" ".join(f"{value:.6g}" for value in row)
                        for row in np.array_split(np.ravel(values),
                                                  max(1, np.size(values) // 12))) + "\n</DataArray>\n")


def write_vtp(path, points, cells, point_arrays, cell_arrays=None):
    path.write_text(
        f'<?xml version="1.0"?>\n<VTKFile type="PolyData" version="0.1">\n<PolyData>\n'
        f'<Piece NumberOfPoints="{len(points)}" NumberOfLines="{len(cells)}">\n'
        f'<PointData>\n{"".join(array(*item) for item in point_arrays.items())}</PointData>\n'
        f'<CellData>\n{"".join(array(*item) for item in (cell_arrays or {}).items())}</CellData>\n'
        f'<Points>\n{array("Points", points, components=3)}</Points>\n'
        f'<Lines>\n{array("connectivity", [i for cell in cells for i in cell], "Int64")}'
        f'{array("offsets", np.cumsum([len(cell) for cell in cells]), "Int64")}</Lines>\n'
        '</Piece>\n</PolyData>\n</VTKFile>\n')
    return path


def write_paths(path, lines, name=SPHERE, cell_arrays=None):
    """As vmtk does: each line has points of its own."""
    ends = np.cumsum([len(radii) for _, radii in lines])
    return write_vtp(path, np.concatenate([points for points, _ in lines]),
                     [range(end - len(radii), end) for end, (_, radii) in zip(ends, lines)],
                     {name: np.concatenate([radii for _, radii in lines])}, cell_arrays)


def write_tracts(path, lines):
    """As vmtk's branch extractor does: each line in three tracts, of which the bifurcation's is blanked."""
    tracts = []
    for points, radii in lines:
        first, last = (round(s / (TRUNK + LIMB) * (len(radii) - 1)) for s in (TRUNK - 8, TRUNK + 10))
        tracts += [(points[part], radii[part])
                   for part in (slice(first + 1), slice(first, last + 1), slice(last, None))]
    return write_paths(path, tracts, cell_arrays={"Blanking": [0, 1, 0] * len(lines)})


def write_graph(path, lines):
    """As SimVascular does: one graph of two-point lines, in no order, whose sections are far too large in the fork."""
    (first, first_radii), (second, second_radii) = lines
    own = np.flatnonzero(second[:, 0] < -1e-9)
    points, radii = np.concatenate([first, second[own]]), np.concatenate([first_radii, second_radii[own]])
    cells = [(i, i + 1) for i in range(len(points) - 1) if i != len(first) - 1]
    cells.append((np.flatnonzero(first[:, 0] == 0)[-1], len(first)))
    inside = np.linalg.norm(points - [0, 0, -TRUNK - 3], axis=1) < 8
    return write_vtp(path, points, [cells[i] for i in np.random.default_rng(2).permutation(len(cells))],
                     {"CenterlineSectionArea": np.pi * radii ** 2 * np.where(inside, 4, 1), SPHERE: 0.8 * radii,
                      "BifurcationId": np.where(inside, 0, -1)})
