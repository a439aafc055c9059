"""The 116 arteries as a schematic: once with the stored sites, and once with the segments' numbers."""
import csv
import math
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import NDArray

from . import ROOT
from .style import BLUE, GREY, INK, PALE_GREY, RED, UNIT, Point, box, line, save, sheet, write

Array = NDArray[np.float64]

TABLE = ROOT / "configs/tables/network-116.csv"
SITES = ROOT / "configs/parts/pwdb-analysis.yaml"
LAYOUT = Path(__file__).with_name("network_layout.yaml")

HEAD, ZOOM, INSET = 9.4, 2.8, (49.0, -1.0)  # half the side of the enlarged square; how much, and where to
WIDTH_PER_MM, LEAST_WIDTH = 0.16, 0.14  # the thinnest arteries would vanish without the latter
TEXT = 3.2
INLET: dict[str, Any] = {"marker": "^", "markersize": 2.8 * UNIT, "color": INK}
OUTLET: dict[str, Any] = {"marker": "s", "markersize": 1.0 * UNIT, "color": INK}
SITE: dict[str, Any] = {"marker": "o", "markersize": 2.4 * UNIT, "color": BLUE, "markerfacecolor": "none",
                        "markeredgewidth": 0.55 * UNIT}
NODE: dict[str, Any] = {"marker": "o", "markersize": 0.7 * UNIT, "color": INK, "markerfacecolor": "white",
                        "markeredgewidth": 0.13 * UNIT}


@dataclass(frozen=True)
class Segment:
    nodes: tuple[int, int]
    radii_mm: tuple[float, float]
    curve: Array  # evenly spaced, so that a fraction of its points is that fraction of its length

    def at(self, fraction: float) -> Point:
        x, y = self.curve[round(fraction * (len(self.curve) - 1))]
        return x, y


@dataclass(frozen=True)
class View:
    """The whole body, or the enlarged head."""
    axes: Axes
    zoom: float = 1
    centre: Point = (0, 0)
    frame: Patch | None = None

    def place(self, point: Point) -> Point:
        return self.centre[0] + self.zoom * point[0], self.centre[1] + self.zoom * point[1]

    def labels(self, point: Point) -> bool:
        """The head is labelled in its enlargement alone."""
        return (max(abs(point[0]), abs(point[1])) < HEAD) == (self.frame is not None)

    def tube(self, curve: Array, widths: tuple[float, float], colour: str, zorder: float) -> None:
        pieces = list(pairwise(self.zoom * curve + self.centre))
        tube = self.axes.add_collection(LineCollection(
            pieces, linewidths=UNIT * np.linspace(*widths, len(pieces)), colors=colour, capstyle="round",
            zorder=zorder))
        if self.frame:
            tube.set_clip_path(self.frame)

    def mark(self, point: Point, style: dict[str, Any], scale: float = 1) -> None:
        self.axes.plot(*self.place(point), zorder=8, **style | {"markersize": scale * style["markersize"]})


def read_layout() -> dict[str, Any]:
    """With the twins among the other nodes and bends."""
    layout: dict[str, Any] = yaml.safe_load(LAYOUT.read_text())
    for right, left, x, y in layout.pop("twins"):
        layout["nodes"] |= {right: [-x, y], left: [x, y]}
    for right, left, points in layout.pop("twin_bends"):
        layout["bends"] |= {right: [[-x, y] for x, y in points], left: points}
    return layout


def bezier(controls: list[Point]) -> Array:
    t, order = np.linspace(0, 1, 101), len(controls) - 1
    points = np.transpose([math.comb(order, k) * t**k * (1 - t)**(order - k) for k in range(order + 1)]) @ controls
    along = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
    return np.column_stack([np.interp(t * along[-1], along, coordinate) for coordinate in points.T])


def read_segments(layout: dict[str, Any]) -> dict[int, Segment]:
    segments = {}
    for row in csv.DictReader(text for text in TABLE.read_text().splitlines() if not text.startswith("#")):
        number, start, end = (int(row[column]) for column in ("segment", "from_node", "to_node"))
        curve = bezier([layout["nodes"][start], *layout["bends"].get(number, []), layout["nodes"][end]])
        segments[number] = Segment((start, end), (float(row["radius_in_mm"]), float(row["radius_out_mm"])), curve)
    return segments


def free_ends(segments: dict[int, Segment], end: int) -> list[Point]:
    """The inlet starts a segment (0) and meets no other; an outlet ends one (1)."""
    meeting = Counter(node for segment in segments.values() for node in segment.nodes)
    return [segment.at(end) for segment in segments.values() if meeting[segment.nodes[end]] == 1]


