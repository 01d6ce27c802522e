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
from algol_port.oracle.family.rules import RULES, describe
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


def examine(method: str, trace: Trace, at_most: int | None = None) -> Family:
    """`at_most` limits the rows that are read."""
    if method not in READINGS:
        only = ", ".join(READINGS)
        return _unjudged(f"There is no such test for {METHODS[method].title}, only for {only}.")
    if trace.layout.n > MOST_VARIABLES:
        return _unjudged(f"Not judged: the test takes up to {MOST_VARIABLES} variables.")
    if trace.layout.n == 1 and method != "simplex":
        return _unjudged("Not judged: in one variable there are no directions to test.")
    with np.errstate(all="ignore"):
        points = Points(trace, min(len(trace), at_most or len(trace)))
        ended = follow(READINGS[method](points))
        reading, stop = ended[0]
        enough = reading.checked >= reading.enough
        if enough and isinstance(stop, Fault) and points.probe_their_best(reading.at):
            stop = Stop("the program tests its answer along the axes")
    rules, at = tuple(name for name in RULES if name in reading.departures()), reading.at
    described = [f"  {describe(name, reading.listing)}" for name in rules]
    if isinstance(stop, Fault):
        where = f" (line {line} of the file)" if (line := trace.line(at)) else ""
        summary = f"Breaks {reading.name} at evaluation {at + 1}{where}: {stop.why}."
        lines = [
            *_table(stop),
            *filter(None, [stop.detail]),
            "No variant that is known here explains it.",
        ]
        lines += ["Until then it follows these rules:", *described] if rules else []
        return Family(False, rules, at, at + 1, summary, "\n".join([summary, "", *lines]))

    checked = f"{reading.checked} {reading.evidence}{'s' * (reading.checked != 1)} checked"
    if not enough:
        why = f"at evaluation {at + 1} {stop.why}" if stop.why else "the trace shows too little"
        return _unjudged(f"Not judged: {why} ({checked}, of the {reading.enough} needed).", at)
    summary = f"A sound form of {reading.name}" + f" ({', '.join(rules)})" * bool(rules)
    if at == len(trace):
        summary += f": all {at} evaluations, with {checked}."
    else:
        why = stop.why or "reading stopped"
        summary += f" for {at} of {len(trace)} evaluations, with {checked}; then {why}."
    lines = (
        ["It follows these rules:", *described]
        if rules
        else ["It needs no rule but the listing's."]
    )
    rivals = [other.departures() for other, _ in ended if len(other.departures()) == len(rules)]
    if others := sorted({name for names in rivals for name in names} - {*rules}):
        lines.append(f"The trace fits {' or '.join(others)} just as well.")
    return Family(
        True, rules, at, None, summary, "\n".join([summary, "", *lines, *reading.remarks()])
    )


def _unjudged(summary: str, followed: int = 0) -> Family:
    return Family(False, (), followed, None, summary, summary)


def _table(fault: Stop) -> list[str]:
    width, lines = max(map(len, fault.shown), default=0), []
    for name, value in fault.shown.items():
        rows = np.atleast_2d(value)
        for i, row in enumerate(rows[:8]):
            cells = "".join(f" {each:>15.9g}" for each in row[:8]) + " ..." * (len(row) > 8)
            lines.append(f"  {'' if i else name:{width}}{cells}")
    return lines
