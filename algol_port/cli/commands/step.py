"""`algol-port step`: the stepper for one run, as one file."""

from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from algol_port.cli import arguments
from algol_port.cli.output import note_idle_options
from algol_port.cli.problem_files import open_problem, title
from algol_port.core.methods import PROCEDURES
from algol_port.traces.writing import require_writable


def step(
    method: Annotated[str, typer.Argument(metavar="METHOD", help=", ".join(PROCEDURES))],
    problem: arguments.ProblemName,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="NAME.html")],
    version: Annotated[str, typer.Option(hidden=True)] = "faithful",  # so that run's flags serve
    settings: arguments.Settings = None,
    start: arguments.Start = None,
    subject_to: arguments.SubjectTo = None,
    arithmetic: arguments.Arithmetic = "double",
) -> None:
    """Write a web page that steps through the listing of 1971, line by line, on any problem."""
    from algol_port.edition.stepper.page import SUFFIXES, stepper  # Jinja2 is slow to load

    require_writable(output, SUFFIXES)
    options = arguments.read_settings(settings)
    waiting = Console(stderr=True).status("Recording the run and drawing its map")
    with waiting, open_problem(problem, start, subject_to) as given:
        page = stepper(
            **given,
            method=method,
            version=version,
            options=options,
            arithmetic=arithmetic,
            title=title(problem, subject_to),
        )
    page.save(output)
    note_idle_options(options, page.result)
    print(f"Recorded {page.result.nfev} evaluations: {page.result.message}.")
    print(f"Open {output.resolve().as_uri()}")
