"""The thesis's 13 test problems, with their derivatives, starts and optima.

`PROBLEMS` holds each problem as Asaadi ran it, which is not always as the scan states it:
docs/problems.md lists the differences. `VARIANTS` holds the other starts and readings.
"""

from algol_port.core.names import choose
from algol_port.problems import constrained, unconstrained, wong
from algol_port.problems.problem import Problem

__all__ = ["PROBLEMS", "VARIANTS", "Problem", "get_problem"]

PROBLEMS: dict[str, Problem] = {
    problem.name: problem
    for problem in (
        unconstrained.ROSENBROCK,
        unconstrained.POWELL_QUARTIC,
        unconstrained.HELICAL_VALLEY,
        unconstrained.WOOD,
        unconstrained.BOX,
        unconstrained.WATSON,
        constrained.FIACCO_MCCORMICK,
        constrained.ROSEN_SUZUKI,
        constrained.BEALE,
        constrained.POWELL_EQUALITY,
        wong.WONG1,
        wong.WONG2,
        wong.WONG3,
    )
}

VARIANTS: dict[str, Problem] = {
    problem.name: problem
    for problem in (*unconstrained.BOX_VARIANTS, constrained.BEALE_STATED, wong.WONG3_SCANNED)
}


def get_problem(name: str) -> Problem:
    """The problem or variant of this name, in any letter case; ValueError if there is none."""
    known = PROBLEMS | VARIANTS
    return known[choose(name, known, "problem")]
