"""FLEPOMIN MODIFIED: try a whole step before searching, and choose between two updates of H.

The changes of Fletcher (1970) to Davidon's method, in section 2.1.3 of the thesis.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from algol_port.core.arrays import Matrix, Vector
from algol_port.core.evaluator import Point
from algol_port.idiomatic.cubic import CubicSearch
from algol_port.idiomatic.davidon import Davidon, Secant
from algol_port.idiomatic.method import Objective
from algol_port.idiomatic.ordered import dot, norm

ENOUGH = 0.00001  # the share of the predicted fall in f that a trial step must achieve


class TrialFirst(CubicSearch):
    """After the first iteration, search only if the whole step will not do."""

    def advance(self, start: Point, direction: Vector, iteration: int) -> Point:
        if iteration > 1:
            start, accepted = self.try_step(start, direction)
            if accepted:
                return start
        return super().advance(start, direction, iteration)

    def try_step(self, start: Point, step: Vector) -> tuple[Point, bool]:
        """Accepts a large change in f, even a rise. If it does not, it stays where it stepped."""
        trial = self.move(start.x, 1.0, step)
        return trial, abs((trial.f - start.f) / dot(step, start.g)) >= ENOUGH


@dataclass
class Fletcher(Davidon):
    search: Callable[[Objective], CubicSearch] = TrialFirst

    def update(self, inverse: Matrix, secant: Secant) -> None:
        """Davidon's formula where H is too large, and the newer one where it is too small."""
        if self.is_too_large(secant):
            super().update(inverse, secant)
        else:
            bfgs_update(inverse, secant)

    def is_too_large(self, secant: Secant) -> bool:
        return secant.curvature < secant.expected

    def is_progress(self, before: Point, after: Point) -> bool:
        """Whether the gradient has changed, whatever f has done."""
        return norm(after.g - before.g) > self.tolerance


def bfgs_update(inverse: Matrix, secant: Secant) -> None:
    """H += (1 + γ·Hγ/σ·γ) σσ'/σ·γ − (σ(Hγ)' + (Hγ)σ')/σ·γ"""
    move, curvature = secant.move, secant.curvature
    cross = move[:, None] * secant.predicted
    inverse -= (cross + cross.T) / curvature
    inverse += (1 + secant.expected / curvature) * move[:, None] * move / curvature
    # That last product rounds differently below the diagonal, and H must stay symmetric.
    np.copyto(inverse, inverse.T, where=np.tri(len(move), k=-1, dtype=bool))
