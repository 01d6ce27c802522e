"""What a test problem is."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from algol_port.problems.notation import Matrix, Point, Vector


@dataclass(frozen=True, eq=False)
class Problem:
    """Minimise `fun` from `x0`. `fun`, `jac` and `constraints` follow SciPy's conventions."""

    name: str
    title: str
    fun: Callable[[Point], float] = field(repr=False)
    jac: Callable[[Point], Vector] = field(repr=False)
    x0: tuple[float, ...]
    f_min: float
    x_min: tuple[float, ...]
    constraints: tuple[dict[str, Any], ...] = field(default=(), repr=False)
    transcendental: bool = False  # uses exp or arctan, whose last bit varies between libraries

    @property
    def arguments(self) -> dict[str, Any]:
        """For `minimize(**problem.arguments)`."""
        return {"fun": self.fun, "x0": self.x0, "jac": self.jac, "constraints": self.constraints}


def inequalities(fun: Callable[[Point], Vector], jac: Callable[[Point], Matrix]) -> dict[str, Any]:
    """The constraints fun(x) ≥ 0."""
    return {"type": "ineq", "fun": fun, "jac": jac}


def equalities(fun: Callable[[Point], Vector], jac: Callable[[Point], Matrix]) -> dict[str, Any]:
    """The constraints fun(x) = 0."""
    return {"type": "eq", "fun": fun, "jac": jac}
