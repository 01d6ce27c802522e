"""Causes that can be shown for a cell that does not match. Each is tried on every such cell.

An explained cell is never counted as a match.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal

from algol_port.published.printed import FEWEST_DIGITS, Column, Entry, digits
from algol_port.published.reruns import Rerun
from algol_port.published.rule import lies_between, prints_as
from algol_port.published.verdicts import Finding, Spread, count_matches, judge, own_evaluation

FEWEST_TO_EXCHANGE = 5  # a slow run passes from 7.87 to 7.78 of its own accord
FEWEST_WITNESSES = 3  # cells that must agree before a column is taken to follow a run
TOO_WIDE = "It lies within the spread of the roundings, but that is too wide to say anything."


def copying_slip(column: Column, row: int, printed: str, run: Rerun) -> Finding | None:
    """The digits are those of one value, the row's own, but for one slip."""
    own = _own_value(column, row, run)
    if own is None or len(digits(printed)) < FEWEST_DIGITS:
        return None
    evaluation, value = own
    for meant, slip in _slips(Decimal(printed), value, any_digit=column.by_evaluation):
        if prints_as(value, str(meant)):
            return Finding("explained", value, evaluation, f"A slip in copying: {slip}.")
    return None


def _own_value(column: Column, row: int, run: Rerun) -> tuple[int, float] | None:
    """The one evaluation that a row stands for, if the rest of its column follows the run."""
    if count_matches(column, run) < FEWEST_WITNESSES:
        return None
    if not column.by_evaluation:
        return run.loops[row - 1][:2] if row <= len(run.loops) else None
    own = own_evaluation(column, row)
    return (own, run.values[own - 1]) if own <= len(run.values) else None


def _slips(printed: Decimal, value: float, *, any_digit: bool) -> Iterator[tuple[Decimal, str]]:
    """A run that is nearly hers differs in the last digits, and one under constraints in one."""
    yield printed.scaleb(Decimal(value).adjusted() - printed.adjusted()), "a wrong power of ten"
    sign, figures, exponent = printed.as_tuple()
    for i in range(len(figures) - 1):
        exchanged = (*figures[:i], figures[i + 1], figures[i], *figures[i + 2 :])
        if len(figures) >= FEWEST_TO_EXCHANGE and exchanged[0]:
            yield Decimal((sign, exchanged, int(exponent))), "two digits exchanged"
        for digit in range(10) if any_digit else ():
            changed = (*figures[:i], digit, *figures[i + 1 :])
            yield Decimal((sign, changed, int(exponent))), "one wrong digit"


def penalty_for_f(column: Column, row: int, printed: str, run: Rerun) -> Finding | None:
    if column.method != "powcon" or row > len(run.loops) or len(digits(printed)) < FEWEST_DIGITS:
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


def between_prints(column: Column, row: int, printed: str, run: Rerun) -> Finding | None:
    """POW64 prints f only when a line search ends, which is seldom on the row."""
    if not (prints := run.prints_around(row)):
        return None
    (first, high), (second, low) = prints
    if not lies_between(printed, low, high):
        return None
    note = f"It lies between POW64's prints: {high:.4g} at {first} and {low:.4g} at {second}."
    return Finding("explained", low, second, note)


# The causes that the one run can show for a value, in the order in which they are tried.
FROM_THE_RUN: dict[str, Callable[[Column, int, str, Rerun], Finding | None]] = {
    "penalty": penalty_for_f,
    "skipped row": skipped_loop,
    "between prints": between_prints,
    "slip": copying_slip,
}
CAUSES = (*FROM_THE_RUN, "rounding")


def causes(column: Column, entry: Entry, run: Rerun) -> Iterator[Finding]:
    if entry.quantity == "value" and isinstance(entry.row, int):
        for cause, show in FROM_THE_RUN.items():
            if shown := show(column, entry.row, entry.text, run):
                yield replace(shown, cause=cause)


def explain(column: Column, entry: Entry, run: Rerun, spread: Spread | None = None) -> Finding:
    """The cell's verdict, with a cause for it if it differs and one can be shown."""
    finding = judge(column, entry, run)
    if finding.verdict != "differs":
        return finding
    shown = next(causes(column, entry, run), None)
    if not (spread and spread.holds(entry)):
        return shown or finding
    if shown and shown.cause != "slip":  # a number that some rounding gives needs no slip
        return shown
    if not spread.narrow:
        return replace(finding, note=f"{finding.note} {TOO_WIDE}".strip())
    return replace(finding, verdict="explained", note="Rounding decides it.", cause="rounding")
