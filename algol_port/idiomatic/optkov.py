"""OPTKOV: find the lowest level of f that a feasible point reaches.

The method of Kowalik, Osborne and Ryan (1969), in section 3.1.1 of the thesis.
"""

import math
from collections.abc import Generator
from dataclasses import dataclass

from algol_port.core.arrays import Vector
from algol_port.idiomatic.method import Problem, Step, Steps
from algol_port.idiomatic.ordered import dot
from algol_port.idiomatic.penalty import Constrained, Penalty, converged, violations
from algol_port.result import Evaluation


@dataclass
class LevelPenalty(Penalty):
    """(f − level)² + Σ ψ², which is zero only at a feasible point on the level."""

    level: float = math.nan

    def of(self, at: Evaluation) -> float:
        gap = self.gap(at)
        return gap * gap + self.infeasibility(at)

    def gap(self, at: Evaluation) -> float:
        """A point below the level is pulled up to it, as one above is pulled down."""
        return at.f - self.level

    def infeasibility(self, at: Evaluation) -> float:
        residuals = violations(at.c, self.equality)
        return dot(residuals, residuals)

    def slopes(self, at: Evaluation) -> tuple[float, Vector]:
        return 2 * self.gap(at), 2 * violations(at.c, self.equality)

    def morrison_level(self, at: Evaluation) -> float:
        """A higher level that is still no higher than the optimum."""
        return self.level + math.sqrt(self.of(at))

    def tangent_level(self, at: Evaluation) -> float:
        """A bolder one, which for a convex problem is no higher either."""
        return self.level + self.of(at) / math.sqrt(self.of(at) - self.infeasibility(at))


@dataclass
class Optkov(Constrained):
    step: float = 1.0  # the first fall of the level
    penalty: type[LevelPenalty] = LevelPenalty

    def run(self, problem: Problem, start: Vector) -> Steps:
        penalty, step = self.penalty(problem), self.step
        level, upper = self.first_bounds(penalty, start)
        at = yield from self.aim(penalty, level, start)
        while self.is_reached(penalty, at):  # phase I: lower the level until it is out of reach
            step = 2 * step
            level = level - step
            upper = level + step
            at = yield from self.aim(penalty, level, at.x)
        while True:  # phase II: raise it until it is reached, and pinned between its bounds
            lower, tangent = self.next_levels(penalty, at)
            at = yield from self.aim(penalty, tangent if tangent < upper else lower, at.x)
            while self.is_reached(penalty, at):
                upper = penalty.level
                if self.is_pinned(penalty, lower, upper):
                    return converged(at)
                at = yield from self.aim(penalty, lower, at.x)

    def first_bounds(self, penalty: LevelPenalty, start: Vector) -> tuple[float, float]:
        """f at the start is taken for an upper bound, though the start may not be feasible."""
        level = penalty.evaluate(start, self.inner.uses_gradient).f - self.step
        return level, level + self.step

    def aim(
        self, penalty: LevelPenalty, level: float, x: Vector
    ) -> Generator[Step, None, Evaluation]:
        """Get as near as possible to a feasible point on this level."""
        penalty.level = level
        at = self.minimise(penalty, x)
        yield Step(at.x, at.f, at.maxcv, {"penalty": penalty.of(at), "xk": level})
        return at

    def is_reached(self, penalty: LevelPenalty, at: Evaluation) -> bool:
        return math.sqrt(penalty.of(at)) < self.tolerance

    def next_levels(self, penalty: LevelPenalty, at: Evaluation) -> tuple[float, float]:
        return penalty.morrison_level(at), penalty.tangent_level(at)

    def is_pinned(self, penalty: LevelPenalty, lower: float, upper: float) -> bool:
        return abs(upper - lower) < self.tolerance
