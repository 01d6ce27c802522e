"""POWCON: shift a quadratic penalty until its minimum is feasible.

The method of Powell (1969), in section 3.1.2 of the thesis.
"""

from dataclasses import dataclass

import numpy as np

from algol_port.core.arrays import Mask, Vector
from algol_port.idiomatic.method import Problem, Step, Steps
from algol_port.idiomatic.ordered import dot
from algol_port.idiomatic.penalty import Constrained, Penalty, converged, violations
from algol_port.result import Evaluation


@dataclass
class ShiftedPenalty(Penalty):
    """f + Σ σ(ψ + θ)², with weights σ, shifts θ and residuals ψ."""

    weights: Vector
    shifts: Vector
    record: float = 1e10  # the smallest worst residual so far
    before_shift: Vector | None = None  # θ as it was, if the last change was a shift

    def of(self, at: Evaluation) -> float:
        shifted = self.residuals(at) + self.shifts
        return at.f + dot(self.weights, shifted * shifted)

    def residuals(self, at: Evaluation) -> Vector:
        """The Heaviside cut takes no notice of the shift."""
        return violations(at.c, self.equality)

    def slopes(self, at: Evaluation) -> tuple[float, Vector]:
        return 1.0, -self.multipliers(at)

    def multipliers(self, at: Evaluation) -> Vector:
        """At a minimum of the penalty, ∇f is this combination of the constraints' gradients."""
        return -2 * self.weights * (self.residuals(at) + self.shifts)

    def stiffen(self, which: Mask | bool = True) -> None:
        """Raise σ tenfold, and keep σθ as it is."""
        self.weights = np.where(which, 10 * self.weights, self.weights)
        self.shifts = np.where(which, 0.1 * self.shifts, self.shifts)


@dataclass
class Powcon(Constrained):
    ratio: float = 4.0  # how much a shift must cut the worst residual, to be followed by another
    weights: float | Vector = 1.0
    shifts: float | Vector = 0.0
    penalty: type[ShiftedPenalty] = ShiftedPenalty

    def run(self, problem: Problem, x: Vector) -> Steps:
        ones = np.ones(len(problem.equality))
        penalty = self.penalty(problem, ones * self.weights, ones * self.shifts)
        while True:
            at = self.minimise(penalty, x)
            details = {"penalty": penalty.of(at), "sigma": penalty.weights, "theta": penalty.shifts}
            yield Step(at.x, at.f, at.maxcv, details)
            x, worst = at.x, float(np.abs(penalty.residuals(at)).max(initial=0.0))
            if worst < self.tolerance:
                return converged(at, penalty.multipliers(at) + 0.0)
            self.adjust(penalty, at, worst)

    def adjust(self, penalty: ShiftedPenalty, at: Evaluation, worst: float) -> None:
        """Shift while that works well. Otherwise stiffen, and take back a shift that did harm."""
        residuals, target = penalty.residuals(at), penalty.record / self.ratio
        if worst < penalty.record and (penalty.before_shift is None or worst <= target):
            penalty.before_shift, penalty.shifts = penalty.shifts, penalty.shifts + residuals
        else:
            if worst >= penalty.record and penalty.before_shift is not None:
                penalty.shifts = penalty.before_shift
            penalty.stiffen(np.abs(residuals) >= target)
            penalty.before_shift = None
        penalty.record = min(penalty.record, worst)
