"""Each built-in cohort shows the clinical signature that its config cites, in the median over its first individuals."""
import numpy as np
import pytest
import xarray as xr

COHORTS = ["carotid-stenosis", "subclavian-stenosis", "leg-stenosis", "aortic-aneurysm", "coarctation", "hypertension",
           "diabetes", "heart-failure", "aortic-valve-stenosis", "exercise", "height-and-sex"]
WITH_VENTRICLES = ["reduced-ejection-fraction", "preserved-ejection-fraction", "aortic-stenosis",
                   "aortic-regurgitation", "pressure-sweep"]  # their signatures are in tests/simulation/test_heart.py
MMHG = 133.33


class Cohort:
    """Its methods give a median over the individuals for each case with these labels."""

    def __init__(self, path):
        self.data = xr.load_dataset(path, decode_timedelta=False)
        assert (self.data.status == 1).all()

    def at(self, site, name):
        return self.data[name].sel(site=site)

    def level(self, values, **labels):
        chosen = np.logical_and.reduce([np.isin(self.data[name], value) for name, value in labels.items()] or
                                       [self.data.condition >= 0])
        values = self.data[values] if isinstance(values, str) else values
        conditions = self.data.condition.values
        medians = np.array([np.nanmedian(values[conditions == each]) for each in np.unique(conditions[chosen])])
        print(getattr(values, "name", None), labels, medians.round(3))
        assert len(medians) > 0
        return medians

    def control(self, values):
        return np.asarray(values)[self.data.control_subject.values.astype(int) - 1]

    def change(self, values, **labels):
        values = self.data[values] if isinstance(values, str) else values
        return self.level(values - self.control(values), **labels)

    def ratio(self, name, **labels):
        return self.level(self.data[name] / self.control(self.data[name]), **labels)


def rises(values):
    return len(values) > 1 and (np.diff(values) > 0).all()


@pytest.fixture(scope="module")
def cohort(database):
    def load(name, *settings):
        sets = [word for setting in ("design.subjects=5", *settings) for word in ("--set", setting)]
        return Cohort(database("cohorts/" + name, "--ranks", 1, *sets))
    return load


def test_the_list_names_them_all(pulsemill):
    names = [line.split()[0] for line in pulsemill("list").stdout.splitlines() if line.startswith("cohorts/")]
    assert sorted(names) == sorted("cohorts/" + name for name in [*COHORTS, *WITH_VENTRICLES, "standing", "arm-height"])


@pytest.mark.parametrize("name", COHORTS)
@pytest.mark.long
def test_controls_are_the_healthy_individuals(cohort, database, name):
    data = cohort(name).data
    older = ["--set", "design.axes.age.min=55"] if name == "aortic-aneurysm" else []
    path = database("parts/cohort", "--ranks", 1, "--subjects", "1-5", *older)
    healthy = xr.load_dataset(path, decode_timedelta=False)
    controls = data.isel(subject=data.condition.values == 0)
    assert data.sizes["site"] == 13
    assert np.array_equal(np.unique(data.control_subject), controls.subject)
    for ours, theirs in zip(controls.pressure.values, healthy.pressure.values, strict=True):
        assert ours[~np.isnan(ours)] == pytest.approx(theirs[~np.isnan(theirs)], abs=0.01)


@pytest.mark.parametrize("name", WITH_VENTRICLES)
def test_controls_with_ventricles_are_the_fitted_individuals(cohort, name):
    data = cohort(name).data
    controls = data.isel(subject=data.condition.values == 0)
    assert abs(controls.CO * 1000 / (controls.input_stroke_volume * controls.input_heart_rate) - 1).max() < 0.03


@pytest.mark.slow
@pytest.mark.parametrize("name", COHORTS + WITH_VENTRICLES)
def test_no_subject_of_a_whole_cohort_fails(database, name):
    with xr.open_dataset(database("cohorts/" + name, "--set", "output.signals=[]"), decode_timedelta=False) as data:
        assert (data.status == 1).all() and abs(data.mass_balance).max() < 1e-4


