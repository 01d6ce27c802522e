"""Follow a trace with the readings of its method's family, and say what was found."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from algol_port.core.methods import METHODS
from algol_port.oracle.family.points import Points
from algol_port.oracle.family.powell import PowellReading
from algol_port.oracle.family.quasi_newton import QuasiNewtonReading
from algol_port.oracle.family.reading import Fault, Reading, Stop, follow
from algol_port.oracle.family.rules import describe
from algol_port.oracle.family.simplex import SimplexReading
from algol_port.traces.trace import Trace

READINGS: dict[str, Callable[[Points], Reading]] = {
    "simplex": SimplexReading,
    "pow64": PowellReading,
    "flepomin": partial(QuasiNewtonReading, listing="flepomin"),
    "flepomin-modified": partial(QuasiNewtonReading, listing="flepomin-modified"),
}
MOST_VARIABLES = 200  # each reading holds matrices of n by n


@dataclass(frozen=True)
class Family:
    """If it neither holds nor breaks, the trace could not be judged, and the summary says why."""

    holds: bool
    rules: tuple[str, ...]  # the variations that the program follows
    followed: int  # rows, from the first
    first_break: int | None  # an evaluation, counted from 1
    summary: str  # one line
    report: str  # the summary, and the sentences under it


def examine(method: str, trace: Trace) -> Family:
    if method not in READINGS:
        only = ", ".join(READINGS)
        return _unjudged(f"There is no such test for {METHODS[method].title}, only for {only}.")
    if trace.layout.n > MOST_VARIABLES:
        return _unjudged(f"Not judged: the test takes up to {MOST_VARIABLES} variables.")
    if trace.layout.n == 1 and method != "simplex":
        return _unjudged("Not judged: in one variable there are no directions to test.")
    with np.errstate(all="ignore"):
        readings, stop = follow(READINGS[method](Points(trace)))
    reading = readings[0]
    rules, broken = tuple(reading.departures()), isinstance(stop, Fault)
    if broken:
        summary, lines = _on_fault(reading, stop, trace), [*stop.details, *_table(stop)]
    else:
        summary, lines = _on_following(reading, stop), []
    if rules:
        lines += ["Until then it follows these rules:" if broken else "It follows these rules:"]
        lines += [f"  {describe(name, reading.listing)}" for name in rules]
    holds = not broken and reading.checked >= reading.enough
    if holds:
        others = {name for other in readings for name in other.departures()} - {*rules}
        if others:
            lines.append(f"The trace would also fit: {', '.join(sorted(others))}.")
        lines += reading.remarks()
    report = "\n".join([summary, "", *lines]) if lines else summary
    return Family(holds, rules, reading.at, reading.at + 1 if broken else None, summary, report)


def _unjudged(summary: str) -> Family:
    return Family(False, (), 0, None, summary, summary)


def _on_fault(reading: Reading, fault: Stop, trace: Trace) -> str:
    where = f" (line {line} of the file)" if (line := trace.line(reading.at)) else ""
    return (
        f"No sound form of {reading.name} that is known here gives evaluation"
        f" {reading.at + 1}{where}: {fault.why}."
    )


def _on_following(reading: Reading, stop: Stop) -> str:
    checked = f"{reading.checked} {reading.evidence}{'s' * (reading.checked != 1)}"
    if reading.checked < reading.enough:
        why = f"at evaluation {reading.at + 1} {stop.why}" if stop.why else "the trace ends"
        return f"Not judged: {why}, with {checked} checked of the {reading.enough} needed."
    rules = f" ({', '.join(names)})" if (names := reading.departures()) else ""
    sound, count = f"A sound form of {reading.name}{rules}", reading.points.count
    if not stop.why:
        return f"{sound}: all {count} evaluations, with {checked} checked."
    return f"{sound} for {reading.at} of {count} evaluations, with {checked} checked; then {stop.why}."


def _table(fault: Stop) -> list[str]:
    width, lines = max(map(len, fault.shown), default=0), []
    for name, value in fault.shown.items():
        rows = np.atleast_2d(value)
        for i, row in enumerate(rows[:8]):
            cells = "".join(f" {each:>15.9g}" for each in row[:8]) + " ..." * (len(row) > 8)
            lines.append(f"  {'' if i else name:{width}}{cells}")
    return lines
