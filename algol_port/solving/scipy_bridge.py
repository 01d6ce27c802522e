"""The methods, in the form that `scipy.optimize.minimize` accepts as its `method`."""

import math
import sys
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

from algol_port.core.ending import Ending
from algol_port.core.methods import METHODS, VERSIONS
from algol_port.core.names import choose
from algol_port.solving.minimization import as_loop_callback, minimize
from algol_port.solving.option_types import whole
from algol_port.solving.options import table_for


def scipy_method(method: str, version: str = "corrected") -> Callable[..., Any]:
    """For `scipy.optimize.minimize(fun, x0, method=scipy_method("powcon"), ...)`.

    SciPy's `options` are those of `minimize`, with its own `maxiter` and `disp`.
    """
    return partial(_run, choose(method, METHODS, "method"), choose(version, VERSIONS, "version"))


def _run(
    method: str,
    version: str,
    /,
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
    maxiter: float | None = None,
    disp: bool = False,
    **options: Any,
) -> Any:
    from scipy.optimize import OptimizeWarning  # only SciPy calls this, so it is installed

    if hess is not None or hessp is not None:
        warnings.warn(f"{method} does not use the Hessian", RuntimeWarning, stacklevel=3)
    for name in list(options):
        try:
            choose(name, table_for(method, 1, 0), f"{method} option")
        except ValueError as unknown:
            warnings.warn(f"Unknown solver options: {unknown}", OptimizeWarning, stacklevel=3)
            del options[name]
    if options.get("maxfev") == math.inf:
        options["maxfev"] = sys.maxsize
    watch = Watch(callback, None if maxiter == math.inf else maxiter)
    result = _for_scipy(
        minimize(fun, x0, method, version, args, jac, constraints, bounds, tol, watch, options)
    )
    if watch.passed_limit:
        limit = Ending.LIMIT
        result.update(status=limit.status, ending=str(limit), message="maxiter was reached")
    if disp:
        print(f"{result.message}: f = {result.fun} after {result.nfev} evaluations")
    return result


class Watch:
    """Calls the user's callback with SciPy's kind of result, and keeps to `maxiter`."""

    def __init__(self, callback: Callable[..., object] | None, maxiter: float | None) -> None:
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
    from scipy.optimize import OptimizeResult

    return OptimizeResult({**record, **more})