def test_carotid_stenosis_speeds_the_blood_in_its_throat(cohort):
    c = cohort("carotid-stenosis")
    ratio = c.data.stenosis_1_peak_velocity / c.at("Carotid", "Umax")
    moderate = c.level(ratio, lesion_segment=16, poor_collaterals=0, severity=[75, 85])
    assert ((2 < moderate) & (moderate < 4)).all()
    assert (c.level(ratio, lesion_segment=16, severity=[91, 95]) > 4).all()
    assert rises(c.level("stenosis_1_peak_velocity", lesion_segment=16, poor_collaterals=0))
    # The clinical 1.25 m/s takes poor collaterals, and the clinical 2.3 m/s is not reached.
    fastest = c.level("stenosis_1_peak_velocity", lesion_segment=16, poor_collaterals=1)
    assert rises(fastest) and fastest[0] > 1.25


def test_by_doppler_velocities_carotid_stenosis_shows_later(cohort):
    c = cohort("carotid-stenosis", "output.signals=[centreline_velocity]")
    assert 0.35 < c.level(c.at("Carotid", "PSV"), severity=0)[0] < 0.6
    ratio = c.data.stenosis_1_peak_velocity / c.at("Carotid", "PSV")
    ratios = c.level(ratio, lesion_segment=16, poor_collaterals=0, severity=[50, 75, 85, 91, 95])
    assert rises(ratios) and ratios[0] < 2 < ratios[1] < ratios[2] < 4
    assert (c.level(ratio, lesion_segment=16, poor_collaterals=1, severity=[91, 95]) > 4).all()


def test_subclavian_stenosis_parts_the_arms_and_steals_from_the_brain(cohort):
    c = cohort("subclavian-stenosis", "output.extra_sites=[{name: Vertebral, segment: left vertebral}]")
    assert rises(c.level("IAD", lesion_segment=19, poor_collaterals=0))
    assert c.level("IAD", lesion_segment=19, severity=99) > 15
    assert c.level("IAD", lesion_segment=4, severity=99) < -15
    flow = c.at("Vertebral", "Qmean") * 1e6
    assert c.level(flow, severity=0) > 0 and (c.level(flow, lesion_segment=19, severity=95) < 0).all()


def test_leg_stenosis_lowers_the_ankle_brachial_index_of_its_side(cohort):
    c = cohort("leg-stenosis")
    for segments, side, other in ([42, 44, 46], "ABI_left", "ABI_right"), ([43, 50, 52], "ABI_right", "ABI_left"):
        for segment in segments:
            index = c.level(side, lesion_segment=segment, severity=[50, 75, 90, 95])
            assert rises(-np.r_[c.level(side, severity=0), index]) and index[2] <= 0.9
            spared = c.level(other, lesion_segment=segment)
            assert ((1 <= spared) & (spared <= 1.4)).all()


def test_a_femoral_stenosis_of_90_percent_at_65_gives_an_index_near_three_quarters(cohort):
    c = cohort("leg-stenosis", "design=!replace {axes: {age: 65, lesion_segment: 46}, "
               "conditions: {severity: [0, 30, 50, 60, 70, 80, 90, 95, 99]}}")
    assert rises(-c.level("ABI_left"))
    assert c.level("ABI_left", severity=90) == pytest.approx(0.75, abs=0.05)


def test_an_aneurysm_sends_back_an_expansion_wave(cohort):
    c = cohort("aortic-aneurysm")
    pressure, velocity, area = (c.at("ThorAorta", name) for name in ("pressure", "velocity", "area"))
    pressure = pressure * MMHG
    density = c.data.input_blood_density
    speed = np.sqrt(area.mean("sample") / density * c.at("ThorAorta", "PP") * MMHG /
                    (area.max("sample") - area.min("sample")))
    backward = (pressure - density * speed * velocity).values[:, :75] / 2 / MMHG  # over the first 150 ms
    fall = c.level((np.maximum.accumulate(backward, axis=1) - backward).max(axis=1))
    assert fall[0] < 0.2 and rises(fall) and fall[-1] > 5


