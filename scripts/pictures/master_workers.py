"""How the ranks of a run share its subjects and write one file, as app/run does it."""
from pathlib import Path

from matplotlib.axes import Axes

from .style import (BLUE, CODE, GREY, INK, PALE_BLUE, PALE_GREY, PALE_RED, RED, UNIT, Point, arrow, box, save, sheet,
                    write)

TITLE, TEXT, SMALL = 4.4, 3.7, 3.3
STAGES = ("number", "model", "waves", "beats and\nindices")
# The rank that has a chunk, and the last step that it has been through.
CHUNKS = (("rank 0", 5), ("rank 1", 5), ("rank 2", 3), ("", 0))


def step(axes: Axes, number: int, at: Point, text: str, colour: str) -> None:
    axes.plot(*at, "o", color=colour, markersize=5.2 * UNIT)
    write(axes, at, str(number), TEXT, color="white", weight="bold", va="center_baseline")
    write(axes, (at[0] + 4, at[1] - 1.6), text, TEXT, ha="left", va="top", linespacing=1.3)


def draw_master(axes: Axes) -> None:
    box(axes, (3, 3), (97, 19), PALE_BLUE, BLUE)
    write(axes, (50, 8.3), "Master: rank 0", TITLE, weight="bold")
    write(axes, (50, 14.3), "also a worker, in a run of up to 32 ranks", TEXT)
    arrow(axes, (9, 19), (9, 39.6), width=0.6, colour=BLUE)
    step(axes, 1, (14.5, 25), "Hands out a\nchunk of subject\nnumbers", BLUE)
    arrow(axes, (55, 40), (55, 19.4), width=0.6, colour=RED)
    step(axes, 4, (60.5, 25), "Reports the\nrows, after\nthe sync", RED)
    arrow(axes, (93, 19), (93, 100.6), width=0.6, colour=BLUE)
    step(axes, 5, (58, 85), "Then writes", BLUE)
    write(axes, (62, 89.9), "row_checksum", TEXT, ha="left", **CODE)
    write(axes, (62, 94.4), "and", TEXT, ha="left")
    write(axes, (70.5, 94.4), "status", TEXT, ha="left", **CODE)


def draw_workers(axes: Axes) -> None:
    for behind in 3, 1.5, 0:
        box(axes, (3 + behind, 43 - behind), (85 + behind, 78 - behind), PALE_RED, RED)
    write(axes, (44, 48.3), "Each worker", TITLE, weight="bold")
    step(axes, 2, (8.5, 56), "Solves each subject of its chunk", RED)
    left = 5.5
    for stage, width in zip(STAGES, (16, 14, 14, 19.5)):
        if stage != STAGES[0]:
            arrow(axes, (left - 4.5, 68), (left - 0.3, 68), width=0.35)
        box(axes, (left, 62), (left + width, 74), "white", GREY, 1, 0.2)
        write(axes, (left + width / 2, 68), stage, SMALL)
        left += width + 4.5
    arrow(axes, (9, 78), (9, 100.6), width=0.6, colour=RED)
    step(axes, 3, (14.5, 85), "Writes its own\nrows, and syncs\nthem to the disk", RED)


def draw_file(axes: Axes) -> None:
    box(axes, (3, 101), (97, 143), PALE_GREY, INK)
    write(axes, (50, 106.3), "One HDF5 file", TITLE, weight="bold")
    write(axes, (27, 113.5), "waves and indices", SMALL)
    write(axes, (63, 113.5), "row_checksum", SMALL, **CODE)
    write(axes, (86, 113.5), "status", SMALL, **CODE)
    for row, (rank, reached) in enumerate(CHUNKS):
        top, recorded = 117 + 6 * row, reached == 5
        cells = ((6, 48, rank and f"rows from {rank}", PALE_RED if rank else "white"),
                 (49, 77, "✓" if recorded else "", PALE_BLUE if recorded else "white"),
                 (78, 94, "done" if recorded else "pending", PALE_BLUE if recorded else "white"))
        for left, right, text, fill in cells:
            box(axes, (left, top), (right, top + 5.2), fill, GREY, 0.4, 0.15)
            write(axes, ((left + right) / 2, top + 2.6), text, SMALL)


def draw(output: Path) -> None:
    axes = sheet(0, 100, 0, 146)
    draw_master(axes)
    draw_workers(axes)
    draw_file(axes)
    save(axes.figure, output / "master-workers.png", 900)
