"""Reading a formula, and its values and derivatives."""

import cmath
import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from algol_port import formulas, minimize
from algol_port.arithmetic.icl1900 import Icl1900
from algol_port.formulas.operations import FUNCTIONS

INF, NAN = math.inf, math.nan


def at(text, *x):
    problem = formulas.problem(text, x)
    return problem["fun"](x), problem["jac"](x)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x^2", -9),
        ("2*x^2 + 1", 19),
        ("2^x^2", 512),
        ("2^-x", 0.125),
        ("x**2 - x - 1", 5),
        ("12/x/2", 2),
        ("x^0 + x^10", 59050),
        ("(-x)^3 + (-x)^-2*9", -26),
        (" 007*X1\n+ .5E1 ", 26),
        ("2·x² − 1×x¹⁰", -59031),
        ("ln(e^x) + cos(π) + arctan(0)", 2),
        ("max(1, x, 2) + min(x, 5, 4, -x)", 0),
        ("+".join(["x"] * 900), 2700),
    ],
    ids=lambda each: str(each)[:20],
)
def test_values(text, value):
    assert at(text, 3)[0] == pytest.approx(value, rel=1e-15)


SMOOTH = [f"{name}(x*y)" for name in FUNCTIONS if hasattr(cmath, name)]


@pytest.mark.parametrize("text", [*SMOOTH, "x^y + 2^x - y^-3 + x^2.5", "-x/(+y - x*x)"])
def test_derivatives_are_those_of_a_complex_step(text):
    def complex_step(x, y):
        return eval(text.replace("^", "**"), vars(cmath) | {"x": x, "y": y}).imag * 1e30

    exact = [complex_step(0.3 + 1e-30j, 1.7), complex_step(0.3, 1.7 + 1e-30j)]
    assert at(text, 0.3, 1.7)[1] == pytest.approx(exact, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "x", "value", "gradient"),
    [
        ("atan2(y, x)", (-1, 1), 0.75 * math.pi, [-0.5, -0.5]),
        ("log2(x)", (8,), 3, [1 / (8 * math.log(2))]),
        ("abs(x) + abs(y) + abs(z)", (-2, 0, 2), 4, [-1, 0, 1]),
        ("max(x, y) + 3*min(x, y)", (1, 2), 5, [3, 1]),
        ("max(x, x)", (1,), 1, [1]),
        ("z", (1, 2, 3), 3, [0, 0, 1]),
        ("x^2 + x^1 + x^0", (0,), 1, [1]),
        ("x^y", (0, 2), 0, [0, 0]),
        ("sqrt(x^2 + y^2)", (0, 0), 0, [0, 0]),
        ("sqrt(x)", (0,), 0, [INF]),
        ("sqrt(x)", (-1,), NAN, [NAN]),
        ("x^0.5", (-1,), NAN, [NAN]),
        ("log(x)", (0,), -INF, [INF]),
        ("-1/x", (0,), -INF, [INF]),
        ("x^1001", (-10,), -INF, [INF]),
        ("exp(x)", (1000,), INF, [INF]),
        ("tanh(x)", (1000,), 1, [0]),
        ("min(1, asin(x))", (2,), NAN, [NAN]),
    ],
)
def test_corners_and_the_edges_of_domains(text, x, value, gradient):
    f, g = at(text, *x)
    assert [f, *g] == pytest.approx([value, *gradient], nan_ok=True)


@pytest.mark.parametrize("text", [*SMOOTH, "abs(x)/y + 2^x + y^0.5 + max(x, 1) + atan2(x, y)"])
def test_every_operation_stays_in_37_bits(text):
    f, g = at(text, Icl1900(0.3), Icl1900(1.7))
    assert {type(each) for each in (f, *g)} == {Icl1900}
    assert [f, *g] == pytest.approx(np.hstack(at(text, 0.3, 1.7)), rel=1e-9)


def test_a_constant_is_rounded_to_37_bits_before_it_is_used():
    assert at("(1 + 2^-40 - 1) * x", Icl1900(1))[0] == 0 != at("(1 + 2^-40 - 1) * x", 1)[0]


def test_a_chain_gives_a_constraint_for_each_relation():
    found = formulas.constraints(["0 <= x < y + 1", "x ≥ 2*y", "x*y = 1", "x == y"], [5, 7])
    assert [(each["type"], each["fun"]([5, 7]), each["jac"]([5, 7])) for each in found] == [
        ("ineq", 5, [1, 0]),
        ("ineq", 3, [-1, 1]),
        ("ineq", -9, [1, -2]),
        ("eq", 34, [7, 5]),
        ("eq", -2, [1, -1]),
    ]


def test_the_result_of_a_formula_can_be_pickled():
    result = minimize(**formulas.problem("(x - 1)^2", [0]))
    assert pickle.loads(pickle.dumps(result)).x == pytest.approx([1])


@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        ("▸", "is missing"),
        ("x^2 + ▸", "is missing"),
        ("x^2 + ▸* y", "is missing"),
        ("x /▸/ 2", "is missing"),
        ("sin(▸*x)", "is missing"),
        ("x^2 + 2▸x", "with *"),
        ("0▸x1", "with *"),
        ("(x + 1)▸(x - 1)", "with *"),
        ("x▸(2)", "with *"),
        ("1 + ▸xy", "x*y"),
        ("sin ▸x", "needs brackets"),
        ("x^2 + ▸sine(x)", "did you mean sin"),
        ("x^2 + ▸sin(x, y)", "takes 1 argument"),
        ("▸max(x)", "takes 2 arguments"),
        ("▸x0 + 1", "x1, x2"),
        ("x + ▸x2", "not x as well"),
        ("2*▸(x + (1)", "never closed"),
        ("x▸)", "never opened"),
        ("1▸,5*x", "comma"),
        ("x*▸1e999", "too large"),
        ("▸2 + pi", "no variable"),
        ("y ▸= x^2", "--subject-to"),
        ("x ▸# y", "cannot hold '#'"),
        ("x▸[0]", "cannot hold '['"),
        ("x▸.real", "cannot hold '.'"),
        ("x ▸if y else 1", "unknown name"),
        ("▸__import__('os')", "unknown name"),
    ],
)
def test_a_mistake_is_pointed_at(marked, cause):
    with pytest.raises(ValueError, match=f"column {marked.index('▸') + 1}:") as error:
        formulas.problem(marked.replace("▸", ""), [1])
    assert str(error.value).startswith(repr(marked))
    assert cause in str(error.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("x + 1", "needs >="), ("x != 1", "'!='"), ("(x > 1)", "brackets"), ("x => 1", "missing")],
)
def test_a_mistake_in_a_constraint(text, cause):
    with pytest.raises(ValueError, match=cause):
        formulas.constraints([text], [1])


@pytest.mark.parametrize(
    "text", ["(" * 500 + "x" + ")" * 500, "-" * 20_000 + "x", "x^" * 9000 + "x"], ids=len
)
def test_deep_nesting_is_refused_in_a_short_line(text):
    with pytest.raises(ValueError, match="too deeply nested") as error:
        formulas.problem(text, [1])
    assert len(str(error.value)) < 100


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*"xxx0e+-*/^(),=²", "1e300", "log(", "max(", "x)"]), max_size=7))
def test_any_text_is_pointed_at_or_has_a_value(words):
    try:
        outcome = [type(number) for number in np.hstack(at(" ".join(words), -2.0)).tolist()]
    except ValueError as error:
        outcome = "▸" in str(error)
    assert outcome in (True, [float, float])
