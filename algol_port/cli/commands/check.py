"""`algol-port check`: judge another program's trace."""

import sys
from dataclasses import asdict
from typing import Annotated

import typer
from rich.text import Text

from algol_port import oracle
from algol_port.cli import arguments
from algol_port.cli.output import console, print_json


def check(
    method: arguments.MethodName,
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A table or JSON Lines, or - for standard input")
    ],
    version: Annotated[
        str | None,
        typer.Option(help="faithful, idiomatic or corrected. Default: the file's, or faithful."),
    ] = None,
    settings: arguments.Settings = None,
    digits: Annotated[
        int | None,
        typer.Option(metavar="N", help="Trust N significant digits, whatever the file shows."),
    ] = None,
    columns: Annotated[
        str | None, typer.Option(metavar="x1,x2,f,...", help="Name the table's columns.")
    ] = None,
    family: Annotated[
        bool, typer.Option("--family", help="Ask whether it is any sound form of the method.")
    ] = False,
    as_json: arguments.AsJson = False,
) -> None:
    """Replay another program's trace, and say where it first departs from the reference."""
    verdict = oracle.check(
        method,
        sys.stdin.buffer if file == "-" else file,
        version=version,
        options=arguments.read_settings(settings),
        digits=digits,
        columns=columns,
        family=family,
    )
    if as_json:
        fields = asdict(
            verdict, dict_factory=lambda pairs: {k: v for k, v in pairs if k != "report"}
        )
        if not family:
            del fields["family"]
        print_json(fields)
    else:
        report = Text(verdict.report)
        report.stylize("bold green" if verdict else "bold red", 0, len(report.split()[0]))
        console().print(report, soft_wrap=True)
    if not verdict:
        raise typer.Exit(1)
