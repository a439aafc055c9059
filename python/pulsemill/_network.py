"""A network's outline, its mean flows and its drawings, for the plots and the report alike."""
import json
import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm, Normalize
from matplotlib.ticker import LogLocator
from numpy.typing import NDArray

from ._style import GREY, Axes, printable

MOST_NAMED = 60  # ends of branches


@dataclass
class Colouring:
    """A number for each segment, of which NaN is grey."""
    values: NDArray[np.float64]
    title: str
    scale: Normalize

    @classmethod
    def of_flows(cls, flows: NDArray[np.float64]) -> "Colouring":
        """In ml/s, by their logarithms."""
        sizes = np.abs(flows)
        known = sizes[sizes > 0]
        most = known.max() if len(known) else 1.0
        least = np.clip(known.min(initial=most), most / 1e4, most / 10)
        return cls(sizes, "Mean flow (ml/s)", LogNorm(least, most, clip=True))

    @classmethod
    def of(cls, values: NDArray[np.float64], title: str) -> "Colouring":
        known = values[np.isfinite(values)]
        return cls(values, title, Normalize(known.min(), known.max()) if len(known) else Normalize(0, 1))

    def colours(self) -> NDArray[np.float64]:
        shown = np.fmax(self.values, self.scale.vmin)
        return np.where(np.isnan(self.values)[:, None], (0.72, 0.75, 0.78, 1),
                        ScalarMappable(self.scale, "viridis").to_rgba(shown))

    def add_bar(self, axes: Axes, bounds: tuple[float, float, float, float]) -> None:
        if not np.isfinite(self.values).any():
            return
        ticks = LogLocator(subs=(1, 3)) if isinstance(self.scale, LogNorm) else None
        bar = axes.figure.colorbar(ScalarMappable(self.scale, "viridis"), format="%g", cax=axes.inset_axes(bounds),
                                   ticks=ticks)
        bar.set_label(self.title, parse_math=False)
        bar.minorticks_off()


