"""The whole comparison: every column rerun, every cell judged, every table scored."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from statistics import median

from algol_port.core.methods import ARITHMETICS
from algol_port.core.names import choose
from algol_port.published import controls
from algol_port.published.explanations import CAUSES, TOO_WIDE, causes, explain
from algol_port.published.parallel import Progress
from algol_port.published.printed import TABLES, Column, Quantity, Table, read_table
from algol_port.published.reruns import Recipe, Rerun, prepare, recipe, run_of
from algol_port.published.settings import RECOVERED, Setting, options_for, settings_for
from algol_port.published.spreads import spread_of
from algol_port.published.verdicts import Cell, as_cell, judge


@dataclass(frozen=True)
class ScoredColumn:
    printed: Column
    settings: tuple[Setting, ...]
    run: Rerun
    cells: tuple[Cell, ...]
    wrong_settings: int
    wrong_method: int
    wrongly_explained: Counter[tuple[str, Quantity]]  # by cause

    @property
    def recovered(self) -> list[str]:
        return list(dict.fromkeys(each.finding for each in self.settings if each.finding))


@dataclass(frozen=True)
class Cause:
    """How many cells it explains, and how many of those tried it explains in a wrong run."""

    cause: str
    quantity: Quantity
    explained: int
    control: int


@dataclass(frozen=True)
class Score:
    """The verdicts on the value cells and their two controls; then the starts and the counts."""

    legible: int
    match: int
    exact: int
    explained: int
    differs: int
    doubtful: int
    illegible: int
    wrong_settings: int
    wrong_method: int
    starts: int
    starts_match: int
    counts: int
    counts_match: int
    counts_explained: int
    median_ratio: float | None
    too_wide: int  # values and counts that differ, though they lie within their spread
    causes: tuple[Cause, ...]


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
    as_printed: bool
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
    progress: Progress = iter,
    *,
    as_printed: bool = False,
) -> Report:
    """Rerun one table, or all: as she ran them or, if `as_printed`, with nothing recovered."""
    arithmetic = choose(arithmetic, ARITHMETICS, "arithmetic")
    tables = [read_table(name) for name in (TABLES if table is None else [table])]
    scorer = Scorer(arithmetic, RECOVERED if as_printed else ())
    prepare((r for each in tables for c in each.columns for r in scorer.recipes(c)), progress)
    scored = (ScoredTable(each, tuple(map(scorer.score, each.columns))) for each in tables)
    return Report(arithmetic, as_printed, tuple(scored))


@dataclass(frozen=True)
class Scorer:
    """Scores columns as she ran them, but for the findings named in `without`."""

    arithmetic: str
    without: Collection[str] = ()

    def recipes(self, column: Column) -> list[Recipe]:
        """Every run that `score` needs."""
        return [self.recipe(column), *self._wrong_settings(column), *self._wrong_methods(column)]

    def recipe(self, column: Column) -> Recipe:
        return recipe(column, options_for(column, self.without), self.arithmetic)

    def score(self, column: Column) -> ScoredColumn:
        return ScoredColumn(
            printed=column,
            settings=settings_for(column, self.without),
            run=run_of(self.recipe(column)),
            cells=self.cells(column),
            wrong_settings=controls.best_of(column, self._wrong_settings(column)),
            wrong_method=controls.best_of(column, self._wrong_methods(column)),
            wrongly_explained=self._wrongly_explained(column),
        )

    def cells(self, column: Column) -> tuple[Cell, ...]:
        run, cells = run_of(self.recipe(column)), []
        for entry in column.entries:
            spread = None if self.without else spread_of(column, entry)
            cells.append(as_cell(column, entry, explain(column, entry, run, spread), spread))
        return tuple(cells)

    def _wrong_settings(self, column: Column) -> list[Recipe]:
        return controls.wrong_settings(column, options_for(column, self.without), self.arithmetic)

    def _wrong_methods(self, column: Column) -> list[Recipe]:
        return [self.recipe(rival) for rival in controls.wrong_methods(column)]

    def _wrongly_explained(self, column: Column) -> Counter[tuple[str, Quantity]]:
        """Each cause, tried on the cells that do not match, with the wrong settings' runs."""
        run, found = run_of(self.recipe(column)), Counter[tuple[str, Quantity]]()
        tried = [e for e in column.entries if judge(column, e, run).verdict == "differs"]
        for wrong in map(run_of, self._wrong_settings(column)):
            found |= Counter((f.cause, "value") for e in tried for f in causes(column, e, wrong))
        for entry in () if self.without else tried:
            spread = spread_of(column, entry, control=True)
            found["rounding", entry.quantity] += bool(
                spread and spread.narrow and spread.holds(entry)
            )
        return found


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
        exact=sum(cell.exact for cell in cells if cell.quantity == "value"),
        explained=count("value", "explained"),
        differs=count("value", "differs"),
        doubtful=count("value", "doubtful"),
        illegible=count("value", "illegible"),
        wrong_settings=sum(column.wrong_settings for column in columns),
        wrong_method=sum(column.wrong_method for column in columns),
        starts=count("start", *legible),
        starts_match=count("start", "match"),
        counts=count("evaluations", *legible),
        counts_match=count("evaluations", "match"),
        counts_explained=count("evaluations", "explained"),
        median_ratio=median(ratios) if ratios else None,
        too_wide=sum(TOO_WIDE in cell.note for cell in cells),
        causes=_causes(columns),
    )


def _causes(columns: list[ScoredColumn]) -> tuple[Cause, ...]:
    right = Counter((cell.cause, cell.quantity) for column in columns for cell in column.cells)
    wrong = sum((column.wrongly_explained for column in columns), Counter[tuple[str, Quantity]]())
    keys: list[tuple[str, Quantity]] = [(cause, "value") for cause in CAUSES]
    keys.append(("rounding", "evaluations"))
    return tuple(Cause(*key, right[key], wrong[key]) for key in keys if right[key] or wrong[key])
