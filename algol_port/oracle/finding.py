"""How far a trace was found to follow the reference."""

from dataclasses import dataclass
from typing import NamedTuple

from algol_port.core.arrays import Vector
from algol_port.oracle.replay import Noise, Replay

SHARP = 0.25  # a tolerance would show a slip if it is below this share of the step
GRADUAL = 30  # drift grows by no more than this from one evaluation to the next


class Miss(NamedTuple):
    """The reference parts from the trace, by more than rounding can explain."""

    replay: Replay  # one that was with the trace until then
    expected: Vector | None  # None if the reference has ended
    tolerance: Vector


@dataclass
class Finding:
    followed: int = 0  # this many points, from the first, are within their tolerance
    vouched: int = 0  # and this many reach to the last of them whose tolerance was sharp
    gap: float = 0.0  # the largest among those followed
    excused: int = 0  # the first evaluation that needed a near tie to go the other way
    ends_alike: bool = False  # the reference ends where the trace does
    lacks_gradients: bool = False  # the reference goes on, by gradients that the trace never had
    noise: Noise | None = None  # that of a replay which kept with the trace
    miss: Miss | None = None  # at the first point not followed, unless the digits give out there

    def advance(self, gap: float, sharp: bool) -> None:
        self.followed += 1
        self.gap = max(self.gap, gap)
        if sharp:
            self.vouched = self.followed

    @property
    def merit(self) -> tuple[bool, int, bool]:
        """Of two findings about one trace, the one with more merit explains it better."""
        return self.ends_alike, self.followed, self.miss is None
