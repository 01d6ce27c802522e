"""Values that the program might have held, given the ones that it printed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from algol_port.arrays import Matrix

Words = NDArray[np.uint64]

# Even whole doubles are moved by this share, to stand for sums taken in another order.
LAST_BITS = 2.0**-50
PILED_UP = 2.0**-45  # the share by which many roundings of a point may differ between programs


@dataclass(frozen=True)
class Noise:
    seed: int
    sign: int

    def shake(self, rows: Matrix, units: Matrix, n: int) -> Matrix:
        """Move each value by up to a unit in its last printed place: twice what rounding can.

        Equal doubles stay equal, and so do the values at a repeated point (the first `n` columns).
        Other values that print alike may have been equal or not. The odd seeds part them all, and
        the even ones toss a coin for each value.
        """
        value = self._hash(np.ascontiguousarray(rows).view(np.uint64))
        axes = np.arange(n, dtype=np.uint64)
        point = self._hash(value[:, :n] + axes).sum(axis=1, keepdims=True)
        coin = value >> np.uint64(40) & np.uint64(1) == 1
        parted = (units > 0) & (coin | (self.seed % 2 == 1))
        column = np.arange(rows.shape[1], dtype=np.uint64)
        words = self._hash(np.where(parted, value + point + column, value))
        share = self.sign * ((words >> np.uint64(11)) * 2.0**-52 - 1.0)
        size = np.where(np.isfinite(rows), np.abs(rows), 0.0)
        with np.errstate(over="ignore"):
            return np.asarray(rows + share * np.maximum(units, LAST_BITS * size))

    def _hash(self, words: Words) -> Words:
        """Unlike the stream of a NumPy generator, this is fixed for all time."""
        mixed = words + np.uint64((self.seed + 1) * 0x9E3779B97F4A7C15 % 2**64)
        for _ in range(3):
            mixed = (mixed ^ (mixed >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)
        return mixed


def noises(pairs: int) -> list[Noise]:
    """Each comes with its opposite, so that a tie that is broken is broken both ways."""
    return [Noise(seed, sign) for seed in range(pairs) for sign in (1, -1)]
