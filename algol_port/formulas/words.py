"""A formula as a row of words. Most mistakes are found here, where their place is plain."""

import math
import re
from collections.abc import Iterator
from difflib import get_close_matches
from typing import NamedTuple

from algol_port.formulas.operations import CONSTANTS, FUNCTIONS

WORD = re.compile(r"(?a:(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|[a-z_]\w*)|\*\*|[<>=!]=|[⁰¹²³⁴-⁹]+|\S", re.I)
VARIABLE = re.compile(r"[xyz]|x[1-9]\d{0,8}")
SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
SPELLINGS = {
    **{"^": "**", "−": "-", "×": "*", "·": "*", "π": "pi"},
    **{"=": "==", "≤": "<=", "<": "<=", "≥": ">=", ">": ">="},
    **{"ln": "log", "arcsin": "asin", "arccos": "acos", "arctan": "atan"},
}
RELATIONS = ("<=", ">=", "==")
SIGNS = ("+", "-", "*", "/", "**", ",", *RELATIONS)
NEARBY = 30  # the characters shown on either side of a mistake


class Word(NamedTuple):
    text: str  # as Python spells it
    source: str
    at: int

    def mistake(self, cause: str) -> ValueError:
        before, after = self.source[: self.at], self.source[self.at :]
        before = "..." * (len(before) > NEARBY) + before[-NEARBY:]
        after = after[:NEARBY] + "..." * (len(after) > NEARBY)
        return ValueError(f"{before + '▸' + after!r}, column {self.at + 1}: {cause}")


def place_of(variable: str) -> int:
    return "xyz".index(variable) if variable in "xyz" else int(variable[1:]) - 1


def is_known(name: str) -> bool:
    name = SPELLINGS.get(name.lower(), name.lower())
    return name in FUNCTIONS or name in CONSTANTS or bool(VARIABLE.fullmatch(name))


def read_words(source: str) -> list[Word]:
    """Operands and signs that take turns, within matching brackets."""
    words = list(_spelled(source))
    opened: list[tuple[str, Word]] = []  # each bracket, after the word before it
    previous = "("
    for word in [*words, Word("", source, len(source))]:
        if previous in FUNCTIONS and word.text != "(":
            raise word.mistake(f"{previous} needs brackets, as in {previous}(x)")
        wants_operand = previous in (*SIGNS, "(") or previous in FUNCTIONS
        begins_operand = word.text not in (*SIGNS, ")", "")
        if wants_operand and not (begins_operand or word.text in ("+", "-")):
            raise word.mistake("a number or a variable is missing")
        if begins_operand and not wants_operand:
            raise word.mistake("a sign is missing; write a product with *")
        if word.text == "(":
            opened.append((previous, word))
        elif word.text == ")" and not (opened and opened.pop()):
            raise word.mistake("this bracket was never opened")
        elif word.text == "," and not (opened and opened[-1][0] in FUNCTIONS):
            raise word.mistake("a comma belongs only between a function's arguments")
        previous = word.text
    if opened:
        raise opened[-1][1].mistake("this bracket is never closed")
    return words


def _spelled(source: str) -> Iterator[Word]:
    for found in WORD.finditer(source):
        typed = found[0].lower()
        word = Word(SPELLINGS.get(typed, typed), source, found.start())
        if (digits := typed.translate(SUPERSCRIPTS)) != typed:
            yield word._replace(text="**")
        if found[1] or digits != typed:
            if math.isinf(float(digits)):
                raise word.mistake("this number is too large")
            yield word._replace(text=repr(float(digits)))
        elif word.text in (*SIGNS, "(", ")") or is_known(typed):
            yield word
        else:
            raise word.mistake(_unknown(found[0]))


def _unknown(typed: str) -> str:
    name = typed.lower()
    if not name.isidentifier():
        return f"a formula cannot hold {typed!r}"
    if len(factors := VARIABLE.findall(name)) > 1 and "".join(factors) == name:
        return f"write a product with *, as in {'*'.join(factors[:3])}"
    nearest = get_close_matches(name, FUNCTIONS, n=1)
    hint = f"did you mean {nearest[0]}?" if nearest else "the variables are x, y, z or x1, x2, ..."
    return f"unknown name {typed[:NEARBY]!r}: {hint}"
