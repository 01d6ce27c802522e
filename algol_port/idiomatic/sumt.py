"""SUMT: minimise inside a barrier, and lower the barrier step by step.

The method of Fiacco and McCormick (1964), in section 3.1.3 of the thesis.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from algol_port.core.arrays import Vector
from algol_port.core.evaluator import Point
from algol_port.idiomatic.cubic import CubicSearch
from algol_port.idiomatic.davidon import Davidon
from algol_port.idiomatic.method import Problem, Step, Steps, Unconstrained
from algol_port.idiomatic.ordered import dot, total
from algol_port.idiomatic.penalty import Constrained, Penalty, converged
from algol_port.result import Evaluation


@dataclass
class BarrierPenalty(Penalty):
    """f + r Σ 1/c + Σ h²/√r, over the inequalities c and the equalities h."""

    r: float
    ratio: int

    def of(self, at: Evaluation) -> float:
        """The primal value, which at the minimum of a convex problem lies above the optimum."""
        equalities = at.c[self.equality]
        return at.f + self.barrier(at) + dot(equalities, equalities) / math.sqrt(self.r)

    def dual(self, at: Evaluation) -> float:
        """And this lies below it."""
        return at.f - self.barrier(at)

    def barrier(self, at: Evaluation) -> float:
        inequalities = at.c[~self.equality]
        if not (inequalities * inequalities).all():
            raise ZeroDivisionError
        return self.r * total(1 / inequalities)

    def slopes(self, at: Evaluation) -> tuple[float, Vector]:
        c = at.c
        return 1.0, np.where(self.equality, 2 * c / math.sqrt(self.r), -self.r / (c * c))

    def point(self, x: Vector) -> Point:
        point = super().point(x)
        return point if self.last and self.admits(self.last) else point._replace(inside=False)

    def admits(self, at: Evaluation) -> bool:
        return not (at.c[~self.equality] < 0).any()

    def stiffen(self) -> None:
        self.r = self.r / self.ratio


@dataclass
class RetreatingSearch(CubicSearch):
    """Asaadi's change to FLEPOMIN: shorten a step until it stays inside the barrier."""

    retreat: float = 10.0

    def step_out(self, start: Point, direction: Vector, length: float) -> tuple[Point, float]:
        point = self.move(start.x, length, direction)
        while not point.inside:
            back = point.x - length * direction
            length = length / self.retreat
            point = self.move(back, length, direction)
        return point, length


@dataclass
class Sumt(Constrained):
    inner: Unconstrained = field(default_factory=lambda: Davidon(search=RetreatingSearch))
    r: float = 1.0
    ratio: int = 100  # divides r after each loop

    def run(self, problem: Problem, x: Vector) -> Steps:
        penalty, minima = self.first_penalty(problem, x), []
        while True:
            minima.append(at := self.minimise(penalty, x))
            details = {"r": penalty.r, "primal": penalty.of(at), "dual": penalty.dual(at)}
            yield Step(at.x, at.f, at.maxcv, details)
            if self.has_converged(penalty, at):
                return converged(at)
            x = self.lower_barrier(penalty, minima)

    def first_penalty(self, problem: Problem, start: Vector) -> BarrierPenalty:
        return BarrierPenalty(problem, self.r, self.ratio)

    def has_converged(self, penalty: BarrierPenalty, at: Evaluation) -> bool:
        """Whether the two bounds on the optimum have met, even if the equalities do not hold."""
        return not abs(penalty.of(at) - penalty.dual(at)) > self.tolerance

    def lower_barrier(self, penalty: BarrierPenalty, minima: list[Evaluation]) -> Vector:
        """Returns the next start, which is the last minimum."""
        penalty.stiffen()
        return minima[-1].x
