"""Setting each printed cell beside a rerun. `rule.py` says when two numbers match."""

from dataclasses import dataclass
from typing import Literal

from algol_port.published.printed import FAILED, NO_RESULTS, Column, Entry, Quantity, Row
from algol_port.published.reruns import Rerun
from algol_port.published.rule import prints_as, window

Word = Literal["match", "explained", "differs", "illegible"]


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


@dataclass(frozen=True)
class Finding:
    verdict: Word
    computed: float | None = None
    evaluation: int | None = None
    note: str = ""


def judge(column: Column, entry: Entry, run: Rerun) -> Finding:
    if entry.row == "start":
        finding = _compare(run.values[0], 1, entry)
    elif entry.row == "unplaced":
        finding = Finding("illegible")
    elif entry.row == "end":
        finding = _at_end(entry, run)
    elif column.by_evaluation:
        finding = _near_row(entry, entry.row, run, by_tens=column.layout == "tens")
    else:
        finding = _at_loop(entry, entry.row, run)
    return finding if entry.legible else Finding("illegible", finding.computed, finding.evaluation)


def count_matches(column: Column, run: Rerun) -> int:
    return sum(judge(column, entry, run).verdict == "match" for entry in column.values)


def as_cell(column: Column, entry: Entry, finding: Finding) -> Cell:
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
    )


def _verdict(agrees: bool) -> Word:
    return "match" if agrees else "differs"


def _compare(value: float, evaluation: int, entry: Entry) -> Finding:
    return Finding(_verdict(entry.legible and prints_as(value, entry.text)), value, evaluation)


def _near_row(entry: Entry, row: int, run: Rerun, *, by_tens: bool) -> Finding:
    reached = [count for count in window(row, by_tens=by_tens) if count <= len(run.values)]
    if not reached:
        return Finding("differs", note=f"The rerun ends at evaluation {len(run.values)}.")
    findings = [_compare(run.values[count - 1], count, entry) for count in reached]
    return next((each for each in findings if each.verdict == "match"), findings[0])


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
