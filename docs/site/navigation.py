"""Makes the site's navigation from the map of the manual, so that the pages need no syntax of Sphinx's own."""
import re
from pathlib import Path

from pygments.lexers.special import TextLexer
from sphinx.application import Sphinx


def add_contents(app: Sphinx, page: str, source: list[str]) -> None:
    """Each section of the map becomes a group in the sidebar, with the pages that start its items."""
    if page != app.config.root_doc:
        return
    for caption, text in re.findall(r"^## (.*)\n((?s:.*?))(?=^## |\Z)", source[0], re.MULTILINE):
        entries = [f"{title} <{path}>" for title, path in re.findall(r"^- \[(.*?)\]\((.*?)\.md\)", text, re.MULTILINE)]
        source[0] += "\n".join(["", "```{toctree}", ":hidden:", f":caption: {caption}", *entries, "```", ""])


def add_front_page(app: Sphinx, error: Exception | None) -> None:
    """A web server looks for index.html."""
    if error is None:
        Path(app.outdir, "index.html").write_text(
            f'<!doctype html><title>{app.config.project}</title>'
            f'<meta http-equiv="refresh" content="0; url={app.config.root_doc}.html">\n')


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_lexer("csv", TextLexer)
    app.connect("source-read", add_contents)
    app.connect("build-finished", add_front_page)
    return {"parallel_read_safe": True}
