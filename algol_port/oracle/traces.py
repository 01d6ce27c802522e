"""A trace that has been read: its rows, how precise they are, and what it says of itself."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from algol_port.arrays import Matrix, Vector
from algol_port.oracle.columns import Layout
from algol_port.oracle.numerals import Numeral
from algol_port.oracle.precision import Precision, Shown, significant
from algol_port.oracle.tape import Tape

# On the tape, two more columns follow those of the layout.
LINE, HAS_DERIVATIVES = -2, -1


@dataclass
class Saved:
    """The run that a file claims to hold."""

    method: str | None = None
    version: str | None = None
    options: dict[str, Any] = field(default_factory=dict)


class Trace:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.tape = Tape(layout.width + 2)
        self.saved = Saved()
        self.notes: list[str] = []  # what the reader assumed or passed over
        self.may_be_cut = False  # the last row has no line ending
        self._shown = [Shown() for _ in range(layout.width)]

    def __len__(self) -> int:
        return self.tape.length

    def append(self, line: int, cells: Sequence[Numeral | None]) -> None:
        """None stands for a derivative that was not evaluated. Line 0 is no line of a file."""
        for shown, cell in zip(self._shown, cells, strict=True):
            if cell is not None:
                shown.see(cell)
        values = [math.nan if cell is None else cell.value for cell in cells]
        self.tape.append([*values, line, None not in cells])

    def finish(self, digits: int | None) -> None:
        """Settle the precision, from what the columns showed unless `digits` gives it."""
        if digits is None:
            self.precision = Precision.judged_from(self._shown, len(self))
        else:
            self.precision = Precision([significant(digits)] * self.layout.width)

    def rows(self, start: int, count: int) -> Matrix:
        return self.tape.read(start, count)[:, :LINE]

    def points(self) -> Iterator[tuple[Vector, Vector]]:
        """Each point, with one unit in the last printed place of each coordinate."""
        n = self.layout.n
        for block in self.tape.blocks():
            yield from zip(block[:, :n], self.precision.units(block[:, :LINE])[:, :n], strict=True)

    def line(self, index: int) -> int | None:
        return int(self.tape.read(index, 1)[0, LINE]) or None if index < len(self) else None
