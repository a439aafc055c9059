"""Finds the 31 outlet resistances of ADAN56 again, from its own flows and one site's pressures."""
import csv
import json
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .. import boileau
from .common import Bench, Floats

SITE = "aortic_arch_I"


class Recovery(NamedTuple):
    errors: Floats  # of each resistance, as a share of it
    solves: int
    seconds: float  # of the whole command


def recover(bench: Bench, reference: Path, seed: int = 1) -> Recovery:
    """From resistances and a compliance that are off by factors whose logarithms have an SD of 0.6."""
    folder = reference / "boileau2015"
    right = boileau.write_config(folder, "adan56", bench.work)
    truth = bench.run("run", right).isel(subject=0)
    with (folder / "adan56" / "network.csv").open() as file:
        outlets = [row["name"] for row in csv.DictReader(file) if row["R2_Pa_s_m3"]]
    row = {f"{name}_mean_flow_m3_s": float(truth.Qmean.sel(site=name)) for name in outlets}
    row |= {f"{SITE}_{index.lower()}_mmhg": float(truth[index].sel(site=SITE)) for index in ("SBP", "DBP")}

    compliance, *factors = np.exp(np.random.default_rng(seed).normal(0, 0.6, 1 + len(outlets)))
    modifiers = {name: {"kind": "scale_beds", "beds": name, "resistance_factor": factor}
                 for name, factor in zip(outlets, factors)}
    modifiers["compliance"] = {"kind": "scale_beds", "beds": "all", "compliance_factor": f"{compliance} * compliance"}
    wrong = bench.work / "wrong.yaml"
    wrong.write_text(json.dumps({"extends": right.name, "modifiers": modifiers, "fit": {
        "outlets": {"beds": "all"}, "unknowns": {"compliance": {"log_sd": 1}}, "solver": {"max_frequency_hz": 30}}}))
    start = time.monotonic()
    data = bench.fit([row], "--config", wrong).isel(subject=0)
    seconds = time.monotonic() - start
    found = np.array([float(data[f"{name.lower()}_resistance_factor"]) for name in outlets])
    return Recovery(found * factors - 1, int(data.fit_solves), seconds)


def print_table(bench: Bench, reference: Path) -> None:
    print("| ADAN56, start | Worst resistance, % | Solves | Whole command, s |\n|---|---|---|---|")
    for seed in 1, 2, 3:
        errors, solves, seconds = recover(bench, reference, seed)
        print(f"| {seed} | {100 * np.abs(errors).max():.3f} | {solves} | {seconds:.1f} |", flush=True)
