"""What the three methods for constraints share: a penalty, and one minimisation of it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending, require_finite
from algol_port.core.evaluator import Evaluator
from algol_port.core.job import Outcome
from algol_port.idiomatic.objective import Point, Solver
from algol_port.idiomatic.ordered import combine
from algol_port.result import Evaluation

Mask = NDArray[np.bool_]


class Penalty(Protocol):
    """A function of f and the constraints c."""

    def value(self, at: Evaluation) -> float: ...

    def slopes(self, at: Evaluation) -> tuple[float, Vector]:
        """The derivatives of the value with respect to f, and to each constraint."""

    def admits(self, at: Evaluation) -> bool:
        return True

    def stiffen(self) -> None:
        """Give the constraints more weight, if they have one."""
        return None


def violations(c: Vector, equality: Mask) -> Vector:
    """Kelley's use of the Heaviside function: an inequality that holds counts as zero."""
    return np.where(equality | (c < 0), c, 0.0)


class Penalised:
    """A penalty as a function of x."""

    def __init__(self, evaluator: Evaluator, penalty: Penalty) -> None:
        self.evaluator, self.penalty = evaluator, penalty

    def value(self, x: Vector) -> float:
        self.last = self.evaluator.evaluate(x, derivatives=False)
        value = self.penalty.value(self.last)
        require_finite("the penalty", value)
        return value

    def point(self, x: Vector) -> Point:
        at = self.last = self.evaluator.evaluate(x, derivatives=True)
        assert at.g is not None
        assert at.jacobian is not None
        value, (by_f, by_c) = self.penalty.value(at), self.penalty.slopes(at)
        gradient = by_f * at.g + combine(by_c, at.jacobian)
        require_finite("the penalty", value)
        require_finite("the penalty's gradient", gradient)
        return Point(x, value, gradient, self.penalty.admits(at))


Inner = Callable[[Penalty, Vector], Evaluation]


@dataclass(frozen=True)
class InnerMethod:
    evaluator: Evaluator
    solver: Solver
    derivatives: bool

    def minimise(self, penalty: Penalty, start: Vector) -> Evaluation:
        """The problem's own values where the penalty is lowest."""
        objective = Penalised(self.evaluator, penalty)
        x = self.solver(objective, start).x
        if not self.derivatives:
            objective.value(x)  # Powell's last evaluation is seldom at its answer
        elif not np.array_equal(x, objective.last.x):
            objective.point(x)
        return objective.last


def outcome(at: Evaluation, ending: Ending = Ending.CONVERGED) -> Outcome:
    return Outcome(at.x, at.f, ending, maxcv=at.maxcv)
