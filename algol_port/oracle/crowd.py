"""A crowd of replays, each on values shaken within their printed digits.

How far they scatter is how far rounding can move a point. Where they take different branches,
the digits do not settle a decision.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, compress, pairwise

import numpy as np
from numpy.typing import NDArray

from algol_port.core.arrays import Matrix, Vector
from algol_port.oracle.finding import GRADUAL, SHARP, Finding, Miss
from algol_port.oracle.replay import PILED_UP, Replay, noises
from algol_port.traces.trace import Trace

Mask = NDArray[np.bool_]
POINT, STEP = 0, 1

FEW_PAIRS, MANY_PAIRS, MOST_PAIRS = 8, 32, 128
MARGIN = 5.0  # the tolerance, in multiples of the crowd's range
QUORUM = 6  # fewer replays than this cannot measure a range
FADING = 0.05  # a range that falls below this share of the last may have done so by chance
# A program that updates a sum, where the listing adds it up afresh, lets its roundings creep.
CREEP = 2.0**-33
CALM = 8  # ties come in runs, so no miss counts until this many evaluations after the last
# SIMPLEX's values only choose among a few points, so this many replays try every way out of a tie.
THRONG = 48
LONG = 100  # ties come early, and the largest crowd is too slow to call beyond this row


def follow_in_crowd(plain: Replay) -> Finding:
    """Replays that outlast a tie are few and alike, so a larger crowd then has the last word."""
    crowd = _Crowd(plain, FEW_PAIRS)
    found = crowd.follow()
    if not found.ends_alike and len(crowd.replays) <= 2 * FEW_PAIRS:
        crowd = _Crowd(plain, MANY_PAIRS)
        found = crowd.follow()
    in_doubt = not (found.ends_alike or found.miss) and len(crowd.replays) >= THRONG // 4
    if in_doubt and plain.method == "simplex" and found.followed < LONG:
        return _Crowd(plain, MOST_PAIRS).follow()
    return found


class _Crowd:
    """The replays that are still with the trace. One that takes another branch is left behind.

    Both the point and the step to it must fit. An early error shifts every later point, but
    hardly any later step, so the steps keep the test sharp as they grow short.
    """

    def __init__(self, plain: Replay, pairs: int) -> None:
        self.trace, self.n, self.pairs = plain.trace, plain.trace.layout.n, pairs
        self.replays = [plain, *(replace(plain, noise=noise) for noise in noises(pairs))]
        self.paths = [_with_steps(replay.points()) for replay in self.replays]
        self.range = np.zeros((2, self.n))  # of the points, and of the steps
        self.recent: deque[Vector] = deque(maxlen=3)  # the first replay's last points
        self.sure = True  # whether a miss now would be the program's doing, and not the digits'

    def follow(self) -> Finding:
        found, calm = Finding(), CALM
        for given, slack in _given(self.trace):
            asked = self._ask()
            together = self._with_nearest(asked, given, slack)
            slack += min(GRADUAL * found.gap, CREEP * np.abs(given[POINT]).max())
            tolerance = slack + MARGIN * self._measure(asked[together])
            error = np.abs(asked[together.argmax()] - given)
            if not (error <= tolerance).all():
                unanimous = bool(together.all() or not together.any())
                return self._missed(found, asked[0], tolerance, unanimous)
            if not (together[0] or found.excused):
                found.excused = found.followed + 1
            self._keep(together)
            found.noise = self.replays[0].noise
            sharp = tolerance[STEP].max() <= SHARP * np.abs(given[STEP]).max()
            found.advance(float(error[POINT].max()), sharp)
            repeats = not asked[together, STEP].any()  # as at the start of an inner minimisation
            calm = calm + 1 if together.all() else 0
            settled = len(self.paths) >= QUORUM and calm >= CALM
            self.sure = settled and (sharp or (self.sure and repeats))
            self.recent.append(asked[together.argmax(), POINT])
        asked = self._ask()
        found.ends_alike = bool(np.isnan(asked).any())
        return (
            found if found.ends_alike else self._missed(found, asked[0], MARGIN * self.range, True)
        )

    def _ask(self) -> Matrix:
        """Each replay's next point and step, or NaN if it has ended."""
        ended = np.full((2, self.n), np.nan)
        return np.array([next(path, ended) for path in self.paths])

    def _with_nearest(self, asked: Matrix, given: Matrix, slack: Matrix) -> Mask:
        """Which replays took the same branch as the one whose step is most like the trace's."""
        steps = asked[:, STEP]
        distances = np.abs(steps - given[STEP]).max(axis=1)
        distances = np.where(np.isnan(steps[:, 0]), np.inf, np.nan_to_num(distances, nan=0.0))
        nearest = steps[distances.argmin()]
        reach = max(SHARP * np.abs(nearest).max(), 10 * (self.range + slack)[STEP].max())
        return np.asarray(np.abs(steps - nearest).max(axis=1) <= reach)

    def _measure(self, near: Matrix) -> Matrix:
        if len(near):
            kept = FADING if len(near) >= QUORUM else 1.0
            self.range = np.maximum(np.ptp(near, axis=0), kept * self.range)
        return self.range

    def _keep(self, which: Mask) -> None:
        self.replays = list(compress(self.replays, which))
        self.paths = list(compress(self.paths, which))

    def _missed(self, found: Finding, asked: Matrix, tolerance: Matrix, unanimous: bool) -> Finding:
        expected = None if np.isnan(asked).any() else asked[POINT]
        sure = self.sure and unanimous
        if len(self.replays) >= THRONG and self.pairs == MOST_PAIRS:
            sure = found.vouched == found.followed
        if sure and (expected is None or not self._chases_noise(expected, tolerance)):
            found.miss = Miss(self.replays[0], expected, tolerance.min(axis=0))
        return found

    def _chases_noise(self, expected: Vector, tolerance: Matrix) -> bool:
        """Whether the replays go to a point that only rounding sets apart from a recent one.

        On an exact parabola, say, the program sees that it has the lowest point, and no replay can.
        """
        last_bits = PILED_UP * np.abs(self.recent).max()
        distances = np.abs(np.array(self.recent) - expected).max(axis=1)
        return bool(((last_bits < distances) & (distances <= tolerance[STEP].max())).any())


def _with_steps(points: Iterator[Vector]) -> Iterator[Matrix]:
    previous = None
    for x in points:
        yield np.array([x, x - (x if previous is None else previous)])
        previous = x


def _given(trace: Trace) -> Iterator[tuple[Matrix, Matrix]]:
    """The trace's points and steps, each with the slack that printing it leaves."""
    first = next(trace.points())
    for (before, unit_before), (x, unit) in pairwise(chain([first], trace.points())):
        size = np.maximum(np.abs(x), np.abs(before))
        slack = np.array([unit, unit + unit_before]) + PILED_UP * np.nan_to_num(size, posinf=0.0)
        yield np.array([x, x - before]), slack
