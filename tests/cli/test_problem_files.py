"""A problem from the user's own file: `file.py:name`."""

import json
import sys
from pathlib import Path

import pytest

FUN = "def fun(x, centre=3):\n    return (x[0] - centre) ** 2\n"


def solve(command, text, line="flepomin mine.py:problem"):
    Path("mine.py").write_text(text)
    code, out, err = command(f"run {line} --json")
    assert code == 0, err
    return json.loads(out)["x"]


@pytest.mark.parametrize(
    "text",
    [
        "problem = fun\nx0 = [0]\nargs = (2,)",
        "problem = {'fun': fun, 'x0': [0], 'args': (2,)}",
        "import types\nproblem = types.SimpleNamespace(fun=fun, x0=[0], args=(2,))",
    ],
    ids=["function", "dict", "object"],
)
def test_the_three_forms(command, text):
    assert solve(command, FUN + text) == pytest.approx([2])


def test_bounds_beside_a_function_and_a_start_from_the_command_line(command):
    x = solve(command, FUN + "bounds = [(None, 1)]", "powcon mine.py:fun --x0 -4")
    assert x == pytest.approx([1], abs=1e-4)


def test_a_file_imports_its_neighbours_and_is_not_the_main_program(command, monkeypatch):
    Path("sub").mkdir()
    Path("sub/its_neighbour.py").write_text(FUN)
    Path("sub/p.py").write_text("from its_neighbour import fun\nassert __name__ != '__main__'")
    monkeypatch.setitem(sys.modules, "its_neighbour", None)  # so that it is forgotten afterwards
    del sys.modules["its_neighbour"]
    path = list(sys.path)
    assert command("run flepomin sub/p.py:fun --x0 0").code == 0
    assert sys.path == path


def test_what_a_file_prints_stays_out_of_the_json(command):
    Path("mine.py").write_text("print('loaded')\nfun = lambda x: print('called') or x[0] ** 2")
    _, out, err = command("run flepomin mine.py:fun --x0 1 --json")
    assert json.loads(out)["success"]
    assert err.startswith("loaded\ncalled\n")


@pytest.mark.parametrize(
    ("text", "problem", "cause"),
    [
        (FUN, "mine.py", "mine.py:NAME"),
        (FUN, "other.py:fun", "no file other.py"),
        (FUN, "mine.py:f", "defines no 'f'"),
        (FUN, "mine.py:fun", "no start"),
        ("p = {'x0': [0]}", "mine.py:p", "no 'fun'"),
        (FUN + "p = {'fun': fun, 'xo': [0]}", "mine.py:p", "'xo'"),
        ("p = 3\nx0 = [0]", "mine.py:p", "must be a function"),
        ("\ndef fun(:", "mine.py:fun", "mine.py, line 2"),
        ("\nimport no_such_module", "mine.py:fun", "line 2: ModuleNotFoundError"),
        ("x0 = [0]\ndef fun(x):\n    return x[1]", "mine.py:fun", "line 3: IndexError"),
        ("x0 = [0]\ndef fun(x):\n    return 1 / 0", "mine.py:fun", "line 3: ZeroDivisionError"),
        ("x0 = [0]\ndef fun(x):\n    pass", "mine.py:fun", "the value of fun"),
        ("x0 = [0, 0]\ndef fun(x, y):\n    return x * y", "mine.py:fun", "argument: 'y'"),
    ],
)
def test_a_bad_file_is_refused_in_one_line(refusal, text, problem, cause):
    Path("mine.py").write_text(text)
    assert cause in refusal(f"run simplex {problem}")
