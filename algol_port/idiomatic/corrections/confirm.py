"""A stopping test says only that the method has slowed down. This checks for a minimum."""

import math

import numpy as np

from algol_port.arrays import Vector
from algol_port.ending import Ending
from algol_port.idiomatic.corrections.hazards import MOST_RESTARTS, carry_count
from algol_port.idiomatic.corrections.probe import Probe
from algol_port.idiomatic.objective import Objective, Solver
from algol_port.job import Job, Outcome

REACH = 1e-3  # of a probe, as a share of the variable, or outright for one smaller than 1


def confirming(solver: Solver, job: Job) -> Solver:
    """Probe around the answer, and start again from any point that is lower."""
    options = job.options
    accuracy = math.sqrt(options["criter"]) if "criter" in options else options.get("eps")
    reach = np.maximum(REACH, 10 * (options["e"] if accuracy is None else accuracy))

    def minimise(objective: Objective, start: Vector) -> Outcome:
        outcome = None
        for _ in range(MOST_RESTARTS):
            outcome = carry_count(outcome, solver(objective, start))
            if not (outcome.ending.status == 0 or outcome.ending.is_stall):
                return outcome
            verdict = look_around(objective, outcome, reach)
            if isinstance(verdict, Ending):
                return outcome._replace(ending=verdict)
            start = verdict
        assert outcome is not None
        return outcome._replace(ending=Ending.NOT_A_MINIMUM)

    return minimise


def look_around(objective: Objective, outcome: Outcome, reach: Vector) -> Vector | Ending:
    """A lower point, or else the verdict. Near the edge of f's domain, look closer."""
    steps = reach * np.maximum(1, np.abs(outcome.x))
    for share in (1, 1e-2, 1e-4):
        probe = Probe(objective.value, outcome.x, outcome.f, share * steps)
        if lower := probe.lower_point(doublings=100):
            return lower[0]
        if not probe.met_edge:
            return Ending.CONVERGED
    return Ending.EDGE
