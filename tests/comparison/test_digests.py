"""The port against the recorded runs of the Algol, with no need of Racket."""

from dataclasses import replace

import numpy as np
import pytest

from algol_port.comparison import converter
from algol_port.comparison.runs import select
from algol_port.comparison.transcripts import from_port
from algol_port.core.methods import PROCEDURES
from tests.comparison.record import program_digest, recorded

RECORDED = recorded()


def stale(*methods):
    return [each for each in methods if program_digest(each) != RECORDED[each]["program"]]


def replayed(run, entry):
    """The run, fed the Algol's values, so that this machine's exp and arctan play no part."""
    values = map(float, entry["values"].split())
    slopes = iter(np.array(entry["slopes"].split(), float).reshape(-1, len(run.problem.x0)))
    problem = replace(run.problem, fun=lambda x: next(values), jac=lambda x: next(slopes))
    return replace(run, problem=problem)


@pytest.mark.parametrize("method", PROCEDURES)
def test_the_digests_are_of_todays_program(method):
    assert not stale(method), "with Racket installed, run python -m tests.comparison.record"


@pytest.mark.parametrize("run", select(), ids=lambda run: run.name)
def test_the_port_makes_the_run_that_the_algol_made(run):
    entry = RECORDED[run.method]["runs"][run.name]
    if run.problem.transcendental:
        run = replayed(run, entry)
    transcript = from_port(run.method, run.result("faithful"))
    assert (transcript.evaluations, transcript.digest) == (entry["evaluations"], entry["sha256"])


@pytest.mark.parametrize(
    ("file", "old", "new", "spoiled"),
    [
        ("simplex.alg", "Y1>X2", "Y1>X1", ["simplex"]),
        ("sumt-flepomin.alg", "ITA/DD", "ITA/2", ["sumt"]),
        ("supplied/functs/sumt.alg", "B+1/U", "B+2/U", ["sumt"]),
        ("supplied/problems/wood.alg", "10.1", "10.2", ["simplex"]),
    ],
)
def test_a_change_to_the_algol_makes_its_digests_stale(plant, file, old, new, spoiled):
    plant(file, old, new)
    assert stale("simplex", "sumt") == spoiled


def test_a_change_to_the_converter_makes_the_digests_stale(monkeypatch):
    monkeypatch.setitem(converter.SPELLINGS, "'GE'", ">")
    assert stale("flepomin") == ["flepomin"]
