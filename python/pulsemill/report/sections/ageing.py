"""Table 1 of Charlton et al. (2019): the plausible subjects' haemodynamics at each age."""
from math import nan

import numpy as np

from ..._style import BLUE, ORANGE
from .. import numerics, plots, published
from ..content import PUBLISHED, Cell, Notice, Number, Picture, Section, Table, spread
from ..database import Database, Floats
from ..design import Design

QUANTITIES = {  # title and decimals
    "HR": ("Heart rate (1/min)", 1), "SV": ("Stroke volume (ml)", 1), "CO": ("Cardiac output (l/min)", 2),
    "LVET": ("Ejection time (ms)", 0), "dPdt": ("Steepest aortic rise (mmHg/s)", 0),
    "PFT": ("Time of peak flow (ms)", 1), "RFV": ("Reverse flow volume (ml)", 1),
    "SBP_a": ("Aortic systolic (mmHg)", 1), "DBP_a": ("Aortic diastolic (mmHg)", 1),
    "MBP_a": ("Aortic mean (mmHg)", 1), "PP_a": ("Aortic pulse (mmHg)", 1),
    "SBP_b": ("Brachial systolic (mmHg)", 1), "DBP_b": ("Brachial diastolic (mmHg)", 1),
    "MBP_b": ("Brachial mean (mmHg)", 1), "PP_b": ("Brachial pulse (mmHg)", 1),
    "PP_amp": ("Pulse amplification", 2), "AP_a": ("Augmentation (mmHg)", 1), "AI_a": ("Augmentation index (%)", 1),
    "Tr_a": ("Time to reflection (ms)", 1),
    "PWV_a": ("Aortic PWV (m/s)", 1), "PWV_cf": ("Carotid-femoral PWV (m/s)", 1),
    "PWV_br": ("Brachial-radial PWV (m/s)", 1), "PWV_fa": ("Femoral-ankle PWV (m/s)", 1),
    "dia_asc_a": ("Ascending diameter (mm)", 1), "dia_desc_thor_a": ("Thoracic diameter (mm)", 1),
    "dia_abd_a": ("Abdominal diameter (mm)", 1), "len_prox_a": ("Proximal aortic length (mm)", 1),
    "RI_d": ("PPG reflection index", 2), "SI_d": ("PPG stiffness index (m/s)", 1), "AGI_mod_d": ("PPG ageing index", 2),
    "SVR": ("Resistance (MPa·s/m³)", 1), "peripheral_compliance": ("Bed compliance (10⁻¹⁰ m³/Pa)", 1),
    "time_constant": ("Time constant (s)", 2),
}
FACTORS = {"peripheral_compliance": 1e10}
PLOTTED = ["SBP_a", "PP_a", "PP_b", "AI_a", "PWV_cf", "PWV_br", "RI_d", "AGI_mod_d"]


def caveats(database: Database) -> list[Notice]:
    if database.attribute("config_name") == "pwdb" and database.size == published.PWDB["subjects"]:
        return []
    return [Notice("This file is not the whole Pulse Wave Database, so the published figures are of other subjects.")]


def table(design: Design, columns: dict[str, Floats]) -> Table:
    groups = {age: group & design.kept for age, group in design.age_groups.items()} | {"All": design.kept}
    counts = published.by_age(published.PWDB["plausible"])
    rows: list[list[Cell]] = [["Subjects", "ours", *(int(group.sum()) for group in groups.values())],
                              ["Subjects", PUBLISHED, *(Number(counts.get(age, nan), 0) for age in groups)]]
    for name, values in columns.items():
        title, decimals = QUANTITIES[name]
        means, sds = (published.by_age(published.PWDB["table_1"][name][key]) for key in ("mean", "sd"))
        rows.append([title, "ours", *(spread(values[group], decimals) for group in groups.values())])
        rows.append([title, PUBLISHED, *(Number(means.get(age, nan), decimals, sds.get(age)) for age in groups)])
    return Table("table_1", "Table 1: mean ± SD at each age, in years.", ["Quantity", "Source", *groups], rows)


def picture(design: Design, columns: dict[str, Floats]) -> Picture:
    panels = plots.Panels(len(columns), 4, height=1.5, gap=0.55, left=0.5, legend_lines=1)
    ages = published.PWDB["ages"]
    for axes, (name, values) in zip(panels.axes, columns.items()):
        groups = [values[group & design.kept] for group in design.age_groups.values()]
        theirs = published.PWDB["table_1"][name]
        series = [([float(age) - 0.6 for age in design.age_groups], list(map(numerics.mean, groups)),
                   list(map(numerics.sd, groups)), BLUE, "o-"),
                  ([age + 0.6 for age in ages], theirs["mean"][:-1], theirs["sd"][:-1], ORANGE, "s--")]
        for x, means, sds, colour, style in series:
            axes.plot(x, means, style, color=colour, markersize=3.5)
            plots.intervals(axes.vlines, x, np.subtract(means, sds), np.add(means, sds), color=colour)
        axes.set(title=QUANTITIES[name][0], xlabel="Age (years)", xticks=ages)
    panels.legend(["ours", PUBLISHED], 2)
    return panels.picture("Mean ± SD of some of the quantities in the table below.")


def section(database: Database, design: Design) -> Section | None:
    if not design.is_ageing_study:
        return None
    columns = {name: database[name] * FACTORS.get(name, 1) for name in QUANTITIES if database.has(name)}
    result = Section("Ageing", [*caveats(database), "The plausible subjects beside Table 1 of Charlton et al. (2019). "
                                "Augmentation is that of the aortic root, and the PPG is the finger's. The "
                                "published subjects had not settled, so the young ones' pressures are lower there."])
    if database.config["network"].get("wall_coupling") != "published":
        result.add("This file has the standard wall coupling, so its limb pulses are smaller and slower than the "
                   "published ones. For those, set network.wall_coupling to published.")
    if plotted := {name: columns[name] for name in PLOTTED if name in columns}:
        result.add(picture(design, plotted))
    result.add(table(design, columns))
    return result
