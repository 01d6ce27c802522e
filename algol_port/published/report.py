"""The whole comparison: every column rerun, every cell judged, every table scored."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from statistics import median

from algol_port.core.methods import ARITHMETICS
from algol_port.core.names import choose
from algol_port.published import controls
from algol_port.published.explanations import explain
from algol_port.published.printed import TABLES, Column, Quantity, Table, read_table
from algol_port.published.reruns import Rerun, rerun
from algol_port.published.settings import Setting, options_for, settings_for
from algol_port.published.verdicts import Cell, as_cell, judge


@dataclass(frozen=True)
class ScoredColumn:
    printed: Column
    settings: tuple[Setting, ...]
    run: Rerun
    cells: tuple[Cell, ...]
    wrong_settings: int
    wrong_method: int


@dataclass(frozen=True)
class Score:
    """The verdicts on the value cells and their two controls; then the starts and the counts."""

    legible: int
    match: int
    explained: int
    differs: int
    illegible: int
    wrong_settings: int
    wrong_method: int
    starts: int
    starts_match: int
    counts: int
    counts_match: int
    median_ratio: float | None


@dataclass(frozen=True)
class ScoredTable:
    printed: Table
    columns: tuple[ScoredColumn, ...]

    @property
    def score(self) -> Score:
        return _score(self.columns)


@dataclass(frozen=True)
class Report:
    arithmetic: str
    tables: tuple[ScoredTable, ...]

    @property
    def columns(self) -> list[ScoredColumn]:
        return [column for table in self.tables for column in table.columns]

    @property
    def cells(self) -> list[Cell]:
        return [cell for column in self.columns for cell in column.cells]

    @property
    def score(self) -> Score:
        return _score(self.columns)

    @property
    def is_whole(self) -> bool:
        return len(self.tables) == len(TABLES)


def reproduce(
    table: str | None = None,
    arithmetic: str = "double",
    progress: Callable[[list[Column]], Iterable[Column]] = iter,
) -> Report:
    """Rerun one table, or all of them. `progress` wraps the list of columns, to show a bar."""
    arithmetic = choose(arithmetic, ARITHMETICS, "arithmetic")
    tables = [read_table(name) for name in (TABLES if table is None else [table])]
    columns = [column for each in tables for column in each.columns]
    scored = {column: score_column(column, arithmetic) for column in progress(columns)}
    return Report(
        arithmetic,
        tuple(ScoredTable(each, tuple(scored[c] for c in each.columns)) for each in tables),
    )


@cache
def score_column(column: Column, arithmetic: str) -> ScoredColumn:
    run = run_of(column, arithmetic)
    rivals = (run_of(rival, arithmetic) for rival in _rivals(column))
    return ScoredColumn(
        printed=column,
        settings=settings_for(column),
        run=run,
        cells=cells_of(column, arithmetic),
        wrong_settings=controls.wrong_settings(column, arithmetic),
        wrong_method=controls.best_of(column, rivals),
    )


def cells_of(column: Column, arithmetic: str) -> tuple[Cell, ...]:
    run, cells = run_of(column, arithmetic), []
    for entry in column.entries:
        finding = judge(column, entry, run)
        if finding.verdict == "differs" and entry.quantity == "value":
            finding = explain(column, entry, run, arithmetic) or finding
        cells.append(as_cell(column, entry, finding))
    return tuple(cells)


_RUNS: dict[tuple[object, ...], Rerun] = {}


def run_of(column: Column, arithmetic: str) -> Rerun:
    """The column's faithful run. Some runs are printed in two tables, and are made once."""
    options = {"inner": "flepomin"} | options_for(column)
    key = (column.method, column.problem, arithmetic, *sorted(options.items()))
    if key not in _RUNS:
        _RUNS[key] = rerun(column, options_for(column), arithmetic)
    return _RUNS[key]


def _rivals(column: Column) -> list[Column]:
    """The columns in which other methods meet the same problem."""
    if not column.values:
        return []
    return [
        other
        for name in TABLES
        for other in read_table(name).columns
        if other.problem == column.problem and other.method != column.method and other.values
    ]


def _score(columns: Iterable[ScoredColumn]) -> Score:
    columns = list(columns)
    cells = [cell for column in columns for cell in column.cells]

    def count(quantity: Quantity, *verdicts: str) -> int:
        return sum(cell.quantity == quantity and cell.verdict in verdicts for cell in cells)

    legible = ("match", "explained", "differs")
    ratios = [cell.ratio for cell in cells if cell.ratio is not None]
    return Score(
        legible=count("value", *legible),
        match=count("value", "match"),
        explained=count("value", "explained"),
        differs=count("value", "differs"),
        illegible=count("value", "illegible"),
        wrong_settings=sum(column.wrong_settings for column in columns),
        wrong_method=sum(column.wrong_method for column in columns),
        starts=count("start", *legible),
        starts_match=count("start", "match"),
        counts=count("evaluations", *legible),
        counts_match=count("evaluations", "match"),
        median_ratio=median(ratios) if ratios else None,
    )
