"""The methods, in the form that `scipy.optimize.minimize` accepts as its `method`."""

import warnings
from collections.abc import Callable
from dataclasses import fields
from typing import Any

from algol_port.core.ending import Ending
from algol_port.core.methods import METHODS, VERSIONS
from algol_port.core.names import choose
from algol_port.solving.minimization import as_loop_callback, minimize
from algol_port.solving.option_types import whole


def scipy_method(method: str, version: str = "corrected") -> Callable[..., Any]:
    """For `scipy.optimize.minimize(fun, x0, method=scipy_method("powcon"), ...)`.

    SciPy's `options` are those of `minimize`, with its own `maxiter` and `disp`.
    """
    method, version = choose(method, METHODS, "method"), choose(version, VERSIONS, "version")

    def run(
        fun: Callable[..., Any],
        x0: Any,
        args: Any = (),
        jac: Any = None,
        hess: Any = None,
        hessp: Any = None,
        bounds: Any = None,
        constraints: Any = (),
        callback: Callable[..., object] | None = None,
        tol: float | None = None,
        maxiter: int | None = None,
        disp: bool = False,
        **options: Any,
    ) -> Any:
        if hess is not None or hessp is not None:
            warnings.warn(f"{method} does not use the Hessian", RuntimeWarning, stacklevel=3)
        watch = Watch(callback, maxiter)
        result = _for_scipy(
            minimize(fun, x0, method, version, args, jac, constraints, bounds, tol, watch, options)
        )
        if watch.passed_limit:
            limit = Ending.LIMIT
            result.update(status=limit.status, ending=str(limit), message="maxiter was reached")
        if disp:
            print(f"{result.message}: f = {result.fun} after {result.nfev} evaluations")
        return result

    return run


class Watch:
    """Calls the user's callback with SciPy's kind of result, and keeps to `maxiter`."""

    def __init__(self, callback: Callable[..., object] | None, maxiter: int | None) -> None:
        self.callback = as_loop_callback(callback)
        self.maxiter = None if maxiter is None else whole(1)(maxiter, "option 'maxiter'")
        self.nit, self.passed_limit = 0, False

    def __call__(self, intermediate_result: Any) -> None:
        self.nit += 1
        if self.callback:
            self.callback(_for_scipy(intermediate_result, nit=self.nit))
        if self.nit == self.maxiter:
            self.passed_limit = True
            raise StopIteration


def _for_scipy(record: Any, **more: Any) -> Any:
    from scipy.optimize import OptimizeResult  # only SciPy calls this, so it is installed

    return OptimizeResult({each.name: getattr(record, each.name) for each in fields(record)} | more)
