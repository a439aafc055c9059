"""The resolved text of a built-in config is what an unfinished file resumes by, so it must not drift."""
import hashlib
from pathlib import Path

import pytest
import yaml
from pulsemill._core import Config, built_in_names

DIGESTS = yaml.safe_load(Path(__file__).with_name("resolved_digests.yaml").read_text())


@pytest.mark.parametrize("name", built_in_names())
def test_the_resolved_text_is_the_released_one_and_reads_back_as_itself(name):
    resolved = Config.load(name.encode(), [], None).resolved
    assert hashlib.sha256(resolved.encode()).hexdigest()[:16] == DIGESTS.get(name)
    assert Config.restore(resolved, name).resolved == resolved
