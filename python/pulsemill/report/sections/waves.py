"""A few subjects' waves at each site."""
import math

import numpy as np

from ..._style import (MOST_CURVES, MOST_RECORDED_SITES, MOST_SITES, colours, columns_for, evenly, printable,
                       shown_signal, start_time)
from .. import plots
from ..content import Picture, Section
from ..database import Database, Floats
from ..design import Design, neutral_level

MOST_RECORDINGS = 3

Curves = dict[int, str]  # the name of each subject to draw, by its position


def one_individual(database: Database, design: Design) -> tuple[Curves, str]:
    """The individual with the most cases, in those that differ in the first label alone, if there are any."""
    individuals = database["control_subject"]
    numbers, counts = np.unique(individuals, return_counts=True)
    members = np.flatnonzero(individuals == numbers[counts.argmax()])
    alike = np.ones(len(members), dtype=bool)
    for values in list(design.labels.values())[1:]:
        alike &= values[members] == values[members[0]]
    if alike.sum() > 1:
        members = members[alike]
    chosen = [int(members[i]) for i in evenly(len(members), MOST_CURVES)]
    return ({i: "control" if design.controls[i] == i else design.condition_name(i) for i in chosen},
            f"The curves are those of one individual, whose control is subject {numbers[counts.argmax()]:.0f}.")


def along_an_axis(database: Database, design: Design, most: int) -> tuple[Curves, str]:
    """For each level of age, or else of the first design factor, the subject nearest the baseline in the others."""
    if not design.axes:
        return {0: f"subject {database.subjects[0]}"}, "The curves are those of the first subject."
    axis = "age" if "age" in design.axes else next(iter(design.axes))
    values, distance = design.axes[axis], np.zeros(database.size)
    for name, other in design.axes.items():
        if name != axis:
            centre = neutral_level(name)
            distance += np.nan_to_num((other - (np.median(other) if centre is None else centre)) / np.ptp(other)) ** 2
    levels = np.unique(values)
    targets = levels[evenly(len(levels), most)]
    group = np.searchsorted((targets[1:] + targets[:-1]) / 2, values)
    chosen = [int(np.lexsort((np.abs(values - target), distance, group != i))[0]) for i, target in enumerate(targets)]
    return ({i: f"{axis} {values[i]:.3g} (subject {database.subjects[i]})" for i in chosen},
            f"The curves differ in {axis}, and each is of the subject nearest the baseline in all else.")


def curves_of(database: Database, design: Design) -> tuple[Curves, str]:
    """With a sentence on how they were chosen."""
    most = MOST_RECORDINGS if database.is_recording else MOST_CURVES
    return one_individual(database, design) if design.is_cohort else along_an_axis(database, design, most)


def wave_of(database: Database, signal: str, position: int, site: int) -> Floats:
    if signal == "flow" and not database.has("flow"):
        return database.wave("velocity", position, site) * database.wave("area", position, site)
    return database.wave(signal, position, site)


def picture(database: Database, signal: str, curves: Curves, sites: list[int], folded: bool) -> Picture:
    title, units, factor = shown_signal(signal, database.units(signal) if database.has(signal) else "m^3/s")
    onsets = "ppg_onset" if signal.startswith("ppg") and not database.source_of(signal) else "onset"
    columns = 1 if database.is_recording else max(2, columns_for(len(sites)))
    panels = plots.Panels(len(sites), columns, height=2.0 if columns in (2, 3) else 1.35, gap=0.5, between=0.6,
                          legend_lines=math.ceil(len(curves) / 3))
    for i, (axes, site) in enumerate(zip(panels.axes, sites)):
        for position, colour in zip(curves, colours(len(curves))):
            wave = wave_of(database, signal, position, site) * factor
            time = np.arange(len(wave)) / database.sample_rate
            start = start_time(database.at_sites(onsets, position)[site], len(wave) / database.sample_rate)
            axes.plot(start + time, wave, color=colour, linewidth=0.8 if database.is_recording else 1.2)
        axes.set(title=printable(database.sites[site], 100 // columns), ylabel="" if i % columns else units,
                 xlabel="Time (s)" if i // columns == (len(sites) - 1) // columns else "")
    panels.legend(list(curves.values()), 3)
    panels.share_limits("x")
    if signal.startswith("pressure"):
        panels.share_limits("y")  # so that amplification shows
    return panels.picture(f"{title} ({units})" + (", as the sensor gives it" if signal.endswith("_sensor") else ""),
                          folded)


def section(database: Database, design: Design) -> Section | None:
    stored = database.names("wave", 3) + (["flow"] if database.has("velocity", "area") else [])
    kinds = dict.fromkeys(["pressure", "ppg", "velocity", "flow", *(name.removesuffix("_sensor") for name in stored)])
    signals = [name for kind in kinds for name in (kind, kind + "_sensor") if name in stored]
    if not signals or not database.sites:
        return None
    curves, text = curves_of(database, design)
    sites = evenly(len(database.sites), MOST_RECORDED_SITES if database.is_recording else MOST_SITES)
    text += f" Time counts from the start of {'contraction' if database.has('EF') else 'the inflow'}."
    if len(sites) < len(database.sites):
        text += f" {len(sites)} of the {len(database.sites):,} sites are shown."
    shown = {*signals[:2], *(["flow"] if "ageing" not in database.config else [])}
    return Section("Waves", [text, *(picture(database, signal, curves, sites, folded=signal not in shown)
                                     for signal in signals)])
