"""Simulated beats, with the fiducial points at the times that the program stored."""
from pathlib import Path

import matplotlib
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from .style import BLUE, GREY, INK, RED, Point, save

# A shoulder in the pressure comes with age, and the PPG's diastolic peak goes.
PRESSURE_AGE, PPG_AGE = 40, 30
STYLE = {"font.size": 15, "axes.titlesize": 16, "axes.titleweight": "bold", "axes.titlelocation": "left",
         "axes.titlepad": 10, "axes.spines.top": False, "axes.spines.right": False, "xtick.labelsize": 14,
         "ytick.labelsize": 14}


class Panel:
    """One wave, whose time counts from the beat's minimum as that of the points does."""

    def __init__(self, axes: Axes, site: xr.Dataset, wave: NDArray[np.float64]) -> None:
        self.axes, self.site, self.wave = axes, site, wave
        self.time = np.arange(len(wave)) / site.attrs["sample_rate_hz"]
        axes.plot(self.time, wave, color=INK, linewidth=2.2)

    def point(self, name: str) -> Point:
        time = float(self.site[f"{name}_time"])
        if np.isnan(time):
            raise ValueError(f"this beat has no {name}; choose another age")
        return time, float(np.interp(time, self.time, self.wave))

    def label(self, point: Point, text: str, at: Point, align: str = "left") -> None:
        self.axes.plot(*point, "o", color=BLUE, markeredgecolor="white", markersize=8.5, zorder=4, clip_on=False)
        leader = {"arrowstyle": "-", "color": BLUE, "linewidth": 0.9, "shrinkB": 5,
                  "relpos": {"left": (0, 0.5), "center": (0.5, 0.5), "right": (1, 0.5)}[align]}
        self.axes.annotate(text, point, at, textcoords="offset points", color=BLUE, ha=align, va="center",
                           arrowprops=leader if np.hypot(*at) > 20 else None)

    def level(self, height: float, start: float, end: float) -> None:
        self.axes.plot([start, end], [height, height], color=GREY, linewidth=0.9, linestyle=(0, (4, 3)), zorder=1)

    def dimension(self, time: float, low: float, high: float, text: str) -> None:
        self.axes.annotate("", (time, low), (time, high), arrowprops={
            "arrowstyle": "<|-|>", "color": RED, "linewidth": 1.5, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 12})
        self.axes.text(time + 0.012, (low + high) / 2, text, color=RED, va="center")


def from_minimum(site: xr.Dataset, signal: str) -> NDArray[np.float64]:
    wave = site[signal].values[:int(site["samples"])].astype(float)
    return np.roll(wave, -wave.argmin())


def derivative(wave: NDArray[np.float64], rate: float) -> NDArray[np.float64]:
    """By five points, after Savitzky and Golay, as the program takes it."""
    return np.convolve(np.pad(wave, 2, "wrap"), np.array([2, 1, 0, -1, -2]) * rate / 10, "valid")


def draw_pressure(axes: Axes, site: xr.Dataset) -> None:
    panel = Panel(axes, site, from_minimum(site, "pressure"))
    high, low = float(site["SBP"]), float(site["DBP"])
    axes.set(title=f"Pressure at the aortic root, age {PRESSURE_AGE}", ylabel="mmHg", ylim=(low - 4, high + 3.5))
    foot = -site["pressure"].values[:len(panel.wave)].argmin() % len(panel.wave)  # the first stored sample
    panel.label((panel.time[foot], panel.wave[foot]), "foot", (9, -12))
    panel.label(panel.point("Pms"), "steepest rise, Pms", (12, 0))
    panel.label(panel.point("P1in"), "shoulder,\nP1in", (26, -52), "center")
    panel.label(panel.point("Psys"), "systolic peak, Psys = P2pk", (4, 14))
    panel.label(panel.point("Pdic"), "dicrotic notch, Pdic", (0, -120), "center")
    panel.label(panel.point("Pdia"), "diastolic peak, Pdia", (22, 0))
    shoulder_time, shoulder = panel.point("P1in")
    panel.level(high, 0, 0.82)
    panel.level(low, 0, 0.82)
    panel.level(shoulder, 0, shoulder_time)
    panel.dimension(0.015, shoulder, panel.point("P2pk")[1], "AP")
    panel.dimension(0.8, low, high, "PP")
    for name, height, side in ("SBP", high + 0.2, "bottom"), ("DBP", low - 0.6, "top"):
        axes.text(0.8, height, name, color=RED, ha="center", va=side)


def draw_ppg(axes: Axes, site: xr.Dataset) -> None:
    panel = Panel(axes, site, from_minimum(site, "ppg"))
    axes.set(title=f"PPG at the finger, age {PPG_AGE}", ylabel="Scaled volume", ylim=(-0.05, 1.12), yticks=(0, 0.5, 1))
    panel.label(panel.point("PPGms"), "steepest rise of the square, PPGms", (0, -100))
    panel.label(panel.point("PPGsys"), "systolic peak, PPGsys", (16, 5))
    panel.label(panel.point("PPGdic"), "dicrotic notch, PPGdic", (20, 42))
    panel.label(panel.point("PPGdia"), "diastolic peak, PPGdia", (16, 22))


def draw_second_derivative(axes: Axes, site: xr.Dataset) -> None:
    square, rate = from_minimum(site, "ppg")**2, site.attrs["sample_rate_hz"]
    panel = Panel(axes, site, derivative(derivative(square, rate), rate) / np.ptp(square))
    axes.set(title="Second derivative of that PPG’s square", ylabel="1/s²", xlabel="Time after the minimum (s)")
    axes.axhline(0, color=GREY, linewidth=0.7, zorder=1)
    axes.margins(y=0.1)
    for wave, at, align in (("a", (10, 2), "left"), ("b", (12, -2), "left"), ("c", (-14, 24), "center"),
                            ("d", (12, -30), "center"), ("e", (8, 12), "left"), ("f", (0, -18), "center")):
        panel.label(panel.point(f"PPG{wave}"), f"PPG{wave}", at, align)


def draw(output: Path) -> None:
    import pulsemill  # only now is it known which build's package to use

    data = pulsemill.simulate("healthy", age=[PRESSURE_AGE, PPG_AGE])
    root, finger = data.isel(subject=0).sel(site="AorticRoot"), data.isel(subject=1).sel(site="Digital")
    with matplotlib.rc_context(STYLE):
        figure = Figure(figsize=(7, 11.5), layout="constrained")
        figure.get_layout_engine().set(w_pad=0.12, h_pad=0.1)
        panels = figure.subplots(3, sharex=True, height_ratios=(1.55, 1, 1))
        panels[0].set_xlim(-0.025, 0.87)
        draw_pressure(panels[0], root)
        draw_ppg(panels[1], finger)
        draw_second_derivative(panels[2], finger)
        figure.align_ylabels()
        save(figure, output / "fiducial-points.png", 1000)
