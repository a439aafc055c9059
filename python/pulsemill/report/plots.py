"""The look of the figures, and the plots that several sections share."""
import io
import math
from collections.abc import Callable
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from .._style import BLUE, GREY, ORANGE, Axes, printable
from . import numerics
from .content import Picture
from .database import Floats

WIDTH = 10.8  # inches, which is the page's width
MOST_POINTS = 5000

STYLE = {
    "font.size": 9, "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"], "axes.titlesize": 9.5,
    "axes.titleweight": "bold", "axes.titlelocation": "left", "axes.titley": 1.0,
    "xtick.labelsize": 8, "ytick.labelsize": 8, "axes.spines.top": False, "axes.spines.right": False,
    "axes.edgecolor": GREY, "xtick.color": GREY, "ytick.color": GREY, "axes.formatter.useoffset": False,
    "lines.linewidth": 1.3, "legend.frameon": False,
    "text.parse_math": False,  # users' names may hold a $
    "svg.fonttype": "none", "svg.hashsalt": "pulsemill",  # text stays text, and the same file gives the same page
}


class Panels:
    """A grid of plots. Its margins are fixed, in inches, since matplotlib's own layout takes seconds."""

    def __init__(self, count: int, columns: int, height: float = 2.0, gap: float = 0.75, left: float = 0.7,
                 between: float = 0.8, legend_lines: int = 0, right: float = 0.15) -> None:
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(STYLE)
        rows = math.ceil(count / columns)
        top, bottom = 0.3 + 0.26 * legend_lines, 0.5
        total = top + rows * height + (rows - 1) * between + bottom
        width = (WIDTH - left - right - (columns - 1) * gap) / columns
        self._figure = Figure(figsize=(WIDTH, total))
        self.axes: list[Axes] = []
        for row, column in (divmod(i, columns) for i in range(count)):
            x, y = left + column * (width + gap), total - top - height - row * (height + between)
            self.axes.append(self._figure.add_axes((x / WIDTH, y / total, width / WIDTH, height / total)))
            self.axes[-1].locator_params(nbins=5 if width < 2.5 else 6)

    def legend(self, names: list[str], columns: int) -> None:
        """Names the first lines of the first plot."""
        keys = [Line2D([], [], color=line.get_color(), linestyle=line.get_linestyle(), marker=line.get_marker(),
                       markersize=5) for line in self.axes[0].lines[:len(names)]]
        self._figure.legend(keys, [" " + printable(name, 130 // columns) for name in names], loc="upper center",
                            ncol=columns, borderaxespad=0, handletextpad=0.3)

    def share_limits(self, axis: str) -> None:
        """Gives all plots the same range in "x" or "y"."""
        limits = [getattr(axes, f"get_{axis}lim")() for axes in self.axes]
        for axes in self.axes:
            axes.set(**{f"{axis}lim": (np.min(limits), np.max(limits))})

    def picture(self, caption: str, folded: bool = False) -> Picture:
        svg = io.BytesIO()
        self._figure.savefig(svg, format="svg", dpi=150, metadata={"Date": None, "Creator": None, "Type": None})
        return Picture(caption, svg.getvalue(), folded)


def scatter(axes: Axes, x: Floats, y: Floats, colour: Any = BLUE) -> None:
    shown = numerics.sample(np.isfinite(x) & np.isfinite(y), MOST_POINTS)
    many = len(shown) > 100
    axes.plot(x[shown], y[shown], "o", color=colour, markersize=2.4 if many else 4, markeredgewidth=0,
              alpha=0.45 if many else 0.85, rasterized=many)


def regression(axes: Axes, x: Floats, y: Floats) -> None:
    """Draws the least-squares line."""
    x, y = numerics.finite_pairs(x, y)
    if numerics.varies(x):
        ends = np.array([x.min(), x.max()])
        axes.plot(ends, np.polyval(np.polyfit(x, y, 1), ends), color=ORANGE)


def bland_altman(axes: Axes, x: Floats, difference: Floats) -> None:
    """With lines at the mean difference and 1.96 SD to either side."""
    scatter(axes, x, difference)
    bias, sd = numerics.mean(difference), numerics.sd(difference)
    for level, style in (bias, "-"), (bias - 1.96 * sd, "--"), (bias + 1.96 * sd, "--"):
        if math.isfinite(level):
            axes.axhline(level, color=ORANGE, linestyle=style, linewidth=1)


def intervals(draw: Callable[..., object], at: ArrayLike, low: ArrayLike, high: ArrayLike, **style: object) -> None:
    """`draw` is a plot's vlines or hlines, which warn of missing values."""
    ends = np.array([at, low, high], dtype=float)
    draw(*ends[:, np.isfinite(ends).all(axis=0)], alpha=0.45, **style)


def histogram(axes: Axes, values: Floats) -> None:
    if len(numerics.finite(values)):
        axes.stairs(*np.histogram(numerics.finite(values), bins=28), fill=True, color=BLUE, alpha=0.85)
