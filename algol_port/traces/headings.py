"""What the first lines of a table say about its columns."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from algol_port.core.methods import METHODS, uses_derivatives
from algol_port.traces import cells
from algol_port.traces.columns import Layout, arrange, recognise
from algol_port.traces.numerals import numeral
from algol_port.traces.text import Line


class Plan(NamedTuple):
    """How to read the rows."""

    headings: list[str]
    layout: Layout
    positions: list[int]  # of the layout's columns, among the headings
    separator: str
    after: int  # the line of the header, or 0
    notes: list[str]


def plan(head: Sequence[Line], method: str, columns: Sequence[str] | None) -> Plan:
    header, headings = max(((line, _headings(line.text)) for line in head), key=_header_score)
    after = header.number if _header_score((header, headings)) else 0
    separator, rows = _sample([line for line in head if line.number > after])
    notes = []
    if columns is not None:
        headings = list(columns)
    elif not after:
        headings = _by_position(rows, separator, method)
        notes.append(
            f"No header was recognised, so the columns were read as {', '.join(headings)}."
        )
    try:
        layout, positions = arrange(headings)
    except ValueError as error:
        if columns is not None:
            raise ValueError(f"--columns: {error}") from None
        raise ValueError(f"line {after}: {error}; --columns can name them afresh") from None
    used = set(positions)
    ignored = [name for i, name in enumerate(headings) if name and i not in used]
    if ignored and after and columns is None:
        notes.append(f"Columns not used: {', '.join(ignored)}.")
    return Plan(headings, layout, positions, separator, after, notes)


def _headings(text: str) -> list[str]:
    if re.match(r'[\s"|]*[-+]?\.?\d', text):
        return []
    text = re.sub(r"^\s*(#|%|!|//)+ +", "", text)
    splits = (cells.filled(cells.split(text, separator)) for separator in cells.SEPARATORS)
    return max(splits, key=lambda headings: sum(recognise(each) is not None for each in headings))


def _header_score(candidate: tuple[Line, list[str]]) -> tuple[int, ...]:
    """Empty for a line that is no header. A title may mention x1, but less densely."""
    headings = [heading for heading in candidate[1] if heading]
    known = [name for name in map(recognise, headings) if name]
    has_variable = any(name.kind == "x" for name in known)
    if not has_variable or cells.count_numbers(headings) or len(headings) < 2:
        return ()
    dense = 2 * len(known) >= len(headings)
    if not dense and (cells.is_comment(candidate[0].text) or len(known) < 2):
        return ()
    return len(known), -len(headings)


def _sample(head: Sequence[Line]) -> tuple[str, list[Line]]:
    """The separator that most rows use, and those rows."""
    rows = []
    for line in head:
        if not cells.is_comment(line.text):
            separator = cells.separator_of(line.text)
            row = [cell for cell in cells.split(line.text, separator) if cell]
            if (numbers := cells.count_numbers(row)) >= 2 or numbers == len(row) == 1:
                rows.append((separator, line))
    if not rows:
        where = f"lines {head[0].number} to {head[-1].number} hold" if head else "there is"
        raise ValueError(f"{where} no row of numbers, and a trace needs one for each evaluation")
    ((usual, _),) = Counter(separator for separator, _ in rows).most_common(1)
    return usual, [line for separator, line in rows if separator == usual]


def _by_position(sample: Sequence[Line], separator: str, method: str) -> list[str]:
    """Without a header: any counters, x, f, and the gradient if the method uses one."""
    if METHODS[method].constrained:
        raise sample[0].error(
            "with no header, variables cannot be told from constraints:"
            " add one such as x1,x2,f,c1,h2, or give it with --columns"
        )
    split = [cells.filled(cells.split(line.text, separator)) for line in sample]
    ((width, _),) = Counter(map(len, split)).most_common(1)
    rows = [row for row in split if len(row) == width]
    first, last = 0, width
    while last - first > 2 and _counts([row[first] for row in rows]):
        first += 1
    if last - first > 2 and _counts([row[-1] for row in rows]):
        last -= 1
    derivatives = uses_derivatives(method, None)
    n, odd = divmod(last - first - 1, 2 if derivatives else 1)
    if odd or not n:
        wanted = "x, f and a gradient as long as x" if derivatives else "x and f"
        raise sample[split.index(rows[0])].error(
            f"{last - first} column(s) cannot be {wanted}: add a header, or give --columns"
        )
    names = Layout(n, derivatives=derivatives).names()
    return ["counter"] * first + names + ["counter"] * (width - last)


def _counts(column: list[str]) -> bool:
    """Whether it counts evaluations or iterations: from 0 or 1, and never by more than one."""
    values = [cell.value for cell in map(numeral, column) if cell]
    steps = {b - a for a, b in pairwise(values)}
    return len(values) >= 3 and values[0] in (0, 1) and steps in ({1}, {0, 1})
