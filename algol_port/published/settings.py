"""The settings under which each column is rerun, read from `settings.toml`."""

import tomllib
from collections.abc import Collection
from pathlib import Path
from typing import Any, Literal, NamedTuple

from algol_port import listings
from algol_port.published.printed import Column

Basis = Literal["stated", "recovered"]

_FILE = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
# All that was inferred from her tables, by name: changes to a procedure, FUNCTs and settings.
RECOVERED: dict[str, dict[str, Any]] = {
    name: {"kind": "setting"} | listings.recovered().get(name, {}) | entry
    for name, entry in _FILE["recovered"].items()
}
_ENTRIES: dict[Basis, dict[str, Any]] = {"stated": _FILE["stated"], "recovered": RECOVERED}


class Setting(NamedTuple):
    """An option of the rerun. `finding` is its name in RECOVERED, unless it is stated."""

    name: str
    value: Any
    basis: Basis
    evidence: str
    finding: str | None = None


def settings_for(column: Column, without: Collection[str] = ()) -> tuple[Setting, ...]:
    """As she ran the column, but for the findings named in `without`."""
    settings = {}
    for basis, entries in _ENTRIES.items():
        for key, entry in entries.items():
            finding = key if basis == "recovered" else None
            for use in () if finding in without else entry["use"]:
                for name, value in _options(use, column).items():
                    evidence = f"{entry.get('summary', '')} {entry['evidence']}".strip()
                    settings[name] = Setting(name, value, basis, evidence, finding)
    for name, value in column.options.items():
        settings[name] = Setting(name, value, "stated", "The table's heading gives it.")
    if column.options.get("inner") == "pow64":
        settings.pop("variations", None)  # which changes the inner FLEPOMIN
    return tuple(settings.values())


def _options(use: dict[str, Any], column: Column) -> dict[str, Any]:
    options = dict(use)
    methods, problems = options.pop("methods"), options.pop("problems", [column.problem])
    return options if column.method in methods and column.problem in problems else {}


def options_for(column: Column, without: Collection[str] = ()) -> dict[str, Any]:
    return {setting.name: setting.value for setting in settings_for(column, without)}
