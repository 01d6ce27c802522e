"""Corrections that watch the values a method is given: bad points, breakdowns and runaways."""

import math

import numpy as np

from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending, NotFinite, Outcome, Stop
from algol_port.core.evaluator import Point
from algol_port.idiomatic.method import Objective, Steps, Unconstrained

FAR = 1e20  # as a multiple of the size of the start
MOST_RESTARTS = 20


class Guarded:
    """An objective that remembers its lowest point. It can be given walls, and a fence."""

    def __init__(self, objective: Objective) -> None:
        self.objective, self.x0, self.x = objective, objective.x0, objective.x0
        self.first = self.lowest = self.floor = math.inf
        self.has_walls = self.hit_wall = False
        self.fence: float | None = None

    def value(self, x: Vector) -> float:
        try:
            f = self.objective.value(x)
        except (NotFinite, ZeroDivisionError) as error:
            return self.wall(error)
        if f < self.lowest:
            self.note_lowest(x, f)
        return f

    def point(self, x: Vector) -> Point:
        try:
            point = self.objective.point(x)
        except (NotFinite, ZeroDivisionError) as error:
            return Point(x, self.wall(error), np.zeros_like(x), inside=False)
        if point.f < self.lowest and point.inside:
            self.note_lowest(x, point.f)
        return point

    def note_lowest(self, x: Vector, f: float) -> None:
        if self.first == math.inf:
            self.first, self.floor = f, -FAR * FAR * (1 + abs(f))
        self.x, self.lowest = x, f
        if self.fence and (f < self.floor or math.hypot(*x.tolist()) > self.fence):
            raise Stop(Ending.UNBOUNDED)

    def wall(self, error: Exception) -> float:
        """Where the objective is not finite, the method meets a high, flat wall."""
        if not self.has_walls or self.first == math.inf or is_breakdown(error):
            raise error
        self.hit_wall = True
        return self.first + 10 * (abs(self.first) + abs(self.lowest) or 1.0)


def guarded(objective: Objective) -> Guarded:
    """The corrections share one guard, as each layer would slow every evaluation."""
    return objective if isinstance(objective, Guarded) else Guarded(objective)


def is_breakdown(error: Exception) -> bool:
    """Whether the method's own arithmetic has overflowed, and not the user's function."""
    return isinstance(error, NotFinite) and error.what == "x"


class BadPoints(Unconstrained):
    """Back away from a point where a value is infinite or NaN."""

    def run(self, objective: Objective, start: Vector) -> Steps:
        guard = guarded(objective)
        guard.has_walls, guard.hit_wall = True, False
        try:
            outcome = yield from super().run(guard, start)
        finally:
            guard.has_walls = False
        return outcome._replace(x=guard.x, f=guard.lowest) if guard.hit_wall else outcome


class Unbounded(Unconstrained):
    """Stop when the lowest point is 1e20 times as far out as the start."""

    def run(self, objective: Objective, start: Vector) -> Steps:
        guard = guarded(objective)
        guard.fence = FAR * (1 + math.hypot(*guard.x0))
        return super().run(guard, start)


class Restart(Unconstrained):
    """After a fault or a stall, start afresh from the lowest point."""

    def run(self, objective: Objective, start: Vector) -> Steps:
        guard, outcome = guarded(objective), None
        for _ in range(MOST_RESTARTS):
            before = guard.lowest
            outcome = carry_count(outcome, (yield from attempt(super().run(guard, start), guard)))
            if not (outcome.ending.is_stall and guard.lowest < min(before, guard.first)):
                break
            start = guard.x
        assert outcome is not None
        return outcome


def attempt(steps: Steps, guard: Guarded) -> Steps:
    try:
        return (yield from steps)
    except (ArithmeticError, NotFinite) as error:
        if guard.first == math.inf or (isinstance(error, NotFinite) and not is_breakdown(error)):
            raise
        return Outcome(guard.x, guard.lowest, Ending.SEARCH_FAILED)


def carry_count(earlier: Outcome | None, later: Outcome) -> Outcome:
    """The listing's counter goes on across a restart."""
    if earlier is None or earlier.counter is None:
        return later
    return later._replace(counter=earlier.counter + (later.counter or 0))
