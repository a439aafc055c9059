"""--rate counts a WFDB signal's samples, however many a frame holds."""
import numpy as np
import pytest
from support.waves import analysed, steady


def test_the_true_rate_changes_nothing(pulsemill, tmp_path):
    wave = steady()[1][:2000]  # 100 samples a second
    np.rint(8000 + 4000 * (wave - wave.min()) / np.ptp(wave)).astype("<i2").tofile(tmp_path / "a.dat")
    (tmp_path / "a.hea").write_text("a 1 50 1000\na.dat 16x2 100/mmHg 16 0 0 0 0 ABP\n")
    (tmp_path / "segments.hea").write_text("segments/1 1 50 1000\na 1000\n")

    def onsets(header, *options):
        return [beat["onset"] for beat in analysed(pulsemill, tmp_path / header, None, *options)["beats"]]

    for header in "a.hea", "segments.hea":
        assert onsets(header, "--rate", 100) == pytest.approx(onsets("a.hea"))