def test_coarctation_parts_arm_from_leg_and_makes_the_femoral_pulse_late_and_weak(cohort):
    c = cohort("coarctation")
    assert c.level(c.data.SBP_arm - c.data.SBP_ankle_left, severity=95) > 20
    assert c.level("stenosis_1_systolic_drop", severity=95) > 20
    assert rises(c.change("SBP_arm")) and rises(-c.change(c.at("Femoral", "PP"), severity=[0, 75, 85, 90, 95]))
    peak = c.at("Femoral", "onset") + c.at("Femoral", "SBP_time")
    assert (c.change(peak, severity=[85, 90, 95]) > 0.02).all()


def test_hypertension_raises_pressure_wave_speed_and_the_central_pulse(cohort):
    c = cohort("hypertension")
    assert c.level("SBP_b", severity=0) < 140 and c.level("DBP_b", severity=0) < 90
    assert (c.level(np.maximum(c.data.SBP_b - 140, c.data.DBP_b - 90), severity=[1, 1.5]) >= 0).all()
    assert rises(c.change("PWV_cf")) and rises(c.change("PP_a"))
    assert c.ratio("CO") == pytest.approx(1, abs=1e-3)


def test_diabetes_stiffens_the_arteries_at_the_same_mean_pressure(cohort):
    c = cohort("diabetes")
    assert c.ratio("PWV_cf", severity=1) == pytest.approx(1.2, abs=0.03)
    assert rises(c.change("PP_a")) and (abs(c.change("MBP_a")) < 2).all()


def test_heart_failure_lowers_the_pulse_augmentation_and_ejection_at_the_same_pressure(cohort):
    c = cohort("heart-failure")
    assert rises(-c.change("PP_a")) and rises(-c.change("AI_a")) and rises(-c.change("LVET"))
    assert (abs(c.change("MBP_a")) < 2).all()


def test_valve_stenosis_makes_the_upstroke_later_and_less_steep_at_each_step(cohort):
    c = cohort("aortic-valve-stenosis")
    assert c.level("PFT", severity=3) > 94 and c.level(c.data.PFT / c.data.LVET, severity=3) > 0.35
    for site in "Carotid", "Brachial":
        assert rises(-c.change(c.at(site, "Pms")))
        pressure = c.at(site, "pressure").values
        half_way = (c.at(site, "DBP") + c.at(site, "PP") / 2).values
        times = [np.interp(level, np.maximum.accumulate(wave[:100]), np.arange(100) / 500)
                 for wave, level in zip(pressure, half_way)]
        assert rises(c.change(1000 * (c.at(site, "onset") + times)))


def test_exercise_raises_pressure_and_amplification_and_lowers_augmentation(cohort):
    c = cohort("exercise")
    rise = c.ratio("MBP_a", severity=[0.5, 1])
    assert ((1.1 < rise) & (rise < 1.3)).all()
    assert rises(c.change("PP_amp")) and rises(c.change("SBP_b")) and rises(-c.change("AI_a"))


def test_short_people_have_an_earlier_reflection_and_a_higher_central_pressure(cohort):
    c = cohort("height-and-sex")
    for name, sign in ("AI_a", -1), ("SBP_a", -1), ("Tr_a", 1):
        changes = [c.change(name, female=0, height=height)[0] for height in (1.55, 1.65, 1.75, 1.85, 1.95)]
        assert rises(sign * np.array(changes))
    assert (abs(c.change("SBP_b", female=0)) < 2).all()
    assert c.ratio("PWV_a", female=0) == pytest.approx(1, abs=0.03)


def test_elderly_women_have_more_augmentation_and_a_wider_pulse_than_men_as_tall(cohort):
    c = cohort("height-and-sex", "design.axes.age.min=65")
    assert c.change("AI_a", female=1, height=1.75) > 0 and c.change("PP_b", female=1, height=1.75) > 0
