"""`pulsemill report` on each kind of database. Its figures are worked out again here, with pandas."""
import base64
import csv
import os
import re
import shutil
import sys
from html.parser import HTMLParser
from xml.etree import ElementTree

import h5py
import numpy as np
import pandas as pd
import pytest

from pulsemill.report.design import partners
from pulsemill.report.sections.exclusions import ranges_text
from support.models import CONFIG, FORK, INFLOW_MEAN, write_model

pytestmark = pytest.mark.long

HOSTILE = "<b>=1+1"


class Report(HTMLParser):
    """A page as a parser sees it, and its tables."""

    def __init__(self, folder):
        super().__init__()
        self.folder, self.tags, self.text, self.sections, self.pictures = folder, set(), "", [], []
        self.feed((folder / "report.html").read_text())

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.tags.add(tag)
        assert attributes.get("href", "#").startswith("#")
        if tag == "section":
            self.sections.append(attributes["id"])
        if "src" in attributes:
            svg = base64.b64decode(attributes["src"].removeprefix("data:image/svg+xml;base64,"), validate=True)
            self.pictures.append("".join(ElementTree.fromstring(svg).itertext()))

    def handle_data(self, data):
        self.text += data

    def table(self, name, source=None):
        table = pd.read_csv(self.folder / "tables" / f"{name}.csv", index_col=0)
        return table[table.Source == source] if source else table


@pytest.fixture
def report(pulsemill, tmp_path):
    def make(path, *flags, **options):
        done = pulsemill("report", path, "-o", tmp_path / "report.html", "--tables", tmp_path / "tables", *flags,
                         **options)
        assert "Warning" not in done.stderr
        return Report(tmp_path)
    return make


@pytest.fixture(scope="module")
def small(database):
    return database("healthy", "--set", "output.signals=[]")


def subjects_of(path):
    with h5py.File(path) as file:
        return pd.DataFrame({name: item[:] for name, item in file.items()
                             if item.shape == file["subject"].shape and name not in ("site", "sample", "character")}
                            ).set_index("subject")


def test_the_pwdb(report, database):
    page, subjects = report(database("pwdb"), "--assess", 40), subjects_of(database("pwdb"))
    assert page.sections == ["overview", "waves", "network", "ageing", "exclusions", "sensitivity", "case-studies",
                             "indices", "central-pressure"]
    assert "age 75 (subject 6)" in page.pictures[0] and "SupMidCerebral" in page.pictures[0]
    assert "not the whole" not in page.text

    kept = subjects[subjects.plausible == 1]
    ours, theirs = page.table("table_1", "ours"), page.table("table_1", "published")
    assert ours.All["Subjects"] == len(kept) == page.table("filters").All["Kept"]
    assert ours["65 SD"]["Augmentation index (%)"] == pytest.approx(kept.AI_a[kept.age == 65].std())
    assert theirs["25"]["Time to reflection (ms)"] == 122.4
    assert ((ours.All - theirs.All).abs() <= np.fmax(0.15 * theirs["All SD"], 0.05 * theirs.All)).all()

    varied = subjects[subjects.wave_speed_sd != 0]
    baseline = subjects[:6].set_index("age").PP_a[varied.age].values
    assert page.table("sensitivity_per_sd")["wave speed"]["PP_a"] == pytest.approx(
        100 * ((varied.PP_a / baseline - 1) / varied.wave_speed_sd).mean())
    assert page.table("stiffness", "ours")["PPG reflection index"]["All"] == pytest.approx(
        kept.RI_d.corr(kept.PWV_a) ** 2)
    # The last published row of cardiac output is of brachial waves, where its first figure is 2.4 above the radial one.
    for name, tolerance in [("amplification", 0.03), ("amplification_sensitivity", 0.5), ("stiffness", 0.02),
                            ("cardiac_output", [1, 1, 1.5, 2.5])]:
        ours, theirs = (page.table(name, source).drop(columns="Source") for source in ("ours", "published"))
        assert ((ours - theirs).abs().max(axis=1) < tolerance).all(), name
    assert page.table("central_pressure")["RMS of the wave"].between(0.5, 10).sum() == 6


def test_a_cohort_with_some_controls_missing(report, database):
    path = database("cohorts/leg-stenosis", "--ranks", 1, "--subjects", "1-50,52-54", "--set",
                    "output.signals=[pressure]", "--set", "output.sites=[Femoral, AntTibial]")
    page, subjects = report(path), subjects_of(path)
    assert "3 subjects are left out" in page.text and "severity 95, left femoral" in page.pictures[0]
    chosen = subjects.query("severity == 90 and lesion_segment == 46")
    row = page.table("cohort_changes").loc["severity 90, left femoral"]
    assert row.Subjects == 2
    assert row.ABI_left == pytest.approx((chosen.ABI_left - subjects.ABI_left[chosen.control_subject].values).mean())
    assert "lesion_segment 4" not in page.text + "".join(page.pictures) and "right femoral (52)" in page.text
    for table, group in ("indices", subjects.condition == 0), ("indices_cases", subjects.condition > 0):
        assert page.table(table).Mean["ABI_left"] == pytest.approx(subjects.ABI_left[group].mean())
    with h5py.File(path) as file:
        assert page.table("sites")["Pulse (mmHg)"]["AntTibial"] == pytest.approx(file["PP"][[0, 25], 1].mean())
    assert page.table("filters").Controls["Kept"] == subjects.plausible[[1, 26]].sum()


