"""SciPy's two kinds of callback."""

import inspect
from collections.abc import Callable

from algol_port.result import Loop


def as_loop_callback(callback: Callable[..., object] | None) -> Callable[[Loop], object] | None:
    """One whose only parameter is `intermediate_result` gets the loop. Any other gets x."""
    if callback is None:
        return None
    if not callable(callback):
        raise ValueError(f"callback must be a function, not {callback!r}")
    try:
        parameters = set(inspect.signature(callback).parameters)
    except ValueError:  # some built-in functions have no signature
        parameters = set()
    if parameters == {"intermediate_result"}:
        return lambda loop: callback(intermediate_result=loop)
    return lambda loop: callback(loop.x)