class Network:
    """Takes the JSON of io/config/network_outline.hpp."""

    def __init__(self, outline: str) -> None:
        parts = json.loads(outline)
        self.segments: list[dict[str, Any]] = parts["segments"]
        self.sites: list[dict[str, Any]] = parts["sites"]
        self.paths: dict[str, list[str]] = {name: [self.sites[i]["name"] for i in sites]
                                            for name, sites in parts["paths"].items()}
        self._steps: list[dict[str, Any]] = parts["routes"]

        # A tree of the shortest routes: each step has a distance from the inlet, and a row between its branches'.
        self._ends: list[float] = []
        self._branches: dict[int | None, list[int]] = defaultdict(list)
        for index, step in enumerate(self._steps):
            self._ends.append(self._start(index) + self.segments[step["segment"]]["length"])
            self._branches[step["previous"]].append(index)
        self._rows = [0.0] * len(self._steps)
        self.leaves = 0
        waiting = self._branches[None][::-1]
        while waiting:
            if branches := self._branches[index := waiting.pop()]:
                waiting += branches[::-1]
            else:
                self._rows[index], self.leaves = self.leaves, self.leaves + 1
        for index in reversed(range(len(self._steps))):
            if branches := self._branches[index]:
                self._rows[index] = (self._rows[branches[0]] + self._rows[branches[-1]]) / 2

    def _start(self, step: int) -> float:
        previous = self._steps[step]["previous"]
        return 0 if previous is None else self._ends[int(previous)]

    def _node(self, step: int, far: bool) -> int:
        segment = self.segments[self._steps[step]["segment"]]
        return int(segment["to" if far != self._steps[step]["reversed"] else "from"])

    def name_of(self, number: float) -> str | None:
        return next((str(segment["name"]) for segment in self.segments if segment["number"] == number), None)

    @property
    def has_positions(self) -> bool:
        return any("ends" in segment for segment in self.segments)

    def by_segment(self, at_sites: Mapping[str, float]) -> NDArray[np.float64]:
        """The value of a site in each segment, or else NaN."""
        values = np.full(len(self.segments), math.nan)
        for site in self.sites:
            values[site["segment"]] = at_sites.get(site["name"], values[site["segment"]])
        return values

    def mean_flows(self, at_sites: Mapping[str, float], inflow: float | None) -> NDArray[np.float64]:
        """Of each segment, from its first node to its second, in the arguments' unit.

        It is that of a site in the segment, or else what balances a junction's other flows, or else NaN. Give no
        inflow for a multi-beat simulation, whose flows need not balance.
        """
        flows = self.by_segment(at_sites)
        if inflow is None:
            return flows
        arrivals: dict[int, list[tuple[int, int]]] = defaultdict(list)  # the segments of a node, with their signs
        for index, segment in enumerate(self.segments):
            arrivals[segment["from"]].append((index, -1))
            arrivals[segment["to"]].append((index, 1))
        inlet, waiting = self._node(0, far=False), list(arrivals)
        while waiting:
            meeting = arrivals[node := waiting.pop()]
            unknown = [(index, sign) for index, sign in meeting if math.isnan(flows[index])]
            if len(unknown) == 1 and (len(meeting) > 1 or node == inlet):
                index, sign = unknown[0]
                known = sum(flows[other] * its_sign for other, its_sign in meeting if other != index)
                flows[index] = -sign * (known + (inflow if node == inlet else 0))
                if not math.isnan(flows[index]):
                    waiting += [self.segments[index]["from"], self.segments[index]["to"]]
        return flows

    def draw_body(self, axes: Axes, colouring: Colouring, ends: list[list[list[float]]] | None = None) -> None:
        """In space, along the axis in which it is thinnest, with z up if that is seen. `ends` are a subject's own."""
        points = 100 * np.array(ends or [segment["ends"] for segment in self.segments])
        seen = np.delete([0, 1, 2], np.argmin(np.ptp(points.reshape(-1, 3), axis=0)))
        radii = np.array([segment["radius"] for segment in self.segments])
        order = np.argsort(-radii)  # so that no vessel hides a thinner one
        axes.add_collection(LineCollection(points[order][..., seen], colors=colouring.colours()[order],
                                           linewidths=(0.8 + 8 * radii / radii.max())[order], capstyle="round"))
        axes.set_aspect("equal", adjustable="datalim")
        axes.margins(0.04)
        axes.set(xlabel="xyz"[seen[0]] + " (cm)", ylabel="xyz"[seen[1]] + " (cm)")
        axes.spines[["top", "right"]].set_visible(False)
        colouring.add_bar(axes, (1.01, 0.25, 0.025, 0.5))

    def draw_tree(self, axes: Axes, colouring: Colouring) -> None:
        """By distance from the inlet, with widths by radius."""
        order = [step["segment"] for step in self._steps]
        radii = np.array([self.segments[index]["radius"] for index in order])
        lines, joins = [], []
        reached: dict[int, tuple[float, float]] = {}  # where each node is drawn
        for index, step in enumerate(self._steps):
            start, end, row = 100 * self._start(index), 100 * self._ends[index], self._rows[index]
            parent = row if step["previous"] is None else self._rows[step["previous"]]
            lines.append([(start, parent), (start, row), (end, row)])
            reached.setdefault(self._node(index, far=False), (start, parent))
        for index in range(len(self._steps)):
            end_point = lines[index][-1]
            if (other := reached.setdefault(self._node(index, far=True), end_point)) != end_point:
                joins.append([end_point, other])
        axes.add_collection(LineCollection(joins, colors=GREY, linestyles=":", linewidths=0.8))
        axes.add_collection(LineCollection(
            lines, colors=colouring.colours()[order], linewidths=0.8 + 5 * radii / radii.max(), capstyle="butt",
            joinstyle="round"))
        if self.leaves <= MOST_NAMED:
            self._name_branches(axes, lines, colouring.values[order])
        axes.set(xlim=(-2 * max(self._ends), 135 * max(self._ends)), ylim=(self.leaves - 0.3, -0.9), yticks=[],
                 xlabel="Distance from the inlet (cm)")
        axes.spines[["left", "top", "right"]].set_visible(False)
        colouring.add_bar(axes, (1.01, 0, 0.015, min(1, 14 / self.leaves)))

    def _name_branches(self, axes: Axes, lines: list[list[tuple[float, float]]], sizes: NDArray[np.float64]) -> None:
        """Ends are named beside them and, in a small network, the other segments above."""
        for index, (step, (_, (start, row), (end, _))) in enumerate(zip(self._steps, lines)):
            name = printable(self.segments[step["segment"]]["name"], 36)
            text = name + (f", {sizes[index]:.3g}" if np.isfinite(sizes[index]) else "")
            style = {"textcoords": "offset points", "fontsize": 7.5, "parse_math": False}
            if not self._branches[index]:
                axes.annotate(text, (end, row), (4, 0), va="center", **style)
            elif len(self._steps) <= 15:
                axes.annotate(text, (start, row), (5, 6), **style)

    @property
    def height(self) -> float:
        """That its tree needs, inches."""
        return 1.6 + 0.14 * min(self.leaves, MOST_NAMED)
