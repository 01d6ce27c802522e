"""Nelder and Mead's method: move the worst of n + 1 points through the centre of the others."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from algol_port.core.arrays import Matrix, Vector
from algol_port.core.ending import Ending
from algol_port.core.job import Outcome
from algol_port.idiomatic.objective import Objective, Report
from algol_port.idiomatic.ordered import add_rows, dot, total


class Simplex:
    """The vertices and their values, with a tally of the evaluations made."""

    def __init__(self, objective: Objective, start: Vector, steps: Vector) -> None:
        self.objective = objective
        self.n = len(start)
        self.trials = self.rebuilds = 0
        points = np.tile(start, (self.n + 1, 1))
        np.fill_diagonal(points[1:], start + steps)
        self.rebuild(points)

    def rebuild(self, points: Matrix) -> None:
        self.points = points.copy()
        self.values = np.array([self.objective.value(point) for point in points])
        self.rebuilds += 1

    def rank(self) -> None:
        self.best, self.worst = int(self.values.argmin()), int(self.values.argmax())

    def second_worst_value(self) -> float:
        """The highest value below the worst. Only the first two vertices can tie for worst."""
        values: list[float] = self.values.tolist()
        if values[0] == values[1] == values[self.worst]:
            return values[0]
        return sorted(set(values))[-2]

    def centre(self) -> Vector:
        """The centroid of all the vertices but the worst."""
        return (add_rows(self.points) - self.points[self.worst]) / self.n  # type: ignore[no-any-return]

    def try_point(self, point: Vector) -> float:
        self.trials += 1
        self.latest_value = self.objective.value(point)
        return self.latest_value

    def replace_worst(self, point: Vector, value: float) -> None:
        self.points[self.worst] = point
        self.values[self.worst] = value

    def shrink(self) -> None:
        self.rebuild((self.points + self.points[self.best]) / 2)


def move_worst_only(simplex: Simplex, point: Vector, value: float) -> None:
    """The worst vertex moves to the point, but keeps its old value."""
    simplex.points[simplex.worst] = point


def spread_about_inflated_mean(values: Vector) -> float:
    """A standard deviation, except that the mean divides n + 1 values by n."""
    n = len(values) - 1
    deviations = values - total(values) / n
    return math.sqrt(dot(deviations, deviations) / n)


def count_without_shrinks(simplex: Simplex) -> int:
    """The first simplex counts as one evaluation, and a shrink as none."""
    return 1 + simplex.trials


def latest_vertex(simplex: Simplex) -> tuple[Vector, float]:
    """The vertex that moved last, with the last value tried, which may be another point's."""
    return simplex.points[simplex.worst], simplex.latest_value


@dataclass(frozen=True)
class Rules:
    improves: Callable[[float, float], bool] = operator.le
    adopt_reflection: Callable[[Simplex, Vector, float], None] = move_worst_only
    spread: Callable[[Vector], float] = spread_about_inflated_mean
    is_small: Callable[[Simplex, float], bool] = lambda simplex, tolerance: True
    count: Callable[[Simplex], int] = count_without_shrinks
    answer: Callable[[Simplex], tuple[Vector, float]] = latest_vertex


@dataclass(frozen=True)
class NelderMead:
    steps: Vector
    reflection: float
    contraction: float
    expansion: float
    tolerance: float
    limit: int
    rules: Rules
    report: Report

    def minimise(self, objective: Objective, start: Vector) -> Outcome:
        simplex = Simplex(objective, start, self.steps)
        while True:
            self.iterate(simplex)
            best = simplex.values.argmin()
            self.report(simplex.points[best], simplex.values[best])
            if ending := self.ending(simplex):
                return Outcome(*self.rules.answer(simplex), ending, self.rules.count(simplex))

    def iterate(self, simplex: Simplex) -> None:
        simplex.rank()
        centre, a = simplex.centre(), self.reflection
        reflected = (1 + a) * centre - a * simplex.points[simplex.worst]
        value = simplex.try_point(reflected)
        if value < simplex.values[simplex.best]:
            self.expand(simplex, centre, reflected, value)
        elif self.rules.improves(value, simplex.second_worst_value()):
            simplex.replace_worst(reflected, value)
        else:
            if self.rules.improves(value, simplex.values[simplex.worst]):
                self.rules.adopt_reflection(simplex, reflected, value)
            self.contract(simplex, centre)

    def expand(self, simplex: Simplex, centre: Vector, reflected: Vector, value: float) -> None:
        expanded = self.expansion * reflected + (1 - self.expansion) * centre
        expanded_value = simplex.try_point(expanded)
        if expanded_value < simplex.values[simplex.best]:
            simplex.replace_worst(expanded, expanded_value)
        else:
            simplex.replace_worst(reflected, value)

    def contract(self, simplex: Simplex, centre: Vector) -> None:
        b = self.contraction
        contracted = b * simplex.points[simplex.worst] + (1 - b) * centre
        value = simplex.try_point(contracted)
        if self.rules.improves(value, simplex.values[simplex.worst]):
            simplex.replace_worst(contracted, value)
        else:
            simplex.shrink()

    def ending(self, simplex: Simplex) -> Ending | None:
        rules, tolerance = self.rules, self.tolerance
        if rules.count(simplex) > self.limit:
            return Ending.LIMIT
        if rules.spread(simplex.values) < tolerance and rules.is_small(simplex, tolerance):
            return Ending.CONVERGED
        return None
