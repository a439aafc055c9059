"""The Markdown pages of the checkout, with their blocks, headings and links."""
import re
from typing import NamedTuple

from support.build import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^(?:<!-- not run: (.+) -->\n)?```(.*)\n((?s:.*?))^```$", re.MULTILINE)


class Block(NamedTuple):
    why_not_run: str
    language: str
    text: str


def name_of(page):
    return str(page.relative_to(ROOT))


def blocks(page):
    return [Block(*parts) for parts in BLOCK.findall(page.read_text())]


def prose(page):
    return BLOCK.sub("", page.read_text())


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """The file and the anchor of each relative link or picture."""
    targets = [target.partition("#") for target in re.findall(r"\]\(([^)\s]+)\)", prose(page)) if "://" not in target]
    return [((page.parent / path).resolve() if path else page, anchor) for path, _, anchor in targets]
