"""The cells that are known to match, and so must go on matching.

`python -m tests.published.record_matches` writes them to `expected.json`.
"""

import json
from collections.abc import Iterable
from pathlib import Path

from algol_port.published.verdicts import Cell

FILE = Path(__file__).with_suffix(".json")


def key(cell: Cell) -> str:
    return f"{cell.table}: {cell.column}, {cell.problem}: {cell.quantity} {cell.row}"


def keys(arithmetic: str) -> list[str]:
    return list(json.loads(FILE.read_text("utf-8"))[arithmetic])


def regressions(cells: Iterable[Cell], arithmetic: str) -> list[Cell]:
    expected = set(keys(arithmetic))
    return [cell for cell in cells if cell.verdict != "match" and key(cell) in expected]
