"""The three case studies of Charlton et al. (2019), on the plausible subjects."""
import numpy as np

from ..._style import GREY, colours
from .. import numerics, plots, published
from ..content import PUBLISHED, Block, Cell, Heading, Number, Section, Table, spread
from ..database import Database, Floats, Mask
from ..design import Design
from .ageing import QUANTITIES, caveats
from .sensitivity import axis_title, per_sd

MOST_WAVES = 20_000
CALIBRATIONS = {"own": "the subject's own output", "baseline": "the baseline's output"}


def amplification(database: Database, design: Design) -> list[Block]:
    if not database.has("PP_b", "PP_a", "DBP_a", "AorticRoot.P1in", "AorticRoot.P2pk"):
        return []
    pulse, diastolic = database["PP_b"], database["DBP_a"]
    ratios = {"overall": pulse / database["PP_a"], "early": pulse / (database["AorticRoot.P1in"] - diastolic),
              "late": pulse / (database["AorticRoot.P2pk"] - diastolic)}
    ages = design.age_groups
    rows: list[list[Cell]] = []
    for name, ratio in ratios.items():
        theirs = published.by_age(published.PWDB["amplification"][name])
        rows += [[name, "ours", *(spread(ratio[group & design.kept], 2) for group in ages.values())],
                 [name, PUBLISHED, *(Number(theirs.get(age, np.nan), 2) for age in ages)]]
    blocks: list[Block] = [
        Heading("Pulse pressure amplification"),
        "The brachial pulse pressure over the aortic one (overall), over the aortic rise to its first shoulder "
        "(early), and over the rise to its second peak (late). The published figures are recomputed from the "
        "published data.",
        Table("amplification", "Mean ± SD at each age.", ["Ratio", "Source", *ages], rows)]

    indices = published.PWDB["amplification_sensitivity"]
    if (axes := [axis for axis in indices if axis in design.axes]) and np.any(design.baselines >= 0):
        rows = []
        for name, ratio in ratios.items():
            rows += [[name, "ours", *(Number(per_sd(design, axis, ratio, design.kept), 1) for axis in axes)],
                     [name, PUBLISHED, *(Number(indices[axis][name], 1) for axis in axes)]]
        blocks.append(Table("amplification_sensitivity", "Change in % for one SD of each property, over the plausible "
                            "subjects alone, as in the paper.",
                            ["Ratio", "Source", *map(axis_title, axes)], rows))
    return blocks


def stiffness(database: Database, design: Design) -> list[Block]:
    names = list(published.PWDB["stiffness"]["All"])
    if not database.has("PWV_a", *names):
        return []
    speed, indices = database["PWV_a"], {name: database[name] for name in names}
    groups = {age: group & design.kept for age, group in design.age_groups.items()}
    panels = plots.Panels(len(names), len(names), height=2.4, legend_lines=1)
    for axes, (name, values) in zip(panels.axes, indices.items()):
        for group, colour in zip(groups.values(), colours(len(groups))):
            plots.scatter(axes, speed[group], values[group], colour)
        axes.set(title=QUANTITIES[name][0], xlabel=QUANTITIES["PWV_a"][0])
    panels.legend([f"age {age}" for age in groups], 6)

    rows: list[list[Cell]] = []
    for age, theirs in published.PWDB["stiffness"].items():
        if (members := (groups | {"All": design.kept}).get(age)) is not None:
            rows += [[age, "ours", *(Number(numerics.correlation(speed[members], values[members]) ** 2, 2)
                                     for values in indices.values())],
                     [age, PUBLISHED, *(Number(theirs[name], 2) for name in names)]]
    return [Heading("Aortic stiffness from the finger's PPG"),
            panels.picture("Three indices of the PPG against the aortic pulse wave velocity (PWV)."),
            Table("stiffness", "R² with the aortic PWV. The published figures are from a rerun of the authors' study.",
                  ["Age", "Source", *(QUANTITIES[name][0] for name in names)], rows)]


def output_estimators(database: Database, wanted: Mask) -> dict[str, Floats]:
    """RMS = √mean(P²) and PP = (max − min)/(T·(max + last)) of the radial pressure; NaN where not wanted."""
    rms, pulse = np.full((2, database.size), np.nan)
    radial = database.sites.index("Radial")
    for position in np.flatnonzero(wanted):
        pressure = database.wave("pressure", position, radial)
        duration = (len(pressure) - 1) / database.sample_rate
        rms[position] = np.sqrt(np.mean(pressure ** 2))
        pulse[position] = np.ptp(pressure) / (duration * (pressure.max() + pressure[-1]))
    return {"RMS": rms, "PP": pulse}


def cardiac_output(database: Database, design: Design) -> list[Block]:
    varied = design.kept & (design.changes > 0) & (design.baselines >= 0)
    if not database.has("CO", "Radial.pressure") or not varied.any():
        return []
    alone = {axis: varied & (design.changes == 1) & (database[axis] != 0)
             for axis in ("mean_pressure_sd", "heart_rate_sd", "stroke_volume_sd")}
    groups = {"All changes": varied, "Mean pressure alone": alone["mean_pressure_sd"],
              "Rate or stroke volume alone": alone["heart_rate_sd"] | alone["stroke_volume_sd"]}
    wanted = design.changes <= 1
    wanted[numerics.sample(varied, MOST_WAVES)] = True
    ratios = {name: z / numerics.of_partner(z, design.baselines)
              for name, z in output_estimators(database, wanted).items()}
    output = database["CO"]
    scales = {"own": output, "baseline": numerics.of_partner(output, design.baselines)}

    rows: list[list[Cell]] = []
    panels = plots.Panels(4, 4, height=1.9, gap=0.55)
    for axes, (calibration, name) in zip(panels.axes, ((c, name) for c in CALIBRATIONS for name in ratios)):
        estimate, title = scales[calibration] * ratios[name], f"{name}, by {CALIBRATIONS[calibration]}"
        error = 100 * np.abs(estimate / output - 1)
        rows += [[title, "ours", *(Number(numerics.mean(error[group]), 1) for group in groups.values())],
                 [title, PUBLISHED, *(Number(e, 1) for e in published.PWDB["cardiac_output"][calibration][name])]]
        plots.scatter(axes, output[varied], estimate[varied])
        axes.axline((output[0], output[0]), slope=1, color=GREY, linewidth=0.8)
        axes.set(title=f"{name}, {calibration} output", xlabel="True output (l/min)")
    panels.axes[0].set_ylabel("Estimate (l/min)")
    panels.share_limits("y")
    return [Heading("Cardiac output from the radial pressure"),
            "An estimator z is the RMS pressure, or a pulse pressure (PP) formula, and z₀ is that of the baseline "
            "subject of the same age. The paper describes scaling z/z₀ by the baseline's output. Its figures come "
            "from scaling by the subject's own true output, which is the thing to be estimated, so both are here.",
            panels.picture("Estimates against the true output, with the line of equality."),
            Table("cardiac_output", "Mean absolute error, %. The published figures by the baseline's output are "
                  "recomputed from the published brachial waves.", ["Estimator", "Source", *groups], rows)]


def section(database: Database, design: Design) -> Section | None:
    if not design.is_ageing_study or design.kept.sum() < 3:
        return None
    blocks = [block for study in (amplification, stiffness, cardiac_output) for block in study(database, design)]
    return Section("Case studies", [*caveats(database), "The three studies of Charlton et al. (2019), on the plausible "
                                    "subjects.", *blocks]) if blocks else None
