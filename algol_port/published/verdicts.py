"""Setting each printed cell beside a rerun. `rule.py` says when two numbers match."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from algol_port.problems import get_problem
from algol_port.published.printed import FAILED, NO_RESULTS, Column, Entry, Quantity, Row
from algol_port.published.reruns import Rerun
from algol_port.published.rule import lies_between, prints_as, window

Word = Literal["match", "explained", "differs", "doubtful", "illegible"]


class Spread(NamedTuple):
    """What the reruns that differ only in rounding give for one cell. See `spreads.py`."""

    lowest: float
    highest: float
    narrow: bool
    reruns: int

    def holds(self, entry: Entry) -> bool:
        if entry.quantity == "evaluations":
            return self.lowest <= int(entry.text) <= self.highest
        return lies_between(entry.text, self.lowest, self.highest)


@dataclass(frozen=True)
class Cell:
    """A printed cell, with the number computed for it at the rerun's `evaluation`."""

    table: str
    column: str
    method: str
    problem: str
    row: Row
    quantity: Quantity
    printed: str
    computed: float | None
    evaluation: int | None
    ratio: float | None  # of a computed count to the printed one
    verdict: Word
    note: str
    exact: bool = False  # it matches on its very row, without the rule's reach either way
    cause: str = ""  # of an explained cell
    lowest: float | None = None  # these four are its Spread
    highest: float | None = None
    narrow: bool | None = None
    reruns: int | None = None


@dataclass(frozen=True)
class Finding:
    verdict: Word
    computed: float | None = None
    evaluation: int | None = None
    note: str = ""
    cause: str = ""


def judge(column: Column, entry: Entry, run: Rerun) -> Finding:
    if entry.row == "start":
        finding = _compare(run.values[0], 1, entry)
    elif entry.row == "unplaced":
        finding = Finding("illegible")
    elif entry.row == "end":
        finding = _at_end(entry, run)
    elif column.by_evaluation:
        finding = _near_row(column, entry, entry.row, run)
    else:
        finding = _at_loop(entry, entry.row, run)
    if entry.legible:
        return finding
    word: Word = "doubtful" if entry.is_doubtful else "illegible"
    return Finding(word, finding.computed, finding.evaluation)


def own_evaluation(column: Column, row: int) -> int:
    """The one that her program would call `row`: SIMPLEX counts its first simplex as one."""
    return row + (len(get_problem(column.problem).x0) if column.method == "simplex" else 0)


def count_matches(column: Column, run: Rerun) -> int:
    return sum(judge(column, entry, run).verdict == "match" for entry in column.values)


def as_cell(column: Column, entry: Entry, finding: Finding, spread: Spread | None = None) -> Cell:
    on_its_row = not (column.by_evaluation and isinstance(entry.row, int)) or (
        finding.evaluation == own_evaluation(column, int(entry.row))
    )
    counted = entry.quantity == "evaluations" and entry.legible and entry.text != NO_RESULTS
    return Cell(
        table=column.table,
        column=column.label,
        method=column.method,
        problem=column.problem,
        row=entry.row,
        quantity=entry.quantity,
        printed=entry.text,
        computed=finding.computed,
        evaluation=finding.evaluation,
        ratio=finding.computed / int(entry.text) if counted and finding.computed else None,
        verdict=finding.verdict,
        note=f"{finding.note} {entry.note}".strip(),
        exact=finding.verdict == "match" and on_its_row,
        cause=finding.cause,
        **(spread._asdict() if spread else {}),
    )


def _verdict(agrees: bool) -> Word:
    return "match" if agrees else "differs"


def _compare(value: float, evaluation: int, entry: Entry) -> Finding:
    return Finding(_verdict(entry.legible and prints_as(value, entry.text)), value, evaluation)


def _near_row(column: Column, entry: Entry, row: int, run: Rerun) -> Finding:
    own, counts = own_evaluation(column, row), window(row, by_tens=column.layout == "tens")
    reached = sorted((n for n in counts if n <= len(run.values)), key=lambda n: n != own)
    if not reached:
        return Finding("differs", note=f"The rerun ends at evaluation {len(run.values)}.")
    hits = (n for n in reached if entry.legible and prints_as(run.values[n - 1], entry.text))
    count = next(hits, reached[0])
    return _compare(run.values[count - 1], count, entry)


def _at_loop(entry: Entry, number: int, run: Rerun) -> Finding:
    if number > len(run.loops):
        return Finding("differs", note=f"The rerun has no loop {number}.")
    count, value, _ = run.loops[number - 1]
    if entry.quantity == "evaluations":
        return Finding(_verdict(count == int(entry.text)), count, count)
    return _compare(value, count, entry)


def _at_end(entry: Entry, run: Rerun) -> Finding:
    total = len(run.values)
    if entry.text == FAILED:
        return Finding(_verdict(not run.solved), run.final, total)
    if not run.finished:
        note = f"The rerun has not finished after {total} evaluations."
        return Finding(_verdict(entry.text == NO_RESULTS), note=note)
    if entry.text == NO_RESULTS:
        return Finding(_verdict(not run.solved), total, total, f"It ends at f = {run.final:.5g}.")
    return Finding(_verdict(total == int(entry.text)), total, total)
