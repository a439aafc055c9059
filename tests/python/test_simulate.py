"""`simulate` and `Model`, against the program's files and messages."""
import pickle
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import xarray as xr

import pulsemill as pm

SHIFTED = "solver={method: shifted_sweeps, petsc_options: -sweep_snes_anderson_m 5}"  # so that PETSc is needed


@pytest.mark.parametrize("config, subjects, settings", [
    ("pwdb", "1-78", []), ("willemet", "1-9,7776", []), ("windkessel", "1-50", []), ("pwdb", "1-8", [SHIFTED]),
    ("cohorts/leg-stenosis", "20-30", ["output.sample_rate_hz=125"]), ("recordings/ppg-training", "4-6", []),
    ("healthy", "1", ["output.signals=[]"])])
def test_it_gives_the_files_values_to_the_bit(database, config, subjects, settings):
    ours = pm.simulate(config, subjects, set=settings, cores=3)
    flags = [word for setting in settings for word in ("--set", setting)]
    theirs = xr.load_dataset(database(config, "--subjects", subjects, *flags), decode_timedelta=False)
    assert set(ours.variables) == set(theirs.variables)
    for name, variable in theirs.variables.items():
        assert variable.identical(ours.variables[name]), name
        # Whether a file's text is read as str or as objects depends on the version of xarray.
        assert ours[name].dtype == (object if variable.dtype.kind == "U" else variable.dtype), name
    assert ours.attrs == {name: theirs.attrs[name] for name in ours.attrs}


def test_keywords_are_axes_of_any_kind_of_sequence():
    data = pm.simulate("healthy", age=np.array([30, 60]), heart_rate_bpm=range(60, 80, 10), wave_speed_factor=1.2,
                       set={"output.sites": ("Radial",), "output": {"sample_rate_hz": np.int64(250)}})
    assert list(zip(data.age.values, data.heart_rate_bpm.values)) == [(30, 60), (30, 70), (60, 60), (60, 70)]
    assert list(data.site.values) == ["Radial"] and list(data.samples.values[:2]) == [250, 215]


@pytest.mark.parametrize("subjects", [[5, 3, 3], np.array([3, 5]), range(3, 6, 2), "3,5", {3.0, 5.0},
                                      xr.DataArray([5, 3])])
def test_subjects_in_any_form(subjects):
    assert list(pm.simulate("windkessel", subjects).subject.values) == [3, 5]


@pytest.mark.parametrize("arguments, flags", [
    ({"config": "pwbd"}, []), ({"age": 200}, ["--set", "design.axes.age=200"]),
    ({"agee": 30}, ["--set", "design.axes.agee=30"]), ({"set": {"age": 60}}, ["--set", "age=60"]),
    ({"subjects": [0]}, ["--subjects", "0"]), ({"subjects": range(1, 3)}, ["--subjects", "1-2"]),
    ({"set": {"output.sites": ["Radail"]}}, ["--set", "output.sites=[Radail]"]),
    ({"set": {"solver.petsc_options": "-ts_type no"}}, ["--set", "solver.petsc_options=-ts_type no"])])
def test_bad_input_has_the_command_lines_message(pulsemill, tmp_path, arguments, flags):
    said = pulsemill("run", arguments.get("config", "healthy"), *flags, "-o", tmp_path / "a.h5", status=2).stderr
    with pytest.raises(ValueError) as error:
        pm.simulate(**arguments)
    assert said.strip() == "error: " + re.sub(r"`(set|subjects)`", r"--\1", str(error.value))


@pytest.mark.parametrize("arguments, message", [
    ({"subjects": [1.5]}, "whole numbers"), ({"subjects": np.array([True])}, "whole numbers"), ({"cores": 0}, "cores"),
    ({"config": {"extends": "healthy"}}, "name of a built-in"), ({"age": object()}, "cannot be a value"),
    ({"config": "cohorts/diabetes", "set": {"design.subjects": 10**9}}, "pulsemill run")])
def test_bad_input_that_only_python_can_give(arguments, message):
    with pytest.raises(ValueError, match=message):
        pm.simulate(**arguments)


def test_a_failed_subject_keeps_its_row_and_is_named():
    with pytest.warns(UserWarning, match=r"(?s)1 of 2 subjects failed.*subject 1: impossible"):
        data = pm.simulate("healthy", heart_rate_bpm=[10, 60])
    assert list(data.status.values) == [2, 1] and np.isnan(data.SBP_b[0]) and data.heart_rate_bpm[0] == 10
    with pytest.raises(ValueError, match="such as subject 1"):
        pm.beats(data, "Radial")


