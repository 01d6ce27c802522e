"""POW64: search along n directions, and let the net move replace one of them.

The method of Powell (1964), in section 2.1.2 of the thesis.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from algol_port.arithmetic.functions import sqrt
from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending, Outcome
from algol_port.idiomatic.method import Halt, Objective, Step, Steps, Unconstrained
from algol_port.idiomatic.parabola import Direction, ParabolicSearch

SMALL_CHANGE = 0.1  # as a share of the accuracy asked for


class Spot(NamedTuple):
    x: Vector
    f: float


@dataclass
class Powell(Unconstrained):
    accuracy: float | Vector = 1e-8  # wanted in each variable
    escale: float = 2.5e7  # no step changes a variable by more than this times its accuracy
    limit: int | None = None  # on evaluations: 2,000 n unless given
    check_twice: bool = False
    search: type[ParabolicSearch] = ParabolicSearch

    def run(self, objective: Objective, start: Vector) -> Steps:
        run = Run(self.search(objective, self.escale), start, np.full(len(start), self.accuracy))
        try:
            yield from self.descend(run)
            while self.check_twice and (yield from self.check_again(run)) > SMALL_CHANGE:
                self.prepare_sweep(run)
                yield from self.settle_and_descend(run)
        except Halt as halt:
            return halt.outcome._replace(counter=run.search.count)
        return Outcome(*run.here, Ending.CONVERGED, run.search.count)

    def descend(self, run: Run) -> Iterator[Step]:
        """Iterate until no variable changes by more than a tenth of its accuracy."""
        while True:
            change = self.iterate(run)
            yield Step(*run.here)
            if not change > SMALL_CHANGE:
                return
            if not run.here.f < run.start.f:
                raise Halt(Ending.ROUNDING, *run.here)
            self.prepare_sweep(run)

    def iterate(self, run: Run) -> float:
        """Returns the largest change in a variable, in units of its accuracy."""
        largest_drop = self.sweep(run)
        move = run.here.x - run.start.x
        beyond = run.evaluate(run.here.x + move)
        if not self.keeps_directions(run, beyond, largest_drop):
            return self.adopt(run, move, beyond)
        run.here = Spot(beyond.x - move, run.here.f)
        return largest_ratio(move, run.accuracy)

    def sweep(self, run: Run) -> float:
        """Search along each direction in turn. Returns the largest fall in f."""
        x, f = run.start = run.here
        largest_drop = 0.0
        for i, direction in enumerate(run.directions):
            before = f
            x, f = run.search.from_point(x, f, direction)
            if before >= f + largest_drop:
                run.steepest, largest_drop = i, before - f
        run.here = Spot(x, f)
        return largest_drop

    def keeps_directions(self, run: Run, beyond: Spot, largest_drop: float) -> bool:
        """Powell's test: would the net move make the directions more nearly dependent?"""
        if self.promises_nothing(run.start, beyond):
            return True
        start, end = run.start.f, run.here.f
        fall, other_drops = start - beyond.f, start - end - largest_drop
        curvature = 2 * (start + beyond.f - 2 * end) / (fall * fall)
        return curvature * (other_drops * other_drops) >= largest_drop

    def promises_nothing(self, start: Spot, beyond: Spot) -> bool:
        """Whether f is higher beyond the sweep than at its start. If level, the run ends there."""
        if start.f < beyond.f:
            return True
        if abs(start.f - beyond.f) <= 1e-15:
            raise Halt(Ending.LEVEL, *beyond)
        return False

    def adopt(self, run: Run, move: Vector, beyond: Spot) -> float:
        """Search along the net move, which then takes over from the steepest direction."""
        size = float(np.abs(move / run.accuracy).max())
        direction = Direction(move, self.escale / size)
        x, best = run.search.from_three(beyond.x, [run.start.f, run.here.f, beyond.f], direction)
        del run.directions[run.steepest]
        run.directions.append(direction)
        run.here = Spot(x, best.f)
        return size * (1 + best.t)

    def prepare_sweep(self, run: Run) -> None:
        run.search.first_step = 0.4 * sqrt(run.start.f - run.here.f)
        run.search.knows_curvature = True
        self.check_limit(run)

    def check_limit(self, run: Run) -> None:
        if run.search.count > (2000 * len(run.accuracy) if self.limit is None else self.limit):
            kept = run.first_answer
            raise Halt(Ending.LIMIT, *(kept if kept and kept.f < run.here.f else run.here))

    def check_again(self, run: Run) -> Generator[Step, None, float]:
        """Step aside, minimise again, and search the line through the two answers."""
        first = run.first_answer = run.here
        run.here = run.evaluate(first.x + 10 * run.accuracy)
        run.search.first_step = 0.0
        self.check_limit(run)
        yield from self.settle_and_descend(run)
        if run.here.f == first.f:
            raise Halt(Ending.ROUNDING, *run.here)
        run.start, run.here = (first, run.here) if run.here.f < first.f else (run.here, first)
        move, run.steepest = run.here.x - run.start.x, 0
        change = self.adopt(run, move, run.evaluate(run.here.x + move))
        yield Step(*run.here)
        return change

    def settle_and_descend(self, run: Run) -> Iterator[Step]:
        """After a jump, one sweep is made that may not change the directions."""
        self.sweep(run)
        yield Step(*run.here)
        self.prepare_sweep(run)
        yield from self.descend(run)


class Run:
    """The directions and the current point of one minimisation."""

    def __init__(self, search: ParabolicSearch, start: Vector, accuracy: Vector) -> None:
        self.search, self.accuracy = search, accuracy
        self.directions = [Direction(axis, search.escale) for axis in np.diag(accuracy)]
        self.here = self.start = self.evaluate(start)  # `start` is where the last sweep began
        self.first_answer: Spot | None = None
        self.steepest = 0  # the direction along which the last sweep fell furthest

    def evaluate(self, x: Vector) -> Spot:
        return Spot(x, self.search.value(x))


def largest_ratio(move: Vector, accuracy: Vector) -> float:
    """max |move / accuracy|, with near ties settled by multiplying, as the listing settles them."""
    ratio = 0.0
    for distance, unit in zip(np.abs(move).tolist(), accuracy.tolist(), strict=True):
        if ratio * unit < distance:
            ratio = distance / unit
    return ratio
