"""Following a trace in every way that a sound program might have made it.

A reading is a method written out plainly, except that it takes its points from the trace, and calls
`choose` wherever sound programs differ or rounding hides what happened. `follow` tries every choice.
The next row refutes nearly all the wrong ones, so few readings are alive at once. And as each goes
on from the program's own points, rounding errors in the path do not build up.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from copy import copy
from typing import NamedTuple, Self, TypeVar

from algol_port.core.arrays import Matrix, Vector
from algol_port.oracle.family.points import Point, Points

T = TypeVar("T")
Script = tuple[int, ...]  # the place of the option taken at each choice
MOST_READINGS = 32
ROUNDING = "rounding hides the path"


class Stop(Exception):  # noqa: N818 (the end of a reading is no error)
    """A reading can go no further: the trace has ended, or cannot be judged for the reason given."""

    def __init__(self, why: str = "", *details: str, **shown: Vector | Matrix | float) -> None:
        self.why, self.details, self.shown = why, details, shown


class Fault(Stop):
    """The next row is not what the reading asks for."""


class Reading(ABC):
    """Forks share their attributes, so `advance` replaces them and changes none in place."""

    listing: str
    name: str  # of the family
    evidence: str  # what `checked` counts
    enough: int  # of those, to say that the trace holds

    def __init__(self, points: Points) -> None:
        self.points, self.n = points, points.n
        self.at = 0  # rows followed
        self.checked = 0
        self.rules: dict[str, Hashable] = {}  # those settled so far; a false one is the listing's
        self.seen: frozenset[str] = frozenset()  # kinds of step
        self.guessing = False  # something was fitted to the rows, and no row has yet confirmed it

    @abstractmethod
    def advance(self) -> None:
        """Follow at least one more row, or raise Stop."""

    @abstractmethod
    def state(self) -> Hashable:
        """Readings at one row with the same rules and state have the same future."""

    @abstractmethod
    def remarks(self) -> list[str]:
        """What else the rows showed, and what they did not."""

    def departures(self) -> list[str]:
        return [name for name, follows in self.rules.items() if follows]

    def peek(self) -> Point:
        if self.at == self.points.count:
            raise Stop
        return self.points[self.at]

    def choose(self, options: Sequence[T], *, first_that_fits: bool = False) -> T:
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
        fitted: Script = (-1,)
        while untried:
            script, unless_fitted = untried.pop()
            if unless_fitted and fitted[: len(script) - 1] == script[:-1] and fitted != (-1,):
                continue
            fork = copy(self)
            fork._script, fork._turn, fork._untried = script, 0, untried
            try:
                fork.advance()
            except Stop as stop:
                yield fork, stop.with_traceback(None)
            else:
                fitted = fork._script
                yield fork, None

    _script: Script
    _turn: int
    _untried: list[tuple[Script, bool]]


class Outcome(NamedTuple):
    readings: list[Reading]  # those that got furthest, the nearest to the listing first
    stop: Stop  # of the first


def follow(first: Reading) -> Outcome:
    alive: dict[Hashable, Reading] = {None: first}
    furthest: list[tuple[Reading, Stop]] = []
    record = (-1, False)
    while alive:
        key = min(alive, key=lambda key: alive[key].at)
        if len(alive) > MOST_READINGS:
            plainest = min(alive.values(), key=lambda reading: len(reading.departures()))
            return Outcome([plainest], Stop("the rows can be read in too many ways"))
        for fork, stop in alive.pop(key).forks():
            if stop is None:
                alive.setdefault((fork.at, frozenset(fork.rules.items()), fork.state()), fork)
            elif not (fork.guessing and isinstance(stop, Fault)):
                rank = fork.at, not isinstance(stop, Fault)
                if rank > record:
                    record, furthest = rank, []
                if rank == record:
                    furthest.append((fork, stop))
    furthest.sort(key=lambda pair: len(pair[0].departures()))
    return Outcome([reading for reading, _ in furthest], furthest[0][1])
