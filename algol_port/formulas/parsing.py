"""From words to the steps of a calculation. Python's parser finds the tree, and runs nothing."""

import ast
from itertools import accumulate, pairwise
from typing import NamedTuple

from algol_port.formulas.formula import Step
from algol_port.formulas.operations import CONSTANTS, FUNCTIONS, OPERATORS
from algol_port.formulas.words import RELATIONS, VARIABLE, Word, place_of, read_words


class Reading(NamedTuple):
    steps: list[Step]
    variables: list[Word]
    equality: bool = False


def read_objective(text: str) -> Reading:
    words = read_words(text)
    for word in words:
        if word.text in RELATIONS:
            raise word.mistake("give the function alone, and each constraint with --subject-to")
    return Reading(_steps(words), _variables(words))


def read_constraint(text: str) -> list[Reading]:
    """For each relation, a value that must be zero, or not negative. `0 <= x <= 1` has two."""
    words = read_words(text)
    depths = accumulate((word.text == "(") - (word.text == ")") for word in words)
    cuts = []
    for i, (word, depth) in enumerate(zip(words, depths, strict=True)):
        if word.text in RELATIONS:
            if depth:
                raise word.mistake("a relation cannot stand within brackets")
            cuts.append(i)
    if not cuts:
        raise Word("", text, len(text)).mistake("a constraint needs >=, <= or =")
    sides = [words[start + 1 : end] for start, end in pairwise([-1, *cuts, len(words)])]
    readings = []
    for cut, (left, right) in zip(cuts, pairwise(sides), strict=True):
        relation = words[cut].text
        more, less = (right, left) if relation == "<=" else (left, right)
        steps = [*_steps(more), *_steps(less), OPERATORS["Sub"]]
        readings.append(Reading(steps, _variables(left + right), relation == "=="))
    return readings


def _variables(words: list[Word]) -> list[Word]:
    found = [word for word in words if VARIABLE.fullmatch(word.text)]
    if not found:
        raise words[0].mistake("this has no variable: use x, y, z or x1, x2, ...")
    return found


def _steps(words: list[Word]) -> list[Step]:
    """In reverse Polish order. A long sum is a deep tree, so this does not recurse."""
    starts = accumulate((len(word.text) + 1 for word in words), initial=0)
    word_at = dict(zip(starts, words, strict=False))
    try:
        waiting = [ast.parse(" ".join(word.text for word in words), mode="eval").body]
    except (SyntaxError, RecursionError, MemoryError):
        raise words[0].mistake("this is too long, or too deeply nested") from None
    steps: list[Step] = []
    while waiting:
        node = waiting.pop()
        match node:  # `read_words` lets no other kind through
            case ast.Constant(float(value)):
                steps.append(value)
            case ast.Name(name):
                steps.append(CONSTANTS[name] if name in CONSTANTS else place_of(name))
            case ast.UnaryOp(_, operand):
                steps.append(OPERATORS[type(node.op).__name__])
                waiting.append(operand)
            case ast.BinOp(left, sign, right):
                steps.append(OPERATORS[type(sign).__name__])
                waiting += left, right
            case ast.Call(ast.Name(name), operands):
                wanted = len(FUNCTIONS[name]) - 1
                repeats = max(len(operands) - 1, 1) if name in ("min", "max") else 1
                if len(operands) != wanted + repeats - 1:
                    cause = f"{name} takes {wanted} argument{'s' * (wanted > 1)}"
                    raise word_at[node.col_offset].mistake(cause)
                steps += [FUNCTIONS[name]] * repeats
                waiting += operands
    return steps[::-1]
