"""The edition as a folder of files, which opens from disk."""

from collections import Counter
from typing import Any

from algol_port import listings
from algol_port.core.methods import PROCEDURES
from algol_port.edition.code import Line, algol
from algol_port.edition.rendering import STATIC, macros, render
from algol_port.edition.stepper.playback import example
from algol_port.published import as_run, rule
from algol_port.published.conclusions import conclusions
from algol_port.published.display import figures, panels
from algol_port.published.parallel import Progress, in_parallel
from algol_port.published.printed import FAILED
from algol_port.published.report import Report


def files(report: Report, progress: Progress = iter) -> dict[str, bytes]:
    """Every file of the edition, by name, with the tables and figures of `report`."""
    found: dict[str, bytes] = {}
    thumbnails = {}
    jobs = [(method, _tables_of(method, report)) for method in PROCEDURES]
    made = in_parallel(_procedure, jobs, progress)
    for method, (pages, thumbnail) in zip(PROCEDURES, made, strict=True):
        found |= pages
        thumbnails[method] = thumbnail

    entries = [entry for name in listings.NAMES for entry in listings.apparatus(name)["entry"]]
    tally = Counter(entry[field] for entry in entries for field in ("kind", "certainty"))
    found |= _page("index.html", "front.html", report=report, tally=tally, thumbnails=thumbnails)
    found |= _page("supplied.html", sources=_supplied())
    subjects = {  # the tables that each figure draws on
        name: sorted({column.printed.table for column in columns})
        for name, columns in figures.subjects(report).items()
    }
    about_tables = {"report": report, "panels": panels, "rule": rule, "FAILED": FAILED}
    found |= _page("tables.html", claims=conclusions(report), subjects=subjects, **about_tables)
    found |= _page("as-run.html", as_run=as_run, effects=as_run.effects(report), panels=panels)

    for pattern in ("*.css", "*.js"):
        found |= {file.name: file.read_bytes() for file in sorted(STATIC.glob(pattern))}
    found |= {f"{name}.alg": listings.source(name).encode() for name in listings.NAMES}
    return found | figures.pictures(report, progress)


def _page(name: str, template: str = "", /, **values: Any) -> dict[str, bytes]:
    return {name: render(template or name, page=name, **values).encode()}


def _procedure(job: tuple[str, dict[str, str]]) -> tuple[dict[str, bytes], str]:
    """Its two pages, and its picture for the front page."""
    method, tables = job
    run = example(method)
    pages = _page(f"{method}.html", "procedure.html", method=method, run=run, tables=tables)
    pages |= _page(f"{method}-run.html", "stepper.html", method=method, run=run)
    return pages, macros("pictures.html").whole_run(run, axes=False)


def _tables_of(method: str, report: Report) -> dict[str, str]:
    return {
        table.printed.name: table.printed.title
        for table in report.tables
        if any(column.printed.method == method for column in table.columns)
    }


def _supplied() -> dict[str, list[Line]]:
    folder = listings.FOLDER / "supplied"
    paths = sorted(folder.glob("*.alg"), reverse=True) + sorted(folder.glob("*/*.alg"))
    return {path.relative_to(folder).as_posix(): algol(path.read_text("utf-8")) for path in paths}
