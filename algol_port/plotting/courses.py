"""What there is to draw of a result, which may have kept much of its run or little."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from algol_port.core.arrays import Matrix, Vector
from algol_port.result import Loop, Result
from algol_port.solving.minimization import minimize


class Course(NamedTuple):
    """A run at its start, if that is known, after each loop, and at its answer."""

    nfev: Vector
    x: Matrix
    f: Vector
    maxcv: Vector
    start: Matrix  # one row, or none
    trials: Matrix  # every point evaluated, if they are known


def course_of(result: Result) -> Course:
    start = [Loop(1, each.x, each.f, each.maxcv, {}) for each in result.trace[:1]]
    if not start and result._call:
        start = [Loop(1, result._call["x0"], math.nan, math.nan, {})]
    answer = Loop(result.nfev, result.x, result.fun, result.maxcv, {})
    rows = [(at.nfev, at.x, at.fun, at.maxcv) for at in (*start, *result.loops, answer)]
    nfev, x, f, maxcv = (np.array(column, float) for column in zip(*rows, strict=True))
    trials = np.array([each.x for each in result.trace]).reshape(-1, len(result.x))
    return Course(nfev, x, f, maxcv, x[: len(start)], trials)


def traced(result: Result) -> Result:
    """The same run made again with a trace, if it has none and can be repeated."""
    if result.trace or "fun" not in result._call:
        return result

    def stop_as_before(intermediate_result: Loop) -> None:
        if result.ending == "callback" and intermediate_result.nfev >= result.nfev:
            raise StopIteration

    try:
        again = minimize(**result._call, callback=stop_as_before, trace=True)
    except Exception:  # the function has lost something that it needs, such as an open file
        return result
    same = np.array_equal([again.fun, *again.x], [result.fun, *result.x], equal_nan=True)
    return again if same and again.nfev == result.nfev else result


def shared_problem(results: Sequence[Result]) -> Mapping[str, Any] | None:
    """The arguments of the most constrained run, if its function gives every run's values."""
    ranked = sorted(results, key=lambda each: -len(each.trace[0].c) if each.trace else 0)
    calls = [each._call for each in ranked if "fun" in each._call]
    return calls[0] if calls and all(_agrees(calls[0], each) for each in results) else None


def _agrees(call: Mapping[str, Any], result: Result) -> bool:
    known = [each[:2] for each in result.trace[:5]] or [(result.x, result.fun)]
    with np.errstate(all="ignore"), suppress(Exception):
        answers = [(call["fun"](x.copy(), *call["args"]), f) for x, f in known if math.isfinite(f)]
        return all(
            np.allclose(np.array(answer[0] if call["jac"] is True else answer, float), f)
            for answer, f in answers
        )
    return False


def names_of(results: Sequence[Result]) -> list[str]:
    """Method and version, and whatever else tells two runs of them apart."""
    calls = [result._call for result in results]
    kinds = [f"{call['method']} ({call['version']})" if call else "" for call in calls]
    names = []
    for number, (call, kind) in enumerate(zip(calls, kinds, strict=True), 1):
        if not kind:  # pickled by the first release
            names.append(f"run {number}")
            continue
        alike = [_settings(each) for each, its in zip(calls, kinds, strict=True) if its == kind]
        apart = [each for each in _settings(call) if any(each not in other for other in alike)]
        names.append(", ".join([kind, *apart[:2]]))
    return names


def _settings(call: Mapping[str, Any]) -> list[str]:
    settings = {"x0": call["x0"], "arithmetic": call["arithmetic"], **call["options"]}
    return [f"{name}={_brief(value)}" for name, value in settings.items()]


def _brief(value: object) -> str:
    parts = [f"{v:g}" if isinstance(v, float) else str(v) for v in np.ravel([value]).tolist()]
    return ",".join([*parts[:3], "…"] if len(parts) > 4 else parts) or "none"
