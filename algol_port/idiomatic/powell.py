"""Powell's method of 1964: search along n directions, and let the net move replace one of them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from algol_port.arithmetic.functions import sqrt
from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending
from algol_port.core.job import Outcome
from algol_port.idiomatic import parabola
from algol_port.idiomatic.objective import Halt, Objective, Report
from algol_port.idiomatic.parabola import Direction, ParabolicSearch

SMALL_CHANGE = 0.1  # as a share of the accuracy asked for


class Spot(NamedTuple):
    x: Vector
    f: float


def promises_nothing(start: Spot, beyond: Spot) -> bool:
    """Whether f is higher beyond the sweep than at its start. If level, the run ends there."""
    if start.f < beyond.f:
        return True
    if abs(start.f - beyond.f) <= 1e-15:
        raise Halt(Ending.LEVEL, *beyond)
    return False


def spoils_directions(start: float, end: float, beyond: float, largest_drop: float) -> bool:
    """Powell's test: would the net move make the directions more nearly dependent?"""
    fall, other_drops = start - beyond, start - end - largest_drop
    curvature = 2 * (start + beyond - 2 * end) / (fall * fall)
    return curvature * (other_drops * other_drops) >= largest_drop


def largest_ratio(move: Vector, accuracy: Vector) -> float:
    """max |move / accuracy|, with near ties settled by multiplying, as the listing settles them."""
    ratio = 0.0
    for distance, unit in zip(np.abs(move).tolist(), accuracy.tolist(), strict=True):
        if ratio * unit < distance:
            ratio = distance / unit
    return ratio


@dataclass(frozen=True)
class Rules:
    promises_nothing: Callable[[Spot, Spot], bool] = promises_nothing


@dataclass(frozen=True)
class Powell:
    accuracy: Vector
    escale: float  # no step changes a variable by more than this times its accuracy
    check_twice: bool
    limit: int
    rules: Rules
    search_rules: parabola.Rules
    report: Report

    def minimise(self, objective: Objective, start: Vector) -> Outcome:
        run = Run(self, objective, start)
        try:
            run.descend()
            while self.check_twice and run.check_again() > SMALL_CHANGE:
                run.prepare_sweep()
                run.settle_and_descend()
            outcome = Outcome(*run.here, Ending.CONVERGED)
        except Halt as halt:
            outcome = halt.outcome
        return outcome._replace(counter=run.search.count)


class Run:
    """The directions and the current point of one minimisation."""

    def __init__(self, method: Powell, objective: Objective, start: Vector) -> None:
        self.method = method
        self.search = ParabolicSearch(objective, method.escale, method.search_rules)
        self.directions = [Direction(axis, method.escale) for axis in np.diag(method.accuracy)]
        self.here = self.start = self.evaluate(start)
        self.first_answer: Spot | None = None
        self.steepest = 0  # the direction along which the last sweep fell furthest

    def evaluate(self, x: Vector) -> Spot:
        return Spot(x, self.search.value(x))

    def descend(self) -> None:
        """Iterate until no variable changes by more than a tenth of its accuracy."""
        while self.iterate() > SMALL_CHANGE:
            if not self.here.f < self.start.f:
                raise Halt(Ending.ROUNDING, *self.here)
            self.prepare_sweep()

    def iterate(self) -> float:
        """Returns the largest change in a variable, in units of its accuracy."""
        largest_drop = self.sweep()
        move = self.here.x - self.start.x
        beyond = self.evaluate(self.here.x + move)
        if self.method.rules.promises_nothing(self.start, beyond) or spoils_directions(
            self.start.f, self.here.f, beyond.f, largest_drop
        ):
            self.here = Spot(beyond.x - move, self.here.f)
            change = largest_ratio(move, self.method.accuracy)
        else:
            change = self.adopt(move, beyond)
        self.method.report(*self.here)
        return change

    def sweep(self) -> float:
        """Search along each direction in turn. Returns the largest fall in f."""
        x, f = self.start = self.here
        largest_drop = 0.0
        for i, direction in enumerate(self.directions):
            before = f
            x, f = self.search.from_point(x, f, direction)
            if before >= f + largest_drop:
                self.steepest, largest_drop = i, before - f
        self.here = Spot(x, f)
        return largest_drop

    def adopt(self, move: Vector, beyond: Spot) -> float:
        """Search along the net move, which then takes over from the steepest direction."""
        size = float(np.abs(move / self.method.accuracy).max())
        direction = Direction(move, self.method.escale / size)
        x, best = self.search.from_three(beyond.x, [self.start.f, self.here.f, beyond.f], direction)
        del self.directions[self.steepest]
        self.directions.append(direction)
        self.here = Spot(x, best.f)
        return size * (1 + best.t)

    def prepare_sweep(self) -> None:
        self.search.first_step = 0.4 * sqrt(self.start.f - self.here.f)
        self.search.knows_curvature = True
        self.check_limit()

    def check_limit(self) -> None:
        if self.search.count > self.method.limit:
            kept = self.first_answer
            raise Halt(Ending.LIMIT, *(kept if kept and kept.f < self.here.f else self.here))

    def check_again(self) -> float:
        """Step aside, minimise again, and search the line through the two answers."""
        first = self.first_answer = self.here
        self.here = self.evaluate(first.x + 10 * self.method.accuracy)
        self.search.first_step = 0.0
        self.check_limit()
        self.settle_and_descend()
        if self.here.f == first.f:
            raise Halt(Ending.ROUNDING, *self.here)
        self.start, self.here = (first, self.here) if self.here.f < first.f else (self.here, first)
        move = self.here.x - self.start.x
        self.steepest = 0
        change = self.adopt(move, self.evaluate(self.here.x + move))
        self.method.report(*self.here)
        return change

    def settle_and_descend(self) -> None:
        """After a jump, one sweep is made that may not change the directions."""
        self.sweep()
        self.method.report(*self.here)
        self.prepare_sweep()
        self.descend()
