"""What a version is handed to run, and what it hands back."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending, Stop
from algol_port.core.evaluator import Evaluator
from algol_port.result import Loop


class Outcome(NamedTuple):
    x: Vector
    f: float
    ending: Ending
    counter: int | None = None  # the listing's own, if it has one
    maxcv: float = 0.0
    multipliers: Vector | None = None


class Interrupted(Stop):
    """The callback ended the run at `loop`."""

    def __init__(self, loop: Loop) -> None:
        super().__init__(Ending.CALLBACK)
        self.loop = loop


@dataclass
class Job:
    x0: Vector
    evaluator: Evaluator
    options: dict[str, Any]
    callback: Callable[[Loop], object] | None
    keep_loops: bool
    nit: int = 0
    loops: list[Loop] = field(default_factory=list)
    output: list[float | str] = field(default_factory=list)

    def real(self, value: float) -> float:
        """A number in the run's arithmetic."""
        return self.evaluator.number(value)

    def reals(self, values: Iterable[float]) -> list[float]:
        return list(map(self.evaluator.number, values))

    def report(self, x: Vector, f: float, maxcv: float = 0.0, **details: Any) -> None:
        """A version calls this at the end of each loop."""
        self.nit += 1
        if not (self.keep_loops or self.callback):
            return
        if self.keep_loops:
            self.loops.append(self._loop(x, f, maxcv, details))
        if self.callback:
            try:
                self.evaluator.call(self.callback, self._loop(x, f, maxcv, details))
            except StopIteration:
                raise Interrupted(self._loop(x, f, maxcv, details)) from None

    def _loop(self, x: Vector, f: float, maxcv: float, details: dict[str, Any]) -> Loop:
        plain = {name: np.asarray(value, float).tolist() for name, value in details.items()}
        return Loop(self.evaluator.nfev, x.copy(), float(f), maxcv, plain)
