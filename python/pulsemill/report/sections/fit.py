"""Measured against fitted, and the predictions with their intervals."""
import math

import numpy as np

from ..._style import BLUE, GREY, ORANGE, evenly, printable
from .. import numerics, plots
from ..content import Block, Cell, Heading, Notice, Number, Picture, Section, Table, spread
from ..database import Database
from ..design import Design

MOST_ROWS, MOST_DRAWN, MOST_BEATS, MOST_PANELS, MOST_LISTED = 500, 200, 8, 12, 10


def stems(database: Database, prefix: str = "", suffix: str = "", dimensions: int = 1) -> list[str]:
    """What stands between these in the names of the fit's variables."""
    return [name.removeprefix(prefix).removesuffix(suffix) for name in database.names("fit", dimensions)
            if name.startswith(prefix) and name.endswith(suffix)]


def notices(database: Database) -> list[Block]:
    texts = database.attribute("fit_caveats").splitlines()
    doubts = {"The model cannot explain the measurements of {}. Do not trust their results.": database["misfit"] == 1,
              "The search did not converge for {}.": database["fit_converged"] == 0}
    for name in stems(database, suffix="_assumed")[:1]:
        doubts["No aortic flow or stroke volume was measured in {}, so cardiac output there is an assumption."] = (
            database[name + "_assumed"] == 1)
    for text, among in doubts.items():
        if among.any():
            listed = ", ".join(map(str, database.subjects[among][:MOST_LISTED])) + " …" * int(among.sum() > MOST_LISTED)
            texts.append(text.format(f"{among.sum():,} of {database.size:,} subjects ({listed})"))
    return [Notice(text) for text in texts]


def scalars(database: Database) -> list[Block]:
    pairs = {name: numerics.finite_pairs(database["measured_" + name], database["fitted_" + name])
             for name in stems(database, "measured_")}
    pairs = {name: pair for name, pair in pairs.items() if len(pair[0])}
    if not pairs:
        return []
    rows: list[list[Cell]] = [[name, len(measured), spread(measured), spread(fitted), spread(fitted - measured)]
                              for name, (measured, fitted) in pairs.items()]
    table = Table("fit_targets", "The mean and SD over the subjects.",
                  ["Target", "Subjects", "Measured", "Fitted", "Fitted minus measured"], rows)
    if database.size == 1:
        return [table]
    panels = plots.Panels(min(len(pairs), MOST_PANELS), 4)
    for axes, (name, (measured, fitted)) in zip(panels.axes, pairs.items()):
        plots.scatter(axes, measured, fitted)
        axes.axline((measured[0], measured[0]), slope=1, color=GREY, linewidth=0.8)
        axes.set(title=printable(name, 28), xlabel="Measured", ylabel="Fitted")
    return [table, panels.picture("Each subject's fitted value against the measured one.")]


def beats(database: Database, name: str) -> list[Block]:
    misfits = database[name + "_misfit"]
    ranked = np.argsort(misfits)[:np.isfinite(misfits).sum()]
    if not len(ranked):
        return []
    chosen = ranked[evenly(len(ranked), MOST_BEATS)]
    panels = plots.Panels(len(chosen), min(4, max(2, len(chosen))), height=1.7, legend_lines=1)
    for axes, position in zip(panels.axes, chosen):
        for kind, colour in ("measured_", GREY), ("fitted_", ORANGE):
            beat = database.at_sites(kind + name, position)
            axes.plot(np.arange(len(beat)) / len(beat), beat, color=colour)
        axes.set(title=f"Subject {database.subjects[position]}: {100 * misfits[position]:.1f} %",
                 xlabel="Share of the beat", ylabel=database.units("measured_" + name))
    panels.legend(["measured", "fitted"], 2)
    return [panels.picture(f"{name}, with the RMS misfit of its shape" +
                           (", from the best fit to the worst." if len(chosen) > 1 else "."))]


def intervals(database: Database, names: list[str]) -> Picture:
    names = names[:MOST_PANELS]
    panels = plots.Panels(len(names), 4)
    drawn = np.array(evenly(database.size, MOST_DRAWN))
    for axes, name in zip(panels.axes, names):
        order = drawn[np.argsort(database[name][drawn])]
        ranks = np.arange(1, len(order) + 1)
        plots.intervals(axes.vlines, ranks, database[name + "_low"][order], database[name + "_high"][order], color=BLUE)
        flagged = database["misfit"][order] == 1
        for among, colour in (~flagged, BLUE), (flagged, ORANGE):
            plots.scatter(axes, ranks[among], database[name][order][among], colour)
        is_assumed = database.has(name + "_assumed") and database[name + "_assumed"].any()
        axes.set(title=printable(database.label(name), 20) + (", assumed" if is_assumed else ""), xticks=[],
                 xlabel="Subjects, in order")
    return panels.picture("Predictions with their 90 % intervals. A flagged subject is orange.")


def predictions(database: Database, names: list[str]) -> list[Block]:
    if not names:
        return []
    columns = {name: [database[name + end] for end in ("", "_low", "_high")] for name in names}
    assumed = {name: database[name + "_assumed"] for name in names if database.has(name + "_assumed")}
    flags, shown = database["misfit"], min(database.size, math.ceil(MOST_ROWS / len(names)))
    rows: list[list[Cell]] = [
        [int(database.subjects[i]), database.label(name), *(Number(values[i]) for values in columns[name]),
         ", ".join(["flagged"] * int(flags[i]) + ["assumed"] * int(name in assumed and assumed[name][i]))]
        for i in range(shown) for name in names]
    caption = "Predictions and their 90 % intervals" + (f", of the first {shown} subjects." if shown < database.size
                                                        else ".")
    return [Heading("Predictions"), *([intervals(database, names)] if database.size > 1 else []),
            Table("fit_predictions", caption, ["Subject", "Prediction", "Value", "Low", "High", "Doubts"], rows,
                  folded=database.size > 3)]


def unknowns(database: Database, names: list[str]) -> list[Block]:
    sought = {name: among for name in names if (among := np.isfinite(database[name + "_z"])).any()}
    rows: list[list[Cell]] = [[database.label(name), spread(database[name][among]),
                               Number(np.median(database[name + "_sd"][among])),
                               Number(np.median(database[name + "_z_sd"][among]), 2)] for name, among in sought.items()]
    return [Heading("Parameters"),
            Table("fit_unknowns", "Values over the subjects, and their median uncertainty. A share near 1 means that "
                  "the measurements say little of that parameter.",
                  ["Unknown", "Value", "SD of one fit", "As a share of the prior's"], rows)]


def section(database: Database, design: Design) -> Section:
    sought = stems(database, suffix="_z_sd")
    result = Section("Fit", [*notices(database), Heading("Measured against fitted"), *scalars(database)])
    for name in stems(database, "measured_", dimensions=2):
        result.add(*beats(database, name))
    # An observation's own name may end in _low, and then its stem is no variable.
    predicted = [name for name in stems(database, suffix="_low") if name not in sought and database.has(name)]
    result.add(*predictions(database, predicted), *unknowns(database, sought))
    return result