@pytest.mark.parametrize("config, calls", [
    ("healthy", [{"age": 60, "wave_speed_factor": 1.2}, {"age": 25, "heart_rate_bpm": 45}, {"age": 40}, {},
                 {"age": 31, "heart_rate_bpm": 90}, {"age": 31, "heart_rate_bpm": 40}]),
    ("recordings/sinus-rhythm", [{"age": 40}])])
def test_a_model_gives_the_bits_of_a_run(config, calls):
    settings = {"recording.duration_s": 3} if "/" in config else {}
    model = pickle.loads(pickle.dumps(pm.Model(config, set=settings)))
    results = [model(**axes) for axes in calls]
    for axes, ours in zip(calls, results):
        theirs = pm.simulate(config, set=settings, **axes).isel(subject=0, drop=True)
        theirs = theirs.isel({axis: slice(size) for axis, size in ours.sizes.items()})
        xr.testing.assert_equal(ours, theirs.drop_vars(["status", "row_checksum"]))
        assert ours.pressure.notnull().all() and ours.SBP_b.units == "mmHg"


def test_a_model_of_a_design_starts_from_its_baseline(database):
    assert float(pm.Model("pwdb")(age=75).PP_b) == float(pm.open(database("pwdb", "--subjects", "1-78")).PP_b[5])
    assert float(pm.Model("pwdb")(heart_rate_bpm=60).HR) == 60
    legs = pm.Model("cohorts/leg-stenosis")
    assert legs.axes["severity"] == legs.axes["diameter_sd"] == 0
    assert legs(age=70, severity=95).ABI_left < 0.8 < legs(age=70).ABI_left


def test_a_model_refuses_as_the_command_line_does_and_goes_on():
    model = pm.Model("healthy")
    expected = model(age=60).SBP_b
    for axes, message in [({"age": 200}, "design.axes.age.*from 25 to 75"), ({"agee": 30}, "did you mean 'age'"),
                          ({"age": [30, 40]}, "simulate"), ({"age": float("nan")}, "one number")]:
        with pytest.raises(ValueError, match=message):
            model(**axes)
    with pytest.raises(pm.SubjectFailure, match="heart rate"):
        model(heart_rate_bpm=5)
    changed = model(age=60)
    changed.SBP_b.attrs["units"], changed.SBP_b.values[...] = "kPa", 0
    xr.testing.assert_identical(model(age=60).SBP_b, expected)


@pytest.mark.parametrize("settings", [[], [SHIFTED]])
def test_threads_do_not_disturb_each_other(settings):
    shared, rates = pm.Model("healthy", set=settings), range(50, 90, 4)
    expected = [float(shared(heart_rate_bpm=rate).PP_b) for rate in rates]
    for model_of in (lambda: shared), (lambda: pm.Model("healthy", set=settings)):
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(lambda rate: float(model_of()(heart_rate_bpm=rate).PP_b), rates)) == expected


def test_a_model_keeps_an_axis_that_has_one_value():
    settings = {"design.axes": {"wave_speed_factor": 1.5, "diameter_sd": [1], "compliance_factor": [0.5, 2]}}
    model = pm.Model(set=settings)
    assert model.axes == {"wave_speed_factor": 1.5, "diameter_sd": 1, "compliance_factor": 1}
    assert float(model(compliance_factor=0.5).PWV_cf) == float(pm.simulate(set=settings).PWV_cf[0])


@pytest.mark.parametrize("arguments", [
    {"age": np.ma.array([30, 60], mask=[0, 1])}, {"age": b"12"}, {"config": "pwdb", "subjects": b"12"},
    {"config": "pwdb", "subjects": np.ma.array([1, 2], mask=[0, 1])}, {"set": [5]}, {"set": 5}, {"cores": "2"},
    {"config": "pwdb", "subjects": range(0, 10**12, 2)}, {"config": "pwdb", "subjects": range(1, 10**30, 2)}], ids=str)
def test_arguments_of_the_wrong_kind_are_bad_input(arguments):
    with pytest.raises(ValueError):
        pm.simulate(**arguments)


def test_a_number_too_large_for_a_float_is_bad_input():
    with pytest.raises(ValueError, match="expected one number"):
        pm.Model()(age=10**400)
