"""WFDB records. Each segment of one has a header of its own, with its own names, places and units."""
import numpy as np
import pytest
from support.waves import analysed, steady

PULSE = steady(10, per_minute=60)[1]
PULSE = (PULSE - PULSE.min()) / np.ptp(PULSE)
LUNG, ARM = 10 + 15 * PULSE, 80 + 40 * PULSE


@pytest.fixture
def segment(tmp_path):
    def write(name, *signals):
        """Each signal is its name, its gain and unit, and its values."""
        np.rint(100 * np.transpose([values for *_, values in signals])).astype("<i2").tofile(tmp_path / f"{name}.dat")
        (tmp_path / f"{name}.hea").write_text(f"{name} {len(signals)} 100 1000\n" + "".join(
            f"{name}.dat 16 {gain} 16 0 0 0 0 {label}\n" for label, gain, _ in signals))
    return write


@pytest.fixture
def systolic(pulsemill, tmp_path):
    def read(segments, *options):
        header = f"r/{len(segments)} 2 100\n" + "".join(f"{line}\n" for line in segments)
        return [beat["SBP"] for beat in analysed(pulsemill, tmp_path / "r.hea", header, *options)["beats"]]
    return read


@pytest.mark.parametrize("names", [[("", ""), ("", "")], [("P", "P"), ("P", "P")], [("PAP", "ABP"), ("PAP", "ART")]],
                         ids=["unnamed", "alike", "renamed"])
def test_without_a_layout_signals_keep_their_places(segment, systolic, names):
    for name, (first, second) in zip("ab", names):
        segment(name, (first, "100/mmHg", LUNG), (second, "100/mmHg", ARM))
    assert systolic(["~ 500", "a 1000", "b 1000"], "--column", 2) == pytest.approx(19 * [120], abs=0.5)


def test_after_a_layout_they_go_by_name_and_units_are_converted(pulsemill, segment, systolic, tmp_path):
    (tmp_path / "layout.hea").write_text("layout 2 100 0\n~ 0 100/mmHg 16 0 0 0 0 PAP\n~ 0 100/mmHg 16 0 0 0 0 ABP\n")
    segment("a", ("ABP", "100/mmHg", ARM), ("PAP", "100/mmHg", LUNG))
    segment("b", ("ABP", "100/kPa", ARM * 0.133322))
    segment("c", ("CVP", "100/mmHg", LUNG), ("PAP", "100/mmHg", LUNG))
    assert systolic(["layout 0", "a 1000", "b 1000", "c 1000"], "--column", "ABP") == pytest.approx(19 * [120], abs=0.5)
    assert "record's own header" in pulsemill("analyse", tmp_path / "layout.hea", "--column", 2, status=2).stderr

    segment("b", ("ABP", "100/mV", ARM))
    assert "'mV' in the segment 'b'" in pulsemill("analyse", tmp_path / "r.hea", "--column", "ABP", status=2).stderr


@pytest.mark.parametrize("name, gain, is_warned", [("ABP", "0/mmHg", True), ("ABP", "100/mmHg", False),
                                                   ("PLETH", "0/NU", False)])
def test_a_pressure_without_a_gain_is_said_to_be_uncalibrated(pulsemill, segment, tmp_path, name, gain, is_warned):
    segment("a", (name, gain, ARM))
    assert ("uncalibrated" in analysed(pulsemill, tmp_path / "a.hea", None)["said"]) == is_warned


def test_the_true_rate_changes_nothing_however_many_samples_a_frame_holds(pulsemill, tmp_path):
    wave = steady()[1][:2000]  # 100 samples a second
    np.rint(8000 + 4000 * (wave - wave.min()) / np.ptp(wave)).astype("<i2").tofile(tmp_path / "a.dat")
    (tmp_path / "a.hea").write_text("a 1 50 1000\na.dat 16x2 100/mmHg 16 0 0 0 0 ABP\n")
    (tmp_path / "segments.hea").write_text("segments/1 1 50 1000\na 1000\n")

    def onsets(header, *options):
        return [beat["onset"] for beat in analysed(pulsemill, tmp_path / header, None, *options)["beats"]]

    for header in "a.hea", "segments.hea":
        assert onsets(header, "--rate", 100) == pytest.approx(onsets("a.hea"))
