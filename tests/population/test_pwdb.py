"""The `pwdb` config against the published database and an independent converged solution of its equations."""
import numpy as np
import pytest
import xarray as xr
from support.published import RELEASED_SITES, beat, published, shape_errors, waves

VARIATIONS = {"DIA": "diameter", "HR": "heart_rate", "LVET": "ejection_time", "MBP": "mean_pressure",
              "PWV": "wave_speed", "SV": "stroke_volume"}

# Published column: our input, and the factor that turns it into the published unit.
INPUTS = {
    "hr [bpm]": ("heart_rate", 1), "sv [ml]": ("stroke_volume", 1), "pft [ms]": ("peak_flow_time", 1),
    "rfv [ml]": ("reverse_volume", 1), "dbp [mmHg]": ("reference_pressure", 1), "mbp [mmHg]": ("mean_pressure", 1),
    "viscosity [Pa s]": ("blood_viscosity", 1), "pvc [scaling factor]": ("compliance", 1),
    "p_out [mmHg]": ("outflow_pressure", 1), "density [kg /m^3]": ("blood_density", 1),
    "lvet [ms]": ("ejection_time", 1), "pvr [Pa s/m^3]": ("peripheral_resistance", 1),
    "b0 [g/s]": ("wall_viscosity_b0", 1e3), "b1 [g cm/s]": ("wall_viscosity_b1", 2e5),
    "k1 [g/s^2/cm]": ("k1", 10), "k2 [/cm]": ("k2", 0.01), "k3 [g/s^2/cm]": ("k3", 10),
}

# Ours: the published column, and the median error that is allowed over subjects 1 to 78.
INDICES = {"PP_b": ("PP_b [mmHg]", 0.15), "AI_a": ("AIx [%]", 0.5), "PWV_a": ("PWV_a [m/s]", 0.25),
           "PWV_cf": ("PWV_cf [m/s]", 0.25), "PWV_br": ("PWV_br [m/s]", 0.25), "PWV_fa": ("PWV_fa [m/s]", 0.25)}

# The paper's equations minus the published database, as the mean over subjects 1 to 78 of each age, by an independent
# solution. The tolerances are those that the solver and the analysis are held to, plus 0.05 for the table's rounding.
STATED_DIFFERENCES = {
    "PP_b": (0.15, [-3.6, -3.4, -3.1, -2.4, -1.4, -0.5]), "AI_a": (2.05, [-7.2, -3.7, -3.5, -3.7, -2.1, -1.1]),
    "PWV_a": (0.15, [0.2, 0.2, 0.2, 0.2, 0.2, 0.0]), "PWV_cf": (0.15, [-0.1] * 6),
    "PWV_br": (0.15, [-1.6, -1.7, -1.8, -1.8, -1.8, -1.8]), "PWV_fa": (0.15, [-1.2, -1.3, -1.4, -1.4, -1.3, -1.3])}
STATED = ("--set", "network.wall_coupling=stated")

# Table 1 of Charlton et al. (2019): the means over the plausible subjects of each age, and the error that is allowed.
TABLE_1 = {"PP_amp": ([1.62, 1.56, 1.44, 1.35, 1.26, 1.19], 0.03),
           "AGI_mod_d": ([-0.98, -1.00, -0.89, -0.76, -0.56, -0.41], 0.1)}


@pytest.fixture(scope="module")
def pwdb(database):
    with xr.open_dataset(database("pwdb"), decode_timedelta=False) as data:
        yield data


def test_every_subject_is_solved_and_conserves_mass(pwdb):
    assert pwdb.sizes["subject"] == 4374
    assert (pwdb.status == 1).all()
    print(float(abs(pwdb.mass_balance).max()))
    assert abs(pwdb.mass_balance).max() < 1e-4


def test_subjects_have_their_published_numbers(pwdb, reference):
    table = published(reference, "pwdb_model_variations.csv")
    assert np.array_equal(pwdb.age, table.AGE)
    for column, name in VARIATIONS.items():
        assert np.array_equal(pwdb[name + "_sd"], table[column]), name


