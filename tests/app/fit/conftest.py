import numpy as np
import pytest
import xarray as xr


@pytest.fixture(scope="session")
def person(database):
    """A subject of the very model that is fitted, off the centre of its priors."""
    axes = "{age: 60, height_m: 1.8, heart_rate_bpm: 60, wave_speed_factor: 1.15, stroke_volume_factor: 1.2}"
    path = database("twin", "--set", f"design.axes={axes}", "--set", "output.signals=[pressure, ppg, flow]")
    return xr.load_dataset(path, decode_timedelta=False).isel(subject=0)


@pytest.fixture
def save_wave(person, tmp_path):
    """save_wave("a.csv", "Radial", beats=10) writes the person's wave, changed by `edit`."""
    def save(name, site, signal="pressure", beats=1, column=None, edit=lambda x: x):
        samples = edit(np.tile(person[signal].sel(site=site).values[:500].astype(float), beats))
        (tmp_path / name).parent.mkdir(exist_ok=True)
        column = column or {"pressure": "pressure_mmhg", "ppg": "ppg", "flow": "flow_m3_s"}[signal]
        np.savetxt(tmp_path / name, np.c_[np.arange(len(samples)) / 500, samples], "%.7g", ",", comments="",
                   header="time_s," + column)
        return name
    return save


@pytest.fixture
def cuff(person):
    return f"{float(person.SBP_b):.2f},{float(person.DBP_b):.2f}"


@pytest.fixture
def fit(pulsemill, tmp_path):
    """Fits a table, and returns its database, with what was printed as the attribute `said`; or only that text."""
    def run(table, *options, status=0, output="fit.h5"):
        (tmp_path / "people.csv").write_bytes(table if isinstance(table, bytes) else table.encode())
        done = pulsemill("fit", "people.csv", "-o", output, *options, *([] if "--ranks" in options else ["--ranks", 1]),
                         status=status, cwd=tmp_path)
        if status not in (0, 3):
            return done.stderr
        return xr.load_dataset(tmp_path / output, decode_timedelta=False).assign_attrs(said=done.stdout + done.stderr)
    return run
