"""The edition as a folder of files, which opens from disk."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from algol_port import listings
from algol_port.core.methods import METHODS, PROCEDURES
from algol_port.edition import landscape
from algol_port.edition.alignment import aligned
from algol_port.edition.code import SEAM, Line, algol
from algol_port.edition.diagram import diagram
from algol_port.edition.flow import flow
from algol_port.edition.formulas import mathml, prose
from algol_port.edition.guide import fields, guide
from algol_port.edition.playback import playback
from algol_port.published import figures, panels, rule
from algol_port.published.conclusions import conclusions
from algol_port.published.printed import FAILED
from algol_port.published.report import Report

HERE = Path(__file__).parent


def files(report: Report) -> dict[str, bytes]:
    """Every file of the edition, by name, with the tables and figures of `report`."""
    found = {name: page.encode() for name, page in pages(report)}
    for pattern in ("*.css", "*.js"):
        found |= {file.name: file.read_bytes() for file in sorted((HERE / "static").glob(pattern))}
    found |= {f"{name}.alg": listings.source(name).encode() for name in listings.NAMES}
    return found | figures.pictures(report)


def pages(report: Report) -> Iterator[tuple[str, str]]:
    environment = _environment()

    def page(name: str, template: str, **values: Any) -> tuple[str, str]:
        return name, environment.get_template(template).render(page=name, report=report, **values)

    entries = [entry for name in listings.NAMES for entry in listings.apparatus(name)["entry"]]
    tally = Counter(entry[field] for entry in entries for field in ("kind", "certainty"))
    yield page("index.html", "front.html", tally=tally)
    for method in PROCEDURES:
        tables = [t for t in report.tables if any(c.printed.method == method for c in t.columns)]
        yield page(f"{method}.html", "procedure.html", method=method, tables=tables)
        yield page(f"{method}-run.html", "stepper.html", method=method)
    yield page("supplied.html", "supplied.html", sources=_supplied())
    claims = conclusions(report.arithmetic) if report.is_whole else []
    subjects = {  # the tables that each figure draws on
        name: sorted({column.printed.table for column in columns})
        for name, columns in figures.subjects(report).items()
    }
    yield page("tables.html", "tables.html", claims=claims, subjects=subjects)


def _supplied() -> dict[str, list[Line]]:
    folder = listings.FOLDER / "supplied"
    paths = sorted(folder.glob("*.alg"), reverse=True) + sorted(folder.glob("*/*.alg"))
    return {path.relative_to(folder).as_posix(): algol(path.read_text("utf-8")) for path in paths}


def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(HERE / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters.update(aligned=aligned, prose=prose, mathml=mathml, breakable=_breakable)
    environment.globals.update(
        FAILED=FAILED,
        METHODS=METHODS,
        PROCEDURES=PROCEDURES,
        MAP_SIZE=(landscape.WIDTH, landscape.HEIGHT),
        diagram=diagram,
        fields=fields,
        flow=flow,
        guide=guide,
        panels=panels,
        playback=playback,
        rule=rule,
    )
    return environment


def _breakable(text: str) -> Markup:
    return Markup("<wbr>").join(re.split(SEAM, text))
