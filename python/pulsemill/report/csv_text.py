"""Tables as CSV."""
import csv
import io
import math

from .content import Cell, Number, Table


def text_cell(text: str) -> str:
    """A spreadsheet shows this as it is, and never runs it as a formula."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r")) else text


def number_cell(value: float | None) -> float | str:
    return float(f"{value:.7g}") if value is not None and math.isfinite(value) else ""


def csv_cells(cell: Cell, with_sd: bool) -> list[float | str]:
    if isinstance(cell, Number):
        return [number_cell(cell.value), number_cell(cell.sd)][:1 + with_sd]
    first: float | str = text_cell(cell) if isinstance(cell, str) else cell
    return [first, ""] if with_sd else [first]


def table_csv(table: Table) -> str:
    """A column of mean ± SD becomes two. All text is quoted, so that no other separator can split it."""
    with_sd = [any(isinstance(cell, Number) and cell.sd is not None for cell in column)
               for column in zip(table.header, *table.rows)]
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerow(text_cell(name + ending) for name, both in zip(table.header, with_sd)
                    for ending in ["", " SD"][:1 + both])
    writer.writerows([part for parts in map(csv_cells, row, with_sd) for part in parts] for row in table.rows)
    return text.getvalue()
