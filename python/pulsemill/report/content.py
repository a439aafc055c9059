"""What a page is made of. All text here is plain; the writers escape it."""
from collections.abc import Sequence
from dataclasses import dataclass, field

from . import numerics
from .database import Floats


@dataclass(frozen=True)
class Number:
    value: float
    decimals: int | None = None  # None for four significant digits
    sd: float | None = None
    shade: float = 0  # of the cell, from -1 (blue) to 1 (red)


def spread(values: Floats, decimals: int | None = None) -> Number:
    return Number(numerics.mean(values), decimals, numerics.sd(values))


Cell = str | int | Number
PUBLISHED = "published"  # a row with this cell is set apart from ours


@dataclass(frozen=True)
class Table:
    name: str  # of its CSV file
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    folded: bool = False


@dataclass(frozen=True)
class Picture:
    caption: str
    svg: bytes
    folded: bool = False


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Notice:
    text: str


Block = str | Heading | Notice | Table | Picture


@dataclass
class Section:
    title: str
    blocks: list[Block] = field(default_factory=list)

    def add(self, *blocks: Block) -> None:
        self.blocks.extend(blocks)
