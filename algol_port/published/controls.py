"""What chance gives: the same rule, applied to runs that should not match.

Each control is generous to chance. It takes the best of its wrong runs, column by column.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from algol_port.problems import get_problem
from algol_port.published.printed import Column
from algol_port.published.reruns import Rerun, rerun
from algol_port.published.settings import options_for
from algol_port.published.verdicts import count_matches

# The option that sets the scale of each method's first steps.
SCALES = {
    "simplex": "stl",
    "pow64": "escale",
    "flepomin": "h",
    "flepomin-modified": "h",
    "powcon": "sigma",
    "optkov": "step",
    "sumt": "r",
}
FACTORS = (0.5, 2.0)


def wrong_settings(column: Column, arithmetic: str) -> int:
    """The matches with the method's scale halved or doubled."""
    if not column.values:
        return 0
    # In double precision the idiomatic version makes the same run, sooner.
    version = "idiomatic" if arithmetic == "double" else "faithful"
    runs = (rerun(column, scaled(column, factor), arithmetic, version) for factor in FACTORS)
    return best_of(column, runs)


def best_of(column: Column, runs: Iterable[Rerun]) -> int:
    return max((count_matches(column, run) for run in runs), default=0)


def scaled(column: Column, factor: float) -> dict[str, Any]:
    options, name = options_for(column), SCALES[column.method]
    right = np.eye(len(get_problem(column.problem).x0)) if name == "h" else options[name]
    return options | {name: factor * right}
