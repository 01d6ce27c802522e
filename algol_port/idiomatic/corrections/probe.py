"""Looking around a supposed minimum for a point that is lower."""

import math
from collections.abc import Callable

import numpy as np

from algol_port.core.arrays import Matrix, Vector
from algol_port.core.ending import NotFinite

MOST_FOR_PAIRS = 30  # variables: the curvature across pairs of them costs n(n − 1)/2 evaluations


class Probe:
    """Tries a step each way along each axis, then along the line of least curvature.

    That last finds the way down from a saddle, and along a narrow valley.
    """

    def __init__(self, function: Callable[[Vector], float], x: Vector, f: float, steps: Vector):
        self.function, self.x, self.f, self.steps = function, x, f, steps
        self.met_edge = False

    def rise(self, move: Vector) -> float:
        """The change in f, for a move measured in steps."""
        return self.rise_at(self.x + move * self.steps)

    def rises(self, moves: Matrix) -> Vector:
        return np.array([self.rise_at(point) for point in self.x + moves * self.steps])

    def rise_at(self, point: Vector) -> float:
        try:
            return self.function(point) - self.f
        except NotFinite:
            self.met_edge = True
            return math.inf

    def lower_point(self, doublings: int) -> tuple[Vector, float] | None:
        """A lower point and the fall to it, gone on to in doubling steps while f keeps falling."""
        n = len(self.x)
        axes = np.eye(2 * n, n) - np.eye(2 * n, n, k=-n)
        rises = self.rises(axes)
        # A fall does not count if it is rounding, or if it is tiny both outright and beside a rise.
        noise = self.noise = max(1e-13 * abs(self.f), min(1e-6 * rises.max(), 1e-10))
        self.flat_axes = np.flatnonzero(np.abs(rises).reshape(2, n).max(axis=0) <= noise)
        move, rise = axes[rises.argmin()], rises.min()
        if rise >= -noise and 1 < n <= MOST_FOR_PAIRS and not self.met_edge:
            flattest = self.flattest(rises[:n], rises[n:])
            ahead, behind = self.rise(flattest), self.rise(-flattest)
            move, rise = (flattest, ahead) if ahead < behind else (-flattest, behind)
        if rise >= -noise:
            return None
        for _ in range(doublings):
            if (further := self.rise(2 * move)) >= rise:
                break
            move, rise = 2 * move, further
        return self.x + move * self.steps, -rise

    def lower_point_towards(self, start: Vector) -> Vector | None:
        """A variable that has ceased to matter may have overshot on to a plateau: take it back."""
        way_back = np.diag((start - self.x) / self.steps)
        for move in way_back[self.flat_axes]:
            for halvings in range(1, 21) if move.any() else ():
                rise = self.rise(part := (1 - 0.5**halvings) * move)
                if rise < -self.noise:
                    return self.x + part * self.steps  # type: ignore[no-any-return]
                if rise > self.noise:
                    break
        return None

    def flattest(self, ahead: Vector, behind: Vector) -> Vector:
        """The direction of least curvature, given the rises each way along the axes."""
        axes, curvature = np.eye(len(ahead)), np.diag(ahead + behind)
        i, j = np.nonzero(np.tri(len(ahead), k=-1))
        curvature[i, j] = curvature[j, i] = self.rises(axes[i] + axes[j]) - ahead[i] - ahead[j]
        finite = np.where(np.isfinite(curvature), curvature, 0.0)
        return np.linalg.eigh(finite).eigenvectors[:, 0]
