"""The whole report in double precision: its data, its pins and the figures quoted in the docs."""

import math
from collections import Counter
from pathlib import Path
from types import SimpleNamespace

import pytest

from algol_port.arithmetic import functions
from algol_port.problems import get_problem
from algol_port.published import TABLES, panels, printed, reproduce
from algol_port.published.conclusions import conclusions
from algol_port.published.reruns import rerun
from algol_port.published.settings import options_for, settings_for
from algol_port.published.verdicts import judge
from tests.published.columns import COLUMNS


@pytest.fixture(scope="module")
def report():
    return reproduce()


def test_every_table_on_file_is_in_the_report():
    assert {path.stem for path in Path(printed.__file__).parent.glob("tables/*")} == set(TABLES)


def test_every_printed_cell_has_a_verdict(report):
    assert [cell.printed for cell in report.cells] == [e.text for c in COLUMNS for e in c.entries]
    assert {cell.verdict for cell in report.cells} == set(panels.MARKS)
    assert all(cell.note for cell in report.cells if cell.verdict in ("explained", "illegible"))


def test_every_cell_is_shown_once(report):
    for table in report.tables:
        rows = [row for panel in panels.panels(table, most_columns=3) for _, row in panel.rows]
        cells = [cell for column in table.columns for cell in column.cells]
        placed = [cell for cell in cells if cell.row != "unplaced"]
        assert Counter(cell for row in rows for cell in row if cell) == Counter(placed)
        notes = " ".join(panels.notes(table))
        assert all(cell.printed in notes for cell in cells if cell.row == "unplaced")


def test_every_setting_has_its_basis_and_evidence():
    for column in COLUMNS:
        settings = settings_for(column)
        assert settings
        assert all(s.basis in ("stated", "recovered") and s.evidence for s in settings)


def test_the_score_is_well_above_its_controls(report):
    score = report.score
    assert score.match >= 150
    assert score.match > 1.5 * max(score.wrong_settings, score.wrong_method)


def test_the_report_is_pinned(report, file_regression):
    """Where exp or arctan enter, the verdicts are pinned and the computed numbers are not."""
    lines = []
    for cell in report.cells:
        exact = not get_problem(cell.problem).transcendental
        computed = f" {cell.computed!r} at {cell.evaluation}" if exact else ""
        place = f"{cell.table}: {cell.column}, {cell.problem}: {cell.quantity} {cell.row}"
        lines.append(f"{place}: {cell.printed} {cell.verdict}{computed}")
    lines += [" | ".join(row) for row in panels.score_rows(report)]
    lines += [f"{each.verdict}: {each.claim} {each.evidence}" for each in conclusions()]
    file_regression.check("\n".join(lines) + "\n", encoding="utf-8")


def test_no_verdict_hangs_on_the_last_bit_of_exp_or_arctan(report, monkeypatch):
    def nudged(function):
        def call(x):
            y = function(x)
            return math.nextafter(y, (y, 0, 2 * y)[hash((x,)) % 3]) if x else y

        return call

    other = SimpleNamespace(**vars(math) | {"exp": nudged(math.exp), "atan": nudged(math.atan)})
    monkeypatch.setattr(functions, "math", other)
    for scored in report.columns:
        column = scored.printed
        if get_problem(column.problem).transcendental:
            run = rerun(column, options_for(column), "double", "idiomatic")
            assert run.values != scored.run.values
            for entry in column.entries:
                assert judge(column, entry, run).verdict == judge(column, entry, scored.run).verdict


def test_the_docs_quote_these_scores_and_conclusions(report):
    page = (Path(__file__).parents[2] / "docs" / "tables.md").read_text("utf-8")
    for row in panels.score_rows(report):
        assert f"| {' | '.join(row)} |" in page
    for each in conclusions():
        assert f"| {each.claim} | {each.verdict} | {each.evidence} |" in page
