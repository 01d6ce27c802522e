"""Rows of doubles on a temporary file, which can be read many times in flat memory."""

import weakref
from array import array
from collections.abc import Iterable, Iterator
from tempfile import SpooledTemporaryFile

import numpy as np

from algol_port.arrays import Matrix

BLOCK_BYTES = 1 << 16


class Tape:
    """Append all the rows first. Any number of readers can then be under way at once."""

    def __init__(self, width: int) -> None:
        self.width, self.length = width, 0
        self._file = SpooledTemporaryFile(BLOCK_BYTES)  # noqa: SIM115 (it lives as long as we do)
        weakref.finalize(self, self._file.close)

    def append(self, row: Iterable[float]) -> None:
        self._file.write(array("d", row).tobytes())
        self.length += 1

    def read(self, start: int, count: int) -> Matrix:
        self._file.seek(8 * self.width * start)
        return np.frombuffer(self._file.read(8 * self.width * count)).reshape(-1, self.width)

    def blocks(self, start: int = 0) -> Iterator[Matrix]:
        count = max(1, BLOCK_BYTES // (8 * self.width))
        for first in range(start, self.length, count):
            yield self.read(first, count)
