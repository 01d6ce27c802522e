"""Bounds that hold: the method moves freely, in variables that fold back at each bound.

Box (1966) did this with a sine. Here the fold is rounded off by a parabola, and elsewhere x is left
as it is. A minimum on a bound becomes an ordinary minimum, at the bottom of the fold.
"""

import numpy as np

from algol_port.core.arrays import Vector
from algol_port.idiomatic.method import Problem, Steps
from algol_port.idiomatic.penalty import Constrained, Penalty
from algol_port.result import Evaluation
from algol_port.variations.view import View, mapped

ROUNDED = 0.05  # how far from a bound the parabola reaches
# At the bottom of a fold every slope is zero. These shares of its reach keep a start off it.
FIRST_NUDGE, LATER_NUDGE = 1e-2, 1e-6
SLACK = 1e100  # the value of a bound as a constraint, which no penalty will notice


class Bounds(Constrained):
    """Never call a function outside the bounds: fold each variable back at them."""

    def run(self, problem: Problem, start: Vector) -> Steps:
        if not problem.box:
            return (yield from super().run(problem, start))
        folded = Folded(problem, start)
        outcome = yield from mapped(super().run(folded, folded.x0), folded.step)
        x, multipliers = folded.outer(outcome.x), outcome.multipliers
        if multipliers is not None:  # a bound bears what the other constraints leave of ∇f
            at = problem.evaluate(x, derivatives=True)
            g, jacobian = at.derivatives
            borne = jacobian @ (g - multipliers @ jacobian) / (jacobian * jacobian).sum(axis=1)
            borne = np.where(problem.equality, borne, np.maximum(borne, 0.0))
            multipliers = np.where(problem.is_bound & (at.c <= 1e-5), borne, multipliers)
        return outcome._replace(x=x, multipliers=multipliers)

    def minimise(self, penalty: Penalty, start: Vector) -> Evaluation:
        """A variable that the last penalty pressed against its bound must be able to leave."""
        if isinstance(folded := penalty.problem, Folded):
            start = folded.unfold(folded.outer(start), LATER_NUDGE)
        return super().minimise(penalty, start)


class Folded(View):
    def __init__(self, problem: Problem, start: Vector) -> None:
        assert problem.box is not None
        self.lower, self.upper = problem.box
        self.is_held = self.lower == self.upper
        self.zone = np.where(self.is_held, 1.0, np.minimum(ROUNDED, (self.upper - self.lower) / 2))
        super().__init__(problem, self.unfold(start, FIRST_NUDGE))
        self.box = None

    @property
    def best(self) -> tuple[Vector, float, float] | None:
        return self.problem.best

    def fold(self, u: Vector) -> tuple[Vector, Vector]:
        """x, and its derivative with respect to u."""
        zone = self.zone
        left, right = self.lower - zone, self.upper + zone  # the bottoms of the two folds
        period = 2 * (right - left)
        u = np.where(
            np.isfinite(period) & ((u < left) | (u > right)), left + (u - left) % period, u
        )
        slope = np.where((u < left) | (u > right), -1.0, 1.0)
        u = np.where(u < left, 2 * left - u, np.where(u > right, 2 * right - u, u))
        low, high = (u - left) / (2 * zone), (right - u) / (2 * zone)
        x = np.where(low < 1, self.lower + zone * low * low, u)
        x = np.where(high < 1, self.upper - zone * high * high, x)
        slope *= np.minimum(np.minimum(low, high), 1.0)
        return x.clip(self.lower, self.upper), np.where(self.is_held, 0.0, slope)

    def unfold(self, x: Vector, nudge: float) -> Vector:
        zone = self.zone
        low, high = (np.maximum(gap / zone, nudge) for gap in (x - self.lower, self.upper - x))
        u = np.where(low < 1, self.lower + zone * (2 * np.sqrt(low) - 1), x)
        return np.where(high < 1, self.upper - zone * (2 * np.sqrt(high) - 1), u)

    def evaluate(self, u: Vector, *, derivatives: bool) -> Evaluation:
        x, slope = self.fold(u)
        at = self.problem.evaluate(x, derivatives=derivatives)
        c = np.where(self.is_bound, np.where(self.equality, 0.0, SLACK), at.c)
        if not derivatives:
            return at._replace(x=u, c=c)
        g, jacobian = at.derivatives
        return at._replace(
            x=u, c=c, g=g * slope, jacobian=jacobian * slope * ~self.is_bound[:, None]
        )

    def outer(self, u: Vector) -> Vector:
        return self.fold(u)[0]
