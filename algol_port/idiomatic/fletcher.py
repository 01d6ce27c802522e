"""Fletcher's changes of 1970 to Davidon's method: try a whole step first, and choose the update."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from algol_port.core.arrays import Matrix, Vector
from algol_port.idiomatic.davidon import Davidon, Secant, dfp_update
from algol_port.idiomatic.objective import Point
from algol_port.idiomatic.ordered import dot, norm

ENOUGH = 0.00001  # the share of the predicted fall in f that a trial step must achieve


def bfgs_update(inverse: Matrix, secant: Secant) -> None:
    """H += (1 + γ·Hγ/σ·γ) σσ'/σ·γ − (σ(Hγ)' + (Hγ)σ')/σ·γ"""
    move, curvature = secant.move, secant.curvature
    cross = move[:, None] * secant.predicted
    inverse -= (cross + cross.T) / curvature
    inverse += (1 + secant.expected / curvature) * move[:, None] * move / curvature
    # That last product rounds differently below the diagonal, and H must stay symmetric.
    np.copyto(inverse, inverse.T, where=np.tri(len(move), k=-1, dtype=bool))


@dataclass(frozen=True)
class Rules:
    # The share is (f after − f before) / (step · g): negative for a step that went uphill.
    accepts: Callable[[float], bool] = lambda share: abs(share) >= ENOUGH
    search_from: Callable[[Point, Point], Point] = lambda start, rejected: rejected
    is_progress: Callable[[Point, Point, float], bool] = lambda before, after, tolerance: (
        norm(after.g - before.g) > tolerance
    )


@dataclass
class Fletcher(Davidon):
    trial_rules: Rules = field(default_factory=Rules)
    keeps_step: bool = False  # for n iterations, try the last step's length and not 1

    def advance(self, here: Point, direction: Vector) -> Point:
        if self.iteration == 1:
            there = super().advance(here, direction)
        else:
            there = self.try_step(here, direction)
        self.trial_length = 1.0
        if self.keeps_step and self.iteration < len(direction):
            self.trial_length = norm(there.x - here.x) / norm(direction)
        return there

    def try_step(self, here: Point, direction: Vector) -> Point:
        step = self.trial_length * direction
        trial = self.search.objective.point(here.x + step)
        if self.trial_rules.accepts((trial.f - here.f) / dot(step, here.g)):
            return trial
        return super().advance(self.trial_rules.search_from(here, trial), direction)

    def update(self, secant: Secant) -> None:
        """Davidon's formula where H is too large, and the newer one where it is too small."""
        too_large = secant.curvature < secant.expected
        (dfp_update if too_large else bfgs_update)(self.inverse, secant)

    def is_progress(self, before: Point, after: Point) -> bool:
        return self.trial_rules.is_progress(before, after, self.tolerance)
