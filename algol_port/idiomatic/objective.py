"""What the methods without constraints minimise, and how they stop from deep inside."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending
from algol_port.core.evaluator import Evaluator
from algol_port.core.job import Outcome


class Point(NamedTuple):
    x: Vector
    f: float
    g: Vector
    inside: bool = True  # false beyond a barrier


class Objective(Protocol):
    def value(self, x: Vector) -> float: ...

    def point(self, x: Vector) -> Point: ...


Solver = Callable[[Objective, Vector], Outcome]
Report = Callable[..., None]  # told x and f after each iteration


class Halt(Exception):  # noqa: N818 (it is not an error)
    """The algorithm ends here, in the middle of an iteration."""

    def __init__(self, ending: Ending, x: Vector, f: float) -> None:
        self.outcome = Outcome(x, f, ending)


class Plain:
    """The user's function itself."""

    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator = evaluator
        self.value = evaluator.value

    def point(self, x: Vector) -> Point:
        evaluation = self.evaluator.evaluate(x, derivatives=True)
        assert evaluation.g is not None
        return Point(x, evaluation.f, evaluation.g)
