"""The floating-point numbers of the ICL 1900 series, as a subclass of `float`.

A number is a two's-complement fraction of a sign and 37 bits, in [½, 1) or [−1, −½), times a
power of two from −256 to 255. Each is exactly a double. `docs/arithmetic.md` separates what is
known of the machine from what is assumed here.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

BITS = 37
# Two's complement makes the range lopsided: −CEILING is a number and +CEILING is not;
# +FLOOR is a number and −FLOOR is not.
CEILING = 2.0**255
FLOOR = 2.0**-257

_SCALE = 2.0**BITS

Operation = Callable[[Any, Any], Any]


def _round(double: float, exact_is_lower: Callable[[], bool]) -> Icl1900:
    """Round a result to 37 bits, ties upward, given the double nearest to it.

    The double settles the matter unless it lies halfway between two numbers of the format.
    Only then is `exact_is_lower` asked whether the first rounding invented that tie.
    """
    if not math.isfinite(double):
        raise OverflowError(f"{double} is not an ICL 1900 number")
    fraction, exponent = math.frexp(double)
    scaled = fraction * _SCALE
    units = math.floor(scaled)
    rest = scaled - units
    if rest > 0.5 or (rest == 0.5 and not exact_is_lower()):
        units += 1
    rounded = math.ldexp(units, exponent - BITS)
    if not -CEILING <= rounded < CEILING:
        raise OverflowError(f"{double:.3g} is too large for the ICL 1900")
    return float.__new__(Icl1900, 0.0 if -FLOOR <= rounded < FLOOR else rounded)


def _calculate(operation: Operation, a: float, b: float) -> Icl1900:
    double = operation(a, b)
    return _round(double, lambda: operation(Fraction(a), Fraction(b)) < double)


def _add(a: float, b: float) -> Icl1900:
    # Sums tie often, and fsum finds their rounding error much sooner than fractions do.
    double = a + b
    return _round(double, lambda: math.fsum((a, b, -double)) < 0)


def _subtract(a: float, b: float) -> Icl1900:
    return _add(a, -b)


def _multiply(a: float, b: float) -> Icl1900:
    return _calculate(operator.mul, a, b)


def _divide(a: float, b: float) -> Icl1900:
    return _calculate(operator.truediv, a, b)


def _method(operation: Operation, *, reflected: bool = False) -> Operation:
    """An operator that first rounds a plain operand, as a compiler would a literal."""

    def method(self: Icl1900, other: object) -> Any:
        if not isinstance(other, int | float):
            return NotImplemented
        a, b = float(self), float(Icl1900(other))
        return operation(b, a) if reflected else operation(a, b)

    return method


class Icl1900(float):
    """A 37-bit number whose every operation gives the exact result, rounded once.

    Overflow raises `OverflowError`, as does a NaN or an infinity; division by zero raises
    `ZeroDivisionError`; underflow gives zero.

    >>> Icl1900(1) + 2**-37 > 1, Icl1900(1) + 2**-38 > 1
    (True, False)
    """

    __slots__ = ()
    # Above NumPy's scalars, which would otherwise answer in 53 bits, and below its arrays.
    __array_priority__ = -1.0

    def __new__(cls, value: float | Fraction = 0.0) -> Icl1900:
        if isinstance(value, Icl1900):
            return value
        double = float(value)
        return _round(double, lambda: value < double)

    __add__ = __radd__ = _method(_add)
    __mul__ = __rmul__ = _method(_multiply)
    __sub__ = _method(_subtract)
    __rsub__ = _method(_subtract, reflected=True)
    __truediv__ = _method(_divide)
    __rtruediv__ = _method(_divide, reflected=True)

    __eq__ = _method(operator.eq)
    __ne__ = _method(operator.ne)
    __lt__ = _method(operator.lt)
    __le__ = _method(operator.le)
    __gt__ = _method(operator.gt)
    __ge__ = _method(operator.ge)
    __hash__ = float.__hash__

    def __pos__(self) -> Icl1900:
        return self

    def __neg__(self) -> Icl1900:
        return Icl1900(-float(self))

    def __abs__(self) -> Icl1900:
        return Icl1900(abs(float(self)))

    def __pow__(self, exponent: float) -> Icl1900:  # type: ignore[override]
        if not float(exponent).is_integer():
            raise TypeError(f"an ICL 1900 number has only whole powers, not {exponent}")
        return Icl1900(Fraction(float(self)) ** int(exponent))

    def sqrt(self) -> Icl1900:
        root = math.sqrt(self)
        return _round(root, lambda: float(self) < Fraction(root) ** 2)

    def exp(self) -> Icl1900:
        """The double-precision value, rounded: ICL's own routine is not known."""
        return Icl1900(math.exp(self))

    def arctan(self) -> Icl1900:
        """The double-precision value, rounded, as for `exp`."""
        return Icl1900(math.atan(self))
