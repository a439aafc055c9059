"""The solver on the PWDB's own subjects: against time stepping, and against a finer solution."""
import h5py
import numpy as np
import pytest
from benchmarks.pwdb import FINER, pressure_on_one_clock
from benchmarks.resolution import EVERY_SEGMENT, worst_error

pytestmark = pytest.mark.long


def pressures(path, row=0):
    with h5py.File(path) as file:
        return pressure_on_one_clock(file, row)


@pytest.mark.parametrize("coupling, subject", [
    ("published", 462), ("stated", 1), pytest.param("published", 1, marks=pytest.mark.slow),
    pytest.param("stated", 462, marks=pytest.mark.slow)])
def test_time_steps_settle_on_the_periodic_beat(database, coupling, subject):
    run = ("pwdb", "--subjects", subject, "--ranks", 1, "--set", "network.wall_coupling=" + coupling)
    stepped, swept = database(*run, "--set", "solver.method=time_steps"), database(*run)
    with h5py.File(stepped) as file:
        assert list(file["method"]) == [3]
    assert np.abs(pressures(stepped) - pressures(swept)).max() < 0.1


def test_a_start_from_zero_pressure_is_still_low_at_six_seconds(database):
    recorded = pressures(database("pwdb", "--subjects", "1", "--set",
                                  "recording={start: zero_pressure, duration_s: 6.5}"))[0]
    settled = pressures(database("pwdb", "--subjects", "1,462"))[0]
    beats = len(recorded) // len(settled)
    last = recorded[(beats - 1) * len(settled):beats * len(settled)]
    assert settled.mean() - last.mean() == pytest.approx(0.8, abs=0.1)


@pytest.mark.parametrize("stride", [29, pytest.param(1, marks=pytest.mark.slow)])
def test_twice_the_harmonics_and_half_the_elements_change_little(database, stride):
    subjects = "1-4374" if stride == 1 else ",".join(map(str, range(1, 4375, stride)))
    usual, finer = database("pwdb"), database("pwdb", "--subjects", subjects, "--set", "solver=" + FINER)
    for row, subject in enumerate(range(0, 4374, stride)):
        assert np.abs(pressures(usual, subject) - pressures(finer, row)).max() < 0.045, subject + 1
    with h5py.File(usual) as ours, h5py.File(finer) as theirs:
        assert np.mean(np.abs(ours["AI_a"][::stride] - theirs["AI_a"][:]) <= 2) >= 0.99


@pytest.mark.parametrize("arguments, limit", [
    (["cohorts/aortic-aneurysm", "--set", "design.subjects=8"], 0.05),
    (["cohorts/exercise", "--set", "design.subjects=8"], 0.05),
    (["pwdb", "--subjects", "1-12", "--set", "network.collapse_pressure_mmhg=-10"], 0.05),
    (["recordings/irregular-rhythm"], 0.035)], ids=["aneurysm", "exercise", "stiffening", "rhythm"])
def test_harder_populations_are_resolved_too(program, arguments, limit):
    assert 0 < worst_error(*arguments, program=program)[0] < limit


def test_short_arteries_near_choking_are_iterated_to_the_end(database):
    """The loops of the hand then feed back on themselves, which the traces hardly show."""
    run = ("healthy", "--set", "design.axes.age=[65, 75]", "--set", f"output.extra_sites=[{EVERY_SEGMENT}]",
           "--set", "modifiers.short={kind: scale_segments, segments: all, length_factor: 0.1}")
    usual, tight = database(*run), database(*run, "--set", "solver.tolerance_mmhg=0.0001")
    with h5py.File(usual) as file:
        assert list(file["method"]) == [1, 1]
    assert max(np.abs(pressures(usual, row) - pressures(tight, row)).max() for row in (0, 1)) < 0.02
