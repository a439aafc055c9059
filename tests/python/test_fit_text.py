"""`pulsemill.fit` keeps a user's text as text."""
import pytest

import pulsemill as package

CUFF = {"cuff_sbp_mmhg": 128, "cuff_dbp_mmhg": 80}


@pytest.mark.parametrize("column, text", [("ID", "j.smith"), ("id", "~no such user")])
def test_an_id_is_not_taken_for_a_path(column, text):
    assert package.fit({**CUFF, column: text}).id.values.tolist() == [text]


def test_a_remark_may_start_with_a_tilde():
    assert package.fit({**CUFF, "notes": "~120 at home"}).status.values.tolist() == [1]
