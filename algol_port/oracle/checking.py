"""`check`: read a trace, judge it by replay, and say where and why it first differs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from algol_port.core.methods import METHODS
from algol_port.core.names import choose
from algol_port.oracle import advice, remedies, settings, wording
from algol_port.oracle.difference import describe
from algol_port.oracle.finding import Finding
from algol_port.oracle.judge import judge
from algol_port.oracle.replay import Replay
from algol_port.oracle.verdict import Verdict
from algol_port.solving import option_types
from algol_port.traces.reading import Source, load


def check(
    method: str,
    trace: Source,
    *,
    version: str | None = None,
    options: Mapping[str, Any] | None = None,
    digits: int | None = None,
    columns: Sequence[str] | None = None,
) -> Verdict:
    """Judge a trace: a `Recorder`, a path, or a file opened in binary mode.

    `version` and `options` are as for `minimize`, and take precedence over any that the file has
    saved. The version is otherwise that of 1971. `digits` says how many significant digits to
    trust, and `columns` names a table's columns. Input that cannot be judged raises ValueError.
    """
    method = choose(method, METHODS, "method")
    if digits is not None:
        digits = option_types.whole(1, 17)(digits, "digits")
    if isinstance(columns, str):
        columns = columns.split(",")
    given = settings.prepare(load(trace, method, columns, digits), method, version, options)
    replay, found = _judge_with_or_without_limits(given)
    _require_enough_digits(replay, found)

    rows, difference = replay.trace, None
    if found.miss is None:
        notes = advice.on_agreement(found, rows)
    else:
        names, explanations = remedies.explain(replay, found, found.miss)
        difference, notes = describe(found, found.miss, names)
        notes += explanations or advice.on_difference(difference, given)
    verdict = Verdict(
        agrees=difference is None,
        first_difference=difference,
        method=method,
        version=replay.version,
        evaluations=len(rows),
        followed=found.followed,
        vouched=found.vouched,
        exact=found.ends_alike and found.gap == 0,
        largest_gap=found.gap,
        notes=notes + advice.on_ties(found) + rows.notes,
    )
    return replace(verdict, report=wording.report(verdict))


def assert_agrees(
    method: str,
    trace: Source,
    *,
    version: str | None = None,
    options: Mapping[str, Any] | None = None,
    digits: int | None = None,
    columns: Sequence[str] | None = None,
    at_least: int = 0,
) -> Verdict:
    """As `check`, but a difference raises AssertionError with the report.

    So does agreement that rounding leaves vouched for fewer than `at_least` evaluations.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    verdict = check(method, trace, version=version, options=options, digits=digits, columns=columns)
    if not verdict.agrees:
        raise AssertionError(verdict.report)
    if verdict.vouched < at_least:
        raise AssertionError(
            f"Only {verdict.vouched} evaluations are vouched for, not {at_least}.\n{verdict}"
        )
    return verdict


def _judge_with_or_without_limits(given: Replay) -> tuple[Replay, Finding]:
    """A program that states no limits may have none, or may have the reference's."""
    unlimited = settings.without_default_limits(given)
    found = judge(unlimited)
    lowest = min(settings.default_limits(given).values(), default=np.inf)
    if found.ends_alike or found.followed < lowest:
        return unlimited, found
    limited = judge(given)
    return (given, limited) if limited.merit > found.merit else (unlimited, found)


def _require_enough_digits(replay: Replay, found: Finding) -> None:
    """To agree on the opening moves alone is to agree on nothing."""
    trace = replay.trace
    opening = trace.layout.n + 1 if replay.method == "simplex" else 2
    if found.miss is None and found.vouched <= opening and found.vouched < len(trace):
        where = f"line {line}: " if (line := trace.line(found.vouched)) else ""
        raise ValueError(
            f"{where}rounding hides the path as early as evaluation {found.vouched + 1}, so the"
            " trace cannot be judged: print more digits (or, if these are exact, give --digits 17)"
        )
