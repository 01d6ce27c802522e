"""Following a trace in every way that a sound program might have made it.

A reading is a method written out plainly, except that it takes its points from the trace, and calls
`choose` wherever sound programs differ or rounding hides what happened. `follow` tries every
choice. The next row refutes nearly all the wrong ones, so few readings are alive at once. And as
each goes on from the program's own points, rounding errors in the path do not build up.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from copy import copy
from typing import Self, TypeVar

from algol_port.core.arrays import Matrix, Vector
from algol_port.oracle.family.points import Point, Points

T = TypeVar("T")
Script = tuple[int, ...]  # the place of the option taken at each choice
Shown = dict[str, Vector | Matrix]  # numbers for the report, by name
MOST_READINGS = 24
ROUNDING = "rounding hides the path"


class Stop(Exception):  # noqa: N818 (the end of a reading is no error)
    """A reading can go no further: for the reason given, or else because the trace has ended."""

    def __init__(self, why: str = "", detail: str = "", shown: Shown | None = None) -> None:
        self.why, self.detail, self.shown = why, detail, shown or {}


class Fault(Stop):
    """The next row is not what the reading asks for. With no reason, it is not worth reporting."""


class Reading(ABC):
    """Forks share their attributes, so `advance` replaces them and changes none in place."""

    listing: str
    name: str  # of the family
    evidence: str  # what `checked` counts
    enough: int  # of those, to say that the trace holds
    _script: Script
    _turn: int  # how many choices of the script have been made
    _untried: list[tuple[Script, bool]]

    def __init__(self, points: Points) -> None:
        self.points, self.n = points, points.n
        self.at = points.opening()  # rows followed
        self.checked = 0
        self.last_checks = (self.at, self.at)  # the rows of the last two
        self.rules: dict[str, Hashable] = {}  # those settled so far; a false one is the listing's
        self.seen: frozenset[str] = frozenset()  # kinds of step
        self.guessing = False  # something was fitted to the rows, and no row has yet confirmed it

    @abstractmethod
    def advance(self) -> None:
        """Follow at least one more row, or raise Stop."""

    @abstractmethod
    def state(self) -> Hashable:
        """Readings at one row with the same state have the same future, so one is enough."""

    @abstractmethod
    def remarks(self) -> list[str]:
        """What else the rows showed, and what they did not."""

    def departures(self) -> list[str]:
        return [name for name, follows in self.rules.items() if follows]

    def strain(self) -> tuple[int, int]:
        """Of two readings that fit, we prefer the one that assumes less and claims less."""
        return len(self.departures()), self.checked

    def count_check(self) -> None:
        self.checked, self.last_checks = self.checked + 1, (self.last_checks[1], self.at)

    def peek(self) -> Point:
        if self.at == self.points.count:
            raise Stop
        return self.points[self.at]

    def choose(self, options: Sequence[T], *, first_that_fits: bool = False) -> T:
        """Each option gets a fork of its own, or else they are tried in turn until one survives."""
        if len(options) == 1:
            return options[0]
        if self._turn == len(self._script):
            others = range(len(options) - 1, 0, -1)
            self._untried += [((*self._script, i), first_that_fits) for i in others]
            self._script += (0,)
        self._turn += 1
        return options[self._script[self._turn - 1]]

    def either(self, outcome: bool | None) -> bool:
        return self.choose((False, True)) if outcome is None else outcome

    def follows(self, rule: str, options: Sequence[Hashable] = (False, True)) -> Hashable:
        """A rule is chosen when it first matters, and then binds for the rest of the run."""
        if rule not in self.rules:
            self.settle(rule, self.choose(options))
        return self.rules[rule]

    def settle(self, rule: str, value: Hashable = True) -> None:
        self.rules = self.rules | {rule: value}

    def decide(self, rule: str, with_it: bool | None, without: bool | None) -> bool:
        """The outcome of a test that the rule changes. Only a clear case can settle the rule."""
        if rule in self.rules or {with_it, without} == {True, False}:
            return self.either(with_it if self.follows(rule) else without)
        return self.either(with_it if with_it == without else None)

    def forks(self) -> Iterator[tuple[Self, Stop | None]]:
        """Advance a copy for each sequence of choices, the first options first."""
        untried: list[tuple[Script, bool]] = [((), False)]
        survivor: Script | None = None
        while untried:
            script, is_fallback = untried.pop()
            if is_fallback and survivor and survivor[: len(script) - 1] == script[:-1]:
                continue
            fork = copy(self)
            fork._script, fork._turn, fork._untried = script, 0, untried
            try:
                fork.advance()
            except Stop as stop:
                if fork.at == self.at:
                    fork.rules = self.rules  # no row has confirmed the new choices
                yield fork, stop.with_traceback(None)
            else:
                survivor = survivor if fork.guessing else fork._script
                yield fork, None


Ended = list[tuple[Reading, Stop]]


def follow(first: Reading) -> Ended:
    """The readings that decide the matter, each with its stop, the plainest first."""
    alive: dict[Hashable, Reading] = {None: first}
    faults: Ended = []
    stops: Ended = []
    while alive:
        if len(alive) > MOST_READINGS:
            dropped = alive.pop(max(alive, key=lambda key: alive[key].strain()))
            stops = _furthest(stops, dropped, Stop("the rows can be read in too many ways"))
            continue
        for fork, stop in alive.pop(min(alive, key=lambda key: alive[key].at)).forks():
            if stop is None:
                alive.setdefault((fork.at, fork.state()), fork)
            elif not isinstance(stop, Fault):
                stops = _furthest(stops, fork, stop)
            elif stop.why and not fork.guessing:
                faults = _furthest(faults, fork, stop)
    return faults if faults and (not stops or _outlasts(faults[0][0], stops[0][0])) else stops


def _furthest(ended: Ended, reading: Reading, stop: Stop) -> Ended:
    if not ended or reading.at > ended[0][0].at:
        return [(reading, stop)]
    if reading.at < ended[0][0].at:
        return ended
    return sorted([*ended, (reading, stop)], key=lambda pair: pair[0].strain())


def _outlasts(faulted: Reading, stopped: Reading) -> bool:
    """Where rounding stops the true reading, a false one may go on a little before it fails."""
    is_plainer = len(faulted.departures()) < len(stopped.departures())
    return (faulted.at if is_plainer else faulted.last_checks[0]) > stopped.at
