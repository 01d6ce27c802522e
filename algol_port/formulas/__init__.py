"""A problem typed as text, such as `(x-1)^2 + y^2` subject to `x + y >= 1`."""

from collections.abc import Sequence
from typing import Any

from numpy.typing import ArrayLike

from algol_port.core.arrays import doubles
from algol_port.formulas.formula import Formula
from algol_port.formulas.parsing import Reading, read_constraint, read_objective
from algol_port.formulas.words import place_of

__all__ = ["constraints", "problem"]


def problem(text: str, x0: ArrayLike | None, subject_to: Sequence[str] = ()) -> dict[str, Any]:
    """Arguments for `minimize`, with exact derivatives. A mistake raises ValueError.

    >>> given = problem("x^2 + 3*y", [1, 2])
    >>> given["fun"]([1, 2]), given["jac"]([1, 2])
    (7.0, [2.0, 3.0])
    """
    objective = read_objective(text)
    relations = [each for text in subject_to for each in read_constraint(text)]
    last = _last_variable([objective, *relations])
    n = place_of(last) + 1
    if x0 is None or doubles(x0, "x0").size != n:
        raise ValueError(
            f"the formula's last variable is {last}, so --x0 needs {n} number{'s' * (n > 1)}"
        )
    names = tuple("xyz"[:n]) if last in "xyz" else tuple(f"x{i + 1}" for i in range(n))
    fun = Formula(objective.steps, names)
    return {
        "fun": fun,
        "x0": x0,
        "jac": fun.gradient,
        "constraints": [_constraint(each) for each in relations],
    }


def constraints(subject_to: Sequence[str], x0: ArrayLike) -> list[dict[str, Any]]:
    """Constraints to add to a problem that is not a formula."""
    relations = [each for text in subject_to for each in read_constraint(text)]
    last, n = _last_variable(relations), doubles(x0, "x0").size
    if place_of(last) >= n:
        raise ValueError(f"a constraint uses {last}, but x0 has only {n} number{'s' * (n != 1)}")
    return [_constraint(each) for each in relations]


def _constraint(relation: Reading) -> dict[str, Any]:
    fun = Formula(relation.steps)
    return {"type": "eq" if relation.equality else "ineq", "fun": fun, "jac": fun.gradient}


def _last_variable(readings: list[Reading]) -> str:
    words = [word for reading in readings for word in reading.variables]
    for word in words:
        if (word.text in "xyz") != (words[0].text in "xyz"):
            raise word.mistake(f"use x, y, z or else x1, x2, ..., not {words[0].text} as well")
    return max((word.text for word in words), key=place_of)
