"""Whole runs in 37 bits."""

import subprocess
import sys
from pathlib import Path

from algol_port import minimize
from algol_port.arithmetic.icl1900 import Icl1900
from algol_port.problems import get_problem


def watch(*flags):
    command = [sys.executable, "-m", "tests.arithmetic.watch_operations", *flags]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return {word: set(rest) for word, *rest in map(str.split, done.stdout.splitlines())}


def run(method, name, arithmetic, **options):
    p = get_problem(name)
    given = {"jac": p.jac, "constraints": p.constraints, "options": options}
    return minimize(p.fun, p.x0, method, "faithful", arithmetic=arithmetic, trace=True, **given)


def test_no_operation_of_a_port_a_driver_or_a_problem_escapes_the_format():
    found = watch()
    assert found["escapes"] == set()
    ports = "simplex pow64 flepomin flepomin_modified powcon optkov sumt sumt_flepomin"
    others = "penalties unconstrained constrained wong"
    assert found["visited"] >= {f"{name}.py" for name in f"{ports} {others}".split()}


def test_a_planted_escape_is_found():
    assert [place.partition(":")[0] for place in watch("--plant")["escapes"]] == ["flepomin.py"]


def test_every_number_of_a_trace_is_in_the_format():
    def is_in_format(result):
        numbers = [v for e in result.trace for v in (*e.x, e.f, *e.g, *e.c, *e.jacobian.flat)]
        return all(float(Icl1900(value)) == value for value in numbers)

    assert is_in_format(run("sumt", "beale", "icl1900", maxfev=50))
    assert not is_in_format(run("sumt", "beale", "double", maxfev=50))


def test_overflow_ends_a_run_as_a_fault():
    result = minimize(lambda x: -x[0] * x[0], [1.0], "simplex", "faithful", arithmetic="icl1900")
    assert result.ending == "fault"
    assert "too large for the ICL 1900" in result.message
