from collections.abc import Callable
from typing import Any, TypeVar

R = TypeVar("R")
CORRECTIONS: dict[str, Any] = {}


def corrections_for(method: str) -> tuple[str, ...]:
    return ()


def corrected(kind: Callable[..., R], names: tuple[str, ...]) -> R:
    return kind()
