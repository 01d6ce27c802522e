"""Causes that can be shown for a value that does not match. Each is tried on every such cell.

An explained cell is never counted as a match.
"""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import cache

from algol_port.published.archimedes import HELICAL_VALLEY_22_7
from algol_port.published.printed import Column, Entry
from algol_port.published.reruns import Rerun, rerun
from algol_port.published.rule import REACH_BY_TENS, prints_as
from algol_port.published.settings import options_for
from algol_port.published.verdicts import Finding, count_matches, judge

FEWEST_DIGITS = 3  # shorter numbers agree by chance too often
FEWEST_TO_EXCHANGE = 5  # a slow run passes from 7.87 to 7.78 of its own accord
FEWEST_WITNESSES = 3  # cells that must agree before a column is taken to follow a run


def explain(column: Column, entry: Entry, run: Rerun, arithmetic: str) -> Finding | None:
    return from_this_run(column, entry, run) or pi_as_22_over_7(column, entry, run, arithmetic)


def from_this_run(column: Column, entry: Entry, run: Rerun) -> Finding | None:
    """The printed number comes from the run as it is, but is not what the row should show."""
    if not isinstance(entry.row, int) or len(Decimal(entry.text).as_tuple().digits) < FEWEST_DIGITS:
        return None
    return (
        copying_slip(column, entry.row, entry.text, run)
        or penalty_for_f(column, entry.row, entry.text, run)
        or skipped_loop(column, entry.row, entry.text, run)
    )


def copying_slip(column: Column, row: int, printed: str, run: Rerun) -> Finding | None:
    """The digits are those of one value, the row's own, with the point moved or two exchanged."""
    own = _own_value(column, row, run)
    if own is None:
        return None
    evaluation, value = own
    for meant, slip in _slips(Decimal(printed), value):
        if prints_as(value, str(meant)):
            return Finding("explained", value, evaluation, f"A slip in copying: {slip}.")
    return None


def _own_value(column: Column, row: int, run: Rerun) -> tuple[int, float] | None:
    """The one evaluation that a row stands for, if the rest of its column shows which."""
    if not column.by_evaluation:
        follows = row <= len(run.loops) and count_matches(column, run) >= FEWEST_WITNESSES
        return run.loops[row - 1][:2] if follows else None
    values = dict(enumerate(run.values, 1))

    def witnesses(offset: int) -> int:
        cells = ((e.row + offset, e.text) for e in column.values if isinstance(e.row, int))
        return sum(count in values and prints_as(values[count], text) for count, text in cells)

    offset = max(sorted(range(-REACH_BY_TENS, REACH_BY_TENS + 1), key=abs), key=witnesses)
    if witnesses(offset) < FEWEST_WITNESSES or row + offset not in values:
        return None
    return row + offset, values[row + offset]


def _slips(printed: Decimal, value: float) -> Iterator[tuple[Decimal, str]]:
    yield printed.scaleb(Decimal(value).adjusted() - printed.adjusted()), "a wrong power of ten"
    sign, digits, exponent = printed.as_tuple()
    if len(digits) < FEWEST_TO_EXCHANGE:
        return
    for i in range(len(digits) - 1):
        exchanged = (*digits[:i], digits[i + 1], digits[i], *digits[i + 2 :])
        if exchanged[0]:
            yield Decimal((sign, exchanged, int(exponent))), "two digits exchanged"


def penalty_for_f(column: Column, row: int, printed: str, run: Rerun) -> Finding | None:
    if column.method != "powcon" or row > len(run.loops):
        return None
    evaluation, _, penalty = run.loops[row - 1]
    if penalty is None or not prints_as(penalty, printed):
        return None
    return Finding("explained", penalty, evaluation, "This is the loop's penalty value, not f.")


def skipped_loop(column: Column, row: int, printed: str, run: Rerun) -> Finding | None:
    """The value is that of the next loop and no other, and so is a second cell of the column."""

    def is_late(number: object, text: str) -> bool:
        return [i for i, loop in enumerate(run.loops) if prints_as(loop.value, text)] == [number]

    if not is_late(row, printed) or sum(is_late(e.row, e.text) for e in column.values) < 2:
        return None
    evaluation, value, _ = run.loops[row]
    return Finding("explained", value, evaluation, "The next loop's value: the table skips one.")


def pi_as_22_over_7(column: Column, entry: Entry, run: Rerun, arithmetic: str) -> Finding | None:
    """With π = 22/7 this cell matches, and the column gains several matches at once."""
    if column.problem != "helical-valley":
        return None
    other = _with_22_over_7(column, arithmetic)
    gain = count_matches(column, other) - count_matches(column, run)
    finding = judge(column, entry, other)
    if gain < FEWEST_WITNESSES or finding.verdict != "match":
        return None
    return replace(finding, verdict="explained", note="It matches if her FUNCT took pi as 22/7.")


@cache
def _with_22_over_7(column: Column, arithmetic: str) -> Rerun:
    return rerun(column, options_for(column), arithmetic, problem=HELICAL_VALLEY_22_7)
