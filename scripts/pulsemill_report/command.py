"""The work of `pulsemill report`, which has already checked its flags and that the file is a database."""
import os
import sys
import warnings
from pathlib import Path

import numpy as np

from .content import Section, Table
from .database import Database
from .design import Design
from .files import table_csv, write_whole
from .page import page_html
from .sections import (ageing, case_studies, central, cohort, exclusions, indices, overview, sensitivity, wave_speed,
                       waves)

CANNOT_GO_ON, BAD_INPUT, INTERRUPTED = 1, 2, 130


class Refusal(Exception):
    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


def sections_of(database: Database, program: str, assess: int) -> list[Section]:
    design = Design(database)
    parts = [waves, cohort, ageing, exclusions, wave_speed, sensitivity, case_studies, indices]
    sections = [part.section(database, design) for part in [overview, *(parts if database.size else [exclusions])]]
    sections.append(central.section(database, design, program, assess))
    return [section for section in sections if section]


def write_report(program: str, source: Path, output: Path, folder: Path | None, assess: int) -> None:
    if output.is_dir():
        raise Refusal(BAD_INPUT, f"{output} is a folder; expected the name of the page, such as report.html")
    if folder and folder.exists() and not folder.is_dir():
        raise Refusal(BAD_INPUT, f"--tables: {folder} is a file; expected a folder")
    if not output.exists() and not os.access(output.resolve().parent, os.W_OK):  # known before the work
        raise Refusal(CANNOT_GO_ON, f"cannot write {output}: its folder is missing or read-only")
    try:
        database = Database(source)
        sections = sections_of(database, program, assess)
    except OSError as error:
        raise Refusal(BAD_INPUT, f"{source} cannot be read, and may be damaged ({error})") from error

    files = {output: page_html(database.attribute("config_name"), database.attribute("description"), sections)}
    if folder:
        tables = [block for section in sections for block in section.blocks if isinstance(block, Table)]
        for table in tables:
            path = folder / f"{table.name}.csv"
            if path.resolve() in (source.resolve(), output.resolve()):
                raise Refusal(BAD_INPUT, f"the table {path} would replace the database or the page")
            files[path] = "\ufeff" + table_csv(table)  # by this mark, spreadsheets know UTF-8
    for path, text in files.items():
        try:
            if folder:
                folder.mkdir(parents=True, exist_ok=True)
            write_whole(path, text)
        except OSError as error:
            raise Refusal(CANNOT_GO_ON, f"cannot write {path}: {error.strerror}") from error
    print(f"Wrote {output}" + (f", and {len(files) - 1} tables in {folder}." if folder else "."), file=sys.stderr)


def main() -> int:
    program, source, output, folder, assess = sys.argv[1:]
    np.seterr(all="ignore")  # a ratio with no value is shown as missing
    warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")  # browsers set the text
    try:
        write_report(program, Path(source), Path(output), Path(folder) if folder else None, int(assess))
    except Refusal as refusal:
        print(f"error: {refusal}", file=sys.stderr)
        return refusal.status
    except KeyboardInterrupt:
        return INTERRUPTED
    return 0
