"""The `pwdb` config against the published database and an independent converged solution of its equations."""
import numpy as np
import pandas as pd
import pytest
import xarray as xr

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

# A converged solution minus the published database, as the mean over subjects 1 to 78 of each age. The tolerances are
# those that the solver and the analysis are held to, plus 0.05 for the table's rounding.
DIFFERENCES = {  # ours: the published column, the tolerance, and the figures from age 25 to 75
    "MBP_a": ("MAP_a [mmHg]", 0.15, [1.3, 0.6, 0.4, 0.2, 0.0, 0.0]),
    "PP_a": ("PP_a [mmHg]", 0.15, [0.5, 0.3, -0.1, -0.2, -0.1, 0.1]),
    "PP_b": ("PP_b [mmHg]", 0.15, [-3.6, -3.4, -3.1, -2.4, -1.4, -0.5]),
    "AI_a": ("AIx [%]", 2.05, [-7.2, -3.7, -3.5, -3.7, -2.1, -1.1]),
    "PWV_a": ("PWV_a [m/s]", 0.15, [0.2, 0.2, 0.2, 0.2, 0.2, 0.0]),
    "PWV_cf": ("PWV_cf [m/s]", 0.15, [-0.1] * 6),
    "PWV_br": ("PWV_br [m/s]", 0.15, [-1.6, -1.7, -1.8, -1.8, -1.8, -1.8]),
    "PWV_fa": ("PWV_fa [m/s]", 0.15, [-1.2, -1.3, -1.4, -1.4, -1.3, -1.3]),
}
SHAPE_DIFFERENCES = {"AorticRoot": (0.25, 0.47), "Carotid": (0.35, 0.61), "Brachial": (0.97, 1.79),
                     "FemoralInlet": (0.80, 1.37)}  # the mean and the largest RMS, mmHg


@pytest.fixture(scope="module")
def pwdb(database):
    with xr.open_dataset(database("pwdb"), decode_timedelta=False) as data:
        yield data


def published(reference, name):
    return pd.read_csv(reference / "pwdb" / name, skipinitialspace=True)


def waves(reference, name):
    table = published(reference, name)
    return table.assign(samples=[np.array(text.split(), float) for text in table.samples])


def beat(data, signal, subject, site):
    values = data[signal].sel(subject=subject, site=site).values.astype(float)
    return values[~np.isnan(values)]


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


def test_waves_match_the_converged_solution_at_every_sample(pwdb, reference):
    table = waves(reference, "converged-waves.csv")
    assert table.subject.nunique() == 9 and table.site.nunique() == 13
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


def test_indices_differ_from_the_published_ones_as_a_converged_solution_does(pwdb, reference):
    table = published(reference, "pwdb_haemod_params-1-78.csv")
    for name, (column, tolerance, expected) in DIFFERENCES.items():
        found = (pwdb[name].values[:78] - table[column]).groupby(table["age [years]"]).mean().values
        print(name, found.round(2))
        assert found == pytest.approx(expected, abs=tolerance), name


def test_shapes_differ_from_the_published_ones_as_a_converged_solution_does(database, reference):
    table = waves(reference, "published-waves-1-78.csv").query("signal == 'pressure_mmHg'")
    # The published copy has its femoral wave at the artery's inlet, and at age 75 two other sites further up.
    places = {("AorticRoot", 0): "AorticRoot", ("Carotid", 0.0695): "Carotid", ("Carotid", 0.04): "A",
              ("Brachial", 0.3165): "Brachial", ("Brachial", 0.28): "B", ("FemoralInlet", 0): "C"}
    sites = (f"[{{name: A, segment: 15, position: {40 / 139}}}, {{name: B, segment: 21, position: {280 / 422}}}, "
             "{name: C, segment: 46, position: 0}]")
    data = xr.load_dataset(database("pwdb", "--subjects", "1-78", "--set", "output.extra_sites=" + sites),
                           decode_timedelta=False)
    for name, expected in SHAPE_DIFFERENCES.items():
        errors = []
        for row in table[table.site == name].itertuples():
            # Each beat starts at its own foot, so put ours on the clock of the published one.
            site = places[name, row.position_m]
            late = float(data.onset_delay.sel(subject=row.subject, site=site)) - row.onset_s
            ours = np.roll(beat(data, "pressure", row.subject, site), round(late * 500))
            count = min(len(ours), len(row.samples))
            errors.append(min(np.std(np.roll(ours, shift)[:count] - row.samples[:count]) for shift in range(-3, 4)))
        print(name, round(np.mean(errors), 2), round(max(errors), 2))
        assert len(errors) == 78
        assert (np.mean(errors), max(errors)) == pytest.approx(expected, abs=0.1), name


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
