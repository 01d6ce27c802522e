"""The arguments that several commands share."""

import json
import re
from contextlib import suppress
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from algol_port.core.methods import ARITHMETICS, METHODS, VERSIONS

MethodName = Annotated[str, typer.Argument(metavar="METHOD", help=", ".join(METHODS))]
PROBLEM_HELP = 'A problem of the thesis, a formula such as "(x-1)^2 + y^2", or file.py:name'
ProblemName = Annotated[str, typer.Argument(metavar="PROBLEM", help=PROBLEM_HELP)]
SubjectTo = Annotated[
    list[str] | None,
    typer.Option("--subject-to", metavar='"x+y>=1"', help="A constraint. Repeatable."),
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

# One minus, and then neither -oFILE nor a plain word, which is more likely a mistyped flag.
NEGATED = re.compile(r"-(?!-|o|[a-w][a-z-]*$).+", re.S)


class TakesFormulas(TyperCommand):
    """A command whose PROBLEM may begin with a minus. A space before it hides it from Typer."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        options = (each for each in self.params if not getattr(each, "is_flag", True))
        takes_value = {"--", *(name for option in options for name in option.opts)}
        shielded = [
            f" {word}" if NEGATED.fullmatch(word) and before not in takes_value else word
            for before, word in zip(["", *args], args, strict=False)
        ]
        return super().parse_args(ctx, shielded)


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