def test_a_users_network_is_drawn_with_its_flows_and_one_scale_of_pressure(report, pulsemill, tmp_path):
    config = write_model(tmp_path, FORK.replace("0.15,0.008", "0.6,0.004"), config=CONFIG.split("output")[0])
    pulsemill("run", config, "-o", tmp_path / "a.h5", "--ranks", 1)
    page = report(tmp_path / "a.h5")
    flows = page.table("network")["Mean flow (ml/s)"]
    assert [flows["trunk"], flows["left"] + flows["right"]] == pytest.approx([1e6 * INFLOW_MEAN] * 2, rel=0.01)
    assert f"left, {flows['left']:.3g}" in page.pictures[-1] and "Flow (ml/s)" in page.text
    ticks = re.findall(r"^\s*(\d{2,3})$", page.pictures[0], re.MULTILINE)
    assert len(ticks) >= 6 and all(ticks.count(tick) == 3 for tick in ticks)


def test_a_population_is_shown_beside_its_people(report, database, tmp_path):
    (tmp_path / "a.yaml").write_text("extends: [cohorts/hypertension, us-adults]\ndesign: {subjects: 60}\n"
                                     "output: {sites: [Digital], signals: [ppg]}\n"
                                     "sensors: {ppg: {preset: finger_clip}}")
    path = database(tmp_path / "a.yaml")
    page, table = report(path), subjects_of(path)
    assert any("SBP_b: women" in picture and "Real people" in picture for picture in page.pictures)
    assert "ageing" not in page.sections and "plausible" not in page.text
    virtual, real = (row for _, row in page.table("strata").loc["Men, 29.5 to 39.5"].iterrows())
    men = table.query("condition == 0 and female == 0 and 29.5 < age < 39.5")
    assert [virtual["Subjects"], virtual["SBP_b (mmHg)"]] == pytest.approx([len(men), men.SBP_b.mean()])
    assert real["SBP_b (mmHg)"] == 119.7
    assert "height_m (m)" in page.table("design").index


def test_a_target_that_is_not_stored_is_named(report, database):
    page = report(database("us-adults", "--subjects", "1-30", "--set", "output.indices=[SBP_b]"))
    assert re.search(r"does not store these targets: [^.]*DBP_b", page.text)


def test_a_ventricle_has_its_loops_drawn(report, database):
    path = database("cohorts/aortic-regurgitation", "--subjects", "1-5", "--set", "output.sites=[Radial]")
    page = report(path)
    assert any("Pressure-volume loop" in picture and "severity 0.4" in picture for picture in page.pictures)
    assert list(page.table("heart")["EDV (ml)"]) == pytest.approx(list(subjects_of(path).EDV))


def test_names_stay_text(report, pulsemill, tmp_path):
    network = FORK.replace("left", HOSTILE).replace("right", "=1+1 $^$").replace("trunk", "trunk\x96")
    config = CONFIG + (f'name: "{HOSTILE}"\ndescription: "</title><script>1</script>"\n'
                       f'design:\n  conditions: {{dose: [1, 2]}}\n  labels: {{dose: {{long_name: "@{HOSTILE}"}}}}\n'
                       "modifiers:\n  stiff: {kind: scale_segments, segments: all, stiffness_factor: dose}\n")
    pulsemill("run", write_model(tmp_path, network, config=config), "-o", tmp_path / "a.h5", "--ranks", 1)
    page = report(tmp_path / "a.h5")
    assert page.sections == ["overview", "waves", "network", "cohort-against-controls", "exclusions", "indices"]
    assert not page.tags & {"b", "script"} and HOSTILE in page.text
    assert HOSTILE in page.pictures[0] and "=1+1 $^$" in page.pictures[0]
    assert list(page.table("sites").index) == ["trunk\x96", HOSTILE, "'=1+1 $^$"]
    for path in (tmp_path / "tables").iterdir():
        for row in csv.reader(path.read_text(encoding="utf-8-sig").splitlines(), quoting=csv.QUOTE_NONNUMERIC):
            assert not any(cell.startswith(("=", "+", "-", "@")) for cell in row if isinstance(cell, str))


def test_failed_and_pending_subjects_are_not_data(report, pulsemill, tmp_path):
    path = tmp_path / "a.h5"
    pulsemill("run", "healthy", "-o", path, "--ranks", 1, "--set", "output.signals=[]",
              "--set", "design={axes: {reverse_volume_sd: [-2, 0, 1, 2]}}", status=3)
    with h5py.File(path, "r+") as file:
        file["status"][3], file["SBP_a"][3] = 0, 1e6
        expected = file["SBP_a"][1:3].mean()
    page = report(path)
    assert "1 are pending and 1 failed" in page.text and "Pending: 4." in page.text
    assert "reverse" in page.table("failures").Reason[1]
    assert page.table("indices").Mean["SBP_a (mmHg)"] == pytest.approx(expected)

    with h5py.File(path, "r+") as file:
        file["status"][:] = 0
    assert report(path).sections == ["overview", "exclusions"]


