"""What is stored may have any rate: the indices stay the same, and the waves are not aliased."""
import h5py
import numpy as np
import pytest
from support.models import write_model

FEW = ("pwdb", "--subjects", "1-12,462")
RECORDING = ("healthy", "--set", "recording.duration_s=1.6", "--set", "output.sites=[AorticRoot, Digital]")


def at_rate(database, run, rate):
    return h5py.File(database(*run, "--set", f"output.sample_rate_hz={rate}"))


def indices(file):
    return {name: item[:] for name, item in file.items() if item.attrs.get("role") == "index"}


@pytest.mark.parametrize("run, rate", [(FEW, 25), (FEW, 64), (FEW, 125), (FEW, 750), (FEW, 2000), (RECORDING, 64),
                                       (RECORDING, 1000), (("windkessel", "--subjects", "1-3"), 100),
                                       (("willemet", "--subjects", "1-3"), 128)])
@pytest.mark.long
def test_indices_do_not_depend_on_the_stored_rate(database, run, rate):
    with at_rate(database, run, rate) as other, at_rate(database, run, 500) as usual:
        assert list(other["samples"]) == pytest.approx(list(usual["samples"][:] * rate / 500), abs=0.51 + rate / 1000)
        for name, values in indices(usual).items():
            # A recording's windows end on samples of the finer rate, so they differ by the solver's error.
            error = 1e-4 * np.nan_to_num(abs(values)).max() if run == RECORDING and rate > 500 else 0
            found = other[name][:]
            if error and name.endswith("_time"):  # the beats are alike, so an extreme may fall in either
                period = usual["beat_start"][0, 1]
                found = found - period * np.round((found - values) / period)
            np.testing.assert_allclose(found, values, rtol=1e-12, atol=error, err_msg=name)


@pytest.mark.parametrize("rate", [25, 64, 125, 333, 750, 1000])
def test_a_stored_beat_has_the_harmonics_that_its_rate_can_hold_and_no_others(database, rate):
    with at_rate(database, FEW, rate) as other, at_rate(database, FEW, 500) as usual:
        for row, site in np.ndindex(13, 13):
            beat = usual["pressure"][row, site, :usual["samples"][row]].astype(float)
            stored = other["pressure"][row, site, :other["samples"][row]]
            harmonics, hertz = np.fft.rfft(beat)[1:] / len(beat), np.fft.rfftfreq(len(beat), 1 / 500)[1:]
            terms = 2 * (harmonics * np.exp(2j * np.pi * np.outer(np.arange(len(stored)) / rate, hertz))).real
            kept, fading = hertz <= 0.4 * rate, (hertz > 0.4 * rate) & (hertz < 0.5 * rate)
            error = abs(stored - beat.mean() - terms[:, kept].sum(axis=1) - terms[:, fading].sum(axis=1) / 2)
            assert error.max() < 1e-3 * np.ptp(beat) + abs(harmonics[fading]).sum()
        ppg = other["ppg"][:]
        assert (np.nanmin(ppg, axis=2) == 0).all() and (np.nanmax(ppg, axis=2) == 1).all()
        if rate == 1000:  # it starts where the analysed one does
            assert np.nanmax(abs(ppg[:, :, ::2] - usual["ppg"][:])) < 0.02


@pytest.mark.parametrize("extra", [(), ("--set", "recording.duration_s=3.2")])
def test_a_ripple_above_half_the_rate_is_removed_and_not_folded(pulsemill, tmp_path, extra):
    time = np.arange(801) / 1000
    flow = 9e-5 * (1 + 0.5 * np.sin(2 * np.pi * 1.25 * time) + 0.3 * np.sin(2 * np.pi * 45 * time))
    config = write_model(tmp_path, inflow="time_s,flow_m3_s\n" + "".join(f"{t},{q}\n" for t, q in zip(time, flow)))
    pulsemill("run", config, "-o", tmp_path / "run.h5", "--set", "output.sample_rate_hz=50", "--set",
              "output.sites=[{name: inlet, segment: 1, position: 0}]", *extra)
    with h5py.File(tmp_path / "run.h5") as file:
        stored = file["flow"][0, 0, :file["samples"][0]]
        slow = 9e-5 * (1 + 0.5 * np.sin(2 * np.pi * 1.25 * (file["onset"][0, 0] + np.arange(len(stored)) / 50)))
    inside = slice(20, -20) if extra else slice(None)  # a recording is not known beyond its ends
    assert abs(stored - slow)[inside].max() < 2e-7  # folded to 5 Hz, the ripple would be 2.7e-5


def test_a_mouse_is_analysed_as_finely_as_a_person(pulsemill, tmp_path):
    """A body whose lengths and times are an eighth, with eight times the friction, has the same waves."""
    def analysed(scale):
        network = ("from_node,to_node,length_m,radius_m,wave_speed_m_s,r1_pa_s_m3,r2_pa_s_m3,compliance_m3_pa\n"
                   f"1,2,{0.3 / scale},0.012,5,,,\n2,3,{0.5 / scale},0.008,7,6e7,1e8,{8e-9 / scale}\n")
        time = np.linspace(0, 0.8, 161)
        flow = 4e-4 * np.where(time < 0.3, np.sin(np.pi * (time / 0.3) ** 0.7) ** 2, 0)
        config = write_model(tmp_path / str(scale), network, "time_s,flow_m3_s\n" + "".join(
            f"{t / scale},{q}\n" for t, q in zip(time, flow)))
        pulsemill("run", config, "-o", config.with_name("run.h5"), *(word for setting in [
            f"blood.viscosity_pa_s={0.004 * scale}", f"solver={{harmonics: 160, element_length_m: {0.1 / scale}}}",
            "analysis={sites: {a: {segment: 1, position: 0}, b: {segment: 2}}, indices: {PWV: {wave_speed: [a, b]}}}"]
            for word in ("--set", setting)))
        with h5py.File(config.with_name("run.h5")) as file:
            return indices(file)

    person, mouse = analysed(1), analysed(8)
    assert mouse["HR"] == pytest.approx(600) and np.isfinite(person["AI"]).any()
    for name, scale in {"PWV": 1, "SBP": 1, "PP": 1, "AI": 1, "Tr": 8, "LVET": 8, "SBP_time": 8}.items():
        np.testing.assert_allclose(mouse[name] * scale, person[name], rtol=1e-3, err_msg=name)
