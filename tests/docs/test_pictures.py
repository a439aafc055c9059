"""The manual's pictures can be drawn again, by scripts/pictures."""
import csv
import os
import subprocess
import sys

import pytest

from pictures import network

pytestmark = pytest.mark.long

FROM_ELSEWHERE = {"published-waves.png", "real-beats.png", "report.png"}


def test_every_picture_is_drawn(root, program, tmp_path):
    subprocess.run([sys.executable, "-m", "pictures", "--program", program, "--output", tmp_path],
                   env=os.environ | {"PYTHONPATH": str(root / "scripts")}, check=True, timeout=600)
    kept = {path.name for path in (root / "docs/images").iterdir()}
    assert {path.name for path in tmp_path.iterdir()} == kept - FROM_ELSEWHERE


def test_every_node_has_a_place_of_its_own():
    rows = csv.DictReader(line for line in network.TABLE.read_text().splitlines() if not line.startswith("#"))
    places = network.read_layout()["nodes"]
    assert set(places) == {int(row[end]) for row in rows for end in ("from_node", "to_node")}
    assert len({tuple(place) for place in places.values()}) == len(places)
