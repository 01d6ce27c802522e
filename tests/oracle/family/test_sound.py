"""Sound programs are followed, and their rules are named."""

import numpy as np
import pytest

from algol_port.oracle import Recorder, check
from algol_port.oracle.family.rules import RULES, describe
from tests.oracle.family import planted, real
from tests.oracle.family.functions import Case, quartic, ripples, rosenbrock
from tests.oracle.family.making import LOGS, examined, saved
from tests.oracle.making import recorded

RIPPLES = Case(ripples, np.array([2.0, -3, 1]))
QUARTIC = Case(quartic, np.array([3.0, -1, 0, 1]))
SQUASHED = Case(ripples, np.array([2.0, -3]))
EXPANSION, SHRINK = "expansion-beats-reflection", "shrink-skips-best"


@pytest.mark.parametrize(
    ("name", "case", "rules"),
    [
        ("SciPy Nelder-Mead", RIPPLES, {EXPANSION}),
        ("SciPy Nelder-Mead, adaptive", RIPPLES, {EXPANSION, "other-factors"}),
        ("NLopt Nelder-Mead", SQUASHED, {"stale-value", "shrink-old-simplex", SHRINK}),
        ("SciPy Powell", QUARTIC, {"step-from-last-sweep", "last-fills-gap"}),
        ("SciPy BFGS", QUARTIC, {"bfgs"}),
        ("SciPy BFGS, differences", RIPPLES, {"bfgs"}),
    ],
)
def test_a_real_program_is_followed_to_its_end(name, case, rules):
    method, run = real.IN_PYTHON[name]
    family = examined(method, recorder := run(case))
    assert (family.holds, family.first_break) == (True, None), family.report
    assert (set(family.rules), family.followed) == (rules, len(recorder.evaluations))
    assert all(name.split()[0] in RULES[rule].programs for rule in rules)
    if "differences" not in name:
        assert examined(method, recorder, "%.6g", rows=150).holds


@pytest.mark.parametrize(
    ("method", "log", "program", "rules"),
    [
        ("simplex", "as47", "AS 47", {EXPANSION, "probes"}),
        ("simplex", "pracma-restarts", "AS 47", {EXPANSION, "probes", "new-simplex"}),
        (
            "simplex",
            "r-optim",
            "R",
            {EXPANSION, "no-second-worst", "stale-value", "keep-reflection"},
        ),
        ("simplex", "r-shrinks", "R", {"no-second-worst", SHRINK}),
        ("simplex", "gsl-shrinks", "GSL", {SHRINK}),
        ("simplex", "../../logs/gsl-nmsimplex2", "GSL", set()),
        ("pow64", "../../logs/va04a-himmelblau", "VA04A", set()),
        ("flepomin", "fmfp-mended", "FMFP", {"dfp"}),
        ("flepomin", "pracma-dfp", "pracma", {"dfp"}),
        ("flepomin", "r-bfgs", "R", {"bfgs", "restarts"}),
        ("flepomin-modified", "r-bfgs-differences", "R", {"bfgs", "restarts"}),
        ("flepomin", "r-parscale", "R", {"bfgs", "restarts", "diagonal-h"}),
    ],
)
def test_a_saved_log_is_followed_to_its_end(method, log, program, rules):
    family, rows = saved(method, f"{log}.csv")
    assert (family.holds, set(family.rules), family.followed) == (True, rules, rows), family.report
    assert all(program in RULES[rule].programs for rule in rules)


@pytest.mark.parametrize(
    ("method", "options", "rules"),
    [
        ("simplex", {}, ()),
        ("simplex", {"a": 0.9, "b": 0.4}, ("other-factors",)),
        ("pow64", {}, ()),
        ("pow64", {"icon": 2, "e": 1e-4}, ()),
        ("flepomin", {}, ("dfp",)),
        ("flepomin-modified", {}, ("fletcher-switch",)),
    ],
)
def test_a_listing_is_of_its_own_family(method, options, rules):
    family = examined(method, recorded(method, "helical-valley", **options))
    assert (family.holds, family.rules) == (True, rules), family.report


@pytest.mark.parametrize("method", ["simplex", "pow64", "flepomin"])
def test_the_corrected_version_is_followed_until_it_tests_its_answer(method):
    family = examined(method, recorded(method, "rosenbrock", "corrected"))
    assert family.holds, family.report
    assert family.followed > 40


@pytest.mark.parametrize("name", planted.VARIANTS)
def test_a_sound_change_is_named(name):
    program, old, new, rule = planted.VARIANTS[name]
    family = examined(planted.METHOD[program], planted.run(program, QUARTIC, old, new, limit=100))
    assert family.holds, family.report
    assert rule in family.rules if rule else not family.rules


def test_the_report_gives_each_rule_with_its_line_and_what_is_untested():
    report = " ".join(check("simplex", LOGS / "r-optim.csv", family=True).report.split())
    assert "followed by a contraction (line 164 of simplex.alg). As in R." in report
    assert "reflection 1, expansion 2, contraction 0.5." in report
    assert "It made no shrink" in report
    factors = examined("simplex", real.scipy("Nelder-Mead", QUARTIC, adaptive=True), rows=40)
    assert "expansion 1.5, contraction 0.625" in factors.report


def test_every_rule_has_its_place_in_the_listings_of_its_family():
    names = list(RULES)
    metric, powell = names.index("dfp"), names.index("other-directions")
    families = {
        "simplex": names[:metric],
        "flepomin": names[metric:powell],
        "flepomin-modified": names[metric:powell],
        "pow64": names[powell:],
    }
    for listing, rules in families.items():
        assert all(f" of {listing}.alg" in describe(rule, listing) for rule in rules)


def test_exact_searches_cannot_tell_the_formulas_apart():
    hessian, recorder = (
        np.diag([1.0, 2, 5, 9]),
        Recorder(lambda x: (x @ hessian @ x / 2, hessian @ x)),
    )
    x, direction, old = np.ones(4), 0, np.inf
    for _ in range(5):  # conjugate gradients, which on a quadratic is the path of them all
        g = recorder(x)[1]
        direction, old = -g + g @ g / old * direction, g @ g
        x = x + old / (direction @ hessian @ direction) * direction
    assert "(dfp; bfgs or fletcher-switch fits as well)" in examined("flepomin", recorder).summary


def test_a_search_may_end_above_its_lowest_point_or_try_an_infinite_step():
    wasteful = "fun(x + sigma / 2), fun(x + np.inf * sigma), fun(x + sigma); gamma = new"
    case = Case(rosenbrock, np.array([-1.2, 1]))
    family = examined("flepomin", planted.run(planted.metric, case, "gamma = new", wasteful, 80))
    assert (family.holds, family.followed) == (True, 80), family.report


def test_a_centroid_between_iterations_is_passed_over():
    probe = "fun(np.mean([point for _, point in vertices], axis=0)); vertices.sort("
    case = Case(rosenbrock, np.array([-1.2, 1]))
    family = examined("simplex", planted.run(planted.simplex, case, "vertices.sort(", probe, 60))
    assert (family.followed, "probes" in family.rules) == (60, True)
