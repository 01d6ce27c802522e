"""An option is called idle where it leaves a run as it was, and not where it changes the run."""

import pytest

from algol_port import formulas, minimize
from algol_port.solving.idle_options import idle_options

BY_POW64 = {"inner": "pow64"}
EQUALITY, NONE = {"subject_to": ["x^2 + y^2 = 0.5"]}, {"subject_to": []}
CORRECTED = {"version": "corrected"}

# A method, an option, a setting in which it is idle, and one in which it is not.
CASES = [
    ("powcon", {"e": 0.1}, {}, BY_POW64),
    ("powcon", {"escale": 1e5}, {}, BY_POW64),
    ("optkov", {"maxit": 3}, {}, BY_POW64),
    ("powcon", {"icon": 2}, {"e": 0.1}, {"e": 0.1, **BY_POW64}),
    ("optkov", {"iprint": 1}, {}, BY_POW64),
    ("optkov", {"limit": 1}, BY_POW64, {}),
    ("powcon", {"cut_gradient": True}, BY_POW64, {}),
    ("powcon", {"cut_gradient": True}, EQUALITY, {}),
    ("powcon", {"cut_gradient": True}, CORRECTED, {}),
    ("powcon", {"inner_eps": 0.1}, {"e": 1e-3, **BY_POW64}, BY_POW64),
    ("pow64", {"iprint": 1}, {"version": "idiomatic", **NONE}, NONE),
    ("flepomin", {"tol": 0.1}, {"eps": 1e-4, **NONE}, NONE),
    ("sumt", {"dd": 3}, CORRECTED, {"corrections": "give-up", **CORRECTED}),
    ("sumt", {"dd": 3}, EQUALITY, {}),
    ("powcon", {"sigma": 7}, NONE, {}),
    ("powcon", {"theta": -0.2}, NONE, {}),
    ("sumt", {"ratio": 3}, NONE, {}),
    ("sumt", {"r": 5}, NONE, {}),
    ("sumt", {"extrapolate": True}, CORRECTED | NONE, CORRECTED),
    ("powcon", {"variations": "basic-procedure"}, CORRECTED, CORRECTED | BY_POW64),
    (
        "powcon",
        {"corrections": "bracket"},
        {"corrections": "none", **CORRECTED, **BY_POW64},
        {"corrections": "none", **CORRECTED},
    ),
]


def run(method, version="faithful", subject_to=("x^2 + y^2 <= 0.5", "x + y >= 0.2"), **options):
    problem = formulas.problem("(x-2)^2 + 5*(y-x^2)^2", [0.1, 0.4], subject_to)
    options |= {"maxfev": 100}
    result = minimize(**problem, method=method, version=version, options=options, trace=True)
    course = [each.x.tolist() for each in result.trace], result.output, result.ending
    return course, set(idle_options(options, result))


@pytest.mark.parametrize(("method", "option", "idle", "busy"), CASES, ids=str)
def test_an_option_is_called_idle_only_where_it_is(method, option, idle, busy):
    for setting in (idle, busy):
        (before, noted), (after, now_noted) = (
            run(method, **setting),
            run(method, **setting | option),
        )
        assert (before == after, len(now_noted - noted)) == (setting is idle, setting is idle)


def test_corrections_that_were_not_named_get_no_note():
    assert (
        run("powcon", "corrected")[1] == run("powcon", "corrected", corrections="all")[1] == set()
    )
