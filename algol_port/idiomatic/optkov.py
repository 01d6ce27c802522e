"""Kowalik, Osborne and Ryan's method: find the lowest level of f that a feasible point reaches."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending
from algol_port.core.job import Outcome
from algol_port.idiomatic.objective import Report
from algol_port.idiomatic.ordered import dot
from algol_port.idiomatic.penalty import Inner, Mask, Penalty, outcome, violations
from algol_port.result import Evaluation


@dataclass(frozen=True)
class Rules:
    # A point below the level is pulled up to it, as one above is pulled down.
    gap: Callable[[float, float], float] = lambda f, level: f - level
    # f at the start is taken for an upper bound, though the start may not be feasible.
    first_upper_bound: Callable[[float], float] = lambda f: f
    # f is weighed against the constraints in whatever units they come in.
    first_unit: Callable[[Evaluation], float] = lambda at: 1.0
    next_unit: Callable[[LevelPenalty, Evaluation], float] = lambda penalty, at: 1.0
    gives_up: Callable[[LevelPenalty, Evaluation], Ending | None] = lambda penalty, at: None


@dataclass
class LevelPenalty(Penalty):
    """(f − level)² + Σ ψ², which is zero only at a feasible point on the level."""

    equality: Mask
    rules: Rules
    level: float = math.nan
    unit: float = 1.0  # of f

    def gap(self, at: Evaluation) -> float:
        return self.rules.gap(at.f, self.level) / self.unit

    def infeasibility(self, at: Evaluation) -> float:
        residuals = violations(at.c, self.equality)
        return dot(residuals, residuals)

    def value(self, at: Evaluation) -> float:
        gap = self.gap(at)
        return gap * gap + self.infeasibility(at)

    def slopes(self, at: Evaluation) -> tuple[float, Vector]:
        return 2 * self.gap(at) / self.unit, 2 * violations(at.c, self.equality)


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
        """Phase II: raise the level until it is reached, and pinned between its bounds."""
        self.x, penalty = x, self.penalty
        upper = self.bracket()
        while not (ending := penalty.rules.gives_up(penalty, self.at)):
            lower = self.morrison_level()
            level = self.tangent_level() if self.use_tangent else lower
            level = level if level < upper else lower
            penalty.unit = penalty.rules.next_unit(penalty, self.at)
            while self.reaches(level):
                upper = level
                if abs(upper - lower) < self.tolerance * penalty.unit:
                    return outcome(self.at)
                level = lower
        return outcome(self.at, ending)

    def bracket(self) -> float:
        """Phase I: lower the level in doubling steps until it is out of reach.

        Returns an upper bound on the optimum. Known bounds skip this, unless they prove wrong.
        """
        step, rules = self.step, self.penalty.rules
        if self.known_bounds:
            level, upper = self.known_bounds
        else:
            start = self.evaluate(self.x)
            self.penalty.unit = rules.first_unit(start)
            level = start.f - step
            upper = rules.first_upper_bound(level + step)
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
        return self.penalty.level + self.penalty.unit * math.sqrt(self.value)

    def tangent_level(self) -> float:
        """A bolder one, which for a convex problem is no higher either."""
        gap = math.sqrt(self.value - self.penalty.infeasibility(self.at))
        return self.penalty.level + self.penalty.unit * self.value / gap
