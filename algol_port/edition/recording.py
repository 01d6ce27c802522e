"""A real run of a faithful port, recorded statement by statement for the stepper."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from types import FrameType
from typing import Any, NamedTuple

from algol_port import Result, minimize
from algol_port.core.arrays import Vector
from algol_port.core.methods import METHODS
from algol_port.edition.guide import fields
from algol_port.edition.ports import continuations, procedure
from algol_port.faithful.runtime import Array, Name
from algol_port.problems import Problem, get_problem
from algol_port.source.lines import tags
from algol_port.source.tracer import tracing

Value = float | bool | None  # None while a variable has no value


class Slot(NamedTuple):
    """A simple variable, or one element of an array."""

    listing: str
    name: str
    subscript: tuple[int, ...] = ()

    def __str__(self) -> str:
        return self.name + (f"[{','.join(map(str, self.subscript))}]" if self.subscript else "")


class Step(NamedTuple):
    """A statement that has been obeyed, and what it changed."""

    listing: str
    line: int
    changes: dict[Slot, Value]


class Visit(NamedTuple):
    step: int
    x1: float
    x2: float
    f: float


@dataclass
class Recording:
    problem: Problem
    options: dict[str, Any]
    steps: list[Step] = field(default_factory=list)
    evaluations: list[Visit] = field(default_factory=list)
    iterates: list[Visit] = field(default_factory=list)  # where each iteration or loop ended
    result: Result = field(init=False)


@cache
def record(method: str) -> Recording:
    """The run that the method's guide asks for."""
    run = fields(method)["run"]
    problem = get_problem(run["problem"])
    recording = Recording(problem, run.get("options", {}))

    def visit(x: Vector, f: float) -> Visit:
        return Visit(len(recording.steps), float(x[0]), float(x[1]), float(f))

    def fun(x: Vector) -> float:
        recording.evaluations.append(visit(x, f := problem.fun(x)))
        return f

    def iterated(intermediate_result: Any) -> None:
        recording.iterates.append(visit(intermediate_result.x, intermediate_result.fun))

    given = problem.arguments
    given["fun"] = fun
    with tracing(Stepper(METHODS[method].listings, recording.steps).observe):
        recording.result = minimize(
            **given,
            method=method,
            version="faithful",
            callback=iterated,
            options=recording.options,
        )
    return recording


class Stepper:
    """Follows the procedures of some listings. A call of any other is a single step."""

    def __init__(self, listings: tuple[str, ...], steps: list[Step]) -> None:
        self.steps = steps
        self.statements = {listing: _statements(listing) for listing in listings}
        self.values: dict[Slot, Value] = {}
        self.running: list[tuple[str, FrameType, int]] = []  # each procedure, with its line

    def observe(self, listing: str, frame: FrameType, event: str) -> None:
        if listing not in self.statements:
            return
        line = self.statements[listing].get(frame.f_lineno)
        if event == "call":
            if self.running:
                self.add_step()  # the call itself, which is a step again when it returns
            self.running.append((listing, frame, 0))
        elif event == "return":
            self.add_step()
            self.running.pop()
        elif event == "line" and line and line != self.running[-1][2]:
            self.add_step()
            self.running[-1] = listing, frame, line

    def add_step(self) -> None:
        listing, _, line = self.running[-1]
        if not line:
            return
        # A procedure that is called afresh has lost its old values.
        now: dict[Slot, Value] = {slot: None for slot in self.values if slot.listing == listing}
        for name, frame, _ in self.running:  # a caller sees changes to what it passed by name
            now.update(_variables(name, frame))
        changes = {slot: value for slot, value in now.items() if self.values.get(slot) != value}
        self.values |= changes
        self.steps.append(Step(listing, line, changes))


def _statements(listing: str) -> dict[int, int]:
    """The listing line for each line of the port at which a statement starts.

    Python stops at every `case` that it tries, and at the parts of a long statement in an order
    that varies with its version. Neither is a step of the Algol, and nor is a declaration.
    """
    idle = set(continuations(listing))
    for node in ast.walk(procedure(listing)):
        if isinstance(node, ast.MatchValue | ast.FunctionDef | ast.AnnAssign):
            idle.add(node.lineno)
    return {number: lines.start for number, lines in tags(listing).items() if number not in idle}


def _variables(listing: str, frame: FrameType) -> Iterator[tuple[Slot, Value]]:
    for name, held in frame.f_locals.items():
        value = getattr(held, "value", None) if isinstance(held, Name) else held
        if isinstance(value, Array):
            for key, element in value.items():
                yield Slot(listing, name, key if isinstance(key, tuple) else (key,)), element
        elif isinstance(value, int | float):
            yield Slot(listing, name), value
