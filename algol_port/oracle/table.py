"""Traces as tables: reading one as people save it, and writing plain CSV."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any

import numpy as np

from algol_port.oracle import cells
from algol_port.oracle.columns import Layout
from algol_port.oracle.headings import plan
from algol_port.oracle.numerals import numeral
from algol_port.oracle.rows import RowReader
from algol_port.oracle.text import Line
from algol_port.oracle.traces import Saved, Trace
from algol_port.result import Evaluation

HEAD = 100  # the header and the first row must be among this many lines
# A setting has no commas or quotes of its own, so that it outlives a visit to a spreadsheet.
_SETTING = re.compile(r"""[\s"]*#\s*algol-port:\s*(\w+)\s*=(.*)""", re.IGNORECASE)


def write(
    layout: Layout, evaluations: Iterable[Evaluation], settings: Mapping[str, Any]
) -> Iterator[str]:
    yield ",".join(layout.names())
    for name, value in settings.items():
        if value is not None:
            if np.ndim(value) == 2:
                value = np.array(value)[np.triu_indices(len(value))]
            words = [str(each).lower() for each in np.ravel(value).tolist()]
            yield f"# algol-port: {name}={' '.join(words) or 'none'}"
    for evaluation in evaluations:
        yield ",".join("" if value is None else repr(value) for value in layout.row(evaluation))


def read(lines: Iterator[Line], method: str, columns: Sequence[str] | None) -> Trace:
    head = list(islice(lines, HEAD))
    how = plan(head, method, columns)
    trace, rows = Trace(how.layout), RowReader(how)
    trace.notes += how.notes
    skipped = first_skipped = 0
    for line in chain(head, lines):
        if cells.is_comment(line.text):
            _read_setting(line, trace.saved)
        elif line.number > how.after and any(row := cells.split(line.text, how.separator)):
            if numbers := rows.read(line, row):
                trace.append(line.number, numbers)
                trace.may_be_cut = not line.ended
            elif len(trace):
                skipped, first_skipped = skipped + 1, first_skipped or line.number
    rows.require_clear_marks()
    if skipped:
        trace.notes.append(f"Skipped {skipped} line(s) of text, the first at line {first_skipped}.")
    return trace


def _read_setting(line: Line, saved: Saved) -> None:
    if not (match := _SETTING.match(line.text)):
        return
    name, words = match[1].lower(), match[2].lower().strip(' \t,;|"').split()
    if name in ("method", "version"):
        setattr(saved, name, " ".join(words))
    elif words in (["true"], ["false"]):
        saved.options[name] = words == ["true"]
    elif words and cells.count_numbers(words) == len(words):
        values = [cell.value for cell in map(numeral, words) if cell]
        saved.options[name] = values if len(values) > 1 else values[0]
    else:
        saved.options[name] = ",".join(words)
