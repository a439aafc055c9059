"""Designs and modifiers as a user writes them: the manual's examples, large designs, and bad input."""
import re

import pytest
import xarray as xr
from scipy import stats

import pulsemill as pm

TEN_PROPERTIES = ["diameter", "heart_rate", "ejection_time", "mean_pressure", "wave_speed", "stroke_volume",
                  "peak_flow_time", "reverse_volume", "aortic_length", "compliance"]
STENOSIS = "kind: stenosis, segment: 46, length_mm: 20"


@pytest.fixture
def config(tmp_path):
    def write(text, base="healthy"):
        path = tmp_path / "config.yaml"
        path.write_text(f"extends: {base}\n{text}\n")
        return path
    return write


@pytest.fixture
def run(pulsemill, tmp_path):
    def run_and_load(path, *args, status=0):
        pulsemill("run", path, "-o", tmp_path / "out.h5", "--overwrite", "--ranks", 1, *args, status=status,
                  timeout=3600)
        return xr.load_dataset(tmp_path / "out.h5", decode_timedelta=False)
    return run_and_load


@pytest.mark.long
def test_the_manuals_examples_run(root, pulsemill, run, tmp_path):
    """A block whose first line is a comment with a file name is that file."""
    text = (root / "docs/guides/own-cohort.md").read_text() + (root / "docs/guides/recordings.md").read_text()
    files = re.findall(r"```(?:yaml|csv)\n(# (\S+\.(?:yaml|csv))\n.*?)```", text, re.DOTALL)
    assert len(files) == len(re.findall(r"```(?:yaml|csv)", text))
    for content, name in files:
        (tmp_path / name).write_text(content)
    for name in (name for _, name in files if name.endswith(".yaml")):
        recording = "recording:" in (tmp_path / name).read_text()
        shorter = ["--subjects", "1", "--set", "recording.duration_s=1.2"] if recording else ["--subjects", "1-4"]
        assert (run(tmp_path / name, *shorter).status == 1).all(), name

    pulsemill("run", "renal.yaml", "-o", "renal.h5", "--ranks", 1, cwd=tmp_path)
    names = {}
    exec(re.search(r"```python\n(.*?)```", text, re.DOTALL)[1].replace("renal.h5", str(tmp_path / "renal.h5")), names)
    assert names["rise"].sel(subject=1) == 0 and names["rise"].sel(subject=4) > 1


def test_changes_of_no_size_leave_the_waves_alone(config, run):
    healthy = run("healthy")
    changed = run(config(f"""
modifiers:
  a: {{{STENOSIS}, area_severity_percent: 0}}
  b: {{kind: aneurysm, segment: 39, diameter_factor: 1}}
  c: {{kind: scale_segments, segments: all, radius_factor: 1, stiffness_factor: 1, length_factor: 1}}
  d: {{kind: scale_beds, beds: all, resistance_factor: 1, compliance_factor: 1}}
  e: {{kind: scale_inflow, heart_rate_factor: 1, stroke_volume_factor: 1}}"""))
    print(float(abs(changed.pressure - healthy.pressure).max()))
    assert abs(changed.pressure - healthy.pressure).max() < 0.01


@pytest.mark.parametrize("kind", ["grid", "latin_hypercube"])
def test_any_one_of_a_hundred_million_subjects_can_be_picked(config, pulsemill, run, kind):
    axes = ", ".join(f"{name}_sd: {{from: -1, to: 1, count: 10}}" for name in TEN_PROPERTIES[:8])
    path = config(f"design: {{kind: {kind}, {'' if kind == 'grid' else 'subjects: 1e8,'} axes: {{{axes}}}}}")
    assert "100000000" in pulsemill("check", path, timeout=30).stdout.replace(",", "")
    alone = run(path, "--subjects", 100_000_000)
    assert alone.pressure.equals(run(path, "--subjects", "7,100000000").pressure[1:])
    assert kind != "grid" or all(alone[name + "_sd"] == 1 for name in TEN_PROPERTIES[:8])


def test_an_impossible_subject_fails_alone_and_keeps_its_inputs(config, pulsemill, run, tmp_path):
    (tmp_path / "people.csv").write_text(
        "Age;Stroke volume (ml);Heart rate (bpm);Remarks\n40;70,5;60;usual\n40;-3;60;\n40;70;400;too fast\n")
    data = run(config("design: {kind: table, table: people.csv}"), status=3)
    assert data.status.values.tolist() == [1, 2, 2]
    assert data.input_stroke_volume.values == pytest.approx([70.5, -3, 70])
    reasons = pulsemill("info", tmp_path / "out.h5").stdout
    assert "stroke volume, -3 ml" in reasons and "impossible subject" in reasons


