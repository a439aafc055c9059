"""Sphinx's settings for the manual's site. `scripts/docs` builds it, with the checkout as the source folder."""
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))

import pulsemill  # noqa: E402

project = "pulsemill"
release = pulsemill.__version__
language = "en"

root_doc = "docs/README"
include_patterns = ["CONTRIBUTING.md", "docs/**.md"]
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "breathe", "navigation", "api"]

myst_enable_extensions = ["dollarmath"]
myst_dmath_allow_digits = True
myst_heading_anchors = 3
highlight_language = "text"

default_role = "literal"  # as in Markdown, single backticks in a docstring are code
autodoc_typehints = "none"  # each docstring says what an argument may be
autodoc_member_order = "bysource"
napoleon_use_rtype = False
breathe_show_include = False  # each header has a heading

html_theme = "sphinx_rtd_theme"
html_title = f"pulsemill {release}"
html_show_copyright = False
html_show_sourcelink = False

# KaTeX is copied into the site, so that it needs no network. Sphinx loads `mathjax_path` on each page with mathematics.
html_static_path = ["static", "/usr/share/javascript/katex"]
html_css_files = ["katex.min.css", "manual.css"]
html_js_files = ["katex.min.js"]
mathjax_path = "typeset.js"
mathjax_options = {"defer": "defer"}
mathjax_inline = mathjax_display = ["", ""]
