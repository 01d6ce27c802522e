"""Traces as tables: reading one as people save it, and writing plain CSV."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any

import numpy as np

from algol_port.oracle import cells
from algol_port.oracle.columns import Layout
from algol_port.oracle.headings import Plan, plan
from algol_port.oracle.numerals import Numeral, numeral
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
    trace, rows = Trace(how.layout), _Rows(how)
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


class _Rows:
    """Reads row after row, and holds them all to one decimal mark."""

    def __init__(self, how: Plan) -> None:
        self.how = how
        self.needed = max(how.positions) + 1
        self.optional = how.layout.derivative_columns()
        self.marks: dict[str, int] = {}  # the first line that used each

    def read(self, line: Line, row: list[str]) -> list[Numeral | None] | None:
        """The cells in the layout's order, or None for a line of text."""
        width = len(self.how.headings)
        if len(row) < self.needed or any(row[width:]):
            if self._is_text(line.text):
                return None
            raise line.error(self._wrong_width(row))
        numbers = [numeral(row[position]) for position in self.how.positions]
        if None in numbers:
            if not any(numbers) and self._is_text(line.text):
                return None
            self._require_only_derivatives_absent(line, row, numbers)
        for number in numbers:
            if number and number.mark and number.mark not in self.marks:
                self._adopt_mark(line, number.mark)
        return numbers

    def _is_text(self, text: str) -> bool:
        """A title, a rule or a closing message, as against a damaged row."""
        words = re.findall(r"[^\s,;|\"]+", text)
        numeric = [word for word in words if re.match(r"[-+−]?\.?\d", word)]
        if (
            self.how.separator != " "
            and len(cells.filled(cells.split(text, self.how.separator))) > 1
        ):
            return 2 * len(numeric) < len(words)
        return not numeric or (
            words[0] not in numeric and re.search("[a-zA-Z]", words[0]) is not None
        )

    def _wrong_width(self, row: list[str]) -> str:
        headings, count = self.how.headings, len(cells.filled(row))
        if count < len(headings):
            return f"the row ends before the column {headings[min(len(row), self.needed - 1)]}"
        commas = self.how.separator == ","
        hint = " (with decimal commas, separate the cells by semicolons)" if commas else ""
        return f"the row has {count} cells, but there are {len(headings)} columns{hint}"

    def _require_only_derivatives_absent(
        self, line: Line, row: list[str], numbers: list[Numeral | None]
    ) -> None:
        positions = self.how.positions
        value_only = not any(row[positions[i]] for i in self.optional)
        for i, position in enumerate(positions):
            if numbers[i] is None and not (value_only and i in self.optional):
                text, heading = row[position], self.how.headings[position]
                if text and not text.strip("*#"):
                    raise line.error(f"{heading} is {text[:40]}: it did not fit its printed width")
                found = f"{text[:40]!r}, which is not a number" if text else "empty"
                raise line.error(f"{heading} is {found}")

    def _adopt_mark(self, line: Line, mark: str) -> None:
        for other, number in self.marks.items():
            raise line.error(
                f"a number has {mark!r} for its decimal mark, but line {number} has {other!r}:"
                " use one mark, and no separator for thousands"
            )
        self.marks[mark] = line.number
