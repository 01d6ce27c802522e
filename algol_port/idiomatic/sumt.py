"""Fiacco and McCormick's method: minimise inside a barrier, and lower the barrier step by step."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending, NotFinite
from algol_port.core.job import Outcome
from algol_port.idiomatic.objective import Report
from algol_port.idiomatic.ordered import dot, total
from algol_port.idiomatic.penalty import Inner, Mask, Penalty, outcome
from algol_port.result import Evaluation


@dataclass(frozen=True)
class Rules:
    is_feasible: Callable[[Evaluation, float], bool] = lambda at, eps: True
    gives_up: Callable[[Evaluation, float, float], Ending | None] = lambda at, weight, eps: None


@dataclass
class BarrierPenalty(Penalty):
    """f + r Σ 1/c + Σ h²/√r, over the inequalities c and the equalities h."""

    equality: Mask
    ratio: int
    r: float

    def barrier(self, at: Evaluation) -> float:
        inequalities = at.c[~self.equality]
        if not (inequalities * inequalities).all():
            raise ZeroDivisionError
        return self.r * total(1 / inequalities)

    def value(self, at: Evaluation) -> float:
        """The primal value, which at the minimum of a convex problem lies above the optimum."""
        equalities = at.c[self.equality]
        return at.f + self.barrier(at) + dot(equalities, equalities) / math.sqrt(self.r)

    def dual(self, at: Evaluation) -> float:
        """And this lies below it."""
        return at.f - self.barrier(at)

    def slopes(self, at: Evaluation) -> tuple[float, Vector]:
        c = at.c
        return 1.0, np.where(self.equality, 2 * c / math.sqrt(self.r), -self.r / (c * c))

    def admits(self, at: Evaluation) -> bool:
        return not (at.c[~self.equality] < 0).any()

    def stiffen(self) -> None:
        self.r = self.r / self.ratio


@dataclass(frozen=True)
class Sumt:
    penalty: BarrierPenalty
    inner: Inner
    evaluate: Callable[[Vector], Evaluation]
    tolerance: float
    extrapolates: bool
    rules: Rules
    report: Report

    def minimise(self, x: Vector) -> Outcome:
        penalty, eps, previous = self.penalty, self.tolerance, None
        while True:
            at = self.inner(penalty, x)
            primal, dual = penalty.value(at), penalty.dual(at)
            self.report(at.x, at.f, at.maxcv, r=penalty.r, primal=primal, dual=dual)
            if not abs(primal - dual) > eps and self.rules.is_feasible(at, eps):
                return outcome(at)
            if ending := self.rules.gives_up(at, 1 / math.sqrt(penalty.r), eps):
                return outcome(at, ending)
            penalty.stiffen()
            x = self.extrapolate(previous, at) if previous and self.extrapolates else at.x
            previous = at

    def extrapolate(self, previous: Evaluation, at: Evaluation) -> Vector:
        """The minima lie nearly on a line in √r. Start from its next point, if that is better."""
        penalty = self.penalty
        try:
            guess = self.evaluate(at.x + (at.x - previous.x) / math.sqrt(penalty.ratio))
            is_better = penalty.admits(guess) and penalty.value(guess) < penalty.value(at)
        except (NotFinite, ZeroDivisionError):
            return at.x
        return guess.x if is_better else at.x
