"""POW64's line search, without derivatives: go to the vertex of a parabola through three points.

From Powell (1964), in section 2.1.2 of the thesis.
"""

from __future__ import annotations

from dataclasses import dataclass

from algol_port.arithmetic.functions import sqrt
from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending
from algol_port.idiomatic.method import Halt, Objective


class ParabolicSearch:
    """Searches one line after another, and counts its evaluations."""

    def __init__(self, objective: Objective, escale: float) -> None:
        self.objective, self.escale = objective, escale
        self.fineness = 0.05 / escale  # the accuracy wanted, as a share of a direction's limit
        self.first_step = 0.1 * escale
        self.knows_curvature = False
        self.count = 0

    def from_point(self, x: Vector, f: float, direction: Direction) -> tuple[Vector, float]:
        """The lowest point found along the direction from x, and its value."""
        shortest, longest = 20 * (direction.limit * self.fineness), 0.1 * direction.limit
        t = self.first_step if self.first_step < longest else longest
        t = t if t > shortest else shortest
        line, start = Line(x, 0.0, direction, 10 * t), Sample(0.0, f)
        while (trial := self.sample(line, t)).f == f:
            if abs(t) > direction.limit:  # one flat direction ends the whole run
                raise Halt(Ending.FLAT, line.x, trial.f)
            t = 2 * t
        higher, lower = (start, trial) if trial.f < f else (trial, start)
        best = self.refine(line, self.first_triple(line, higher, lower), must_move=False)
        return line.x, best.f

    def from_three(
        self, x: Vector, values: list[float], direction: Direction
    ) -> tuple[Vector, Sample]:
        """Search a line whose values at t = −1, 0 and 1 are known. The last of these is at x."""
        a, b, c = map(Sample, (-1.0, 0.0, 1.0), values)
        line = Line(x, 1.0, direction, reach=5.0)
        best = self.refine(line, (a, b, c), must_move=True)
        return line.x, best

    def first_triple(self, line: Line, a: Sample, b: Sample) -> Triple:
        """Add a third point to two, of which b is the lower."""
        if self.knows_curvature:
            t = 0.5 * (a.t + b.t - (a.f - b.f) / (a.t - b.t))
            if not between(t, a, b):
                return a, b, self.extrapolate(line, a, b, t)
            if (middle := self.sample(line, t)).f < a.f:
                return a, middle, b
        return a, b, self.sample(line, 2 * b.t - a.t)

    def refine(self, line: Line, triple: Triple, must_move: bool) -> Sample:
        """Fit parabolas until the vertex is close to the better of the two newest points."""
        while True:
            _, b, c = triple
            if (fit := vertex(*triple)) is None:
                triple = b, c, self.stride(line, b, c)
                continue
            t, flatness = fit
            best = b if b.f <= c.f else c
            if not must_move and self.is_close(line, t, best):
                line.move_to(best.t)
                line.rescale(flatness)
                return best
            must_move = False
            triple = self.next_triple(line, triple, t)

    def next_triple(self, line: Line, triple: Triple, t: float) -> Triple:
        """Try the vertex t, and drop one of the old points."""
        a, b, c = triple
        if not (a.t - c.t) * (c.t - t) < 0:
            return b, c, self.extrapolate(line, b, c, t)
        new = self.sample(line, t)
        if between(t, b, c):
            return (a, b, new) if new.f >= b.f else (b, new, c)
        return (a, new, b) if new.f <= b.f else (new, b, c)

    def extrapolate(self, line: Line, a: Sample, b: Sample, t: float) -> Sample:
        """Go to t, beyond b, if it is within reach."""
        return self.sample(line, t) if abs(t - b.t) <= line.reach else self.stride(line, a, b)

    def stride(self, line: Line, a: Sample, b: Sample) -> Sample:
        """Go as far beyond b as is allowed, and allow more next time."""
        t = b.t + (line.reach if b.t >= a.t else -line.reach)
        line.reach = self.next_reach(line)
        self.first_step *= 2
        return self.sample(line, t)

    def next_reach(self, line: Line) -> float:
        doubled, limit = 2 * line.reach, line.direction.limit
        return doubled if doubled <= limit else limit

    def is_close(self, line: Line, t: float, best: Sample) -> bool:
        gap = abs(t - best.t)
        return gap <= 0.03 * abs(t) or gap <= line.direction.limit * self.fineness

    def sample(self, line: Line, t: float) -> Sample:
        self.count += 1
        return Sample(t, self.objective.value(line.move_to(t)))

    def value(self, x: Vector) -> float:
        self.count += 1
        return self.objective.value(x)


@dataclass(slots=True)
class Direction:
    vector: Vector
    limit: float  # the longest step allowed, in multiples of the vector


@dataclass(slots=True)
class Sample:
    t: float
    f: float


Triple = tuple[Sample, Sample, Sample]


@dataclass(slots=True)
class Line:
    """A point that slides along a direction. It stands at x, which is t along the line."""

    x: Vector
    t: float
    direction: Direction
    reach: float  # how far the next extrapolation may go

    def move_to(self, t: float) -> Vector:
        self.x = self.x + (t - self.t) * self.direction.vector
        self.t = t
        return self.x

    def rescale(self, flatness: float) -> None:
        """Give the direction unit curvature, which saves the next search along it a point."""
        scale = sqrt(flatness)
        self.direction.limit /= scale
        self.direction.vector = scale * self.direction.vector


def vertex(a: Sample, b: Sample, c: Sample) -> tuple[float, float] | None:
    """Where the parabola is lowest, and the reciprocal of its curvature. None if it has no low."""
    p, q = (b.t - c.t) * (a.f - c.f), (c.t - a.t) * (b.f - c.f)
    if not (p + q) * (a.t - c.t) > 0:
        return None
    t = 0.5 * (p * (b.t + c.t) + q * (a.t + c.t)) / (p + q)
    return t, (c.t - b.t) * (c.t - a.t) * (a.t - b.t) / (p + q)


def between(t: float, a: Sample, b: Sample) -> bool:
    return (a.t - t) * (t - b.t) >= 0
