"""FLEPOMIN: step along −Hg, while H learns the inverse Hessian.

The method of Davidon (1959) and of Fletcher and Powell (1963), in section 2.1.3 of the thesis.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from algol_port.core.arrays import Matrix, Vector
from algol_port.core.ending import Ending, Outcome
from algol_port.core.evaluator import Point
from algol_port.idiomatic.cubic import CubicSearch
from algol_port.idiomatic.method import Halt, Objective, Step, Steps, Unconstrained
from algol_port.idiomatic.ordered import combine, dot, norm


class Secant(NamedTuple):
    """What one iteration showed of the curvature."""

    move: Vector  # σ, the change in x
    predicted: Vector  # Hγ, the move that H expects for γ, the change in the gradient
    curvature: float  # σ·γ
    expected: float  # γ·Hγ


@dataclass
class Davidon(Unconstrained):
    tolerance: float = 1e-6
    limit: int | None = None  # on iterations: 200 n unless given
    inverse: Matrix | None = None  # the first H: the unit matrix unless given
    search: Callable[[Objective], CubicSearch] = CubicSearch
    uses_gradient = True

    def run(self, objective: Objective, start: Vector) -> Steps:
        n, search = len(start), self.search(objective)
        inverse, limit = self.first_inverse(n), 200 * n if self.limit is None else self.limit
        here, iteration, ending = objective.point(start), 0, None
        while not ending:
            iteration += 1
            direction = -combine(here.g, inverse)
            try:
                before, here = here, search.advance(here, direction, iteration)
            except Halt as halt:
                gradient = here.g if halt.outcome.x is here.x else None
                return halt.outcome._replace(counter=iteration, gradient=gradient, inverse=inverse)
            yield Step(here.x, here.f)
            move = here.x - before.x
            if iteration >= n and self.is_short(direction) and self.is_short(move):
                ending = Ending.CONVERGED
            else:
                self.learn(inverse, move, here.g - before.g)
                if iteration > limit:
                    ending = Ending.LIMIT
                elif not self.is_progress(before, here):
                    ending = Ending.SETTLED
        return Outcome(here.x, here.f, ending, iteration, gradient=here.g, inverse=inverse)

    def first_inverse(self, n: int) -> Matrix:
        return np.eye(n) if self.inverse is None else np.array(self.inverse, dtype=float)

    def learn(self, inverse: Matrix, move: Vector, change: Vector) -> None:
        predicted = combine(change, inverse)
        secant = Secant(move, predicted, dot(move, change), dot(predicted, change))
        if self.is_usable(secant):
            self.update(inverse, secant)

    def is_usable(self, secant: Secant) -> bool:
        return secant.curvature != 0 and secant.expected != 0

    def update(self, inverse: Matrix, secant: Secant) -> None:
        """H += σσ'/σ·γ − (Hγ)(Hγ)'/γ·Hγ"""
        inverse += secant.move[:, None] * secant.move / secant.curvature
        inverse -= secant.predicted[:, None] * secant.predicted / secant.expected

    def is_short(self, vector: Vector) -> bool:
        return norm(vector) < self.tolerance

    def is_progress(self, before: Point, after: Point) -> bool:
        return after.f < before.f
