"""The PROBLEM of a command line: one of the thesis's, or `file.py:name`."""

import runpy
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from traceback import extract_tb
from typing import Any

from algol_port.cli.arguments import read_value
from algol_port.core import evaluator
from algol_port.core.names import choose
from algol_port.problems import get_problem

FIELDS = ("fun", "x0", "jac", "constraints", "bounds", "args")


@contextmanager
def open_problem(name: str, start: str | None) -> Iterator[dict[str, Any]]:
    """The problem as arguments for `minimize`.

    While it is open, what a user's file prints goes to standard error, and what it raises is
    reported in one line.
    """
    file, _, attribute = name.rpartition(":")
    if name.endswith(".py"):
        raise ValueError(f"say which name in {name} is the problem: {name}:NAME")
    if not file:
        yield _arguments(get_problem(name), {}, start)
        return
    path = Path(file).resolve()
    if not path.is_file():
        raise ValueError(f"there is no file {file}")
    sys.path.insert(0, str(path.parent))  # as Python does for a script
    try:
        with redirect_stdout(sys.stderr):
            module = runpy.run_path(str(path))
            if attribute not in module:
                raise ValueError(f"{file} defines no {attribute!r}")
            yield _arguments(module[attribute], module, start)
    except SyntaxError as error:
        raise ValueError(f"{file}, line {error.lineno}: {error.msg}") from None
    except Exception as error:
        stack = extract_tb(error.__traceback__)
        lines = [at.lineno for at in stack if at.filename == str(path)]
        # A function from another file, or with the wrong parameters, fails on no line of this one.
        was_called = any(at.filename == evaluator.__file__ for at in stack)
        if not lines and (isinstance(error, ValueError) or not was_called):
            raise
        place = f"{file}, line {lines[-1]}" if lines else name
        raise ValueError(f"{place}: {type(error).__name__}: {error}") from None
    finally:
        sys.path.remove(str(path.parent))


def _arguments(problem: Any, module: Mapping[str, Any], start: str | None) -> dict[str, Any]:
    """A dict or an object holds the fields itself. A bare function finds them beside it."""
    if isinstance(problem, Mapping):
        found = {choose(key, FIELDS, "field of the problem"): problem[key] for key in problem}
    elif hasattr(problem, "fun"):
        found = {field: getattr(problem, field) for field in FIELDS if hasattr(problem, field)}
    else:
        found = {field: module[field] for field in FIELDS if field in module} | {"fun": problem}
    if start is not None:
        found["x0"] = read_value(start)
    if "fun" not in found:
        raise ValueError("the problem has no 'fun'")
    if "x0" not in found:
        raise ValueError("the problem has no start: define x0 in its file, or give --x0")
    return found
