"""A search by cubics that keeps the minimum bracketed, and never ends uphill."""

import math
from typing import NamedTuple

from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending
from algol_port.idiomatic.cubic import CubicSearch, End, distance_back
from algol_port.idiomatic.objective import Halt, Point
from algol_port.idiomatic.ordered import dot, norm

MOST_TRIALS = 100
LEVEL_ENOUGH = 0.25  # the share of the first slope that may remain at the end
ROUNDING = 1e-15  # the share of f by which two values can differ and still be equal


class Trial(NamedTuple):
    t: float
    point: Point
    slope: float


class BracketingSearch(CubicSearch):
    last_drop: float | None = None

    def along(self, start: Point, direction: Vector, slope: float, may_give_up: bool) -> Point:
        low, high = Trial(0.0, start, slope), None
        t, noise = self.first_length(start, direction, slope), ROUNDING * abs(start.f)
        for _ in range(MOST_TRIALS):
            point = self.objective.point(start.x + t * direction)
            trial = Trial(t, point, dot(point.g, direction))
            if not point.inside or point.f > low.point.f + noise:
                high = trial
            elif abs(trial.slope) <= LEVEL_ENOUGH * -slope:
                low = trial
                break
            else:
                turned = trial.slope * (t - low.t) > 0
                low, high = trial, low if turned else high
            if high and is_spent(low, high, noise):
                break
            t = inside(low, high) if high else 4 * t
        if low.t == 0:
            raise Halt(Ending.SEARCH_FAILED, start.x, start.f)
        self.last_drop = start.f - low.point.f
        return low.point

    def first_length(self, start: Point, direction: Vector, slope: float) -> float:
        """Expect the last fall in f again. The first time, change x by no more than a tenth."""
        if self.last_drop is None:
            return min(1.0, 0.1 * max(1.0, norm(start.x)) / norm(direction))
        return min(1.0, 4 * self.last_drop / -slope) if self.last_drop > 0 else 1.0


def is_spent(low: Trial, high: Trial, noise: float) -> bool:
    """Whether the bracket is too short for f or x to show a change."""
    width = abs(high.t - low.t)
    return (
        width * abs(low.slope) <= noise
        or width <= 1e-12 * low.t
        or norm(high.point.x - low.point.x) <= ROUNDING * norm(low.point.x)
    )


def inside(low: Trial, high: Trial) -> float:
    """The cubic's minimum, kept away from the ends of the bracket."""
    share = 0.25 if low.t == 0 else 0.5  # of the way from low to high, if there is no cubic
    left, right = (low, high) if low.t < high.t else (high, low)
    if high.point.inside:
        ends = End(left.point.f, left.slope), End(right.point.f, right.slope)
        try:
            t = right.t - distance_back(*ends, right.t - left.t)
        except ZeroDivisionError:
            t = math.nan
        if math.isfinite(t):
            share = min(max((t - low.t) / (high.t - low.t), 0.01 if low.t == 0 else 0.1), 0.99)
    return low.t + share * (high.t - low.t)
