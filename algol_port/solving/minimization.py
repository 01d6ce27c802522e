"""`minimize`: check the arguments, run one version of one method, and say how it ended."""

import inspect
import traceback
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from algol_port.arithmetic.icl1900 import Icl1900
from algol_port.core.arrays import Vector, start_from
from algol_port.core.constraints import box_of, ranges
from algol_port.core.ending import Ending, Outcome, Stop
from algol_port.core.evaluator import Evaluator, UserError
from algol_port.core.job import Interrupted, Job
from algol_port.core.methods import ARITHMETICS, METHODS, VERSIONS, uses_derivatives
from algol_port.core.names import choose
from algol_port.faithful.supplied import DRIVERS
from algol_port.result import Loop, Result
from algol_port.solving import driver
from algol_port.solving.options import corrections_in, resolve
from algol_port.source.lines import places

# Every method keeps an n by n matrix, and the port keeps one a Python object at a time.
MOST_VARIABLES = {"faithful": 500, "idiomatic": 2000, "corrected": 2000}


def minimize(
    fun: Callable[..., Any],
    x0: ArrayLike,
    method: str = "flepomin",
    version: str = "corrected",
    args: Any = (),
    jac: Callable[..., Any] | bool | str | None = None,
    constraints: Any = (),
    bounds: Any = None,
    tol: float | None = None,
    callback: Callable[..., object] | None = None,
    options: Mapping[str, Any] | None = None,
    arithmetic: str = "double",
    trace: bool = False,
) -> Result:
    """Minimise `fun(x, *args)` from `x0` by one of the methods of Asaadi's thesis.

    `method` is simplex, pow64, zangwill, flepomin or flepomin-modified or, under constraints,
    powcon, optkov or sumt. `version` is faithful or idiomatic, which both repeat the 1971 run, or
    corrected. `jac`, `constraints`, `bounds`, `tol` and `callback` are as in SciPy. `options` take
    the listing's names in lower case, and `maxfev`. `trace` keeps every evaluation and iteration.

    A bad argument raises ValueError. An exception from one of your functions passes through.

    >>> result = minimize(lambda x: (x[0] - 3) ** 2, [0.0])
    >>> result.success, result.x.round(6).tolist()
    (True, [3.0])
    """
    method, version = choose(method, METHODS, "method"), choose(version, VERSIONS, "version")
    if version == "faithful" and not METHODS[method].listings:
        raise ValueError(f"{method} has no listing, and so no faithful version")
    if not callable(fun):
        raise ValueError(f"fun must be a function, not {fun!r}")
    start = _start(x0, version)
    given = ranges(constraints, bounds, len(start))
    if given and not METHODS[method].constrained:
        raise ValueError(f"{method} takes no constraints or bounds: use powcon, optkov or sumt")

    box = box_of(given, start)
    if box and "bounds" in corrections_in(method, version, options):
        start = start.clip(*box)
    else:
        box = None

    args = args if isinstance(args, tuple) else (args,)
    number = _number(arithmetic, version)
    evaluator = Evaluator(fun, start, _gradient_source(jac), args, number, trace)
    evaluator.box = box
    try:
        with np.errstate(all="ignore"):
            at_start = evaluator.constrain(given)
            settings = resolve(method, version, len(start), len(at_start), options, tol)
            if method == "sumt" and "inner-start" not in settings["corrections"]:
                _require_inside(at_start, evaluator)
            if evaluator.number is not float and uses_derivatives(method, settings.get("inner")):
                _require_derivatives(evaluator)
            evaluator.maxfev = settings["maxfev"]
            keep_loops = trace or METHODS[method].constrained
            job = Job(start, evaluator, settings, as_loop_callback(callback), keep_loops)
            result = _run(method, version, job)
            vars(result)["_call"] = {
                **{"fun": fun, "x0": start.tolist(), "method": method, "version": version},
                **{"args": args, "jac": jac, "constraints": constraints, "bounds": bounds},
                **{"options": settings, "arithmetic": arithmetic},
            }
            return result
    except UserError as carried:
        error = carried.error
    raise error  # out here, so that the carrier stays out of the traceback


