"""The cells that are known to match, and so must go on matching. They are in `expected.json`."""

import json
from collections.abc import Iterable
from pathlib import Path

from algol_port.published.verdicts import Cell

FILE = Path(__file__).with_suffix(".json")


def key(cell: Cell) -> str:
    return f"{cell.table}: {cell.column}, {cell.problem}: {cell.quantity} {cell.row}"


def regressions(cells: Iterable[Cell], arithmetic: str) -> list[Cell]:
    expected = set(json.loads(FILE.read_text("utf-8"))[arithmetic])
    return [cell for cell in cells if cell.verdict != "match" and key(cell) in expected]
