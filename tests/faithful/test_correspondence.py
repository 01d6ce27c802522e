"""A ruler laid across a listing and its port finds the same statement on both sides."""

import ast
import inspect
import re
from collections import defaultdict
from functools import cache
from itertools import pairwise

import pytest

from algol_port.faithful.lines import TAG, listing_line, port, tags
from algol_port.listings import NAMES, source
from tests.listings import algol

each_listing = pytest.mark.parametrize("listing", NAMES)

# A for statement with a label inside is flattened, so its step and its test move to its end.
WHILE_OLDF = "COUNT:=COUNT+1; 'IF' OLDF>F"
FLATTENED = {
    "flepomin": {59: "COUNT:=1", 136: WHILE_OLDF},
    "sumt-flepomin": {59: "COUNT:=1", 146: WHILE_OLDF},
    "flepomin-modified": {61: "COUNT:=1", 160: "COUNT:=COUNT+1; 'IF' SQRT(DOT(GAMMA,GAMMA))>EPS"},
    "pow64": {281: "I:=1; 'IF' I>N", 290: "I:=I+1"},
}
ALGOL_SPELLING = {
    **{":=": "=", "=": "==", "'NE'": "!=", "'LT'": "<", "'LE'": "<=", "'GE'": ">="},
    **{"'AND'": "and", "'OR'": "or", "'NOT'": "not", "'TRUE'": "True", "'FALSE'": "False"},
    **{"'IF'": "if", "'FOR'": "for", "SQRT": "sqrt", "ABS": "abs"},
}
# Brackets are left out, as a square needs new ones: they are left to the equivalence tests.
SILENT = {*"()[],:;", *algol.PUNCTUATION, "'GOTO'", "'UNTIL'"}
SILENT |= {"else", "case", "step_until", "int", "return", "continue", "break"}
DECLARATION = r"def |Array\(|Name\[|: float|\.copy\(\)|SW1 ="
PYTHON_TOKEN = re.compile(r'"[^"]*"|[\d.]+(?:e-?\d+)?|\w+|[<>=!]=|\S')


def words(tokens):
    """Names, numbers and operators, in order."""
    numbers = (float(t) if t[0].isdigit() else t for t in tokens)
    return [token for token in numbers if token not in SILENT]


def algol_words(tokens):
    text = " ".join(tokens)
    text = re.sub(r"(\w+|\( [^()]* \)) (?:↑|'\*\*') 2", r"\1 * \1", text)
    text = re.sub(r"'STEP' 1 |\b(?:UP)?DOT := ", "", text)
    spelt = [ALGOL_SPELLING.get(token, token) for token in algol.TOKEN.findall(text)]
    return words(re.sub(r"^'\('|'\)'$", "", token).replace("&", "1e") for token in spelt)


def python_words(text):
    text = re.sub(r'case ".*":|label = "[a-z].*?"|label = |\.value', "", text)
    text = text.replace("elif ", "if ").replace(" in ", " = ")
    return words(token.strip('"') for token in PYTHON_TOKEN.findall(text))


def port_lines(listing):
    return inspect.getsource(port(listing)).splitlines()


def port_text(listing):
    """The Python that stands for each range of listing lines."""
    text, found = port_lines(listing), defaultdict(str)
    for number, claimed in tags(listing).items():
        statement = TAG.sub("", text[number - 1])
        while statement.count("(") > statement.count(")") and number + 1 not in tags(listing):
            statement, number = statement + text[number], number + 1
        found[claimed] += statement
    return found


@cache
def tree(listing):
    return ast.parse("\n".join(port_lines(listing)))


def states(listing):
    return [node for node in ast.walk(tree(listing)) if isinstance(node, ast.match_case)]


def name_of(state):
    return state.pattern.value.value


@each_listing
def test_every_executable_line_is_claimed(listing):
    executable = {number for number, line in algol.read(listing).items() if line.is_executable}
    claimed = {number for lines in tags(listing).values() for number in lines}
    assert executable
    assert executable <= claimed <= set(algol.read(listing))


@each_listing
def test_claims_are_in_order(listing):
    for before, after in pairwise(tags(listing).values()):
        assert before == after or before[-1] < after[0]


@each_listing
def test_every_label_is_a_state_on_its_own_line(listing):
    labels = [(line.label, number) for number, line in algol.read(listing).items() if line.label]
    named = [state for state in states(listing) if name_of(state).isupper()]
    assert [(name_of(s), listing_line(listing, s.pattern.lineno)) for s in named] == labels


@each_listing
def test_a_statement_has_the_names_numbers_and_operators_of_its_line(listing):
    lines = {number: line.tokens for number, line in algol.read(listing).items()}
    lines |= {number: algol.tokens(text) for number, text in FLATTENED.get(listing, {}).items()}
    for claimed, python in port_text(listing).items():
        tokens = [token for number in claimed for token in lines[number]]
        if set(tokens) <= algol.PUNCTUATION and re.search(DECLARATION, python):
            continue
        ours, theirs = python_words(python), algol_words(tokens)
        if re.search(r"(?:^\s*else|\S if) \S", python) and "label" not in python:
            # Python puts the condition of an expression in the middle.
            ours, theirs = sorted(ours, key=str), sorted(theirs, key=str)
        assert ours == theirs, f"line {claimed[0]}"


@each_listing
def test_a_statement_without_a_number_only_passes_control_on(listing):
    (procedure,) = (node for node in tree(listing).body if isinstance(node, ast.FunctionDef))
    *_, enter, loop = procedure.body
    onward = {enter: states(listing)[0]}
    for state, following in pairwise(states(listing)):
        last = state.body[-1]
        onward[last.orelse[-1] if isinstance(last, ast.For) else last] = following
    for node in ast.walk(procedure):
        if isinstance(node, ast.stmt) and node.lineno not in tags(listing):
            is_machine = node in (loop, loop.body[0])
            assert is_machine or ast.unparse(node) == f"label = {name_of(onward[node])!r}"


@each_listing
def test_procedures_have_the_parameter_lists_of_the_listing(listing):
    ours = {
        node.name: ",".join(argument.arg for argument in node.args.args)
        for node in ast.walk(tree(listing))
        if isinstance(node, ast.FunctionDef) and node.name != "SIMPLEX"  # which is a program
    }
    assert ours == dict(re.findall(r"'PROCEDURE' (\w+)\((.*)\);", source(listing)))


def test_the_switch_has_the_labels_of_the_listing():
    switch = re.search(r"'SWITCH' SW1:=([^;]*)", source("pow64"))[1]
    assert re.findall(r"L\d+", port_text("pow64")[range(14, 20)]) == re.findall(r"L\d+", switch)
