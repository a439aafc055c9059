"""Stored beats and indices, against an independent solution and against the stored waves themselves."""
import re

import numpy as np
import pandas as pd
import pytest
import xarray as xr

TUBE = """
blood: {density_kg_m3: 1000, viscosity_pa_s: 1e-6}
network:
  reference_pressure_mmhg: 80
  table:
    - {name: near, from_node: 1, to_node: 2, length_m: 0.3, radius_mm: 10, wave_speed_m_s: 6}
    - {name: far, from_node: 2, to_node: 3, length_m: 0.3, radius_mm: 10, wave_speed_m_s: 6, OUTLET}
inflow:
  interpolation: monotone
  table: |
    time_ms, flow_ml_s
    0,   0
    20,  0.1
    100, 1
    300, 0
    801, 0
analysis:
  sites:
    start: {segment: near, position: 0}
    end: {segment: far, position: 1}
  indices:
    delay: {transit_time: [start, end]}
    speed: {wave_speed: [start, end]}
    theory: {theoretical_wave_speed: [start, end]}
    diastolic: {diastolic_wave_speed: [start, end]}
    junction: {reflection_coefficient: near}
    width: {mean_diameter: all}
"""
ABSORBING = TUBE.replace("OUTLET", "reflection_coefficient: 0")
WINDKESSEL = TUBE.replace("OUTLET", "r1_pa_s_m3: 2e7, r2_pa_s_m3: 2e10, compliance_m3_pa: 1e-9")


@pytest.fixture
def run(pulsemill, tmp_path):
    def run_config(text, *args):
        (tmp_path / "config.yaml").write_text(text)
        pulsemill("run", tmp_path / "config.yaml", "-o", tmp_path / "out.h5", "--overwrite", "--ranks", 1, *args)
        return xr.load_dataset(tmp_path / "out.h5").isel(subject=0)
    return run_config


@pytest.fixture(scope="module")
def first(database):
    return xr.load_dataset(database("pwdb", "--subjects", "1-78"))


def beat(subject, signal, site):
    return subject[signal].sel(site=site).values[:int(subject.samples)].astype(float)


def test_indices_match_an_independent_solution(database, reference):
    first = xr.load_dataset(database("pwdb", "--subjects", "1-78", "--set", "network.wall_coupling=stated"))
    theirs = pd.read_csv(reference / "pwdb/converged-indices-1-78.csv")
    checks = [(name, f"{name}_mmHg", 0.1) for name in ("SBP_a", "DBP_a", "MBP_a", "SBP_b", "DBP_b")]
    checks += [("AI_a", "AIx_percent", 2)] + [(f"PWV_{path}", f"PWV_{path}_m_s", 0.1) for path in "a cf br fa".split()]
    within = [abs(first[ours].values - theirs[column]) <= limit for ours, column, limit in checks]
    assert np.all(within, axis=0).sum() >= 76


def test_heart_and_diameters_match_the_published_table(first, reference):
    theirs = pd.read_csv(reference / "pwdb/pwdb_haemod_params-1-78.csv", skipinitialspace=True)
    # The published volumes stray from their own inputs, so ours are held to the inputs. The period is rounded.
    assert first.SV.values == pytest.approx(first.input_stroke_volume.values, rel=0.002)
    assert first.RFV.values == pytest.approx(first.input_reverse_volume.values, rel=0.01)
    # Times differ by where a sample falls, and diameters by the published start-up transient.
    for ours, column, limit in [("HR", "HR [bpm]", 0.4), ("LVET", "LVET [ms]", 4), ("PFT", "PFT [ms]", 2),
                                ("len_prox_a", "Len [mm]", 0.01),
                                ("dia_asc_a", "dia_asca [mm]", 0.5), ("dia_desc_thor_a", "dia_dta [mm]", 0.3),
                                ("dia_abd_a", "dia_abda [mm]", 0.2), ("dia_car", "dia_car [mm]", 0.1)]:
        assert first[ours].values == pytest.approx(theirs[column].values, abs=limit), ours


def test_the_baseline_has_the_published_distances_and_totals(first):
    subject = first.sel(subject=1)
    sites = ["Carotid", "Brachial", "Radial", "IliacBif", "Femoral", "AntTibial"]
    assert subject.distance.sel(site=sites).values == pytest.approx([.1495, .4695, .81, .464, .8875, 1.452], abs=1e-4)
    assert float(subject.peripheral_resistance) == pytest.approx(9.2167e7, rel=1e-4)
    assert float(subject.peripheral_compliance) == pytest.approx(40.1e-10, abs=0.05e-10)
    # The model's stiffness is set to give this speed, by a coarser sum.
    assert first.PWVt_cf.values == pytest.approx(first.input_wave_speed.values, rel=0.01)


