"""A problem in other variables. A method runs on it as on any other, and knows no better."""

from collections.abc import Callable

from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending, Outcome
from algol_port.core.evaluator import Point
from algol_port.idiomatic.method import Problem, Step, Steps
from algol_port.result import Evaluation


class View:
    def __init__(self, problem: Problem, x0: Vector) -> None:
        self.problem, self.x0 = problem, x0
        self.equality, self.is_bound, self.box = problem.equality, problem.is_bound, problem.box

    def evaluate(self, x: Vector, *, derivatives: bool) -> Evaluation:
        raise NotImplementedError

    def outer(self, x: Vector) -> Vector:
        """The same point, in the problem's variables."""
        raise NotImplementedError

    def step(self, step: Step) -> Step:
        details = {k: self.outer(v) if k == "estimate" else v for k, v in step.details.items()}
        return step._replace(x=self.outer(step.x), details=details)

    def value(self, x: Vector) -> float:
        return self.evaluate(x, derivatives=False).f

    def point(self, x: Vector) -> Point:
        at = self.evaluate(x, derivatives=True)
        return Point(x, at.f, at.derivatives[0])


def mapped(
    steps: Steps, change: Callable[[Step], Step], until: Callable[[Step], bool] = lambda step: False
) -> Steps:
    """Each step as changed. The run ends early after one that, unchanged, meets `until`."""
    while True:
        try:
            step = next(steps)
        except StopIteration as end:
            return end.value  # type: ignore[no-any-return]
        yield change(step)
        if until(step):
            return Outcome(step.x, step.f, Ending.SETTLED)
