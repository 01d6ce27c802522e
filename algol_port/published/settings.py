"""The settings under which each column is rerun, read from `settings.toml`."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

from algol_port.published.printed import Column


class Setting(NamedTuple):
    """An option of `minimize`, or `shows`: what the column holds, where that is not f."""

    name: str
    value: Any
    basis: Literal["stated", "recovered"]
    evidence: str


@cache
def _entries() -> list[dict[str, Any]]:
    return list(tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))["setting"])


def settings_for(column: Column) -> tuple[Setting, ...]:
    settings = {}
    for entry in _entries():
        problems = entry.get("problems", [column.problem])
        if column.method in entry["methods"] and column.problem in problems:
            for name, value in entry["options"].items():
                settings[name] = Setting(name, value, entry["basis"], entry["evidence"])
    for name, value in column.options.items():
        settings[name] = Setting(name, value, "stated", "The table's heading gives it.")
    return tuple(settings.values())


def options_for(column: Column) -> dict[str, Any]:
    return {setting.name: setting.value for setting in settings_for(column)}
