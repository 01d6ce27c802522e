"""A line of a table as cells, whatever separates them."""

import csv
import re

from algol_port.traces.numerals import numeral

# In the order tried. A comma comes late, as it may be a decimal mark.
SEPARATORS = (";", "\t", "|", ",", " ")
_COMMENT = re.compile(r"""[\s"]*(?:#|%|!|//|```)""")
# A row whose first cell is a spreadsheet's #DIV/0!, #N/A or ####.
_DAMAGED = re.compile(r"""[\s"]*#(?:[A-Z/0]+[!?]|N/A|NV|##+)"?[,;|\t][\s"]*[-+.#\d]""")
_TRAILING_COMMENT = re.compile(r"\s(?:#\s|!|//).*")


def is_comment(text: str) -> bool:
    return bool(_COMMENT.match(text) and not _DAMAGED.match(text))


def split(text: str, separator: str) -> list[str]:
    if "#" in text or "!" in text or "/" in text:
        text = _TRAILING_COMMENT.sub("", text)
    if '"' in text:
        try:
            cells = next(csv.reader([text.strip(" ")], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            cells = [text]
    else:
        cells = text.split(None if separator == " " else separator)
    return [cell.strip().strip("'") for cell in cells]


def filled(cells: list[str]) -> list[str]:
    """Without the empty cells that a spreadsheet leaves at the end of a row."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def count_numbers(cells: list[str]) -> int:
    return sum(numeral(cell) is not None for cell in cells)


def separator_of(text: str) -> str:
    """The one that leaves the least text over, and then makes the most numbers."""

    def fit(separator: str) -> tuple[int, int]:
        cells = split(text, separator)
        left_over = sum(len(cell) for cell in cells if numeral(cell) is None)
        return -left_over, count_numbers(cells)

    return max(SEPARATORS, key=fit)
