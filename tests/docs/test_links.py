"""Whatever points into the manual, or out of it into the checkout, finds something."""
import re

import pytest
import yaml

from support.manual import PAGES, ROOT, anchors, links, name_of

SOURCE_FOLDERS = [".ci", "analysis", "app", "base", "cmake", "configs", "examples", "io", "measurements", "population",
                  "python", "scripts", "simulation", "slurm", "solver", "tests"]


def resolves(path, anchor):
    return path.exists() and (not anchor or anchor in anchors(path))


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_and_anchors_resolve(page):
    assert [f"{path}#{anchor}" for path, anchor in links(page) if not resolves(path, anchor)] == []


def test_the_map_leads_to_every_page_and_picture():
    manual = {path for path in (ROOT / "docs").rglob("*") if path.suffix in (".md", ".png")}
    reached, waiting = set(), [ROOT / "docs/README.md"]
    while waiting:
        path = waiting.pop()
        if path in manual - reached:
            reached.add(path)
            waiting += [target for target, _ in links(path)] if path.suffix == ".md" else []
    assert manual - reached == set()


def test_the_pages_that_sources_mention_exist():
    files = [*ROOT.iterdir(), *(path for folder in SOURCE_FOLDERS for path in (ROOT / folder).rglob("*"))]
    mention = re.compile(r"(?<![\w/.-])(docs/[\w/-]+\.\w+)(?:#([\w-]+))?")
    mentions = [(name_of(file), *found) for file in files if file.is_file() and file.suffix != ".pyc"
                and file.stat().st_size < 1e6  # a run may have left a database here
                for found in mention.findall(file.read_text(errors="replace"))]
    assert len(mentions) > 10
    assert [(file, path) for file, path, anchor in mentions if not resolves(ROOT / path, anchor)] == []


def test_the_citation_and_the_conda_recipe_are_of_this_version(pulsemill):
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert pulsemill("--version").stdout.split() == [citation["title"], citation["version"]]
    assert yaml.safe_load((ROOT / "scripts/conda/recipe.yaml").read_text())["context"]["version"] == citation["version"]


def test_every_method_of_central_is_defined(pulsemill):
    codes = set(re.findall(r"\b(?:LV|OP|AR|AC|PV|Z)[1-9][\w:-]*(?<!:)", pulsemill("central", "--help").stdout))
    rows = re.findall(r"^\| (.*?) \|", (ROOT / "docs/reference/central-methods.md").read_text(), re.MULTILINE)
    assert len(codes) > 40
    assert codes - set(re.findall(r"[\w:-]+", " ".join(rows))) == set()
