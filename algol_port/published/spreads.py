"""How far rounding alone moves each cell: its spread over seeded reruns in dithered 37 bits.

They take minutes, so `python -m tests.published.record spreads` keeps them in `spreads.json`.
"""

import json
import math
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from pathlib import Path

from algol_port.arithmetic.icl1900 import dithered
from algol_port.published import controls
from algol_port.published.printed import Column, Entry
from algol_port.published.reruns import BUDGET, Recipe, Rerun, recipe, rerun
from algol_port.published.settings import options_for
from algol_port.published.verdicts import Spread, own_evaluation

FILE = Path(__file__).with_suffix(".json")
RERUNS = 80
FEWER_RERUNS = {"watson": 20, "wong1": 40, "wong2": 20, "wong3": 10}  # where each takes seconds
TAIL = 0.025  # the share of the reruns that is left out at either end
PATIENCE = 1.5  # a rerun is cut off at this multiple of her last count
NARROW = 1 / 3

Ranges = dict[str, tuple[float, float, int]]  # by cell: lowest, highest, and the reruns that count


def spread_of(column: Column, entry: Entry, *, control: bool = False) -> Spread | None:
    """The recorded spread. That of the `control` is made with the method's scale doubled."""
    ranges = _recorded().get(column.key, {}).get("control" if control else "as run", {})
    if not entry.is_number or entry.key not in ranges:
        return None
    lowest, highest, reruns = ranges[entry.key]
    lowest, highest = float(lowest), float(highest)
    return Spread(lowest, highest, is_narrow(column, entry, lowest, highest), reruns)


@cache
def _recorded() -> dict[str, dict[str, Ranges]]:
    return dict(json.loads(FILE.read_text("utf-8")))


def is_narrow(column: Column, entry: Entry, lowest: float, highest: float) -> bool:
    """Whether a printed number says anything by lying in this range.

    A count may range over a third of itself. A value that falls by powers of ten may range over a
    third of the powers that it has fallen. In a loop's value, only the last digit may move.
    """
    if entry.quantity == "evaluations":
        return highest - lowest <= NARROW * int(entry.text)
    if not column.by_evaluation:
        return highest - lowest <= 10.0 ** (int(Decimal(entry.text).as_tuple().exponent) + 1)
    start = float(column.entries[0].text)
    return lowest == highest or (lowest > 0 and highest / lowest <= (start / lowest) ** NARROW)


def dithered_recipe(column: Column, *, control: bool = False) -> Recipe:
    options = options_for(column)
    options = controls.scaled(column, options, controls.DOUBLED) if control else options
    return recipe(column, options, "icl1900")


def measure(columns: Sequence[Column], *, control: bool = False) -> list[Ranges]:
    """The ranges of each of these columns, which print one and the same run."""
    whole = dithered_recipe(columns[0], control=control)
    options = dict(whole.options) | {"maxfev": max(map(_budget, columns))}
    runs = []
    for seed in range(FEWER_RERUNS.get(columns[0].problem, RERUNS)):
        with dithered(seed):
            runs.append(rerun(whole._replace(options=tuple(options.items()))))
    return [_ranges(column, runs) for column in columns]


def _budget(column: Column) -> int:
    cells = [entry for entry in column.entries if entry.is_number]
    counts = [int(entry.text) for entry in cells if entry.quantity == "evaluations"]
    if column.by_evaluation:
        counts = [int(entry.row) for entry in cells]
    return min(math.ceil(PATIENCE * max(counts, default=BUDGET)), BUDGET)


def _ranges(column: Column, runs: Sequence[Rerun]) -> Ranges:
    """A cell has none if most of the reruns lack its row."""
    ranges = {}
    for entry in (entry for entry in column.entries if entry.is_number):
        readings = [reading for run in runs if (reading := _read(column, entry, run))]
        lows, highs = sorted(map(min, readings)), sorted(map(max, readings))
        if sum(map(math.isfinite, lows)) > len(runs) / 2:
            tail = int(TAIL * len(readings))
            ranges[entry.key] = (lows[tail], highs[-1 - tail], len(readings))
    return ranges


def _read(column: Column, entry: Entry, run: Rerun) -> list[float]:
    """What she could have copied into the cell from this run. A count cut short is infinite."""
    if not isinstance(entry.row, int):
        return [len(run.values) if run.finished else math.inf]
    if column.by_evaluation:
        return _read_near(column, entry.row, run)
    if entry.row <= len(run.loops):
        loop = run.loops[entry.row - 1]
        return [loop.value if entry.quantity == "value" else loop.evaluations]
    return [math.inf] if entry.quantity == "evaluations" and not run.finished else []


def _read_near(column: Column, row: int, run: Rerun) -> list[float]:
    """The value on the row, or POW64's prints around it. The first row after the end has that."""
    own = own_evaluation(column, row)
    if own > len(run.values):
        above = [e.row for e in column.entries if isinstance(e.row, int) and e.row < row]
        return [run.final] if run.finished and max(above, default=0) < len(run.values) else []
    return [f for _, f in run.prints_around(row)] or [run.values[own - 1]]