def test_beats_start_at_their_feet_and_give_the_site_indices(first):
    for subject in (first.sel(subject=n) for n in (1, 6, 78)):
        for site in first.site.values:
            at, p = subject.sel(site=site), beat(subject, "pressure", site)
            flow = beat(subject, "velocity", site) * beat(subject, "area", site)
            assert p[0] - p.min() < 0.01 * np.ptp(p)
            assert [at.SBP, at.DBP, at.MBP] == pytest.approx([p.max(), p.min(), p.mean()], abs=1e-4)
            assert [at.Qmax, at.Qtotal] == pytest.approx([flow.max(), flow.sum() / 500], rel=1e-5)
            assert float(at.Qmax_time) == flow.argmax() / 500


def test_the_ppg_in_line_is_the_volume_behind_a_resistance(first):
    subject = first.sel(subject=3)
    drive = beat(subject, "pressure", "Radial") - 33.2
    flow = beat(subject, "velocity", "Radial") * beat(subject, "area", "Radial")
    volume = np.cumsum(flow - drive * flow.sum() / drive.sum())
    expected = (np.roll(volume, -volume.argmin()) - volume.min()) / np.ptp(volume)
    assert beat(subject, "ppg", "Radial") == pytest.approx(expected, abs=1e-5)
    at = subject.sel(site="Radial")
    assert float(at.ppg_onset) == pytest.approx(float((at.onset + volume.argmin() / 500) % subject.period))


def test_a_matched_tube_has_its_own_wave_speed_by_every_definition(run):
    tube = run(ABSORBING)
    assert tube.transit_rule == "exact"
    assert float(tube.delay) == pytest.approx(100, abs=0.2)  # though the period is 400.5 samples
    assert [tube.speed, tube.theory, tube.diastolic] == pytest.approx([6, 6, 6], rel=0.002)
    assert [tube.junction, tube.width] == pytest.approx([0, 20], abs=1e-3)
    assert float(tube.arterial_compliance) == pytest.approx(0.6 * np.pi * 1e-4 / (1000 * 36))
    assert float(tube.LVET) == pytest.approx(300, abs=6)
    assert np.isnan(tube.ppg.sel(site="end")).all()

    published = run(ABSORBING, "--set", "analysis.transit_rule=published")
    assert published.transit_rule == "published"
    assert float(published.delay - tube.delay) == pytest.approx(2, abs=1e-3)


def test_a_narrower_and_stiffer_vessel_reflects(run):
    tube = run(ABSORBING.replace("radius_mm: 10, wave_speed_m_s: 6, ", "radius_mm: 5, wave_speed_m_s: 12, "))
    assert float(tube.junction) == pytest.approx((8 - 1) / (8 + 1))
    assert [tube.theory, tube.diastolic] == pytest.approx([8, 9], rel=0.002)  # by travel time, and by length


def test_segments_may_point_either_way(run):
    forward = run(WINDKESSEL)
    backward = run(WINDKESSEL.replace("from_node: 1, to_node: 2", "from_node: 2, to_node: 1")
                   .replace("from_node: 2, to_node: 3", "from_node: 3, to_node: 2"),
                   "--set", "network.inlet_node=1", "--set", "analysis.sites.start.position=1",
                   "--set", "analysis.sites.end.position=0")
    for name in ("SV", "PFT", "LVET", "speed", "theory", "diastolic", "distance", "ppg_onset", "ppg"):
        np.testing.assert_allclose(backward[name], forward[name], atol=2e-3, err_msg=name)
    np.testing.assert_allclose(backward.Qmean, -forward.Qmean, rtol=1e-4)


def test_what_is_stored_changes_no_value(run, first):
    whole = first.sel(subject=1)
    part = run("extends: pwdb\noutput: {sites: [Digital], signals: [ppg], paths: [aorta_foot, aorta_brain],"
               " extra_sites: [{name: Knee, segment: left femoral, position: 1}]}", "--subjects", 1)
    alone = run("extends: pwdb\noutput: {signals: []}", "--subjects", 1)
    assert "pressure" not in part and "ppg" not in alone
    assert list(part.site.values[:3]) == ["Digital", "Knee", "aorta_foot_1_0mm"]
    np.testing.assert_array_equal(beat(part, "ppg", "Digital"), beat(whole, "ppg", "Digital"))
    np.testing.assert_array_equal(alone.AI, whole.AI)
    for name in ("SV", "PWV_cf", "ABI_left", "AI_a", "plausible"):
        assert part[name] == whole[name] == alone[name]

    steps = np.diff(part.distance.values[[site.startswith("aorta_foot") for site in part.site.values]])
    assert steps.sum() == pytest.approx(1.452, abs=1e-4) and -1e-12 < steps.min() and steps.max() < 0.0401
    assert part.SBP.sel(site="aorta_foot_49_343mm") == whole.SBP.sel(site="AntTibial")
    assert part.distance.sel(site="aorta_brain_72_71mm") == whole.distance.sel(site="SupMidCerebral")


