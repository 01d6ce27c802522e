"""Variations of POW64, and of its line search."""

import math

import numpy as np

from algol_port.core.arrays import Vector
from algol_port.idiomatic.method import Halt
from algol_port.idiomatic.parabola import Direction, Line, ParabolicSearch, Sample, Triple, vertex
from algol_port.idiomatic.powell import Powell, Run, Spot

MOST_FITS = 100
NO_VERTEX = math.nan, math.nan  # close to nothing and within no reach, so the search strides on


class BasicProcedure(Powell):
    """Always let the net move replace the first direction, as in Powell's basic procedure."""

    def keeps_directions(self, run: Run, beyond: Spot, largest_drop: float) -> bool:
        run.steepest = 0
        return np.array_equal(run.here.x, run.start.x)


class LevelExit(Powell):
    """Keep the old directions and go on, where f beyond the sweep is no lower."""

    def promises_nothing(self, start: Spot, beyond: Spot) -> bool:
        return start.f <= beyond.f


class FlatLine(ParabolicSearch):
    """Pass over a direction along which f does not change."""

    def from_point(self, x: Vector, f: float, direction: Direction) -> tuple[Vector, float]:
        try:
            return super().from_point(x, f, direction)
        except Halt:
            return x, f


class StepCap(ParabolicSearch):
    """Let the step go on doubling while f goes on falling."""

    def next_reach(self, line: Line) -> float:
        return 2 * line.reach


class KeepLowest(ParabolicSearch):
    """Fit each parabola around the lowest point found, and stop on a plateau."""

    def refine(self, line: Line, triple: Triple, must_move: bool) -> Sample:
        a, b, c = in_order(*triple)
        for _ in range(MOST_FITS):
            best = b if a.f >= b.f <= c.f else a if a.f <= c.f else c
            t, flatness = vertex(a, b, c) or NO_VERTEX
            if not must_move and self.is_close(line, t, best):
                break
            if a.t < t < c.t and t != b.t:
                new = self.sample(line, t)
            elif best is b or t in (a.t, b.t, c.t):
                break  # a plateau, or nothing new to try
            else:
                new = self.extrapolate(line, b, best, t)
            a, b, c = around_lowest(a, b, c, new)
            must_move = False
        if best.t != line.t:
            line.move_to(best.t)
        if 0 < flatness < math.inf:
            line.rescale(flatness)
        return best


def in_order(a: Sample, b: Sample, c: Sample) -> Triple:
    """Along the line. This is `sorted`, but quicker."""
    if b.t < a.t:
        a, b = b, a
    return (a, b, c) if b.t <= c.t else (a, c, b) if a.t <= c.t else (c, a, b)


def around_lowest(a: Sample, b: Sample, c: Sample, new: Sample) -> Triple:
    """The lowest of the four and its neighbours, in their order along the line."""
    if new.t < b.t:
        first, second, third, fourth = (new, a, b, c) if new.t < a.t else (a, new, b, c)
    else:
        first, second, third, fourth = (a, b, new, c) if new.t < c.t else (a, b, c, new)
    if min(first.f, second.f) <= min(third.f, fourth.f):
        return first, second, third
    return second, third, fourth
