"""The cohorts for cuffless devices show the signatures that their configs cite."""
import numpy as np
import pytest

import pulsemill as pm

pytestmark = [pytest.mark.long, pytest.mark.filterwarnings("ignore:The pressure falls below")]


def changes(name, label, level):
    """Gives the median change from the control of an index, at a site if it has one."""
    data = pm.simulate(name, set={"design.subjects": 32})
    assert (data.status == 1).all()
    cases = data.isel(subject=(data[label] == level).values)

    def change(index, site=None):
        values = data[index].sel(site=site) if site else data[index]
        controls = values.sel(subject=cases.control_subject.values)
        found = np.median(values.sel(subject=cases.subject).values - controls.values)
        print(name, index, site, found.round(1))
        return found
    return change


def test_standing():
    change = changes("cohorts/standing", "tilt_deg", 90)
    assert 10 < change("HR") < 22 and 0 < change("MBP", "AorticRoot") < 9 and 80 < change("MBP", "AntTibial") < 105
    assert change("MBP", "SupMidCerebral") < -10 and change("PEP") > change("PAT", "Digital") > 0


def test_a_raised_arm():
    change = changes("cohorts/arm-height", "arm_elevation_deg", 180)
    assert change("MBP", "Digital") == pytest.approx(-0.78 * 114 * 1.69 / 1.75, abs=5)
    assert 10 < change("PAT", "Digital") < 60 and abs(change("MBP", "AorticRoot")) < 2


def peaks(name):
    """The changes from rest to the plateau."""
    data = pm.simulate(name, subjects="2,4", set={"recording.duration_s": 62})
    assert (data.status == 1).all() and (data.method < 3).all()
    root, finger = data.sel(site="AorticRoot"), data.sel(site="Digital")
    assert (finger.beat_PAT.notnull() | ~(data.beat_start < 60)).all()
    series = {"PAT": finger.beat_PAT, "PEP": 1000 * (data.beat_start - data.beat_R_wave_time),
              "HR": 60 / (data.beat_start.shift(beat=-1) - data.beat_start)}
    resting, working = data.beat_start < 9, abs(data.beat_start - 55) < 5
    found = {key: float((values.where(working).mean("beat") - values.where(resting).mean("beat")).median())
             for key, values in series.items()}
    rest, peak = (root.pressure.sel(sample=slice(start, start + 10)).mean("sample") for start in (0, 50))
    found |= {"MBP": float((peak - rest).median()), "MBP %": float((100 * peak / rest - 100).median())}
    print(name, found)
    return found


def test_exercise():
    found = peaks("recordings/exercise")
    assert 10 < found["MBP %"] < 35 and found["PAT"] < found["PEP"] < found["PAT"] / 2


def test_a_vasoconstrictor():
    found = peaks("recordings/vasoconstrictor")
    assert 15 < found["MBP"] < 35 and found["HR"] < -5 and found["PEP"] > 5 and abs(found["PAT"]) < 15
