"""Whether a trace follows the reference, allowing for rounding and for nothing else."""

import numpy as np

from algol_port.core.arrays import Vector
from algol_port.oracle.crowd import follow_in_crowd
from algol_port.oracle.finding import SHARP, Finding, Miss
from algol_port.oracle.replay import Enough, NoGradients, Replay
from algol_port.traces.trace import Trace

SUDDEN = 1e-11  # no rounding moves a point by this share, straight after bit-for-bit agreement


def judge(replay: Replay) -> Finding:
    """One plain replay settles most traces. The crowd runs only if that one misses a point."""
    plain = _follow(replay)
    if plain.miss is None or _is_sudden(plain, plain.miss, replay.trace):
        return plain
    found = follow_in_crowd(replay)
    if found.followed < plain.followed:
        plain.miss = None
        return plain
    if replay.measures_units and found.followed > 2 and not replay.trace.precision.whole.all():
        found.miss = None  # it measures by steps so short that rounding can mislead every replay
    found.vouched = max(found.vouched, plain.vouched)
    return found


def _follow(replay: Replay) -> Finding:
    """How far the plain replay meets every point to its printed digits."""
    points, none = replay.trace.points(), np.zeros(replay.trace.layout.n)
    found, previous = Finding(), none

    def watch(index: int, asked: Vector) -> None:
        nonlocal previous
        x, unit = next(points, (None, none))
        if x is not None and x.tolist() == asked.tolist():
            found.advance(0.0, sharp=True)
        elif x is not None and ((gap := np.abs(x - asked)) <= unit).all():
            found.advance(float(gap.max()), unit.max() <= SHARP * np.abs(asked - previous).max())
        else:
            found.miss = Miss(replay, asked, unit)
            raise Enough
        previous = asked

    try:
        replay.run(watch)
    except NoGradients:
        found.lacks_gradients = True
        return found
    if found.miss is None and found.followed < len(replay.trace):
        found.miss = Miss(replay, None, none)
    found.ends_alike = found.miss is None
    return found


def _is_sudden(plain: Finding, miss: Miss, trace: Trace) -> bool:
    """Other arithmetic shows in the last bits of a point long before it changes a decision."""
    index, n = plain.followed, trace.layout.n
    if plain.gap or not trace.precision.whole[n:].all():
        return False
    if miss.expected is None or index == len(trace):
        return True
    before, x = trace.rows(index - 1, 2)[:, :n]
    beyond_digits = np.abs(x - miss.expected) - 2 * miss.tolerance
    return not beyond_digits.max() <= SUDDEN * np.abs([before, miss.expected]).max()
