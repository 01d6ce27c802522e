"""`algol-port compare`: run the versions of each procedure, and show that they agree."""

import sys
from typing import Annotated, Any

import typer
from rich.table import Table
from rich.text import Text

from algol_port.cli import arguments
from algol_port.cli.output import console, print_json, with_progress
from algol_port.comparison import programs
from algol_port.comparison.comparing import Comparison, judge
from algol_port.comparison.runs import BRANCH_RUNS, RECOVERED_RUNS, Run, select
from algol_port.core.methods import PROCEDURES

WITNESSES = {"idiomatic": "idiomatic", "algol": "Algol"}
GROUPS = {"rarer branches and endings": BRANCH_RUNS, "with recovered text": RECOVERED_RUNS}


def compare(
    method: Annotated[
        str | None, typer.Argument(metavar="METHOD", help=", ".join(PROCEDURES))
    ] = None,
    problem: Annotated[
        str | None, typer.Argument(metavar="PROBLEM", help="A problem of the thesis")
    ] = None,
    settings: arguments.Settings = None,
    algol: Annotated[
        bool, typer.Option("--algol", help="Run the listings too, under Racket's Algol 60.")
    ] = False,
    program: Annotated[
        bool,
        typer.Option("--program", help="Print METHOD and its driver as a program for Racket."),
    ] = False,
    as_json: arguments.AsJson = False,
) -> None:
    """Run the versions of each procedure, and show that they agree bit for bit."""
    runs = select(method, problem, arguments.read_settings(settings))
    if program:
        if method is None or algol or as_json:
            raise ValueError("--program needs a METHOD, and goes with neither --algol nor --json")
        text = programs.for_racket(programs.batches(runs)[0])  # the others change the listing
        sys.stdout.buffer.write(text.encode())  # Racket reads UTF-8
        return
    verdicts = list(with_progress(judge(runs, algol), "Comparing", len(runs)))
    verdicts.sort(key=lambda verdict: runs.index(verdict.run))
    identical = all(verdict.identical for verdict in verdicts)
    if as_json:
        print_json({"identical": identical, "runs": [_fields(each) for each in verdicts]})
    else:
        _print(verdicts)
    if not identical:
        raise typer.Exit(1)


def _fields(verdict: Comparison) -> dict[str, Any]:
    run = verdict.run
    return {
        "method": run.method,
        "problem": run.problem.name,
        "options": run.options,
        "evaluations": verdict.evaluations,
        "f": verdict.f,
        "ending": verdict.ending,
        "identical": verdict.identical,
        "differences": verdict.differences,
    }


def _print(verdicts: list[Comparison]) -> None:
    out = console()
    out.print(_table(verdicts))
    out.print()
    for verdict in verdicts:
        for witness, difference in verdict.differences.items():
            if difference:
                out.print(f"{verdict.run.name}: port against {WITNESSES[witness]}: {difference}")
    budgets = sorted({each.run.options["maxfev"] for each in verdicts if each.ending == "budget"})
    if budgets:
        out.print(f"budget: cut short at maxfev = {' or '.join(map(str, budgets))}.")
    agreed = sum(verdict.identical for verdict in verdicts)
    evaluations = sum(verdict.evaluations for verdict in verdicts)
    versions = "all three versions" if "algol" in verdicts[0].differences else "both versions"
    out.print(
        f"{agreed} of {len(verdicts)} runs identical in {versions}, bit for bit"
        f" ({evaluations:,} evaluations).",
        style="bold green" if agreed == len(verdicts) else "bold red",
    )


def _table(verdicts: list[Comparison]) -> Table:
    table = Table(box=None, pad_edge=False, collapse_padding=True)
    table.add_column("procedure and problem", overflow="fold", max_width=32)
    for heading in ("evals", "final f"):
        table.add_column(heading, justify="right", overflow="fold")
    for heading in ("ending", *(WITNESSES[witness] for witness in verdicts[0].differences)):
        table.add_column(heading, overflow="fold")
    runs = [verdict.run for verdict in verdicts]
    above = {next((r for r in runs if r in group), None): title for title, group in GROUPS.items()}
    for verdict in verdicts:
        if verdict.run in above:
            table.add_row(Text(f"\n{above[verdict.run]}", "bold"))
        f = f"{verdict.f:#.6g}" if 0.1 <= abs(verdict.f) < 1e5 else f"{verdict.f:.2e}"
        marks = [
            Text("DIFFERS", "bold red") if difference else Text("identical", "green")
            for difference in verdict.differences.values()
        ]
        table.add_row(_label(verdict.run), str(verdict.evaluations), f, verdict.ending, *marks)
    return table


def _label(run: Run) -> Text:
    """The inner method follows a slash. Any other change has a line of its own."""
    changes, method = run.changes_as_text(), run.method
    if "inner=pow64" in changes:
        changes.remove("inner=pow64")
        method += "/pow64"
    label = Text.assemble((method, "bold"), " ", run.problem.name)
    return label.append("\n  " + " ".join(changes), "dim") if changes else label
