"""A stopping test says only that the method has slowed down. This checks for a minimum."""

import math
from typing import Any

import numpy as np

from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending
from algol_port.core.job import Job, Outcome
from algol_port.idiomatic.corrections.hazards import MOST_RESTARTS, carry_count
from algol_port.idiomatic.corrections.probe import Probe
from algol_port.idiomatic.objective import Objective, Solver

REACH = 1e-3  # of a probe, as a share of the variable, or outright for one smaller than 1


def confirming(solver: Solver, job: Job) -> Solver:
    """Probe around the answer, and start again from any point that is lower."""
    reaches = reaches_for(job.options)

    def minimise(objective: Objective, first_start: Vector) -> Outcome:
        outcome, start = None, first_start
        for _ in range(MOST_RESTARTS):
            outcome = carry_count(outcome, solver(objective, start))
            if not (outcome.ending.status == 0 or outcome.ending.is_stall):
                return outcome
            verdict = look_around(objective, outcome, reaches, first_start)
            if isinstance(verdict, Ending):
                return outcome._replace(ending=verdict)
            start = verdict
        assert outcome is not None
        return outcome._replace(ending=Ending.NOT_A_MINIMUM)

    return minimise


def reaches_for(options: dict[str, Any]) -> list[float]:
    """Probe no closer than the accuracy asked for. Powell's is high, and he stalls in valleys."""
    if "e" in options:
        closest = 10 * float(options["e"].max())
        return sorted({max(REACH, closest), max(REACH / 100, closest)}, reverse=True)
    return [max(REACH, 10 * (options["eps"] if "eps" in options else math.sqrt(options["criter"])))]


def look_around(
    objective: Objective, outcome: Outcome, reaches: list[float], start: Vector
) -> Vector | Ending:
    """A lower point, or else the verdict. Near the edge of f's domain, look closer."""
    size, reaches = np.maximum(1, np.abs(outcome.x)), reaches.copy()
    while reaches:
        reach = reaches.pop(0)
        probe = Probe(objective.value, outcome.x, outcome.f, reach * size)
        if lower := probe.lower_point(doublings=100):
            return lower[0]
        if probe.met_edge:
            if reach < 1e-6:
                return Ending.EDGE
            reaches = [reach / 100]
    behind = probe.lower_point_towards(start)
    return Ending.CONVERGED if behind is None else behind
