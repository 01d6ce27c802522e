"""Traces to check, in the forms that the tests need."""

import io

import numpy as np

from algol_port import minimize
from algol_port.oracle import Recorder, check
from algol_port.problems import get_problem
from algol_port.traces.columns import Layout


def recorded(method, problem, version="idiomatic", **options):
    """A recorder that has watched one of our own runs."""
    problem = get_problem(problem)
    derivatives = method not in ("simplex", "pow64") and options.get("inner") != "pow64"
    recorder = Recorder(problem.fun, problem.jac if derivatives else None, problem.constraints)
    arguments = {"jac": problem.jac, "constraints": problem.constraints, "options": options}
    minimize(recorder, problem.x0, method, version, **arguments)
    return recorder


def table(recorder, number="%r"):
    """The header and the rows, as lists of cells. `number` is a format, or a function."""
    first = recorder.evaluations[0]
    layout = Layout(len(first.x), recorder._equality(), first.g is not None)
    show = number if callable(number) else number.__mod__
    return [layout.names(), *([*map(show, layout.row(each))] for each in recorder.evaluations)]


def text_of(rows, separator=","):
    return "".join(separator.join(row) + "\n" for row in rows)


def check_text(method, text, **keywords):
    return check(method, io.BytesIO(text if isinstance(text, bytes) else text.encode()), **keywords)


def check_printed(method, recorder, number, **keywords):
    return check_text(method, text_of(table(recorder, number)), **keywords)


def with_gradient(problem):
    return Recorder(lambda x: (problem.fun(x), np.array(problem.jac(x))), None, problem.constraints)
