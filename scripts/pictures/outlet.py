"""The circuit of a three-element Windkessel, as solver/model/outlet.hpp defines it."""
from pathlib import Path

from matplotlib.axes import Axes

from .style import CODE, INK, PALE_RED, RED, UNIT, Point, arrow, box, line, save, sheet, write

SYMBOL, TEXT = 5.4, 3.9
TOP, BOTTOM = 20, 54  # the two rails
END, CAPACITOR, RESISTOR = 24, 56, 80  # the columns


def resistor(axes: Axes, centre: Point, half_width: float, half_height: float) -> None:
    x, y = centre
    box(axes, (x - half_width, y - half_height), (x + half_width, y + half_height), "white", INK, 0.1, 0.45, zorder=3)


def draw(output: Path) -> None:
    axes = sheet(0, 100, 2, 74)
    middle, between = (TOP + BOTTOM) / 2, (CAPACITOR + RESISTOR) / 2
    wall = [(2, 6.5), (END, 5)]
    axes.fill(*zip(*[(x, TOP - r) for x, r in wall], *[(x, TOP + r) for x, r in wall[::-1]]), color=PALE_RED)
    for side in -1, 1:
        line(axes, *[(x, TOP + side * r) for x, r in wall], width=0.8, colour=RED)
    write(axes, (13, TOP + 13), "End of the\n1-D artery", TEXT)
    arrow(axes, (10, TOP), (20.5, TOP), colour=RED)
    write(axes, (6.5, TOP), "$Q$", SYMBOL, color=RED)
    write(axes, (END, TOP - 9.5), "$P$", SYMBOL)

    line(axes, (END, TOP), (RESISTOR, TOP), (RESISTOR, BOTTOM), (CAPACITOR, BOTTOM), (CAPACITOR, middle + 1.3))
    line(axes, (CAPACITOR, TOP), (CAPACITOR, middle - 1.3))
    line(axes, (between, BOTTOM), (between, BOTTOM + 7))
    axes.plot([END, CAPACITOR, between], [TOP, TOP, BOTTOM], "o", color=INK, markersize=1.8 * UNIT)
    axes.plot(between, BOTTOM + 7, "o", color=INK, markersize=2 * UNIT, markerfacecolor="white",
              markeredgewidth=0.45 * UNIT)
    write(axes, (CAPACITOR, TOP - 5.5), "$P_C$", SYMBOL)
    write(axes, (between + 2.5, BOTTOM + 7), r"$P_\mathrm{out}$", SYMBOL, ha="left")
    write(axes, (between, BOTTOM + 14), "outflow_pressure", TEXT, **CODE)

    resistor(axes, (40, TOP), 7, 2.6)
    write(axes, (40, TOP - 12), "$R_1$", SYMBOL)
    write(axes, (40, TOP - 6), "r1", TEXT, **CODE)

    for side in -1, 1:
        line(axes, (CAPACITOR - 4.5, middle + 1.3 * side), (CAPACITOR + 4.5, middle + 1.3 * side), width=0.7)
    write(axes, (CAPACITOR - 6.5, middle), "$C$", SYMBOL, ha="right")
    write(axes, (CAPACITOR - 2.5, middle + 6), "compliance", TEXT, ha="right", **CODE)

    resistor(axes, (RESISTOR, middle), 2.6, 7)
    write(axes, (RESISTOR + 5, middle - 2.5), "$R_2$", SYMBOL, ha="left")
    write(axes, (RESISTOR + 5, middle + 3.5), "r2", TEXT, ha="left", **CODE)
    arrow(axes, (RESISTOR + 4, TOP), (RESISTOR + 4, TOP + 8), colour=RED)
    write(axes, (RESISTOR + 6.5, TOP + 3), r"$Q_\mathrm{out}$", SYMBOL, ha="left", color=RED)
    save(axes.figure, output / "outlet.png", 900)
