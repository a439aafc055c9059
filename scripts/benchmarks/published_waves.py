#!/usr/bin/python3
"""Draws docs/images/published-waves.png: our pressures over those of the published PWDB, neither one shifted."""
import argparse
import csv
import subprocess
import tempfile
from pathlib import Path

import h5py
import matplotlib.pyplot as plt
import numpy as np

ROOT = Path(__file__).resolve().parents[2]
SITES = {"AorticRoot": "Aortic root", "Carotid": "Carotid", "Brachial": "Brachial",
         "FemoralInlet": "Femoral, at its inlet"}
AGES = {1: (25, "#0072B2"), 5: (65, "#D55E00")}  # by subject


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reference", type=Path, help="the folder that holds pwdb/published-waves-1-78.csv")
    with open(parser.parse_args().reference / "pwdb" / "published-waves-1-78.csv") as table:
        released = [row for row in csv.DictReader(table)
                    if int(row["subject"]) in AGES and row["signal"] == "pressure_mmHg"]

    figure, panels = plt.subplots(1, len(SITES), figsize=(10, 2.9), sharey=True, constrained_layout=True)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "ours.h5")
        subprocess.run([ROOT / "build" / "pulsemill", "run", "pwdb", "--subjects", "1-6", "-o", path, "--set",
                        "output.extra_sites=[{name: FemoralInlet, segment: 44, position: 1}]"], check=True)
        with h5py.File(path) as file:
            for row in released:
                subject, axes = int(row["subject"]), panels[list(SITES).index(row["site"])]
                (age, colour), site = AGES[subject], list(file["site"].asstr()).index(row["site"])
                theirs, ours = np.array(row["samples"].split(), float), file["pressure"][subject - 1, site]
                axes.plot(float(row["onset_s"]) + np.arange(len(theirs)) / 500, theirs, color=colour, alpha=0.3,
                          linewidth=4.5, label=f"Published, age {age}")
                axes.plot(file["onset"][subject - 1, site] + file["sample"][:], ours, color=colour, linewidth=1,
                          label=f"pulsemill, age {age}")
    for axes, title in zip(panels, SITES.values()):
        axes.set(title=title, xlabel="Time (s)")
        axes.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel("Pressure (mmHg)")
    panels[-1].legend(frameon=False, fontsize=8, handlelength=1.2, borderaxespad=0)
    figure.savefig(ROOT / "docs" / "images" / "published-waves.png", dpi=130)


if __name__ == "__main__":
    main()
