"""Configs as users write them: extends, --set, check and list."""
import os
import re
import subprocess

import h5py
import pytest
import yaml
from support.cases import in_brief
from support.models import CONFIG, FORK, INFLOW, write_model


@pytest.fixture
def resolved(pulsemill):
    def settings(*args, **options):
        return yaml.safe_load(pulsemill("check", *args, **options).stdout.split("\nConfig:")[0])
    return settings


def test_every_built_in_is_listed_printed_and_valid(pulsemill, root):
    files = {str(path.relative_to(root / "configs"))[:-5]: path for path in (root / "configs").rglob("*.yaml")}
    names = [line.split()[0] for line in pulsemill("list").stdout.splitlines()]
    assert sorted(names) == sorted(name for name in files if not name.startswith("parts/"))
    for name in names:
        assert pulsemill("check", name).stderr == "", name
    assert pulsemill("list", "pwdb").stdout == files["pwdb"].read_text()
    assert "did you mean 'pwdb'?" in pulsemill("list", "pwbd", status=2).stderr


def test_check_counts_subjects_and_sizes_the_file(pulsemill):
    summary = pulsemill("check", "pwdb").stdout.split("\n\n")[-1]
    facts = dict(line.split(":", 1) for line in summary.splitlines())
    assert facts["Subjects"].strip() == "4,374"
    size, unit = facts["File size"].split()
    waves = 4374 * 13 * 4 * 4 * 60 / 66.2 * 500  # four float32 signals, as long as the slowest beat
    assert unit == "MB" and waves < float(size) * 1e6 < 1.3 * waves


def test_check_estimates_a_time_in_step_with_the_subjects_and_bounds_its_own(pulsemill):
    said = pulsemill("check", "cohorts/diabetes", "--set", "design.subjects=1e8").stdout
    subjects = int(re.search(r"Subjects: +([\d,]+)", said)[1].replace(",", ""))
    estimate = re.search(r"Run time: +about (\d+) h .* on (\d+) cores?, at (\S+) ms", said)
    hours, cores, each = map(float, estimate.groups())
    writing = 1e12 * int(re.search(r"File size: +(\d+) TB", said)[1]) / 500e6
    assert 3600 * hours == pytest.approx(subjects * each / 1000 / cores + writing, rel=0.07)  # as they are rounded
    day = pulsemill("check", "healthy", "--set", "recording={start: rest, duration_s: 86400}", timeout=60).stdout
    assert re.search(r"Run time: +(about|over) \d+ h", day)


@pytest.mark.parametrize("config, setting, meant", [
    ("healthy", "age=60", "design.axes.age"), ("pwdb", "design.age=60", "design.axes.age"),
    ("healthy", "heart_rate=60", "design.axes.heart_rate_bpm"), ("healthy", "harmonics=64", "solver.harmonics"),
    ("healthy", "sites=[Radial]", "output.sites"), ("healthy", "solver.duration_s=5", "recording.duration_s"),
    ("cohorts/hypertension", "severity=[0, 2]", "design.conditions.severity"),
    ("windkessel", "sample_rate_hz=100", "output.sample_rate_hz")])
def test_a_key_in_the_wrong_place_gets_the_one_that_works(pulsemill, config, setting, meant):
    assert f"did you mean {meant}" in pulsemill("check", config, "--set", setting, status=2).stderr
    pulsemill("run", config, "--set", meant + setting[setting.index("="):], "-o", "unused.h5", "--dry-run")


def test_check_visits_few_subjects(pulsemill, tmp_path):
    (tmp_path / "vast.yaml").write_text("extends: healthy\ndesign:\n  axes:\n" + "".join(
        f"    {name}_sd: {[n / 50 - 1 for n in range(100)]}\n"
        for name in ("diameter", "heart_rate", "wave_speed", "stroke_volume")))
    assert "100,000,000" in pulsemill("check", tmp_path / "vast.yaml", timeout=30).stdout


def test_extends_merges_maps_and_finds_tables_beside_their_own_file(resolved, tmp_path):
    write_model(tmp_path / "base", config=CONFIG + "name: base\nsolver: {degree: 2, max_sweeps: 50}\n")
    (tmp_path / "thick.yaml").write_text("extends: base/model.yaml\nblood: {viscosity_pa_s: 0.006}\n")
    (tmp_path / "coarse.yaml").write_text("extends: base/model.yaml\nsolver: !replace {harmonics: 64}\n")
    (tmp_path / "both.yaml").write_text(
        "extends: [thick.yaml, coarse.yaml]\noutput: {signals: [ppg]}\nnetwork: {reference_pressure_mmhg: null}\n")
    settings = resolved(tmp_path / "both.yaml")
    assert settings["blood"] == {"density_kg_m3": 1060, "viscosity_pa_s": 0.006}
    assert settings["solver"] == {"harmonics": 64}
    assert settings["output"] == {"signals": ["ppg"]}
    assert list(settings["network"]) == ["table"] and "name" not in settings