def draw_anatomy(view: View, layout: dict[str, Any], segments: dict[int, Segment]) -> None:
    for chain in layout["body"]:
        for (x0, y0, r0), (x1, y1, r1) in pairwise(chain):
            for side in -1, 1:
                view.tube(bezier([(side * x0, y0), (side * x1, y1)]), (2 * view.zoom * r0, 2 * view.zoom * r1),
                          PALE_GREY, 1)
    for number, segment in segments.items():
        first, last = (view.zoom * WIDTH_PER_MM * radius + LEAST_WIDTH for radius in segment.radii_mm)
        if in_front := number in layout["in_front"]:
            view.tube(segment.curve[25:76], (first + 0.6, last + 0.6), PALE_GREY, 3)
        view.tube(segment.curve, (first, last), RED, 4 if in_front else 2)
    for point in free_ends(segments, 1):
        if view.labels(point):
            view.mark(point, OUTLET)
        elif not view.frame:
            view.mark(point, OUTLET, 0.45)


def draw_views(layout: dict[str, Any], segments: dict[int, Segment]) -> tuple[View, View]:
    axes = sheet(-43, 78, -35, 137)
    (x, y), half = INSET, ZOOM * HEAD
    frame = box(axes, (x - half, y - half), (x + half, y + half), "none", GREY, width=0.18, zorder=5)
    box(axes, (-HEAD, -HEAD), (HEAD, HEAD), "none", GREY, 1.5 / ZOOM, width=0.18, zorder=5)
    line(axes, (HEAD, y), (x - half, y), width=0.18, colour=GREY)
    write(axes, ((HEAD + x - half) / 2, y - 2.2), "enlarged", 2.4, color=GREY)
    views = View(axes), View(axes, ZOOM, INSET, frame)
    for view in views:
        draw_anatomy(view, layout, segments)
    write(axes, (x, y - 2 * ZOOM), "circle of\nWillis", 2.2, color=GREY)
    for x, y in free_ends(segments, 0):
        views[0].mark((x, y + 3.3), INLET)
    write(axes, (-10, -26), "From the front, and not to scale", TEXT, color=GREY)
    for x, side in (-11, "right"), (11, "left"):
        write(axes, (x, -16), f"Subject’s\n{side}", TEXT, color=GREY)
    return views


def draw_legend(axes: Axes, segments: dict[int, Segment], name: str, style: dict[str, Any]) -> None:
    marks = {"Inlet": INLET, f"{len(free_ends(segments, 1))} Windkessel outlets": OUTLET, name: style}
    handles = [Line2D([], [], linestyle="none", label=label, **mark) for label, mark in marks.items()]
    handles += [Line2D([], [], color=RED, linewidth=UNIT * (WIDTH_PER_MM * radius + LEAST_WIDTH),
                       solid_capstyle="round", label=f"Radius of {radius} mm") for radius in (10, 2)]
    axes.legend(handles=handles, loc="lower right", fontsize=TEXT * UNIT, handlelength=1, labelcolor=INK,
                borderpad=0.7, edgecolor=GREY)


def draw_sites(views: tuple[View, View], layout: dict[str, Any], segments: dict[int, Segment]) -> None:
    config = yaml.safe_load(SITES.read_text())
    leader = {"arrowstyle": "-", "color": BLUE, "shrinkA": 0.3 * UNIT, "shrinkB": 1.2 * UNIT, "linewidth": 0.18 * UNIT}
    for name in config["output"]["sites"]:
        site = config["analysis"]["sites"][name]
        point = segments[site["segment"]].at(site["position"])
        view = next(view for view in views if view.labels(point))
        view.mark(point, SITE)
        # The leader leaves the name from the part that is nearest to the site; a letter is about 0.55 of TEXT wide.
        nearest = np.clip(0.5 + (view.place(point)[0] - layout["names"][name][0]) / (0.55 * TEXT * len(name)), 0, 1)
        view.axes.annotate(name, view.place(point), layout["names"][name], size=TEXT * UNIT, color=BLUE, zorder=9,
                           ha="center", va="center", arrowprops=leader | {"relpos": (nearest, 0.5)})
    draw_legend(views[0].axes, segments, f"{len(config['output']['sites'])} stored sites", SITE)


def draw_numbers(views: tuple[View, View], layout: dict[str, Any], segments: dict[int, Segment]) -> None:
    plate = {"boxstyle": "round,pad=0.12,rounding_size=0.35", "facecolor": "white", "edgecolor": RED,
             "linewidth": 0.08 * UNIT}
    outlets = free_ends(segments, 1)
    for view in views:
        for number, segment in segments.items():
            if view.labels(point := segment.at(layout["numbers"].get(number, 0.5))):
                write(view.axes, view.place(point), str(number), 1.75, va="center_baseline", bbox=plate)
            if view.labels(end := segment.at(1)) and end not in outlets:
                view.mark(end, NODE)
    draw_legend(views[0].axes, segments, "Where segments join", NODE)


def draw(output: Path) -> None:
    layout = read_layout()
    segments = read_segments(layout)
    for name, label, pixels in ("network.png", draw_sites, 1200), ("network-segments.png", draw_numbers, 1600):
        views = draw_views(layout, segments)
        label(views, layout, segments)
        save(views[0].axes.figure, output / name, pixels)