def test_a_filter_gives_the_first_rule_broken(run, first):
    sbp = float(first.SBP_b.sel(subject=2))  # at 35 years
    subject = run(f"""
extends: pwdb
analysis:
  filters:
    kept: [{{index: SBP_b, min: {sbp!r}, max: {sbp!r}}}]
    lost:
      - {{index: SBP_b, ages: [25, 45], max: [{sbp - 9}, {sbp + 11}]}}
      - {{name: second, index: Brachial.SBP, ages: [25, 45], max: [{sbp - 11}, {sbp + 9}]}}
      - {{index: HR, max: 0}}
""", "--subjects", 2)
    assert [subject.kept, subject.kept_reason, subject.lost, subject.lost_reason] == [1, 0, 0, 2]
    assert "2 = second" in subject.lost_reason.long_name


def test_a_stenosis_has_its_drops_and_may_hold_a_site(run):
    subject = run("""
extends: healthy
modifiers:
  lesion: {kind: stenosis, segment: 46, area_severity_percent: 90, length_mm: 44.3, position: 0.5}
output:
  extra_sites: [{name: before, segment: 46, position: 0.4499}, {name: after, segment: 46, position: 0.5501},
                PostTibial, RightBrachial]
""")
    before, after, throat = (subject.sel(site=site) for site in ("before", "after", "Femoral"))
    assert float(subject.stenosis_1_mean_drop) == pytest.approx(float(before.MBP - after.MBP), abs=0.02)
    assert float(subject.stenosis_1_systolic_drop) == pytest.approx(float(before.SBP - after.SBP), abs=0.02)
    assert subject.stenosis_1_peak_drop >= subject.stenosis_1_systolic_drop > 10
    assert float(subject.stenosis_1_peak_velocity) == pytest.approx(float(throat.Umax))
    assert throat.Amean < 0.11 * before.Amean and 3 < subject.PWV_cf < 8
    ankle = subject.SBP.sel(site=["AntTibial", "PostTibial"]).max()
    arm = subject.SBP.sel(site=["Brachial", "RightBrachial"]).max()
    assert subject.ABI_left == ankle / arm < 0.9 < subject.ABI_right


def test_a_recording_is_stored_whole(run):
    subject = run("extends: recordings/sinus-rhythm\nrecording: {duration_s: 2}", "--subjects", 1)
    assert subject.samples >= 1000 and (subject.onset == 0).all()
    pressure, ppg = beat(subject, "pressure", "Digital"), beat(subject, "ppg", "Digital")
    assert float(subject.SBP.sel(site="Digital")) == pytest.approx(pressure.max())
    assert [ppg.min(), ppg.max()] == [0, 1]
    periodic = run("extends: healthy")
    first = np.roll(beat(periodic, "ppg", "Digital"), round(500 * float(periodic.ppg_onset.sel(site="Digital"))))
    assert np.corrcoef(first, ppg[:len(first)])[0, 1] > 0.999


@pytest.mark.parametrize("setting, message", [
    ("output.sites=[Radail]", "did you mean 'Radial'"),
    ("output.sites=[Radial, Radial]", "stored twice"),
    ("output.sites=[]", "at least one site"),
    ("output.signals=[presure]", "pressure"),
    ("output.paths=[aorta_fot]", "aorta_foot"),
    ("analysis.sites.Radial.position=1.5", "from 0 to 1"),
    ("analysis.sites.Radial.segment=200", "no segment '200'"),
    ("analysis.sites.Radial.route=[1, 2, 22]", "does not follow"),
    ("analysis.indices.x=Radial.SPB", "no index 'SPB'"),
    ("analysis.indices.x=SBP", "needs a site"),
    ("analysis.indices.SBP_b=PP_b_", "did you mean 'PP_b'"),
    ("analysis.indices.PP_a=PP_amp", "by way of itself"),
    ("analysis.indices.HR=SBP_a", "is taken"),
    ("analysis.indices.age=SBP_a", "age"),
    ("analysis.indices.x={difference: [HR, SBP_a]}", "units differ"),
    ("analysis.indices.x={wave_speed: [Radial]}", "two different sites"),
    ("analysis.indices.x={reflection_coefficient: 49}", "junction"),
    ("analysis.filters.f=[{index: HR, min: 2, max: 1}]", "no less than"),
    ("analysis.filters.f=[{index: HR, ages: [25, 75], min: [1]}]", "one for each"),
])
def test_a_bad_setting_is_named(refusal, setting, message):
    assert message in refusal("healthy", setting)


def test_the_manual_has_every_index_and_its_examples_run(run, first, root):
    page = (root / "docs/reference/indices.md").read_text()
    names = list(first.data_vars)
    listed = set(re.findall(r"`(\w+)`", page))
    indices = [name for name in names if name == "HR" or "site" in first[name].dims]
    indices += names[names.index("HR"):names.index("plausible_reason")]
    assert len(indices) > 180
    assert [name for name in indices if not {name, name.removesuffix("_time")} & listed] == []
    for example in re.findall(r"```yaml\n(.*?)```", page, re.S):
        assert run(example, "--subjects", 1).status == 1
