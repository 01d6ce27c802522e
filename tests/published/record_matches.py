"""Run as a program: record every cell that now matches as one that must go on matching."""

import json

from algol_port.core.methods import ARITHMETICS
from algol_port.published import expected
from algol_port.published.report import cells_of
from tests.published.columns import COLUMNS


def matches(arithmetic):
    cells = (cell for column in COLUMNS for cell in cells_of(column, arithmetic))
    return [expected.key(cell) for cell in cells if cell.verdict == "match"]


if __name__ == "__main__":
    record = {arithmetic: matches(arithmetic) for arithmetic in ARITHMETICS}
    expected.FILE.write_text(json.dumps(record, indent=1) + "\n", "utf-8")
