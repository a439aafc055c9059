"""The picture of `pulsemill analyse --plot`. Its arguments are a descriptor and a format; the data come as JSON."""
import io
import json
import os
import sys
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from .._style import BLUE, GREY, ORANGE, Axes, printable
from .plots import STYLE, WIDTH

FLAWS = {"gap": ("left out: a gap", "#b8c0c8"), "clipped": ("left out: clipped", "#e6c25a"),
         "shape": ("left out: unlike its neighbours", "#ee9a8f"), "no_pulse": ("left out: no pulse", "#c9b6e0")}
MOST_ONSETS = 400
POINT_MARKERS = "^sodvD"


def signal_label(data: dict[str, Any], without_unit: str) -> str:
    return "Pressure, mmHg" if data["is_in_mmhg"] else ("PPG" if data["is_ppg"] else "Pressure") + without_unit


def draw_trace(axes: Axes, trace: dict[str, Any], data: dict[str, Any]) -> None:
    times, values = np.array(trace["times"], float), np.array(trace["values"], float)
    axes.plot(times, values, color=BLUE, linewidth=0.7)
    for flaw, (_, colour) in FLAWS.items():
        spans = [(start, length) for start, length, reason in data["left_out"] if reason == flaw]
        axes.broken_barh(spans, (0, 1), transform=axes.get_xaxis_transform(), facecolor=colour, alpha=0.6)
    onsets = [start for start, _ in data["beats"] if times[0] <= start <= times[-1]]
    if len(onsets) <= MOST_ONSETS:
        known = ~np.isnan(values)
        axes.plot(onsets, np.interp(onsets, times[known], values[known]), "o", color=ORANGE, markersize=3)
    axes.set(xlim=(times[0], times[-1]), xlabel="Time in the recording, s", ylabel=signal_label(data, ""))


def draw_rate(axes: Axes, beats: list[list[float]]) -> None:
    """A tachogram: each beat's rate for as long as it lasts, joined to the next beat's unless one is missing."""
    starts, lengths = np.transpose(beats)
    rates, ends = 60 / lengths, starts + lengths
    joined = np.where(np.append(starts[1:], np.inf) - ends < 1e-3, rates, np.nan)
    axes.plot(np.ravel([starts, ends, ends], "F"), np.ravel([rates, rates, joined], "F"), color=GREY, linewidth=1.2,
              rasterized=len(starts) > MOST_ONSETS)
    axes.set(ylim=(max(0, rates.min() - 5), rates.max() + 5), ylabel="Heart rate, 1/min")


def draw_median_beat(axes: Axes, data: dict[str, Any]) -> None:
    beat, rate = np.array(data["median"], float), data["median_rate"]
    axes.plot(np.arange(len(beat)) / rate, beat, color=BLUE)
    for (name, sample), marker in zip(data["points"], POINT_MARKERS):
        axes.plot(sample / rate, beat[sample], marker, fillstyle="none", markersize=7, markeredgewidth=1.4, label=name)
    if data["points"]:
        axes.legend(fontsize=8, loc="upper right")
    axes.set(title="The median beat" + ("" if data["points"] else ", whose fiducial points were not found"),
             xlabel="Time, s", ylabel=signal_label(data, ", scaled"))


def main() -> int:
    descriptor, picture_format = sys.argv[1:]
    data = json.load(sys.stdin.buffer)
    matplotlib.rcdefaults()
    matplotlib.rcParams.update(STYLE)
    figure = Figure(figsize=(WIDTH, 7), layout="constrained")
    has_detail = data["part"] != data["whole"]
    axes = figure.subplot_mosaic("WW\nRR\n" + ("PM" if has_detail else "MM"), height_ratios=[3, 1.5, 3.5])
    figure.suptitle(f"{printable(data['name'], 50)}, {printable(data['source'], 100)}\n{data['summary']}",
                    fontweight="bold")

    draw_trace(axes["W"], data["whole"], data)
    keys = [Line2D([], [], color=ORANGE, marker="o", markersize=3, linestyle="", label="onset of a beat in use")]
    found = {reason for _, _, reason in data["left_out"]}
    keys += [Patch(color=colour, label=label) for flaw, (label, colour) in FLAWS.items() if flaw in found]
    axes["W"].legend(handles=keys, loc="lower right", bbox_to_anchor=(1, 1), ncol=len(keys), fontsize=8)
    draw_rate(axes["R"], data["beats"])
    axes["R"].set_xlim(axes["W"].get_xlim())
    if has_detail:
        draw_trace(axes["P"], data["part"], data)
        axes["P"].set_title("The middle of the recording")
    draw_median_beat(axes["M"], data)
    with os.fdopen(int(descriptor), "wb") as output:
        picture = io.BytesIO()  # a PDF cannot go straight into a pipe
        figure.savefig(picture, format=picture_format, dpi=120)
        output.write(picture.getvalue())
    return 0
