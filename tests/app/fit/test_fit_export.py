"""The export of a fit says which person is which."""
import csv

import pytest

CUFF = "cuff_sbp_mmhg,cuff_dbp_mmhg"


@pytest.fixture
def exported(pulsemill, tmp_path):
    """Exports fit.h5, and returns the cells of pulsemill_subjects.csv, header first."""
    def run(*options, output="csv"):
        pulsemill("export", "fit.h5", "--format", "csv", "-o", output, *options, cwd=tmp_path)
        with open(tmp_path / output / "pulsemill_subjects.csv", newline="", encoding="utf-8") as file:
            rows = list(csv.reader(file))
        assert all(len(row) == len(rows[0]) for row in rows)
        return rows
    return run


def test_each_subject_has_its_id_as_text(fit, exported):
    fit(f'id,{CUFF}\n007,120,80\n"Brontë, ""Em""",125,80\n=1+1,130,80\n')
    expected = [["subject", "id"], ["1", "007"], ["2", 'Brontë, "Em"'], ["3", "'=1+1"]]
    assert [row[:2] for row in exported()] == expected
    assert [row[:2] for row in exported("--subjects", "2-3", output="part")[1:]] == expected[2:]


def test_a_table_without_ids_gives_no_such_column(fit, exported):
    fit(f"{CUFF}\n120,80\n")
    assert "id" not in exported()[0]


def test_an_id_is_kept_whole_or_refused(fit, exported):
    assert "at most 256 bytes" in fit(f"id,{CUFF}\n{'é' * 129},120,80\n", status=2)
    fit(f"id,{CUFF}\n{'é' * 128},120,80\n")
    assert exported()[1][1] == "é" * 128