def test_a_compressed_windkessel_file(report, database, pulsemill, tmp_path):
    plain = database("windkessel", "--subjects", "1-5,7813,15000-15003", "--ranks", 1, "--set",
                     "output.signals=[pressure, flow]")
    pulsemill("merge", plain, "--compress", "-o", tmp_path / "a.h5")
    page = report(tmp_path / "a.h5")
    assert page.sections == ["overview", "waves", "exclusions", "sensitivity", "indices", "central-pressure"]
    errors = page.table("central_pressure").loc["From a peripheral pressure wave"].set_index("Model")["RMS of the wave"]
    assert errors["Three-element Windkessel"] < errors["Two-element Windkessel"]


def test_a_recording(report, pulsemill, tmp_path):
    config = write_model(tmp_path, config=CONFIG + "recording: {start: rest, beats: 2}\n")
    pulsemill("run", config, "-o", tmp_path / "a.h5", "--ranks", 1)
    page = report(tmp_path / "a.h5")
    assert page.sections == ["overview", "waves", "network", "exclusions", "indices"] and "1.5" in page.pictures[0]


def test_bad_input_and_output(pulsemill, small, tmp_path):
    copy = shutil.copy(small, tmp_path / "sites.csv")
    before = copy.read_bytes()
    (tmp_path / "short.h5").write_bytes(before[:5000])
    page = tmp_path / "report.html"
    for arguments, status, message in [
            ([tmp_path / "short.h5", "-o", page], 2, "cut short"),
            ([copy, "-o", copy], 2, "sites.csv"),
            ([copy, "-o", tmp_path], 2, "is a folder"),
            ([copy, "-o", page, "--tables", tmp_path], 2, "would replace"),
            ([copy, "-o", page, "--tables", copy], 2, "expected a folder"),
            ([copy, "-o", tmp_path / "missing" / "report.html"], 1, "cannot write")]:
        error = pulsemill("report", *arguments, status=status).stderr
        assert message in error and "Traceback" not in error
    assert copy.read_bytes() == before and sorted(os.listdir(tmp_path)) == ["short.h5", "sites.csv"]


def test_finding_python(pulsemill, report, small, tmp_path):
    bare = tmp_path / "python3"
    bare.write_text(f'#!/bin/sh\nexec "{sys.executable}" -I -S "$@"\n')  # with no packages
    bare.chmod(0o755)
    (tmp_path / "yaml.py").write_text("raise SystemExit('imported from the working folder')")
    environment = os.environ | {"PATH": f"{tmp_path}:{os.path.dirname(sys.executable)}", "PULSEMILL_PYTHON": ""}
    assert "ageing" in report(small, env=environment, cwd=tmp_path).sections
    refused = pulsemill("report", small, "-o", tmp_path / "no.html", status=1,
                        env=environment | {"PULSEMILL_PYTHON": str(bare)})
    assert "h5py" in refused.stderr and str(bare) in refused.stderr


def test_partners_share_every_key():
    random = np.random.default_rng(1)
    keys, eligible = random.integers(0, 4, (3, 200)).astype(float), random.random(200) < 0.2
    for i, partner in enumerate(partners(list(keys), eligible)):
        candidates = np.flatnonzero(eligible & (keys.T == keys[:, i]).all(axis=1))
        assert partner in candidates if len(candidates) else partner == -1


def test_ranges():
    assert ranges_text(np.array([1, 2, 3, 7, 9, 10])) == "1-3, 7, 9-10"
    assert ranges_text(np.array([1, 3, 5]), 2) == "1, 3 …"


def test_correlations_are_over_all_finished_subjects(report, database):
    axes = dict.fromkeys(["wave_speed_factor", "diameter_factor"], {"distribution": "uniform", "min": 0.6, "max": 1.6})
    path = database("healthy", "--set", f"design={dict(kind='random', subjects=60, seed=1, axes=axes)}",
                    "--set", "output.signals=[]")
    subjects = subjects_of(path)
    assert 10 < subjects.plausible.sum() < 50
    assert report(path, "--assess", 0).table("correlations")["wave speed"]["SBP_a"] == pytest.approx(
        subjects.SBP_a.corr(subjects.wave_speed_factor))


def test_the_users_python_path_is_kept_under_a_safe_path(pulsemill, small, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "import atexit, sys\natexit.register(lambda: print('first on the path:', sys.path[0], file=sys.stderr))")
    done = pulsemill("report", small, "-o", tmp_path / "report.html", "--assess", 0,
                     env=os.environ | {"PYTHONSAFEPATH": "1", "PYTHONPATH": str(tmp_path)})
    assert f"first on the path: {tmp_path}" in done.stderr
