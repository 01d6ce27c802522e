"""What every method has in common: it is given a function and a start, and yields its steps."""

from collections.abc import Callable, Generator, Mapping
from typing import Any, ClassVar, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from algol_port.core.arrays import Box, Mask, Vector, start_from
from algol_port.core.constraints import ranges
from algol_port.core.ending import Ending, Outcome
from algol_port.core.evaluator import Evaluator, Point, UserError, usual_budget
from algol_port.result import Evaluation


class Step(NamedTuple):
    """Where a method stands after one iteration."""

    x: Vector
    f: float
    maxcv: float = 0.0  # the largest violation of a constraint
    details: Mapping[str, Any] = {}


Steps: TypeAlias = Generator[Step, None, Outcome]


class Objective(Protocol):
    """What is minimised: the user's function, or a penalty made from it."""

    @property
    def x0(self) -> Vector: ...

    def value(self, x: Vector) -> float: ...

    def point(self, x: Vector) -> Point: ...


class Problem(Objective, Protocol):
    """The user's function and constraints, perhaps in other variables."""

    equality: Mask
    is_bound: Mask
    box: Box | None

    @property
    def best(self) -> tuple[Vector, float, float] | None: ...

    def evaluate(self, x: Vector, *, derivatives: bool) -> Evaluation: ...


class Halt(Exception):  # noqa: N818 (it is not an error)
    """The algorithm ends here, in the middle of an iteration."""

    def __init__(self, ending: Ending, x: Vector, f: float, maxcv: float = 0.0) -> None:
        self.outcome = Outcome(x, f, ending, maxcv=maxcv)


class Method:
    def iterates(
        self,
        fun: Callable[..., Any],
        x0: ArrayLike,
        jac: Callable[..., Any] | None = None,
        constraints: Any = (),
        bounds: Any = None,
    ) -> Steps:
        """The point reached by each iteration. The arguments are those of `minimize`.

        Where the program of 1971 would have faulted, or never stopped, this raises an exception.
        """
        start = start_from(x0)
        given = ranges(constraints, bounds, len(start))
        if given and isinstance(self, Unconstrained):
            raise ValueError(f"{type(self).__name__} takes no constraints or bounds")
        problem = Evaluator(fun, start, jac or False, maxfev=usual_budget(len(start)))
        try:
            problem.constrain(given)
            steps = self.run(problem, start)
            while True:
                with np.errstate(all="ignore"):  # the methods make their own tests
                    step = next(steps)
                yield step._replace(x=step.x.copy(), f=float(step.f))
        except StopIteration as end:
            return end.value  # type: ignore[no-any-return]
        except UserError as carried:
            raise carried.error from None

    def run(self, problem: Problem, start: Vector, /) -> Steps:
        raise NotImplementedError


class Unconstrained(Method):
    uses_gradient: ClassVar[bool] = False

    def run(self, objective: Objective, start: Vector, /) -> Steps:
        raise NotImplementedError


def finish(steps: Steps, watch: Callable[[Step], object] = lambda step: None) -> Outcome:
    """Run a method to its end."""
    while True:
        try:
            step = next(steps)
        except StopIteration as end:
            return end.value  # type: ignore[no-any-return]
        watch(step)
