"""Each cause is shown at work, and held to its control."""

from dataclasses import replace

import pytest

from algol_port.published import reproduce
from algol_port.published.explanations import TOO_WIDE, explain
from algol_port.published.printed import Entry
from algol_port.published.reruns import run_of
from algol_port.published.verdicts import Spread
from tests.published.columns import DOUBLE, find


def cell_at(table, label, row):
    return next(cell for cell in DOUBLE.cells(find(table, label)) if cell.row == row)


@pytest.mark.parametrize(
    ("table", "label", "row", "computed", "cause"),
    [
        ("simplex", "rosenbrock", 100, 0.0694, "power of ten"),
        ("simplex", "powell-quartic", 100, 0.18847, "one wrong digit"),
        ("powell-equality", "sumt", 4, -2.9202, "exchanged"),
        ("wong1", "powcon", 2, 680.985, "penalty"),
        ("rosen-suzuki", "powcon", 2, -43.9307, "penalty"),
        ("fiacco-mccormick", "powcon", 3, 2.6, "skips"),
        ("pow64", "wood", 40, 35.92, "prints: 176.1 at 36 and 35.92 at 43"),
    ],
)
def test_an_explanation(table, label, row, computed, cause):
    cell = cell_at(table, label, row)
    assert (cell.verdict, cell.computed) == ("explained", pytest.approx(computed, rel=1e-3))
    assert cause in cell.note


@pytest.mark.parametrize(("printed", "verdict"), [("36", "explained"), ("34", "differs")])
def test_a_value_must_lie_between_the_prints_next_to_its_row(printed, verdict):
    column = find("pow64", "wood")
    run = replace(run_of(DOUBLE.recipe(column)), values=(1e6,) * 100)
    assert explain(column, Entry(40, "value", printed), run).verdict == verdict


@pytest.mark.parametrize(
    ("spread", "verdict", "note"),
    [
        (Spread(55, 61, True, 80), "explained", "Rounding decides it."),
        (Spread(55, 99, False, 80), "differs", TOO_WIDE),
        (Spread(55, 60.7, True, 80), "differs", ""),
        (None, "differs", ""),
    ],
)
def test_rounding_explains_only_what_lies_in_a_narrow_spread(spread, verdict, note):
    column = find("beale", "powcon")
    found = explain(column, Entry(3, "evaluations", "61"), run_of(DOUBLE.recipe(column)), spread)
    assert (found.verdict, found.note) == (verdict, note)


def test_a_number_that_some_rounding_gives_is_no_slip():
    cell = cell_at("flepomin-modified", "rosenbrock", 50)
    assert (cell.printed, f"{cell.computed:.3}") == ("1.12", "1.22")
    assert cell.cause != "slip"


def test_every_cause_explains_more_than_its_control():
    causes = reproduce().score.causes
    assert len(causes) == 6
    assert [each for each in causes if each.explained <= each.control] == []
