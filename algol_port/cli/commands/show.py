"""`algol-port show`: the side-by-side view, in a terminal."""

from typing import Annotated

import typer
from rich.console import Console

from algol_port.core.methods import METHODS, PROCEDURES
from algol_port.core.names import choose

Procedure = Annotated[str, typer.Argument(metavar="METHOD", help=", ".join(PROCEDURES))]
Label = Annotated[
    str | None, typer.Option("--label", metavar="L", help="Only from this label to the next.")
]


def show(method: Procedure, label: Label = None) -> None:
    """Show a listing beside its faithful port and its idiomatic version."""
    from algol_port.edition.alignment import aligned
    from algol_port.edition.show import show as print_rows  # Pygments is slow to load

    if method.lower() in METHODS and method.lower() not in PROCEDURES:
        raise ValueError(f"{method.lower()} has no listing to show")
    listings = [aligned(name) for name in METHODS[choose(method, PROCEDURES, "method")].listings]
    console = Console()  # as wide as the terminal even through a pager, unlike the tables' console
    if label is None:
        for listing in listings:
            print_rows(listing, listing.rows, console)
        return
    holders = {name.lower(): (each, name) for each in listings for name in each.labels}
    listing, name = holders[choose(label, holders, "label")]
    print_rows(listing, listing.under(name), console)
