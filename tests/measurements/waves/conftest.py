from functools import partial

import pytest
from support.waves import analysed


@pytest.fixture
def analyse_text(pulsemill, tmp_path):
    return partial(analysed, pulsemill, tmp_path / "wave.csv")
