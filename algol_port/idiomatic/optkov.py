"""Kowalik, Osborne and Ryan's method: find the lowest level of f that a feasible point reaches."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from algol_port.arrays import Vector
from algol_port.ending import Ending
from algol_port.idiomatic.objective import Report
from algol_port.idiomatic.ordered import dot
from algol_port.idiomatic.penalty import Inner, Mask, Penalty, outcome, violations
from algol_port.job import Outcome
from algol_port.result import Evaluation


@dataclass(frozen=True)
class Rules:
    # A point below the level is pulled up to it, as one above is pulled down.
    gap: Callable[[float, float], float] = lambda f, level: f - level
    # f at the start is taken for an upper bound, though the start may not be feasible.
    first_upper_bound: Callable[[float], float] = lambda f: f
    gives_up: Callable[[float, float, float], Ending | None] = lambda level, gap, distance: None


@dataclass
class LevelPenalty(Penalty):
    """(f − level)² + Σ ψ², which is zero only at a feasible point on the level."""

    equality: Mask
    rules: Rules
    level: float = math.nan

    def gap(self, at: Evaluation) -> float:
        return self.rules.gap(at.f, self.level)

    def infeasibility(self, at: Evaluation) -> float:
        residuals = violations(at.c, self.equality)
        return dot(residuals, residuals)

    def value(self, at: Evaluation) -> float:
        gap = self.gap(at)
        return gap * gap + self.infeasibility(at)

    def slopes(self, at: Evaluation) -> tuple[float, Vector]:
        return 2 * self.gap(at), 2 * violations(at.c, self.equality)


@dataclass
class Optkov:
    penalty: LevelPenalty
    inner: Inner
    evaluate: Callable[[Vector], Evaluation]
    step: float
    tolerance: float
    use_tangent: bool
    known_bounds: tuple[float, float] | None
    report: Report

    def minimise(self, x: Vector) -> Outcome:
        self.x = x
        upper = self.bracket()
        while not (ending := self.gives_up()):
            lower = self.morrison_level()
            level = self.tangent_level() if self.use_tangent else lower
            level = level if level < upper else lower
            while self.reaches(level):
                upper = level
                if abs(upper - lower) < self.tolerance:
                    return outcome(self.at)
                level = lower
        return outcome(self.at, ending)

    def bracket(self) -> float:
        """Phase I: lower the level in doubling steps until it is out of reach.

        Returns an upper bound on the optimum. Known bounds skip this, unless they prove wrong.
        """
        step = self.step
        if self.known_bounds:
            level, upper = self.known_bounds
        else:
            level = self.evaluate(self.x).f - step
            upper = self.penalty.rules.first_upper_bound(level + step)
        while self.reaches(level):
            step = 2 * step
            level = level - step
            upper = level + step
        return upper

    def reaches(self, level: float) -> bool:
        self.penalty.level = level
        at = self.at = self.inner(self.penalty, self.x)
        self.x, self.value = at.x, self.penalty.value(at)
        self.report(at.x, at.f, at.maxcv, penalty=self.value, xk=level)
        return math.sqrt(self.value) < self.tolerance

    def morrison_level(self) -> float:
        """A higher level that is still no higher than the optimum."""
        return self.penalty.level + math.sqrt(self.value)

    def tangent_level(self) -> float:
        """A bolder one, which for a convex problem is no higher either."""
        gap = math.sqrt(self.value - self.penalty.infeasibility(self.at))
        return self.penalty.level + self.value / gap

    def gives_up(self) -> Ending | None:
        penalty = self.penalty
        return penalty.rules.gives_up(penalty.level, penalty.gap(self.at), math.sqrt(self.value))
