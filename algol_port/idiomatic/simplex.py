"""SIMPLEX: move the worst of n + 1 points through the centre of the others.

The method of Nelder and Mead (1965), in section 2.1.1 of the thesis.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from algol_port.core.arrays import Matrix, Vector
from algol_port.core.ending import Ending, Outcome
from algol_port.idiomatic.method import Objective, Step, Steps, Unconstrained
from algol_port.idiomatic.ordered import add_rows, dot, total


@dataclass
class NelderMead(Unconstrained):
    steps: float | Vector = 1.0  # from the start to the other vertices, along the axes
    reflection: float = 1.0
    contraction: float = 0.5
    expansion: float = 2.0
    tolerance: float = 1e-8
    limit: int | None = None  # on the count: 2,000 n unless given

    def run(self, objective: Objective, start: Vector) -> Steps:
        simplex = Simplex(objective, self.first_points(start))
        limit = 2000 * len(start) if self.limit is None else self.limit
        while True:
            self.iterate(simplex)
            yield Step(*simplex.best_vertex())
            count = self.count(simplex)
            if count > limit:
                return Outcome(*self.answer(simplex), Ending.LIMIT, count)
            if self.has_converged(simplex):
                return Outcome(*self.answer(simplex), Ending.CONVERGED, count)

    def first_points(self, start: Vector) -> Matrix:
        points = np.tile(start, (len(start) + 1, 1))
        np.fill_diagonal(points[1:], start + self.steps)
        return points

    def iterate(self, simplex: Simplex) -> None:
        simplex.rank()
        centre, a = simplex.centre(), self.reflection
        reflected = (1 + a) * centre - a * simplex.points[simplex.worst]
        value = simplex.try_point(reflected)
        if value < simplex.values[simplex.best]:
            self.expand(simplex, centre, reflected, value)
        elif self.improves(value, simplex.second_worst_value()):
            simplex.replace_worst(reflected, value)
        elif self.improves(value, simplex.values[simplex.worst]):
            self.contract_outside(simplex, centre, reflected, value)
        else:
            self.contract(simplex, centre)

    def improves(self, value: float, rival: float) -> bool:
        return value <= rival

    def expand(self, simplex: Simplex, centre: Vector, reflected: Vector, value: float) -> None:
        expanded = self.expansion * reflected + (1 - self.expansion) * centre
        expanded_value = simplex.try_point(expanded)
        if expanded_value < simplex.values[simplex.best]:
            simplex.replace_worst(expanded, expanded_value)
        else:
            simplex.replace_worst(reflected, value)

    def contract_outside(self, simplex: Simplex, centre: Vector, x: Vector, value: float) -> None:
        simplex.move_worst_keeping_old_value(x)
        self.contract(simplex, centre)

    def contract(self, simplex: Simplex, centre: Vector) -> None:
        b = self.contraction
        contracted = b * simplex.points[simplex.worst] + (1 - b) * centre
        value = simplex.try_point(contracted)
        if self.improves(value, simplex.values[simplex.worst]):
            simplex.replace_worst(contracted, value)
        else:
            self.shrink(simplex)

    def shrink(self, simplex: Simplex) -> None:
        simplex.rebuild((simplex.points + simplex.points[simplex.best]) / 2)

    def has_converged(self, simplex: Simplex) -> bool:
        return self.spread(simplex) < self.tolerance

    def spread(self, simplex: Simplex) -> float:
        """A standard deviation, except that the mean divides n + 1 values by n."""
        values = np.array(simplex.values)
        inflated_mean = total(values) / simplex.n
        deviations = values - inflated_mean
        return math.sqrt(dot(deviations, deviations) / simplex.n)

    def count(self, simplex: Simplex) -> int:
        """The first simplex counts as one evaluation, and a shrink as none."""
        return 1 + simplex.trials

    def answer(self, simplex: Simplex) -> tuple[Vector, float]:
        """The vertex that moved last, with the last value tried, which may be another point's."""
        return simplex.points[simplex.worst], simplex.latest_value


class Simplex:
    """The vertices and their values, with a tally of the evaluations made."""

    def __init__(self, objective: Objective, points: Matrix) -> None:
        self.objective, self.n = objective, len(points) - 1
        self.trials = self.rebuilds = self.best = self.worst = 0
        self.latest_value = math.nan
        self.rebuild(points)

    def rebuild(self, points: Matrix) -> None:
        self.points = points.copy()
        self.values = [self.objective.value(point) for point in points]
        self.rebuilds += 1

    def rank(self) -> None:
        values = self.values
        self.best, self.worst = values.index(min(values)), values.index(max(values))

    def best_vertex(self) -> tuple[Vector, float]:
        lowest = min(self.values)
        return self.points[self.values.index(lowest)], lowest

    def second_worst_value(self) -> float:
        """The highest value below the worst. Only the first two vertices can tie for worst."""
        values = self.values
        if values[0] == values[1] == values[self.worst]:
            return values[0]
        ranked = sorted(values)
        return ranked[ranked.index(ranked[-1]) - 1]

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

    def move_worst_keeping_old_value(self, point: Vector) -> None:
        self.points[self.worst] = point
