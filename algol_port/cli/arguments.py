"""The arguments that several commands share."""

import json
from contextlib import suppress
from typing import Annotated, Any

import typer

from algol_port.core.methods import ARITHMETICS, METHODS, VERSIONS

MethodName = Annotated[str, typer.Argument(metavar="METHOD", help=", ".join(METHODS))]
ProblemName = Annotated[
    str, typer.Argument(metavar="PROBLEM", help="A problem of the thesis, or file.py:name")
]
Version = Annotated[str, typer.Option("--version", help=", ".join(VERSIONS))]
Arithmetic = Annotated[str, typer.Option("--arithmetic", help=", ".join(ARITHMETICS))]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="An option of the method. Repeatable."),
]
Start = Annotated[
    str | None, typer.Option("--x0", metavar="X1,X2,...", help="Start from this point.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]


def read_settings(settings: list[str] | None) -> dict[str, Any]:
    options = {}
    for setting in settings or ():
        name, equals, text = setting.partition("=")
        if not equals:
            raise ValueError(f"--set takes NAME=VALUE, not {setting!r}")
        options[name.strip()] = read_value(text.strip())
    return options


def read_value(text: str) -> Any:
    """A number, true or false, numbers between commas, a JSON list, or else the text itself."""
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    with suppress(ValueError):
        numbers = [float(part) for part in text.split(",")]
        return numbers if len(numbers) > 1 else numbers[0]
    with suppress(ValueError):
        if text.startswith("["):
            return json.loads(text)
    return text
