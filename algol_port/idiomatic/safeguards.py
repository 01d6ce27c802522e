"""Places for the corrections that stand around a whole method. In 1971 they are all empty."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from algol_port.core.arrays import Vector
from algol_port.core.job import Job, Outcome
from algol_port.idiomatic.objective import Solver
from algol_port.idiomatic.penalty import Inner

T = TypeVar("T")
ConstrainedSolver = Callable[[Vector], Outcome]


def unchanged(wrapped: T, job: Job) -> T:
    return wrapped


@dataclass(frozen=True)
class Rules:
    """Each wraps a solver in another of the same kind. They are listed from the inside out."""

    bad_points: Callable[[Solver, Job], Solver] = unchanged
    breakdown: Callable[[Solver, Job], Solver] = unchanged
    confirm: Callable[[Solver, Job], Solver] = unchanged
    unbounded: Callable[[Solver, Job], Solver] = unchanged
    runaway: Callable[[Inner, Job], Inner] = unchanged
    confirm_constrained: Callable[[ConstrainedSolver, Job], ConstrainedSolver] = unchanged
