"""Draws for `pulsemill report`, which has checked that the file is a database, and writes the files that it is sent.

The outline of the network comes on standard input.
"""
import json
import sys
import warnings
from pathlib import Path

import numpy as np

from .._network import Network
from .content import Section, Table
from .csv_text import table_csv
from .database import Database
from .design import Design
from .page import page_html
from .sections import (ageing, case_studies, central, cohort, exclusions, fit, heart, indices, network, overview,
                       people, sensitivity, sobol, wave_speed, waves)

BAD_INPUT, INTERRUPTED = 2, 130


def sections_of(database: Database, program: str, assess: int) -> list[Section]:
    design = Design(database)
    parts = [waves, heart, network, cohort, ageing, exclusions, wave_speed, sensitivity, case_studies, indices]
    if design.has_strata:  # the paper's tables are of healthy people, and a sensitivity needs independent factors
        parts = [people, waves, heart, network, cohort, exclusions, indices]
    if design.is_saltelli:  # its subjects come in families, which the other studies would take for a sample
        parts = [waves, heart, network, exclusions, indices]
    if database.is_fit:  # the others take the subjects for a population, and their indices for the truth
        parts = [fit, waves, heart, network]
    sections = [part.section(database, design) for part in [overview, *(parts if database.size else [exclusions])]]
    if design.is_saltelli:
        sections.insert(1, sobol.section(database, program))
    elif not database.is_fit:
        sections.append(central.section(database, design, program, assess))
    return [section for section in sections if section]


def files_of(program: str, sources: list[Path], assess: int) -> dict[str, str | dict[str, str]]:
    database = Database(sources, Network(sys.stdin.buffer.read().decode()))
    sections = sections_of(database, program, assess)
    return {"page": page_html(database.attribute("config_name"), database.attribute("description"), sections),
            "tables": {block.name: "\ufeff" + table_csv(block)  # by this mark, spreadsheets know UTF-8
                       for section in sections for block in section.blocks if isinstance(block, Table)}}


def main() -> int:
    descriptor, program, assess, *sources = sys.argv[1:]
    np.seterr(all="ignore")  # a ratio with no value is shown as missing
    warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")  # browsers set the text
    try:
        files = files_of(program, list(map(Path, sources)), int(assess))
    except OSError as error:
        print(f"error: {' or '.join(sources)} cannot be read, and may be damaged ({error})", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    with open(int(descriptor), "w", encoding="utf-8", errors="replace") as pipe:
        json.dump(files, pipe, ensure_ascii=False)
    return 0
