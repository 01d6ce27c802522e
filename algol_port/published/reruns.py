"""Rerunning one column, and reading the result the way its table was read."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from algol_port import minimize
from algol_port.problems import Problem, get_problem
from algol_port.published.printed import Column
from algol_port.published.rule import REACH_BY_HUNDREDS
from algol_port.result import Loop, Result

# Some listings never stop. This is as far as the last printed row reaches.
BUDGET = 2000 + REACH_BY_HUNDREDS
# A run has failed if f ends further than this from the minimum. Her tables give f to two decimals
# or more, and her failures on Box's function end at 0.076.
NEAR_ENOUGH = 0.01


class LoopRow(NamedTuple):
    evaluations: int
    value: float  # what the column shows: f, or OPTKOV's XK
    penalty: float | None  # what the inner method minimised


@dataclass(frozen=True)
class Rerun:
    values: tuple[float, ...]  # f at every evaluation
    loops: tuple[LoopRow, ...]
    finished: bool  # neither cut short nor stopped by a run-time fault
    final: float
    solved: bool


def rerun(
    column: Column,
    options: Mapping[str, Any],
    arithmetic: str,
    version: str = "faithful",
    problem: Problem | None = None,
) -> Rerun:
    problem = problem or get_problem(column.problem)
    given = {"maxfev": BUDGET, **options}
    shows = given.pop("shows", "f")
    result = minimize(
        **problem.arguments,
        method=column.method,
        version=version,
        options=given,
        arithmetic=arithmetic,
        trace=True,
    )
    return Rerun(
        values=tuple(evaluation.f for evaluation in result.trace),
        loops=tuple(_loop_rows(result, shows, given)) if problem.constraints else (),
        finished=result.ending not in ("budget", "fault", "not finite"),
        final=result.fun,
        solved=abs(result.fun - problem.f_min) <= NEAR_ENOUGH,
    )


def _loop_rows(result: Result, shows: str, options: Mapping[str, Any]) -> list[LoopRow]:
    loops = list(result.loops)
    if shows == "f":
        return [LoopRow(loop.nfev, loop.fun, loop.details.get("penalty")) for loop in loops]
    # OPTKOV. All of phase I is loop 1, and a loop's XK is the one that the next loop uses.
    while len(loops) > 1 and _in_phase_one(loops[0], options["eps"]):
        del loops[0]
    last = loops[-1:] if result.success else []  # at its exit, OPTKOV leaves XK alone
    return [
        LoopRow(loop.nfev, following.details[shows], loop.details["penalty"])
        for loop, following in zip(loops, loops[1:] + last, strict=False)
    ]


def _in_phase_one(loop: Loop, eps: float) -> bool:
    return bool(loop.details["penalty"] < eps * eps)