def test_set_reaches_keys_list_items_and_files(resolved, tmp_path):
    (tmp_path / "other.csv").write_text(FORK.replace("trunk", "stem"))
    write_model(tmp_path / "model")
    options = ["solver.degree=1", "solver={max_sweeps: 9}", "output.signals.2=ppg", "output.signals.3=null",
               "network.table=other.csv", "network.reference_pressure_mmhg=null"]
    settings = resolved("model/model.yaml", *(word for option in options for word in ("--set", option)), cwd=tmp_path)
    assert settings["solver"] == {"degree": 1, "max_sweeps": 9}
    assert settings["output"]["signals"] == ["pressure", "ppg"]
    assert list(settings["network"]) == ["table"] and "stem" in settings["network"]["table"]


def test_the_stored_config_stands_alone_and_ignores_how_files_were_saved(pulsemill, tmp_path):
    def stored(config):
        pulsemill("run", config, "-o", tmp_path / "out.h5", "--overwrite", "--ranks", 1)
        with h5py.File(tmp_path / "out.h5") as file:
            text = file.attrs["config"]
            return text.decode() if isinstance(text, bytes) else text, file["pressure"][:].tobytes()

    def spreadsheet(table):
        header, rows = table.replace(",", ";").replace(".", ",").split("\n", 1)
        return f"My study;;\n\n{header.upper()}\n;;\n{rows}".replace("\n", "\r\n").encode("utf-16")

    clean = stored(write_model(tmp_path / "clean"))
    blood, rest = CONFIG.replace("1060", '"1.06e3"').split("\n", 1)
    untidy = f"\ufeff# mine\n{rest}{blood}\n".replace("\n", "\r\n")
    assert stored(write_model(tmp_path / "saved", spreadsheet(FORK), spreadsheet(INFLOW), untidy)) == clean
    (tmp_path / "alone.yaml").write_text(clean[0])
    assert stored(tmp_path / "alone.yaml") == clean


@pytest.mark.parametrize("text, message", [
    ("extends: pwdb\nsolvr: {}\n", "bad.yaml, line 2: solvr: unknown key; did you mean 'solver'?"),
    ("extends: pwdb\nsolver:\n  element_length: 0.1\n", "line 3: solver.element_length: unknown key; did you mean"),
    ("extends: pwdb\nsolver:\n  degree: high\n", "solver.degree: expected a whole number from 1 to 3, found 'high'"),
    ("extends: pwdb\nsolver:\n  harmonics: 1e6\n", "expected a whole number from 2 to 8192, found '1e6'"),
    ("extends: pwdb\nsolver: [1]\n", "line 2: solver: expected a map"),
    ("extends: pwdb\nblood: {density_kg_m3: -1}\n", "blood.density_kg_m3: expected a number above 0, found '-1'"),
    ("extends: pwdb\nnetwork: {table: lost.csv}\n", "line 2: network.table: there is no file"),
    ("extends: pwdb\nnetwork: {outflow_pressure_pa: 0}\n", "set one of them to null"),
    ("extends: pwbd\n", "line 1: extends: 'pwbd' is neither a file nor a built-in config; did you mean 'pwdb'?"),
    ("extends: ./bad.yaml\n", "extend each other in a circle"),
    ("extends: windkessel\nblood: {}\n", "has no use for this"),
    ("name: only\n", "there is no `network`"),
    ("", "expected a config"),
    ("#" * (17 << 20), "larger than the limit of 16 MiB"),
], ids=in_brief)
def test_a_bad_config_is_refused(refusal, tmp_path, text, message):
    (tmp_path / "bad.yaml").write_text(text)
    assert message in refusal(tmp_path / "bad.yaml")


@pytest.mark.parametrize("option, message", [
    ("solver.degree", "expected KEY=VALUE"),
    ("solver.degre=2", "--set solver.degre: solver.degre: unknown key; did you mean 'degree'?"),
    ("output.signals.9=ppg", "expected a position from 1 to 4"),
    ("blood.density_kg_m3.x=1", "inside the single value"),
    ("blod=null", "did you mean 'blood'?"),
])
def test_a_bad_override_is_refused(pulsemill, option, message):
    assert message in pulsemill("check", "pwdb", "--set", option, status=2).stderr


@pytest.mark.parametrize("page", ["docs/reference/config.md", "docs/guides/networks.md"])
def test_the_examples_in_the_docs_work(pulsemill, program, root, tmp_path, page):
    blocks = re.findall(r"```(yaml|sh)\n(.*?)```", (root / page).read_text(), re.DOTALL)
    assert blocks
    for language, text in blocks:
        if language == "yaml":
            name = named[1] if (named := re.match(r"# (\S+)\.yaml", text)) else "model"
            (tmp_path / f"{name}.yaml").write_text(text)
            done = pulsemill("run", f"{name}.yaml", "-o", f"out-{name}.h5", "--ranks", 1, cwd=tmp_path)
            assert "warning" not in done.stderr
        else:
            subprocess.run(["bash", "-ec", text], cwd=tmp_path, check=True, stdout=subprocess.DEVNULL,
                           env=os.environ | {"PATH": f"{program.parent}:{os.environ['PATH']}"})
