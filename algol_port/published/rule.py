"""The one rule by which a computed number matches a printed one."""

from decimal import Decimal
from math import isfinite

# The thesis gives its counts "to the nearest" twenty, hundred or ten: half of that either way.
REACH_BY_TENS = 5
REACH_BY_TWENTIES = 10
REACH_BY_HUNDREDS = 50
LAST_ROW_BY_TWENTIES = 200


def prints_as(value: float, printed: str) -> bool:
    """Whether `value`, cut or rounded to the digits of `printed`, is that number.

    A bare 0 has no digits to cut to, and would match anything below 1. It means zero.
    """
    target = Decimal(printed)
    if target == 0 or not isfinite(value):
        return value == target
    unit = Decimal(1).scaleb(int(target.as_tuple().exponent))
    excess = Decimal(repr(value if target > 0 else -value)) - abs(target)
    return -unit / 2 <= excess < unit


def lies_between(printed: str, lowest: float, highest: float) -> bool:
    """Whether some number from `lowest` to `highest` prints so."""
    inside = lowest <= float(printed) <= highest
    return inside or prints_as(lowest, printed) or prints_as(highest, printed)


def window(row: int, *, by_tens: bool) -> list[int]:
    """The evaluations, counted from 1, that a row may stand for: the nearest first."""
    if by_tens:
        reach = REACH_BY_TENS
    else:
        reach = REACH_BY_TWENTIES if row <= LAST_ROW_BY_TWENTIES else REACH_BY_HUNDREDS
    return sorted(range(row - reach, row + reach + 1), key=lambda count: abs(count - row))