def _run(method: str, version: str, job: Job) -> Result:
    try:
        outcome = DRIVERS[method](job) if version == "faithful" else driver.run(method, job)
        message = outcome.ending.message + (f": {outcome.cause}" if outcome.cause else "")
    except Interrupted as stop:
        outcome = Outcome(stop.loop.x, stop.loop.fun, stop.ending, maxcv=stop.loop.maxcv)
        message = str(stop)
    except Stop as stop:
        outcome = _best_so_far(job, stop.ending)
        message = str(stop) + (_where(stop, version) if stop.ending is Ending.NOT_FINITE else "")
    except ArithmeticError as fault:
        outcome = _best_so_far(job, Ending.FAULT)
        cause = "division by zero" if isinstance(fault, ZeroDivisionError) else fault
        message = f"{Ending.FAULT.message}: {cause}{_where(fault, version)}"
    return Result(
        x=outcome.x.copy(),
        fun=float(outcome.f),
        success=outcome.ending.status == 0,
        status=outcome.ending.status,
        message=message,
        nfev=job.evaluator.nfev,
        nit=job.nit,
        maxcv=outcome.maxcv,
        ending=str(outcome.ending),
        count=outcome.counter,
        multipliers=outcome.multipliers,
        loops=tuple(job.loops),
        output=tuple(job.output),
        trace=tuple(job.evaluator.trace or ()),
        jac=outcome.gradient,
        njev=job.evaluator.njev,
        hess_inv=outcome.inverse,
    )


def _best_so_far(job: Job, ending: Ending) -> Outcome:
    x, f, maxcv = job.evaluator.best or (job.x0, np.nan, np.nan)
    return Outcome(x, f, ending, maxcv=maxcv)


def _where(error: Exception, version: str) -> str:
    stack = places(traceback.walk_tb(error.__traceback__)) if version == "faithful" else []
    return f", at line {stack[-1].line} of {stack[-1].listing}.alg" if stack else ""


def _start(x0: ArrayLike, version: str) -> Vector:
    start = start_from(x0)
    if start.size > MOST_VARIABLES[version]:
        raise ValueError(
            f"x0 has {start.size} variables, but these methods keep a dense n by n matrix:"
            f" the limit of the {version} version is {MOST_VARIABLES[version]}"
        )
    return start


def _gradient_source(jac: Any) -> Callable[..., Any] | bool:
    if jac is None or (isinstance(jac, str) and jac in ("2-point", "3-point")):
        return False
    if callable(jac) or isinstance(jac, bool):
        return jac  # type: ignore[no-any-return]
    raise ValueError(f"jac must be a function, True or None, not {jac!r}")


def _number(arithmetic: str, version: str) -> Callable[[float], float]:
    if choose(arithmetic, ARITHMETICS, "arithmetic") == "double":
        return float
    if version != "faithful":
        raise ValueError(f"arithmetic 'icl1900' needs version 'faithful', not {version!r}")
    return Icl1900


def _require_inside(at_start: Vector, evaluator: Evaluator) -> None:
    names = evaluator.constraints.names
    for i in np.flatnonzero(~evaluator.equality & (at_start <= 0)):
        raise ValueError(
            f"sumt must start strictly inside its inequalities, but constraint {i}"
            f" (from {names[i]}) is {at_start[i] + 0.0} at x0; powcon can start anywhere"
        )


def _require_derivatives(evaluator: Evaluator) -> None:
    if evaluator.jac is False or any(rows.given.jac is None for rows in evaluator.rows):
        raise ValueError("arithmetic 'icl1900' needs a jac for fun and for each constraint")


def as_loop_callback(callback: Callable[..., object] | None) -> Callable[[Loop], object] | None:
    """One whose only parameter is `intermediate_result` gets the loop. Any other gets x."""
    if callback is None:
        return None
    if not callable(callback):
        raise ValueError(f"callback must be a function, not {callback!r}")
    try:
        parameters = set(inspect.signature(callback).parameters)
    except ValueError:  # some built-in functions have no signature
        parameters = set()
    if parameters == {"intermediate_result"}:
        return lambda loop: callback(intermediate_result=loop)
    return lambda loop: callback(loop.x)
