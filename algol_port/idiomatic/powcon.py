"""Powell's method for constraints: shift a quadratic penalty until its minimum is feasible."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending
from algol_port.core.job import Outcome
from algol_port.idiomatic.objective import Report
from algol_port.idiomatic.ordered import dot
from algol_port.idiomatic.penalty import Inner, Mask, Penalty, outcome, violations
from algol_port.result import Evaluation


@dataclass(frozen=True)
class Rules:
    # The Heaviside cut takes no notice of the shift.
    residuals: Callable[[Vector, Mask, Vector], Vector] = lambda c, equality, shifts: violations(
        c, equality
    )
    gives_up: Callable[[Evaluation, float, float], Ending | None] = lambda at, weight, eps: None


@dataclass
class ShiftedPenalty(Penalty):
    """f + Σ σ(ψ + θ)², with weights σ, shifts θ and residuals ψ."""

    weights: Vector
    shifts: Vector
    equality: Mask
    cut_gradient: bool  # whether the derivative has the Heaviside factor too
    rules: Rules

    def residuals(self, at: Evaluation) -> Vector:
        return self.rules.residuals(at.c, self.equality, self.shifts)

    def value(self, at: Evaluation) -> float:
        shifted = self.residuals(at) + self.shifts
        return at.f + dot(self.weights, shifted * shifted)

    def slopes(self, at: Evaluation) -> tuple[float, Vector]:
        slopes = -self.multipliers(at)
        if self.cut_gradient:
            slopes[~self.equality & (self.residuals(at) == 0)] = 0.0
        return 1.0, slopes

    def multipliers(self, at: Evaluation) -> Vector:
        """At a minimum of the penalty, ∇f is this combination of the constraints' gradients."""
        return -2 * self.weights * (self.residuals(at) + self.shifts)

    def stiffen(self, which: Mask | bool = True) -> None:
        """Raise σ tenfold, and keep σθ as it is."""
        self.weights = np.where(which, 10 * self.weights, self.weights)
        self.shifts = np.where(which, 0.1 * self.shifts, self.shifts)


@dataclass
class Powcon:
    penalty: ShiftedPenalty
    inner: Inner
    tolerance: float
    ratio: float  # how much a shift must cut the worst residual, for the next loop to shift again
    report: Report

    def minimise(self, x: Vector) -> Outcome:
        penalty = self.penalty
        self.record = 1e10  # the smallest worst residual so far
        self.before_shift: Vector | None = None
        while True:
            at = self.solve(x)
            x, residuals = at.x, penalty.residuals(at)
            worst = float(np.abs(residuals).max(initial=0.0))
            if worst < self.tolerance:
                return outcome(at)._replace(multipliers=penalty.multipliers(at) + 0.0)
            if ending := penalty.rules.gives_up(at, penalty.weights.max(), self.tolerance):
                return outcome(at, ending)
            self.adjust(residuals, worst)

    def solve(self, x: Vector) -> Evaluation:
        penalty = self.penalty
        at = self.inner(penalty, x)
        value, sigma, theta = penalty.value(at), penalty.weights, penalty.shifts
        self.report(at.x, at.f, at.maxcv, penalty=value, sigma=sigma, theta=theta)
        return at

    def adjust(self, residuals: Vector, worst: float) -> None:
        """Shift while that works well. Otherwise stiffen, and take back a shift that did harm."""
        penalty, target = self.penalty, self.record / self.ratio
        if worst < self.record and (self.before_shift is None or worst <= target):
            self.before_shift, penalty.shifts = penalty.shifts, penalty.shifts + residuals
        else:
            if worst >= self.record and self.before_shift is not None:
                penalty.shifts = self.before_shift
            penalty.stiffen(np.abs(residuals) >= target)
            self.before_shift = None
        self.record = min(self.record, worst)
