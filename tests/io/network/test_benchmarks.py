"""The community benchmarks and openBF's own models, through the real program with its default settings."""
import h5py
import numpy as np
import pandas as pd
import pytest
from scipy.integrate import trapezoid
import yaml
from benchmarks import boileau
from support.models import read_waves


def score(pulsemill, reference, name, work):
    folder = reference / "boileau2015"
    done = pulsemill("run", boileau.write_config(folder, name, work), "-o", work / "out.h5", "--ranks", 1)
    assert "warning" not in done.stderr
    return boileau.errors(work / "out.h5", folder / name / boileau.CASES[name].waves)


@pytest.mark.parametrize("name, sites", [("common_carotid", 1), ("upper_thoracic_aorta", 1), ("aortic_bifurcation", 1),
                                         ("adan56", 12)])
def test_matches_the_published_dg_waves(pulsemill, reference, tmp_path, name, sites):
    errors = score(pulsemill, reference, name, tmp_path)
    assert len(errors) == sites
    for site, (pressure, flow) in errors.items():
        assert pressure <= 0.3 and flow <= 0.5, site


def test_matches_the_pressure_measured_in_37_silicone_arteries(pulsemill, reference, tmp_path):
    pressure, _ = score(pulsemill, reference, "in_vitro_37", tmp_path)["aortic_arch_II"]
    assert pressure <= 2  # the six published schemes are 1.7 to 1.9 % off


@pytest.mark.parametrize("name", ["adan56", "cca", "circle_of_willis", "ibif", "invitro_model", "uta"])
def test_runs_openbf_models_as_they_stand(pulsemill, reference, tmp_path, name):
    path = reference / "openbf" / name / f"{name}.yaml"
    done = pulsemill("run", path, "-o", tmp_path / "out.h5", "--ranks", 1)
    vessels = yaml.safe_load(path.read_text())["network"]
    waves = read_waves(tmp_path / "out.h5")
    assert list(waves["pressure"]) == [vessel["label"] for vessel in vessels]
    assert all(np.isfinite(wave).all() for wave in waves["pressure"].values())

    # What enters leaves, through outlets whose resistances are those of the file.
    inflow = pd.read_csv(path.with_name(f"{name}_inlet.dat"), sep=r"\s+", names=["t", "q"]).sort_values("t")
    outlets = [vessel for vessel in vessels if "R1" in vessel]
    flows = [waves["flow"][vessel["label"]].mean() for vessel in outlets]
    assert sum(flows) == pytest.approx(trapezoid(inflow.q, inflow.t) / inflow.t.max(), rel=3e-3)
    for vessel, flow in zip(outlets, flows):
        at_outlet = flow * (float(vessel["R1"]) + float(vessel.get("R2", 0))) / 133.33
        assert 0.98 * at_outlet < waves["pressure"][vessel["label"]].mean() < 1.35 * at_outlet  # upstream of friction

    assert "Ccfl" in done.stderr
    assert ("'gamma profile' is ignored" in done.stderr) == (name in ("circle_of_willis", "invitro_model"))
    assert ("steps back at line 15, 86, 91, 96" in done.stderr) == (name == "circle_of_willis")


def test_a_pwdb_geo_file_gives_its_subject(pulsemill, reference, database, tmp_path):
    geo = reference / "pwdb" / "pwdb_geo_0001.csv"
    pulsemill("run", "healthy", "--set", f"network.table={geo}", "-o", tmp_path / "out.h5", "--ranks", 1)
    with h5py.File(tmp_path / "out.h5") as ours, h5py.File(database("pwdb", "--subjects", "1")) as expected:
        samples = expected["samples"][0]
        assert np.abs(ours["pressure"][0, :, :samples] - expected["pressure"][0, :, :samples]).max() < 0.05
