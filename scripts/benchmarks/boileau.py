#!/usr/bin/python3
"""Scores the program on the benchmarks of Boileau et al. (2015), and times it on ADAN56.

Usage: scripts/benchmarks/boileau.py FOLDER. It holds a folder for each case: see docs/evidence/validation.md.
"""
import argparse
import json
import resource
import subprocess
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import h5py
import numpy as np

PROGRAM = Path(__file__).resolve().parents[2] / "build" / "pulsemill"
MMHG, SAMPLE_RATE = 133.33, 500
COARSE = "{harmonics: 64, tolerance_mmhg: 0.01}"  # still within 0.3 % in pressure and 0.5 % in flow


class Case(NamedTuple):
    density: float
    viscosity: float
    profile_order: float
    network: dict[str, Any]
    waves: str = "waveforms_dcg.csv"


CASES = {
    "common_carotid": Case(1060, 0.004, 2, {"reference_pressure_pa": 10933}),
    "upper_thoracic_aorta": Case(1060, 0.004, 9, {"reference_pressure_pa": 9466}),
    "aortic_bifurcation": Case(1060, 0.004, 9, {"reference_pressure_pa": 9466}),
    "adan56": Case(1040, 0.004, 2, {
        "reference_pressure_pa": 10000, "wall": "thickness_law",
        "thickness_a": 0.2802, "thickness_b_per_m": -505.3, "thickness_c": 0.1324, "thickness_d_per_m": -11.14}),
    "in_vitro_37": Case(1050, 0.0025, 9, {"outflow_pressure_pa": 432.6}, "waveforms_measured.csv"),
}


def write_config(folder: Path, name: str, work: Path) -> Path:
    """The case's config. It has no `solver` section: every case runs with the defaults."""
    case, path = CASES[name], work / f"{name}.yaml"
    path.write_text(json.dumps({
        "blood": {"density_kg_m3": case.density, "viscosity_pa_s": case.viscosity, "profile_order": case.profile_order},
        "network": {"table": str(folder.resolve() / name / "network.csv"), **case.network},
        "inflow": {"table": str(folder.resolve() / name / "inflow.csv")},
        "output": {"signals": ["pressure", "flow"]}}))
    return path


def errors(database: Path, waves: Path) -> dict[str, tuple[float, float]]:
    """At each site, the paper's RMS errors in per cent: pressure against its local value, and flow against its peak."""
    published: Any = np.genfromtxt(waves, delimiter=",", names=True, dtype=None, encoding="utf-8")
    found = {}
    with h5py.File(database) as file:
        sites = list(file["site"].asstr()[:])
        period, samples = file["period"][0], file["samples"][0]
        for name in dict.fromkeys(published["site"]):
            site, rows = sites.index(name), published[published["site"] == name]
            times = file["onset"][0, site] + np.arange(samples) / SAMPLE_RATE
            pressure, flow = (np.interp(rows["time_s"], times, file[signal][0, site, :samples], period=period)
                              for signal in ("pressure", "flow"))
            pressure_error = pressure * MMHG / rows["pressure_Pa"] - 1
            flow_error = (flow - rows["flow_m3_s"]) / rows["flow_m3_s"].max()
            found[name] = (100 * np.sqrt(np.mean(pressure_error**2)), 100 * np.sqrt(np.mean(flow_error**2)))
    return found


def run(program: Path, config: Path, database: Path, *options: str) -> float:
    """Runs on one rank, and returns the CPU time in seconds."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([str(program), "run", str(config), "-o", str(database), "--overwrite", "--ranks", "1", *options],
                   check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def time_adan56(program: Path, folder: Path, work: Path, solver: str) -> None:
    """Further copies of the case, each solved from the start, separate its cost from that of starting the program."""
    config, database, copies = write_config(folder, "adan56", work), work / "timed.h5", 10
    design = (f"design={{kind: random, seed: 1, subjects: {copies + 1}, "
              f"axes: {{blood_density_kg_m3: [{CASES['adan56'].density}]}}}}")
    alone = min(run(program, config, database, "--set", f"solver={solver}") for _ in range(3))
    many = min(run(program, config, database, "--set", f"solver={solver}", "--set", design) for _ in range(3))
    pressure, flow = np.max(list(errors(database, folder / "adan56" / CASES["adan56"].waves).values()), axis=0)
    print(f"| `solver: {solver}` | {pressure:.2f} | {flow:.2f} | {1000 * (many - alone) / copies:.0f} "
          f"| {1000 * alone:.0f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--program", type=Path, default=PROGRAM)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        database = work / "result.h5"
        print("| Case | Site | Pressure, % | Flow, % |\n|---|---|---|---|")
        for name, case in CASES.items():
            run(arguments.program, write_config(arguments.folder, name, work), database)
            for site, (pressure, flow) in errors(database, arguments.folder / name / case.waves).items():
                print(f"| {name} | {site} | {pressure:.2f} | {flow:.2f} |")
        print("\n| ADAN56 | Worst pressure, % | Worst flow, % | CPU to solve and store, ms | Whole command, ms |")
        print("|---|---|---|---|---|")
        for solver in "{}", COARSE:
            time_adan56(arguments.program, arguments.folder, work, solver)


if __name__ == "__main__":
    main()
