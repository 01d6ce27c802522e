"""Each explanation is shown at work, and shown not to fire on runs that are wrong."""

import pytest

from algol_port.problems import get_problem
from algol_port.published import archimedes, controls, explanations
from algol_port.published.report import cells_of
from algol_port.published.reruns import rerun
from algol_port.published.verdicts import judge
from tests.published.columns import COLUMNS, find


def explained(table, label):
    cells = cells_of(find(table, label), "double")
    return {cell.row: cell for cell in cells if cell.verdict == "explained"}


@pytest.mark.parametrize(
    ("table", "label", "row", "computed", "cause"),
    [
        ("simplex", "rosenbrock", 100, 0.0694, "power of ten"),
        ("powell-equality", "sumt", 4, -2.9202, "exchanged"),
        ("wong1", "powcon", 2, 680.985, "penalty"),
        ("fiacco-mccormick", "powcon", 3, 2.6, "skips"),
    ],
)
def test_an_explanation(table, label, row, computed, cause):
    cell = explained(table, label)[row]
    assert cell.computed == pytest.approx(computed, rel=1e-4)
    assert cause in cell.note


def test_with_22_over_7_flepomin_gives_her_helical_valley_at_the_very_rows():
    cells = explained("flepomin", "helical-valley")
    assert {row: cell.evaluation for row, cell in cells.items()} == {20: 20, 40: 40, 60: 60}


def test_the_valley_with_22_over_7_is_otherwise_the_same():
    ours, hers = get_problem("helical-valley"), archimedes.HELICAL_VALLEY_22_7
    for x in [(-0.7, 0.4, 1.0), (0.8, -0.3, 0.2), (0.0, 2.0, 1.0)]:
        assert hers.fun(x) == pytest.approx(ours.fun(x), rel=5e-3)
        assert hers.jac(x) == pytest.approx(ours.jac(x), rel=5e-3)


def test_wrong_runs_are_not_explained_away():
    tried = 0
    for column in COLUMNS:
        if column.values and column.problem not in ("wong2", "wong3", "watson"):  # for speed
            run = rerun(column, controls.scaled(column, 2.0), "double", "idiomatic")
            for entry in column.values:
                if judge(column, entry, run).verdict == "differs":
                    tried += 1
                    assert explanations.from_this_run(column, entry, run) is None, (column, entry)
    assert tried > 150
