"""The colours, the sheet and the saving that the diagrams share."""
import io
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from PIL import Image  # comes with Matplotlib

Point = tuple[float, float]

# Okabe and Ito's colours, which the colour-blind can tell apart, and pale ones for areas.
RED, BLUE = "#d55e00", "#0072b2"
PALE_RED, PALE_BLUE, PALE_GREY = "#fae6d7", "#dcecf6", "#f1f1f1"
INK, GREY = "#1a1a1a", "#666666"
UNIT = 10  # points in a unit of a sheet
CODE: dict[str, Any] = {"family": "DejaVu Sans Mono", "color": BLUE}  # a name that the user types


def sheet(left: float, right: float, top: float, bottom: float) -> Axes:
    """Bare axes that fill their figure, with y downwards."""
    figure = Figure(figsize=((right - left) * UNIT / 72, (bottom - top) * UNIT / 72))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(left, right), ylim=(bottom, top))
    axes.set_axis_off()
    return axes


def write(axes: Axes, at: Point, text: str, size: float, **style: Any) -> None:
    axes.text(*at, text, size=size * UNIT, **{"color": INK, "ha": "center", "va": "center", "zorder": 9, **style})


def line(axes: Axes, *points: Point, width: float = 0.45, colour: str = INK, **style: Any) -> None:
    axes.plot(*zip(*points), linewidth=width * UNIT, color=colour, solid_capstyle="round", **style)


def arrow(axes: Axes, *points: Point, width: float = 0.5, colour: str = INK) -> None:
    if len(points) > 2:
        line(axes, *points[:-1], width=width, colour=colour)
    axes.add_patch(FancyArrowPatch(*points[-2:], arrowstyle="-|>", mutation_scale=8 * width * UNIT, color=colour,
                                   linewidth=width * UNIT, shrinkA=0, shrinkB=0, joinstyle="miter", zorder=5))


def box(axes: Axes, corner: Point, opposite: Point, fill: str, edge: str = "none", rounding: float = 1.5,
        width: float = 0.3, zorder: float = 1) -> FancyBboxPatch:
    return axes.add_patch(FancyBboxPatch(corner, opposite[0] - corner[0], opposite[1] - corner[1],
                                         f"round,pad=0,rounding_size={rounding}", facecolor=fill, edgecolor=edge,
                                         linewidth=width * UNIT, zorder=zorder))


def save(figure: Figure, path: Path, pixels: int) -> None:
    drawn = io.BytesIO()
    figure.savefig(drawn, format="png", dpi=pixels / figure.get_figwidth(), facecolor="white")
    # The default method would tint the white, and dull the colours of small marks.
    Image.open(drawn).convert("RGB").quantize(256, Image.MAXCOVERAGE).save(path, optimize=True)