@pytest.mark.parametrize("text, words", [
    ("design: {axes: {hart_rate_sd: [0, 1]}}", "did you mean 'heart_rate_sd'"),
    ("design: {axes: {age: []}}", "design.axes.age: the design factor has no levels"),
    ("design: {axes: {age: [25, 80]}}", "from 25 to 75, found '80'"),
    ("design: {axes: {heart_rate_sd: 1, heart_rate_bpm: 60}}", "set the same property"),
    ("design: {axes: {age: {distribution: uniform, min: 30, max: 40}}}",
     "random, latin_hypercube, sobol or sensitivity"),
    ("design: {kind: sobol, subjects: 9, axes: {age: {distribution: normal, mean: 50, sd: 9}}}", "a min and a max"),
    ("design: {axes: {%s}}" % ", ".join(f"{name}_sd: {{from: 0, to: 1, count: 99}}" for name in TEN_PROPERTIES),
     "too many to count"),
    ("design: {axes: {period: 1}, labels: {period: {units: s}}}", "period"),
    ("modifiers: {a: {kind: scale_segments, segments: aorto}}", "did you mean 'aorta'"),
    ("modifiers: {a: {kind: scale_segments, segments: 117}}", "no segment 117"),
    ("modifiers: {a: {kind: scale_segments, segments: 1, radius_factor: 0}}", "radius_factor: expected a number above"),
    ("modifiers: {a: {kind: scale_beds, beds: brian}}", "did you mean 'brain'"),
    (f"modifiers: {{a: {{{STENOSIS}, area_severity_percent: 100}}}}", "below 100 %, found 100"),
    (f"modifiers: {{a: {{{STENOSIS}}}}}", "area_severity_percent and diameter_severity_percent"),
    (f"modifiers: {{a: {{{STENOSIS}, area_severity_percent: severty}}}}\ndesign: {{axes: {{severity: 1}}}}",
     "did you mean 'severity'"),
    (f"modifiers: {{a: {{{STENOSIS}, area_severity_percent: s}}}}\ndesign: {{conditions: {{s: [0, 100, 50]}}}}",
     "with s = 100"),
    (f"modifiers: {{a: {{{STENOSIS}, area_severity_percent: s}}}}\n"
     "design: {kind: random, subjects: 5, axes: {s: {distribution: uniform, min: 50, max: 101}}}", "with s = 101"),
    (f"modifiers: {{a: {{{STENOSIS}, area_severity_percent: 50, position: 1}}}}", "stays within segment 46"),
    ("modifiers: {a: {kind: stenosis, segment: at, length_mm: 20, area_severity_percent: 5}}\n"
     "design: {axes: {at: [46, 41, 4]}}", "longer than segment 41"),
    (f"modifiers: {{a: {{{STENOSIS}, area_severity_percent: 5}}, b: {{kind: aneurysm, segment: 46, diameter_mm: 9}}}}",
     "overlaps"),
    ("modifiers: {a: {kind: aneurysm, segment: 39, diameter_mm: 5.5}}", "narrower than segment 39"),
    ("recording: {start: rest}", "beats, duration_s or both"),
    ("recording: {beats: [{period_s: 800}]}", "period_s"),
    ("recording: {beats: [{period_s: NaN}]}", "period_s"),
])
def test_bad_input_is_refused_with_its_cause(config, refusal, text, words):
    assert words in refusal(config(text))


def test_a_grid_too_large_to_store_is_refused_before_the_run(config, pulsemill, tmp_path):
    axes = ", ".join(f"{name}_sd: {{from: -1, to: 1, count: 20}}" for name in TEN_PROPERTIES)
    pulsemill("run", config(f"design: {{axes: {{{axes}}}}}"), "-o", tmp_path / "out.h5", status=2, timeout=30)
    assert [path.name for path in tmp_path.iterdir()] == ["config.yaml"]


@pytest.mark.parametrize("count", [300, pytest.param(20000, marks=pytest.mark.slow)])
def test_subjects_within_two_and_a_half_sd_fail_only_for_a_negative_volume(config, run, count):
    axes = ", ".join(f"{name}_sd: {{distribution: uniform, min: -2.5, max: 2.5}}" for name in TEN_PROPERTIES)
    data = run(config(f"""
design:
  kind: latin_hypercube
  subjects: {count}
  axes: {{age: {{distribution: uniform, min: 25, max: 75}}, {axes}}}
output: {{signals: []}}"""), status=3)
    # The reverse volume is 0.73 ± 0.63 ml.
    impossible, failed = data.input_reverse_volume.values < 0, data.status.values == 2
    assert list(failed) == list(impossible)
    assert (data.roughness > 0.25).sum() <= count // 20_000
    assert abs(data.mass_balance[data.status == 1]).max() < 1e-4
    for name in TEN_PROPERTIES:
        assert stats.kstest(data[name + "_sd"], stats.uniform(-2.5, 5).cdf).statistic <= 1 / count


@pytest.mark.parametrize("settings", [{}, {"recording.beats": 2}], ids=["beat", "recording"])
def test_the_slowest_heart_of_a_sample_has_room_wherever_its_age_lies(settings):
    design = {"kind": "random", "subjects": 200, "axes": {"age": {"distribution": "uniform", "min": 25, "max": 75}}}
    settings = settings | {"design": design, "output.sites": ["Radial"]}
    ages = pm.simulate(set={"design": design, "output.signals": []}).age
    slowest = ages.subject[(ages > 25.3) & (ages < 25.9)].values
    data = pm.simulate(set=settings, subjects=slowest)
    assert len(slowest) > 2 and (data.status == 1).all()
    assert abs(60 / data.input_heart_rate - 60 / data.HR).max() < 0.002


def test_two_letters_that_change_places_are_one_slip(refusal):
    assert "did you mean 'age'?" in refusal("healthy", "design.axes.aeg=[30]")
