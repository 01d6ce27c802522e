"""A map over all the cores, whose results do not depend on how many there are."""

import os
import signal
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

Item = TypeVar("Item")
Answer = TypeVar("Answer")
Progress = Callable[[Sequence[Any]], Iterable[Any]]  # wraps a list, to show a bar


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parallel(
    function: Callable[[Item], Answer], items: Sequence[Item], progress: Progress = iter
) -> list[Answer]:
    """`function` of each item, in order. Items are handed out singly: put the long ones first."""
    workers = min(cores(), len(items))
    if workers < 2:
        return [function(item) for item in progress(items)]
    # Ctrl-C is the parent's to handle, or every worker would print a traceback.
    pool = ProcessPoolExecutor(workers, None, signal.signal, (signal.SIGINT, signal.SIG_IGN))
    try:
        futures = [pool.submit(function, item) for item in items]
        return [future.result() for future in progress(futures)]
    finally:
        pool.shutdown(cancel_futures=True)
