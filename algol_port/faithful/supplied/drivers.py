"""Supplied: main programs for the methods without constraints.

A listing keeps its counter and its reason for stopping to itself, so a driver watches the labels.
"""

from collections.abc import Callable
from types import FrameType

import numpy as np

from algol_port.core.ending import Ending, Outcome
from algol_port.core.job import Job
from algol_port.faithful.flepomin import FLEPOMIN
from algol_port.faithful.flepomin_modified import FLEPOMIN as FLEPOMIN_MODIFIED
from algol_port.faithful.pow64 import POW64
from algol_port.faithful.runtime import Array, Console, Name, attached, step_until
from algol_port.faithful.simplex import SIMPLEX
from algol_port.source.changes import changed


class Watcher:
    """Follows a run from label to label, and reports each iteration."""

    def __init__(self, job: Job, final: str, iterated: dict[str, Callable[[], None]]) -> None:
        self.console = Console(job.output.append, self.arrive)
        self.final = final
        self.iterated = iterated
        self.path = ("", "")  # the two labels before the final one

    def arrive(self, label: str, frame: FrameType) -> None:
        self.frame = frame
        if label != self.final:
            self.path = (self.path[1], label)
        if label in self.iterated:
            self.iterated[label]()


def simplex(job: Job) -> Outcome:
    N, options = len(job.x0), job.options

    def value(point: list[float]) -> float:
        return job.real(job.evaluator.value(np.array(point)))

    def row(P: Array, I: int) -> list[float]:
        return [P[I, J] for J in step_until(1, N)]

    def F1(N: int, X: Array, Z: Array) -> None:
        for I in step_until(0, N):
            Z[I] = value(row(X, I))

    def F2(PP: Array, F: Name[float]) -> None:
        F.value = value(PP.tolist())

    def report_best() -> None:
        P, Y = watcher.frame.f_locals["P"], watcher.frame.f_locals["Y"]
        best = min(step_until(0, N), key=Y.__getitem__)
        job.report(np.array(row(P, best)), Y[best])

    constants = job.reals(options[name] for name in ("a", "b", "c", "criter"))
    data = [N, *constants, options["colimit"], *job.reals(job.x0), *job.reals(options["stl"])]
    watcher = Watcher(job, "FINISH", {"CHECK": report_best})
    with attached(watcher.console):
        SIMPLEX(iter(data).__next__, F1, F2)
    *x, f = job.output
    count = watcher.frame.f_locals["COUNT"]
    ending = Ending.LIMIT if count > options["colimit"] else Ending.CONVERGED
    return Outcome(np.array(x), float(f), ending, count)


def column(values: list[float]) -> Array:
    """POW64's X[1:N,1:1]."""
    X = Array((1, len(values)), (1, 1))
    for I, value in enumerate(values, 1):
        X[I, 1] = value
    return X


def call_pow64(job: Job, X: Array, F: Array, FUNCT: Callable[[int, Array, Array], None]) -> None:
    options = job.options
    E, ESCALE = Array.of(job.reals(options["e"])), job.real(options["escale"])
    IPRINT, ICON, MAXIT = options["iprint"], options["icon"], options["maxit"]
    POW64(X, E, len(E), ESCALE, IPRINT, ICON, MAXIT, F, FUNCT=FUNCT)


def pow64(job: Job) -> Outcome:
    X, F = column(job.reals(job.x0)), Array((1, 1))

    def FUNCT(K: int, X: Array, F: Array) -> None:
        F[K] = job.real(job.evaluator.value(np.array([*X.values()])))

    def report() -> None:
        job.report(np.array([*X.values()]), F[1])

    watcher = Watcher(job, "L20", {"L53": report, "L106": report})
    with attached(watcher.console):
        call_pow64(job, X, F, FUNCT)
    exits = {"L18": Ending.FLAT, "L96": Ending.LEVEL, "L78": Ending.ROUNDING, "L108": Ending.LIMIT}
    ending = exits.get(watcher.path[1], Ending.CONVERGED)
    return Outcome(np.array([*X.values()]), F[1], ending, watcher.frame.f_locals["NFCC"])


def flepomin(job: Job, *, modified: bool = False) -> Outcome:
    N, options = len(job.x0), job.options
    X, F, CONV = Array.of(job.reals(job.x0)), Name[float](), Name[bool]()
    H = Array((1, N * (N + 1) // 2))
    if not options["loadh"]:
        H = Array.of(job.reals(options["h"][np.triu_indices(N)]))

    def FUNCT(N: int, X: Array, F: Name[float], G: Array) -> None:
        evaluation = job.evaluator.evaluate(np.array(X.tolist()), derivatives=True)
        assert evaluation.g is not None
        F.value = job.real(evaluation.f)
        G.update(enumerate(job.reals(evaluation.g), 1))

    def report() -> None:
        job.report(np.array(X.tolist()), F.value)

    procedure, searched = (FLEPOMIN_MODIFIED, "FORMH") if modified else (FLEPOMIN, "SKIP")
    procedure = changed(procedure, options["variations"])
    EPS = job.real(options["eps"])
    watcher = Watcher(job, "FINISH", {searched: report})
    with attached(watcher.console):
        procedure(N, X, F, EPS, FUNCT, CONV, options["limit"], H, options["loadh"])

    count = watcher.frame.f_locals["COUNT"]
    match watcher.path:
        case ("TEST", "EXIT"):
            ending = Ending.LIMIT
        case ("INTERPOLATE", "EXIT"):
            ending = Ending.SEARCH_FAILED
        case (_, "EXIT"):
            ending = Ending.NOT_DOWNHILL
        case (_, "TEST"):
            # The for statement had stepped COUNT on before its condition failed.
            ending, count = Ending.SETTLED, count - 1
        case _:
            ending = Ending.CONVERGED
    inverse, upper = np.empty((N, N)), np.triu_indices(N)
    inverse[upper] = inverse.T[upper] = H.tolist()
    gradient = np.array(watcher.frame.f_locals["G"].tolist())
    return Outcome(np.array(X.tolist()), F.value, ending, count, gradient=gradient, inverse=inverse)
