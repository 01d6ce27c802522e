"""`algol-port site`: the side-by-side edition, as web pages."""

from pathlib import Path
from typing import Annotated

import typer

from algol_port import published
from algol_port.cli.output import with_progress
from algol_port.published.folder import write_files

Folder = Annotated[
    Path, typer.Argument(metavar="DIR", file_okay=False, help="The folder to write it in.")
]


def site(folder: Folder) -> None:
    """Build the side-by-side edition, which opens in a browser straight from disk."""
    from algol_port.edition.site import files  # Jinja2 and Matplotlib are slow to load

    report = published.reproduce(progress=lambda runs: with_progress(runs, "Rerunning the tables"))
    write_files(folder, files(report, lambda jobs: with_progress(jobs, "Drawing")), "site")
    print(f"Open {(folder / 'index.html').resolve().as_uri()}")