def test_inputs_match_the_published_ones_to_five_digits(pwdb, reference):
    table = published(reference, "pwdb_model_configs.csv")
    for column, (name, factor) in INPUTS.items():
        last_digit = 10 ** (np.floor(np.log10(abs(table[column].values))) - 4)
        error = abs(pwdb["input_" + name].values * factor - table[column].values) / last_digit
        assert error.max() <= 0.501, column  # the model's constants have eight digits, so a tie may go either way


@pytest.mark.parametrize("name, options", [("converged-waves-published-wall.csv", ()), ("converged-waves.csv", STATED)])
def test_waves_match_the_converged_solution_at_every_sample(database, reference, name, options):
    table = waves(reference, name)
    assert table.subject.nunique() == 9 and table.site.nunique() == 13
    pwdb = xr.load_dataset(database("pwdb", "--subjects", ",".join(map(str, table.subject.unique())), *options),
                           decode_timedelta=False)
    worst = {"pressure_mmHg": 0, "flow_ml_s": 0}
    for subject, site, signal, expected in table.itertuples(index=False):
        if signal == "pressure_mmHg":
            ours, scale = beat(pwdb, "pressure", subject, site), 1
        else:
            ours = beat(pwdb, "velocity", subject, site) * beat(pwdb, "area", subject, site) * 1e6
            scale = np.ptp(expected)
        ours = np.roll(ours, round(float(pwdb.onset.sel(subject=subject, site=site)) * 500))
        worst[signal] = max(worst[signal], abs(ours - expected).max() / scale)
    print(worst)
    assert worst["pressure_mmHg"] < 0.1 and worst["flow_ml_s"] < 0.01


def test_indices_are_the_published_ones(pwdb, reference):
    table = published(reference, "pwdb_haemod_params-1-78.csv")
    for name, (column, allowed) in INDICES.items():
        errors = abs(pwdb[name].values[:78] - table[column].values)
        print(name, np.percentile(errors, [50, 95, 100]).round(2))
        assert np.median(errors) <= allowed, name


def test_shapes_are_the_published_ones(database, reference):
    data = xr.load_dataset(database("pwdb", "--subjects", "1-78", "--set", RELEASED_SITES), decode_timedelta=False)
    errors = shape_errors(data, reference).groupby("site").error.agg(["count", "mean", "max"])
    print(errors.round(3))
    assert (errors["count"] == 78).all() and (errors["max"] < 0.25).all()
    assert (errors["mean"][["AorticRoot", "Carotid"]] <= 0.06).all()
    assert (errors["mean"][["Brachial", "FemoralInlet"]] <= 0.12).all()


def test_the_limbs_age_as_in_the_published_table(pwdb):
    means = pwdb[["age", "plausible", *TABLE_1]].to_dataframe().query("plausible == 1").groupby("age").mean()
    for name, (expected, allowed) in TABLE_1.items():
        print(name, means[name].values.round(3))
        assert list(means[name]) == pytest.approx(expected, abs=allowed), name


def test_the_stated_equations_differ_from_the_published_database_as_they_should(database, reference):
    table = published(reference, "pwdb_haemod_params-1-78.csv")
    stated = xr.load_dataset(database("pwdb", "--subjects", "1-78", *STATED), decode_timedelta=False)
    for name, (tolerance, expected) in STATED_DIFFERENCES.items():
        found = (stated[name].values - table[INDICES[name][0]]).groupby(table["age [years]"]).mean().values
        assert found == pytest.approx(expected, abs=tolerance), name


def test_the_sensitivity_study_varies_ten_properties_alone(pwdb, database):
    with xr.open_dataset(database("pwdb-sensitivity"), decode_timedelta=False) as study:
        variations = np.array([study[name].values for name in study if name.endswith("_sd")])
        assert variations.shape == (10, 21) and (study.status == 1).all() and (study.age == 25).all()
        assert abs(variations).sum(axis=0).tolist() == [0] + [1] * 20
        assert (variations.min(axis=1) == -1).all() and (variations.max(axis=1) == 1).all()

        # A subject does not depend on the design that it is part of.
        faster = int(study.subject[study.heart_rate_sd == 1][0])
        same = int(pwdb.subject[:78][((pwdb.heart_rate_sd == 1) & (pwdb.age == 25))[:78]][0])
        assert np.array_equal(beat(study, "pressure", faster, "Radial"), beat(pwdb, "pressure", same, "Radial"))
