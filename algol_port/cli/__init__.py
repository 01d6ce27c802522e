"""The command line. Exit 0: fine. 1: a disagreement or a regression. 2: bad input."""

import os
import sys

import typer

from algol_port.cli.arguments import TakesFormulas
from algol_port.cli.commands.check import check
from algol_port.cli.commands.compare import compare
from algol_port.cli.commands.reproduce import reproduce
from algol_port.cli.commands.run import run
from algol_port.cli.commands.show import show
from algol_port.cli.commands.site import site
from algol_port.cli.commands.trace import trace

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
for command in (reproduce, compare, run, trace, check, show, site):
    app.command(cls=TakesFormulas if command in (run, trace) else None)(command)


@app.callback()
def algol_port() -> None:
    """Janine Asaadi's optimisation procedures of 1971: restored, ported and shown to agree."""


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        code: int = app(arguments or ["--help"], "algol-port", standalone_mode=False) or 0
        sys.stdout.flush()
        return code
    except typer.TyperException as error:  # a mistake in the arguments
        cause = error.format_message() if hasattr(error, "format_message") else str(error)
    except (BrokenPipeError, SystemExit) as error:
        # The reader, such as `head`, has seen enough. Typer and Rich make that exit 1.
        if not any(isinstance(each, BrokenPipeError) for each in (error, error.__context__)):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
    except ValueError as error:
        cause = str(error)
    print("algol-port:", " ".join(cause.split()), file=sys.stderr)
    return 2
