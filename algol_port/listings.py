"""The restored Algol and its apparatus, as shipped with the package."""

import tomllib
from pathlib import Path
from typing import Any

NAMES = (
    "simplex",
    "pow64",
    "flepomin",
    "flepomin-modified",
    "powcon",
    "optkov",
    "sumt",
    "sumt-flepomin",
)

# A wheel carries the folder inside the package. A checkout has it beside the package.
_PACKAGED = Path(__file__).parent / "_listings"
FOLDER = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parent.parent / "listings"


def source(name: str) -> str:
    return (FOLDER / f"{name}.alg").read_text(encoding="utf-8")


def apparatus(name: str) -> dict[str, Any]:
    """The TOML file of that name: listings/README.md explains the fields."""
    return tomllib.loads((FOLDER / f"{name}.toml").read_text(encoding="utf-8"))
