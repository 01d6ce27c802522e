"""A wrapper for an objective, which keeps every evaluation made through it."""

from collections.abc import Callable
from typing import Any

from algol_port.core.arrays import Vector, doubles, shaped
from algol_port.core.constraints import Constraints, ask_with_copy, ranges
from algol_port.result import Evaluation
from algol_port.traces.columns import Layout, as_pairs, require_narrow
from algol_port.traces.numerals import Numeral
from algol_port.traces.trace import Trace


class Recorder:
    """Give this to your minimiser in place of `fun`, and then to `check` or `assert_agrees`.

    Each call is one evaluation. The recorder itself calls `jac` and the `constraints` (as in SciPy,
    like `bounds`) at the same point, so your code can go on calling the originals as it likes. A
    `fun` that returns f and its gradient needs no `jac`.

    >>> recorder = Recorder(lambda x: x[0] ** 2)
    >>> recorder([3.0]), len(recorder.evaluations)
    (9.0, 1)
    """

    def __init__(
        self,
        fun: Callable[..., Any],
        jac: Callable[..., Any] | None = None,
        constraints: Any = (),
        bounds: Any = None,
    ) -> None:
        if not callable(fun) or not (jac is None or callable(jac)):
            raise ValueError("fun must be a function, and jac a function or None")
        self._fun, self._jac, self._given = fun, jac, (constraints, bounds)
        self.evaluations: list[Evaluation] = []

    def __call__(self, x: Any, *args: Any) -> Any:
        point = doubles(x, "x").ravel()  # a copy, as minimisers change x in place
        if not self.evaluations:
            self._constraints = Constraints(ranges(*self._given, len(point)), point)
        elif len(point) != (n := len(self.evaluations[0].x)):
            raise ValueError(f"x had {n} variables at first, and now has {len(point)}")
        answer = self._fun(x, *args)
        f, g = answer if isinstance(answer, tuple) and len(answer) == 2 else (answer, None)
        if g is None and self._jac is not None:
            g = ask_with_copy(self._jac, point, args)
        self._record(point, float(shaped(f, (), "the value of fun")), g)
        return answer

    def _record(self, x: Vector, f: float, g: Any) -> None:
        c, jacobian = self._constraints.values(x), None
        if g is not None:
            g, jacobian = shaped(g, x.shape, "the gradient"), self._constraints.jacobian(x)
        maxcv = self._constraints.largest_violation(c)
        self.evaluations.append(Evaluation(x, f, g, c, jacobian, maxcv))

    def _equality(self) -> tuple[bool, ...]:
        return tuple(self._constraints.equality.tolist())

    def _trace(self) -> Trace:
        if not self.evaluations:
            raise ValueError("the recorder was never called: give it to your minimiser as fun")
        first = self.evaluations[0]
        require_narrow(len(first.x))
        trace = Trace(Layout(len(first.x), self._equality(), first.g is not None))
        trace.saved.bounds = as_pairs(self._given[1], len(first.x))
        for evaluation in self.evaluations:
            row = trace.layout.row(evaluation)
            trace.append(None, [None if value is None else Numeral(value) for value in row])
        return trace
