"""Corrections that watch the values a method is given: bad points, breakdowns and runaways."""

import math

import numpy as np

from algol_port.arrays import Vector
from algol_port.ending import Ending, NotFinite, Stop
from algol_port.idiomatic.objective import Objective, Point, Solver
from algol_port.job import Job, Outcome

FAR = 1e20  # as a multiple of the size of the start
MOST_RESTARTS = 20


class Watched:
    """An objective that remembers its lowest point."""

    def __init__(self, objective: Objective) -> None:
        self.objective = objective
        self.first = self.lowest = math.inf

    def value(self, x: Vector) -> float:
        f = self.objective.value(x)
        if f < self.lowest:
            self.note_lowest(x, f)
        return f

    def point(self, x: Vector) -> Point:
        point = self.objective.point(x)
        if point.f < self.lowest and point.inside:
            self.note_lowest(x, point.f)
        return point

    def note_lowest(self, x: Vector, f: float) -> None:
        if self.first == math.inf:
            self.first = f
        self.x, self.lowest = x, f


class Walled(Watched):
    """Where the objective is not finite, the method meets a high, flat wall."""

    was_hit = False

    def value(self, x: Vector) -> float:
        try:
            return Watched.value(self, x)
        except (NotFinite, ZeroDivisionError) as error:
            return self.wall(error)

    def point(self, x: Vector) -> Point:
        try:
            return Watched.point(self, x)
        except (NotFinite, ZeroDivisionError) as error:
            return Point(x, self.wall(error), np.zeros_like(x), inside=False)

    def wall(self, error: Exception) -> float:
        if self.first == math.inf or is_breakdown(error):
            raise error
        self.was_hit = True
        return self.first + 10 * (abs(self.first) + abs(self.lowest) or 1.0)


class Fenced(Watched):
    """Stops a run whose lowest point has gone absurdly far."""

    def __init__(self, objective: Objective, x0: Vector) -> None:
        super().__init__(objective)
        self.farthest = FAR * (1 + length(x0))

    def note_lowest(self, x: Vector, f: float) -> None:
        if self.first == math.inf:
            self.first = f
        self.lowest = f
        if length(x) > self.farthest or f < -FAR * FAR * (1 + abs(self.first)):
            raise Stop(Ending.UNBOUNDED)


def length(x: Vector) -> float:
    return math.sqrt(x.dot(x))


def is_breakdown(error: Exception) -> bool:
    """Whether the method's own arithmetic has overflowed, and not the user's function."""
    return isinstance(error, NotFinite) and error.what == "x"


def walling(solver: Solver, job: Job) -> Solver:
    def minimise(objective: Objective, start: Vector) -> Outcome:
        walled = Walled(objective)
        outcome = solver(walled, start)
        return outcome._replace(x=walled.x, f=walled.lowest) if walled.was_hit else outcome

    return minimise


def fencing(solver: Solver, job: Job) -> Solver:
    return lambda objective, start: solver(Fenced(objective, job.x0), start)


def restarting(solver: Solver, job: Job) -> Solver:
    """After a fault or a stall, start afresh from the lowest point, for as long as that helps."""

    def minimise(objective: Objective, start: Vector) -> Outcome:
        outcome = None
        for _ in range(MOST_RESTARTS):
            watched = Watched(objective)
            outcome = carry_count(outcome, attempt(solver, watched, start))
            if not (outcome.ending.is_stall and watched.lowest < watched.first):
                break
            start = watched.x
        assert outcome is not None
        return outcome

    return minimise


def attempt(solver: Solver, watched: Watched, start: Vector) -> Outcome:
    try:
        return solver(watched, start)
    except (ArithmeticError, NotFinite) as error:
        if watched.first == math.inf or (isinstance(error, NotFinite) and not is_breakdown(error)):
            raise
        return Outcome(watched.x, watched.lowest, Ending.SEARCH_FAILED)


def carry_count(earlier: Outcome | None, later: Outcome) -> Outcome:
    """The listing's counter goes on across a restart."""
    if earlier is None or earlier.counter is None:
        return later
    return later._replace(counter=earlier.counter + (later.counter or 0))
