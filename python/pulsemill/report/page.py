"""Writes sections as one HTML page that needs no other file and runs no script."""
import base64
import math
from collections.abc import Sequence
from html import escape
from pathlib import Path

from .content import PUBLISHED, Block, Cell, Heading, Notice, Number, Picture, Section, Table


def number_text(value: float, decimals: int | None) -> str:
    if not math.isfinite(value):
        return "–"
    text = f"{value:.4g}" if decimals is None else f"{round(value, decimals) + 0.0:,.{decimals}f}"
    return text.replace("-", "−")


def cell_html(cell: Cell, kind: str) -> str:
    if isinstance(cell, str):
        return f"<td{kind}>{escape(cell)}</td>"
    if isinstance(cell, int):
        return f"<td{kind}>{cell:,}</td>"
    text = number_text(cell.value, cell.decimals)
    if cell.sd is not None and math.isfinite(cell.sd):
        text += f" <small>± {number_text(cell.sd, cell.decimals)}</small>"
    if cell.shade and math.isfinite(cell.shade):
        colour = "214,96,77" if cell.shade > 0 else "67,147,195"
        kind += f' style="background:rgba({colour},{0.6 * min(1, abs(cell.shade)):.2f})"'
    return f"<td{kind}>{text}</td>"


def table_html(table: Table) -> str:
    kinds = [' class="number"' if any(isinstance(row[i], int | Number) for row in table.rows) else ""
             for i in range(len(table.header))]
    lines = ["<tr>" + "".join(f"<th{kind}>{escape(name)}</th>" for name, kind in zip(table.header, kinds))]
    above: Sequence[Cell] = ()
    for row in table.rows:
        shown, start = list(row), "<tr>"
        if PUBLISHED in row[1:] and above and above[0] == row[0]:
            source = row.index(PUBLISHED, 1)
            shown[:source], start = [""] * source, '<tr class="published">'
        lines.append(start + "".join(map(cell_html, shown, kinds)))
        above = row
    return "<table>\n" + "\n".join(lines) + "\n</table>"


def captioned(block: Table | Picture, body: str) -> str:
    outer, inner = ("details", "summary") if block.folded else ("figure", "figcaption")
    return f'<{outer}><{inner}>{escape(block.caption)}</{inner}><div class="scroll">{body}</div></{outer}>'


def block_html(block: Block) -> str:
    match block:
        case Heading(text):
            return f"<h3>{escape(text)}</h3>"
        case Notice(text):
            return f'<p class="notice">{escape(text)}</p>'
        case Table():
            return captioned(block, table_html(block))
        case Picture(caption, svg):
            source = "data:image/svg+xml;base64," + base64.b64encode(svg).decode()
            return captioned(block, f'<img alt="{escape(caption)}" src="{source}">')
    return f"<p>{escape(str(block))}</p>"


def page_html(title: str, description: str, sections: list[Section]) -> str:
    anchors = [section.title.lower().replace(" ", "-") for section in sections]
    links = "".join(f'<a href="#{anchor}">{section.title}</a>' for anchor, section in zip(anchors, sections))
    body = "\n".join(f'<section id="{anchor}"><h2>{section.title}</h2>\n' + "\n".join(map(block_html, section.blocks))
                     + "</section>" for anchor, section in zip(anchors, sections))
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{escape(title)} · pulsemill report</title>
<style>
{Path(__file__).with_name("page.css").read_text(encoding="utf-8")}</style>
</head>
<body>
<header><p>pulsemill report</p><h1>{escape(title)}</h1><p>{escape(description)}</p></header>
<nav>{links}</nav>
<main>
{body}
</main>
<footer>All subjects are simulated. For research, not for diagnosis.</footer>
</body>
</html>
"""
