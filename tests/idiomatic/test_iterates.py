"""Each class runs by itself, on plain functions, and makes the run of 1971."""

import inspect
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pytest

from algol_port import idiomatic, minimize
from algol_port.core.ending import Stop
from algol_port.core.methods import METHODS, PROCEDURES
from algol_port.idiomatic import Davidon, Fletcher, NelderMead, Optkov, Powcon, Powell, Sumt
from algol_port.problems import get_problem
from tests.minimize.cases import q, zero

KINDS = (NelderMead, Powell, Davidon, Fletcher, Powcon, Optkov, Sumt)
CLASSES = dict(zip(PROCEDURES, KINDS, strict=True))
every_method = pytest.mark.parametrize("method", PROCEDURES)


def problem_for(method):
    return get_problem("beale" if METHODS[method].constrained else "rosenbrock").arguments


def path(steps):
    return [(step.x.tolist(), step.f) for step in steps]


def test_there_is_a_class_for_each_procedure():
    assert sorted(idiomatic.__all__) == sorted(kind.__name__ for kind in KINDS)


@every_method
def test_the_defaults_make_the_run_of_the_listing(method):
    result = minimize(**problem_for(method), method=method, version="faithful", trace=True)
    steps = CLASSES[method]().iterates(**problem_for(method))
    assert result.nit > 2
    assert path(steps) == [(loop.x.tolist(), loop.fun) for loop in result.loops]


@every_method
def test_a_plain_function_and_whole_numbers_will_do(method):
    constrained = METHODS[method].constrained
    given = {"constraints": zero(lambda x: x[0] + x[1] - 1)} if constrained else {}
    *_, last = CLASSES[method]().iterates(q, [2, -1], **given)
    assert last.x == pytest.approx([0, 1] if constrained else [1, 2], abs=2e-3)
    assert type(last.f) is float


@every_method
def test_a_run_leaves_nothing_in_the_method_and_shares_nothing_with_its_reader(method):
    solver = CLASSES[method]()
    alone = path(islice(solver.iterates(**problem_for(method)), 3))
    first, second = (solver.iterates(**problem_for(method)) for _ in range(2))
    for expected in alone:
        one, other = next(first), next(second)
        assert path([one, other]) == [expected, expected]
        one.x[:] = np.nan
    assert vars(solver) == vars(CLASSES[method]())


@pytest.mark.parametrize("kind", KINDS)
def test_a_file_names_its_source_and_knows_nothing_of_jobs_or_variations(kind):
    module = inspect.getmodule(kind)
    assert "(19" in module.__doc__
    assert "section" in module.__doc__
    assert "Job" not in inspect.getsource(module)


def test_one_step_can_be_overridden():
    @dataclass
    class Impatient(NelderMead):
        patience: int = 10

        def has_converged(self, simplex):
            return simplex.trials >= self.patience

    assert 2 <= len(list(Impatient(patience=4).iterates(q, [0, 0]))) <= 4


def test_mistakes_and_faults_are_raised():
    with pytest.raises(ValueError, match="Powell takes no constraints"):
        next(Powell().iterates(q, [0, 0], bounds=[(0, 1), (0, 1)]))
    with pytest.raises(Stop, match="f is NaN"):
        next(Davidon().iterates(lambda x: np.nan, [0, 0]))
    with pytest.raises(ZeroDivisionError):
        next(NelderMead().iterates(lambda x: 1 // 0, [0, 0]))


@pytest.mark.parametrize("version", ["faithful", "idiomatic", "corrected"])
def test_a_function_that_raises_stop_iteration_does_not_end_the_run_quietly(version):
    with pytest.raises(StopIteration):
        minimize(lambda x: next(iter(())), [0.0], version=version)
