"""What the three methods for constraints share: a penalty, and one minimisation of it."""

from dataclasses import dataclass, field

import numpy as np

from algol_port.core.arrays import Mask, Vector
from algol_port.core.ending import Ending, Outcome, require_finite
from algol_port.core.evaluator import Point
from algol_port.idiomatic.davidon import Davidon
from algol_port.idiomatic.method import Method, Problem, Unconstrained, finish
from algol_port.idiomatic.ordered import combine
from algol_port.result import Evaluation


@dataclass
class Penalty:
    """A function of f and the constraints c, and so of x."""

    problem: Problem

    def __post_init__(self) -> None:
        self.x0, self.equality = self.problem.x0, self.problem.equality
        self.last: Evaluation | None = None

    def of(self, at: Evaluation) -> float:
        raise NotImplementedError

    def slopes(self, at: Evaluation) -> tuple[float, Vector]:
        """The derivatives of the penalty with respect to f, and to each constraint."""
        raise NotImplementedError

    def evaluate(self, x: Vector, derivatives: bool) -> Evaluation:
        self.last = self.problem.evaluate(x, derivatives=derivatives)
        return self.last

    def value(self, x: Vector) -> float:
        value = self.of(self.evaluate(x, derivatives=False))
        require_finite("the penalty", value)
        return value

    def point(self, x: Vector) -> Point:
        at = self.evaluate(x, derivatives=True)
        value, (by_f, by_c), (g, jacobian) = self.of(at), self.slopes(at), at.derivatives
        gradient = by_f * g + combine(by_c, jacobian)
        require_finite("the penalty", value)
        require_finite("the penalty's gradient", gradient)
        return Point(x, value, gradient)


@dataclass
class Constrained(Method):
    tolerance: float = 1e-6
    inner: Unconstrained = field(default_factory=Davidon)

    def minimise(self, penalty: Penalty, start: Vector) -> Evaluation:
        """The problem's own values where the penalty is lowest."""
        x = finish(self.inner.run(penalty, start)).x
        if not self.inner.uses_gradient:
            penalty.value(x)  # Powell's last evaluation is seldom at its answer
        elif not (penalty.last and np.array_equal(x, penalty.last.x)):
            penalty.point(x)
        assert penalty.last is not None
        return penalty.last


def violations(c: Vector, equality: Mask) -> Vector:
    """Kelley's use of the Heaviside function: an inequality that holds counts as zero."""
    return np.where(equality | (c < 0), c, 0.0)


def converged(at: Evaluation, multipliers: Vector | None = None) -> Outcome:
    return Outcome(at.x, at.f, Ending.CONVERGED, maxcv=at.maxcv, multipliers=multipliers)
