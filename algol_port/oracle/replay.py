"""Running the reference on a trace's own values."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

from algol_port.arrays import Matrix, Vector
from algol_port.minimization import minimize
from algol_port.oracle.noise import PILED_UP, Noise
from algol_port.oracle.tape import Tape
from algol_port.oracle.traces import HAS_DERIVATIVES, LINE, Trace
from algol_port.result import Result

Watch = Callable[[int, Vector], None]  # told the index of each evaluation, and its point


class Enough(Exception):  # noqa: N818 (it is not an error)
    """Ends a replay from outside."""


@dataclass(frozen=True)
class Replay:
    trace: Trace
    method: str
    version: str
    options: dict[str, Any]
    noise: Noise | None = None

    def run(self, watch: Watch, listing: bool = False) -> Result | None:
        """None if the rows ran out, or `watch` had enough, before the reference ended.

        The two 1971 versions ask for the same points, so the quicker one serves for both unless
        the `listing` is wanted.
        """
        layout, feed = self.trace.layout, _Feed(self.trace, self._blocks(), watch)
        constraints = SimpleNamespace(
            fun=lambda x: feed.row[layout.c],
            jac=lambda x: feed.row[layout.jacobian].reshape(-1, layout.n),
            lb=0.0,
            ub=np.where(layout.equality, 0.0, np.inf),
        )
        quickest = "corrected" if self.version == "corrected" else "idiomatic"
        try:
            return minimize(
                feed.value,
                feed.row[: layout.n],
                self.method,
                "faithful" if listing else quickest,
                jac=feed.gradient,
                constraints=[constraints] if layout.equality else (),
                options=self._options(),
            )
        except Enough:
            return None

    def points(self) -> Iterator[Vector]:
        """The points asked for, on demand.

        A run cannot be paused, so it is repeated to ever further horizons, at a linear cost.
        """
        done, horizon = 0, 32
        while True:
            tape = self._record(horizon)
            for block in tape.blocks(done):
                yield from block
            if tape.length < horizon:
                return
            done, horizon = horizon, 8 * horizon

    def point(self, index: int) -> Vector | None:
        """The point of one evaluation, or None if the replay ends before it."""
        tape = self._record(index + 1)
        return tape.read(index, 1)[0] if tape.length > index else None

    def _record(self, horizon: int) -> Tape:
        tape = Tape(self.trace.layout.n)

        def watch(index: int, x: Vector) -> None:
            tape.append(x.tolist())
            if tape.length == horizon:
                raise Enough

        # The settings have passed a plain replay. This one may still come to a row that has no
        # gradient, or have SUMT's start shaken outside a constraint: it then ends there.
        with suppress(ValueError):
            self.run(watch)
        return tape

    def _blocks(self) -> Iterator[Matrix]:
        for block in self.trace.tape.blocks():
            if self.noise is None:
                yield block
            else:
                rows = block[:, :LINE]
                units = self.trace.precision.units(rows)
                yield np.hstack(
                    [self.noise.shake(rows, units, self.trace.layout.n), block[:, LINE:]]
                )

    def _options(self) -> dict[str, Any]:
        """SIMPLEX's points depend on its first steps, and on the values only for their order."""
        if self.noise is None or self.method != "simplex":
            return self.options
        n = self.trace.layout.n
        steps = np.broadcast_to(self.options.get("stl", 1.0), (1, n)).astype(float)
        first = self.trace.rows(0, n + 1)
        printed = self.trace.precision.units(first)[:, :n].max(axis=0)
        least = PILED_UP * (np.abs(first[0, :n]) + np.abs(steps))
        units = np.minimum(np.maximum(printed, least), np.abs(steps) / 2)
        return self.options | {"stl": self.noise.shake(steps, units, n)[0]}


class _Feed:
    """The reference's functions, answered from one row after another."""

    def __init__(self, trace: Trace, blocks: Iterator[Matrix], watch: Watch) -> None:
        self.layout, self.watch = trace.layout, watch
        self.rows = (row for block in blocks for row in block)
        self.row = next(self.rows)  # the constraints are asked for once before the first value
        self.index = -1

    def value(self, x: Vector) -> float:
        self.index += 1
        self.watch(self.index, x)
        if self.index:
            if (row := next(self.rows, None)) is None:
                raise Enough
            self.row = row
        return float(self.row[self.layout.n])

    def gradient(self, x: Vector) -> Vector:
        if not self.row[HAS_DERIVATIVES]:
            where = f"line {self.row[LINE]:.0f}" if self.row[LINE] else f"call {self.index + 1}"
            raise ValueError(f"{where}: the row has no gradient, and the method needs it")
        return np.asarray(self.row[self.layout.g])
