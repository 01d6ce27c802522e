"""Davidon, Fletcher and Powell's method: step along −Hg, while H learns the inverse Hessian."""

from collections.abc import Callable
from dataclasses import dataclass

from algol_port.core.arrays import Matrix, Vector
from algol_port.core.ending import Ending
from algol_port.core.job import Outcome
from algol_port.idiomatic.cubic import CubicSearch
from algol_port.idiomatic.objective import Halt, Objective, Point, Report
from algol_port.idiomatic.ordered import combine, dot, norm


@dataclass(frozen=True)
class Secant:
    """What one iteration showed of the curvature."""

    move: Vector  # σ, the change in x
    predicted: Vector  # Hγ, the move that H expects for γ, the change in the gradient
    curvature: float  # σ·γ
    expected: float  # γ·Hγ


def dfp_update(inverse: Matrix, secant: Secant) -> None:
    """H += σσ'/σ·γ − (Hγ)(Hγ)'/γ·Hγ"""
    inverse += secant.move[:, None] * secant.move / secant.curvature
    inverse -= secant.predicted[:, None] * secant.predicted / secant.expected


@dataclass(frozen=True)
class Rules:
    search: type[CubicSearch] = CubicSearch
    when_not_downhill: Callable[[Point], Ending] = lambda point: Ending.NOT_DOWNHILL
    is_usable: Callable[[Secant], bool] = lambda s: s.curvature != 0 and s.expected != 0
    resize: Callable[[Matrix, Secant], Secant] = lambda inverse, secant: secant


@dataclass
class Davidon:
    tolerance: float
    limit: int
    first_inverse: Matrix
    rules: Rules
    report: Report
    retreat: float = 10.0
    keeps_inverse: bool = False  # start from the H that the last minimisation left

    def minimise(self, objective: Objective, start: Vector) -> Outcome:
        self.inverse = self.first_inverse if self.keeps_inverse else self.first_inverse.copy()
        self.search = self.rules.search(objective, self.retreat)
        self.iteration = 0
        here, ending = objective.point(start), None
        try:
            while not ending:
                self.iteration += 1
                here, ending = self.iterate(here)
        except Halt as halt:
            return halt.outcome._replace(counter=self.iteration)
        return Outcome(here.x, here.f, ending, self.iteration)

    def iterate(self, here: Point) -> tuple[Point, Ending | None]:
        direction = -combine(here.g, self.inverse)
        there = self.advance(here, direction)
        self.report(there.x, there.f)
        move = there.x - here.x
        if self.iteration >= len(move) and self.is_short(direction) and self.is_short(move):
            return there, Ending.CONVERGED
        self.learn(move, there.g - here.g)
        if self.iteration > self.limit:
            return there, Ending.LIMIT
        return there, None if self.is_progress(here, there) else Ending.SETTLED

    def advance(self, here: Point, direction: Vector) -> Point:
        slope = dot(here.g, direction)
        if slope >= 0:
            raise Halt(self.rules.when_not_downhill(here), here.x, here.f)
        return self.search.along(here, direction, slope, self.iteration > len(direction))

    def learn(self, move: Vector, change: Vector) -> None:
        predicted = combine(change, self.inverse)
        secant = Secant(move, predicted, dot(move, change), dot(predicted, change))
        if self.rules.is_usable(secant):
            self.update(self.rules.resize(self.inverse, secant))

    def update(self, secant: Secant) -> None:
        dfp_update(self.inverse, secant)

    def is_short(self, vector: Vector) -> bool:
        return norm(vector) < self.tolerance

    def is_progress(self, before: Point, after: Point) -> bool:
        return after.f < before.f
