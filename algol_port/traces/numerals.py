"""One number as a program or a spreadsheet prints it."""

import re
from typing import NamedTuple

# Fortran writes D or Q for E, and drops the letter before an exponent of three digits.
_DECIMAL = re.compile(
    r"([+-]?)(?=[.,]?\d)(\d*)(?:([.,])(\d*))?(?:[edq]([+-]?\d{1,4})|(?<=\d)([+-]\d{3}))?",
    re.IGNORECASE | re.ASCII,
)
_NOT_FINITE = re.compile(r"[+-]?(?:nan|inf|infinity)", re.IGNORECASE | re.ASCII)
# Thousands are read only where they cannot be taken for decimals.
_GROUPED = re.compile(
    r"[+-]?\d{1,3}(?:(,)\d{3})+\.\d+|[+-]?\d{1,3}(?:(\.)\d{3})+,\d+"
    r"|[+-]?\d{1,3}(?:(['’\u00a0\u202f])\d{3})+(?:[.,]\d+)?"
)
_TO_ASCII = {ord("−"): "-"} | {code + 0xFEE0: chr(code) for code in b"+-.,0123456789Ee"}


class Numeral(NamedTuple):
    value: float
    digits: int = 0  # the significant ones shown
    decimals: int = 0  # the place of the last one: 3 in both 0.012 and 1.2e-2
    mark: str = ""
    scientific: bool = False
    padded: bool = False  # it ends in a zero that the shortest form would drop


def numeral(text: str) -> Numeral | None:
    """None if the text is not a number."""
    match = _DECIMAL.fullmatch(text)
    if not match:
        return _unusual(text)
    sign, whole, mark, fraction, lettered, bare = match.groups("")
    exponent = lettered or bare
    return Numeral(
        float(f"{sign}{whole}.{fraction}e{exponent or 0}" if exponent or mark == "," else text),
        len((whole + fraction).lstrip("0")),
        len(fraction) - int(exponent) if exponent else len(fraction),
        mark,
        bool(exponent),
        len(fraction) > 1 and fraction[-1] == "0",
    )


def _unusual(text: str) -> Numeral | None:
    if _NOT_FINITE.fullmatch(text):
        return Numeral(float(text))
    if grouped := _GROUPED.fullmatch(text):
        return numeral(text.replace("".join(grouped.groups("")), ""))
    plain = text.translate(_TO_ASCII)  # the typographic minus sign, and full-width characters
    return numeral(plain) if plain != text else None
