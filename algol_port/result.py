"""What `minimize` returns."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from algol_port.core.arrays import Matrix, Vector


class Evaluation(NamedTuple):
    """The problem at one point. The derivatives are None where the method did not ask for them."""

    x: Vector
    f: float
    g: Vector | None
    c: Vector  # the constraints in the order given, then the bounds
    jacobian: Matrix | None
    maxcv: float


@dataclass(frozen=True, eq=False)
class Loop:
    """Where a run stood after one iteration or, under constraints, one inner minimisation."""

    nfev: int
    x: Vector
    fun: float
    maxcv: float
    details: dict[str, Any]


@dataclass(frozen=True, eq=False)
class Result:
    """The first eight fields are SciPy's. docs/python.md describes them all."""

    x: Vector
    fun: float
    success: bool
    status: int
    message: str
    nfev: int
    nit: int
    maxcv: float
    ending: str
    count: int | None
    multipliers: Vector | None
    loops: tuple[Loop, ...] = field(repr=False)
    output: tuple[float | str, ...] = field(repr=False)
    trace: tuple[Evaluation, ...] = field(repr=False)
