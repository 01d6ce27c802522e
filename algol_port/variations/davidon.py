"""Variations of FLEPOMIN and FLEPOMIN MODIFIED."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from algol_port.core.arrays import Matrix, Vector
from algol_port.core.ending import Ending
from algol_port.core.evaluator import Point
from algol_port.idiomatic.cubic import CubicSearch, End, distance_back
from algol_port.idiomatic.davidon import Davidon, Secant
from algol_port.idiomatic.fletcher import ENOUGH, Fletcher, TrialFirst
from algol_port.idiomatic.method import Halt, Problem, Steps
from algol_port.idiomatic.ordered import dot, norm
from algol_port.idiomatic.penalty import Constrained

MOST_TRIALS = 100
LEVEL_ENOUGH = 0.25  # the share of the first slope that may remain at the end
ROUNDING = 1e-15  # the share of f by which two values can differ and still be equal


class WarmStart(Constrained):
    """Start each inner minimisation from the H that the last one left."""

    def run(self, problem: Problem, start: Vector) -> Steps:
        assert isinstance(self.inner, Davidon)
        self.inner.inverse = np.eye(len(start))
        return super().run(problem, start)


class InPlace(Davidon):
    def first_inverse(self, n: int) -> Matrix:
        assert self.inverse is not None
        return self.inverse


@dataclass
class KeptStep(TrialFirst):
    """For n iterations, try the last step's length in place of 1."""

    kept: float = 1.0

    def advance(self, start: Point, direction: Vector, iteration: int) -> Point:
        end = super().advance(start, direction, iteration)
        self.kept = norm(end.x - start.x) / norm(direction) if iteration < len(direction) else 1.0
        return end

    def try_step(self, start: Point, step: Vector) -> tuple[Point, bool]:
        return super().try_step(start, self.kept * step)


class NewUpdate(Fletcher):
    """Always use the newer formula for H, which is now called BFGS."""

    def is_too_large(self, secant: Secant) -> bool:
        return False


class ZeroGradient(CubicSearch):
    """Take a gradient of zero for convergence."""

    def slope_down(self, start: Point, direction: Vector) -> float:
        try:
            return super().slope_down(start, direction)
        except Halt:
            if start.g.any():
                raise
            raise Halt(Ending.CONVERGED, start.x, start.f) from None


class Curvature(Davidon):
    """Skip an update that would leave H no longer positive definite."""

    def is_usable(self, secant: Secant) -> bool:
        return secant.curvature > 0 and secant.expected > 0


class Sizing(Davidon):
    """Where a step shows H to be too small, scale it up before the update."""

    def update(self, inverse: Matrix, secant: Secant) -> None:
        if not (factor := secant.curvature / secant.expected) <= 1:
            inverse *= factor
            secant = secant._replace(predicted=factor * secant.predicted, expected=secant.curvature)
        super().update(inverse, secant)


class UphillStep(TrialFirst):
    """Accept a whole step only if f falls. Otherwise search from where the step began."""

    def try_step(self, start: Point, step: Vector) -> tuple[Point, bool]:
        trial = self.move(start.x, 1.0, step)
        accepted = (trial.f - start.f) / dot(step, start.g) >= ENOUGH
        return trial if accepted else start, accepted


class GradientChange(Fletcher):
    """Go on while f falls, however little the gradient changes."""

    def is_progress(self, before: Point, after: Point) -> bool:
        return after.f < before.f


class Trial(NamedTuple):
    t: float
    point: Point
    slope: float


@dataclass
class Bracket(CubicSearch):
    """Keep the minimum along the line bracketed, at any step length, and never end uphill."""

    last_drop: float | None = None

    def along(self, start: Point, direction: Vector, slope: float, may_give_up: bool) -> Point:
        low, high = Trial(0.0, start, slope), None
        t, noise = self.first_length(start, direction, slope), ROUNDING * abs(start.f)
        for _ in range(MOST_TRIALS):
            point = self.move(start.x, t, direction)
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
