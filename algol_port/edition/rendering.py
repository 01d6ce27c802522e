"""The templates, and what every one of them may use."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from algol_port.core.methods import METHODS, PROCEDURES
from algol_port.edition.alignment import aligned
from algol_port.edition.code import SEAM
from algol_port.edition.diagram import diagram
from algol_port.edition.flow import flow
from algol_port.edition.formulas import mathml, prose
from algol_port.edition.guide import fields, guide
from algol_port.edition.stepper import maps, recording

STATIC = Path(__file__).parent / "static"


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)


def macros(template: str) -> Any:
    return _environment().get_template(template).module


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters.update(aligned=aligned, prose=prose, mathml=mathml, breakable=_breakable)
    environment.globals.update(
        METHODS=METHODS,
        MOST_ELEMENTS=recording.MOST_ELEMENTS,
        PROCEDURES=PROCEDURES,
        alone=False,  # true for a page that stands outside the site
        diagram=diagram,
        fields=fields,
        flow=flow,
        guide=guide,
        maps=maps,
        static=lambda name: Markup((STATIC / name).read_text(encoding="utf-8")),
    )
    return environment


def _breakable(text: str) -> Markup:
    return Markup("<wbr>").join(re.split(SEAM, text))
