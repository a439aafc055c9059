"""The manual's Python and the notebook run as they are written."""
import re

import nbclient
import nbformat
import numpy as np
import pytest

pytestmark = pytest.mark.long


def python_in(page):
    return "\n".join(re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL))


def test_the_readme_has_its_example_after_the_two_commands(root, script):
    readme = (root / "README.md").read_text()
    first, second = re.findall(r"```(\w+)\n(.*?)```", readme, re.DOTALL)[:2]
    assert [line.split()[0] for line in first[1].splitlines()] == ["scripts/run", "scripts/test"]
    assert second[0] == "python" and len(second[1].splitlines()) < 10
    assert re.search(r"1[12]\d\.\d", script(second[1]).stdout)


def test_the_training_set_keeps_each_person_on_one_side(root, script, database, tmp_path):
    (tmp_path / "strips.h5").symlink_to(database("recordings/us-adults-ppg", "--subjects", "1-25"))
    script(python_in(root / "docs/guides/training-sets.md"))
    made = np.load(tmp_path / "training.npz")
    assert made["x_train"].shape == (20, 1250) and made["y_test"].shape == (5, 2)
    assert all(np.isfinite(values).all() for values in made.values())
    assert not set(made["y_train"][:, 0]) & set(made["y_test"][:, 0])


def test_the_notebook(root, environment, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", environment["PYTHONPATH"])
    monkeypatch.delenv("MPLBACKEND", raising=False)
    for name in "JUPYTER_DATA_DIR", "IPYTHONDIR":  # so that the kernel is this Python's own
        monkeypatch.setenv(name, str(tmp_path))
    notebook = nbformat.read(root / "examples" / "tour.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=300, resources={"metadata": {"path": str(tmp_path)}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 5
    assert not [output for output in outputs if "Warning" in output.get("text", "")]
