"""A scored table laid out in rows and columns, for a terminal, a Markdown file or a web page."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from algol_port.published.printed import FAILED
from algol_port.published.report import Report, Score, ScoredTable
from algol_port.published.rule import prints_as
from algol_port.published.verdicts import Cell, Word

MARKS: dict[Word, str] = {"match": "=", "explained": "~", "differs": "!=", "illegible": "?"}
SCORE_HEADINGS = (
    "table",
    "values",
    "match",
    "explained",
    "control: wrong settings",
    "control: wrong method",
    "equal counts",
    "median ratio",
)


@dataclass(frozen=True)
class Panel:
    caption: str
    corner: str  # what the rows are
    headings: tuple[str, ...]
    rows: tuple[tuple[str, tuple[Cell | None, ...]], ...]


def panels(table: ScoredTable, most_columns: int = 9) -> list[Panel]:
    """Every cell that has a row. `notes` lists the rest."""
    cells = [cell for column in table.columns for cell in column.cells if cell.row != "unplaced"]
    layout = table.printed.columns[0].layout
    if layout == "totals":
        return list(_split(cells, "evaluations", "problem", lambda cell: cell.problem, 2))
    corner = "loop" if layout == "loops" else "eval."
    values = [cell for cell in cells if cell.quantity != "evaluations"]
    counts = [cell for cell in cells if cell.quantity == "evaluations"]
    return [
        *_split(values, "f", corner, lambda cell: str(cell.row), most_columns),
        *_split(counts, "evaluations", corner, lambda cell: str(cell.row), most_columns),
    ]


def _split(
    cells: Sequence[Cell], caption: str, corner: str, row_of: Callable[[Cell], str], most: int
) -> Iterator[Panel]:
    labels = list(dict.fromkeys(cell.column for cell in cells))
    for first in range(0, len(labels), most):
        headings = tuple(labels[first : first + most])
        found = {(row_of(cell), cell.column): cell for cell in cells if cell.column in headings}
        names = sorted(dict.fromkeys(name for name, _ in found), key=_order)
        rows = tuple((name, tuple(found.get((name, h)) for h in headings)) for name in names)
        yield Panel(caption, corner, headings, rows)


def _order(row: str) -> tuple[bool, bool, int]:
    return row != "start", row == "end", int(row) if row.isdigit() else 0


def computed_text(cell: Cell) -> str:
    """The computed number in the style of the printed one, with one digit more."""
    value = cell.computed
    if value is None:
        return "none"
    if cell.quantity == "evaluations":
        return f"{value:.0f}" + (f" ({cell.ratio:.2f})" if cell.ratio else "")
    plain = cell.verdict != "illegible" and cell.printed not in (FAILED, "0")
    if plain and "e" not in cell.printed and 1e-4 <= abs(value) < 1e5:
        decimals = -int(Decimal(cell.printed).as_tuple().exponent)
        text = f"{value:.{decimals + 1}f}"
        # Rounding 0.00599 up for show would hide why it matches 0.005.
        hides = prints_as(float(text), cell.printed) != prints_as(value, cell.printed)
        return f"{value:.{decimals + 2}f}" if hides else text
    if "e" in cell.printed or not (value == 0 or 1e-3 <= abs(value) < 1e4):
        digits, exponent = f"{value:.3e}".split("e")
        return f"{digits}e{int(exponent)}"
    return f"{value:.4g}"


def notes(table: ScoredTable) -> list[str]:
    """The doubts about the scan, and what there is to say of single cells."""
    lines = [table.printed.doubt] if table.printed.doubt else []
    for column in table.columns:
        if column.printed.doubt:
            lines.append(f"{column.printed.label}: {column.printed.doubt}")
        rows: dict[str, list[str]] = {}
        for cell in column.cells:
            if cell.note and cell.row != "unplaced":
                rows.setdefault(cell.note, []).append(str(cell.row))
        label = column.printed.label
        if column.printed.layout == "totals":
            label += f", {column.printed.problem}"
        lines += [f"{label} ({', '.join(dict.fromkeys(at))}): {note}" for note, at in rows.items()]
        if lost := [cell.printed for cell in column.cells if cell.row == "unplaced"]:
            lines.append(f"{label}: illegible, as their rows are lost: {', '.join(lost)}.")
    return lines


def settings(table: ScoredTable) -> list[str]:
    """Each group of settings once, with the columns it serves and its evidence."""
    served: dict[tuple[str, str, str], list[str]] = {}
    for column in table.columns:
        printed = column.printed
        name = f"{printed.method} on {printed.problem}" if printed.layout == "totals" else None
        for evidence, basis in dict.fromkeys((s.evidence, s.basis) for s in column.settings):
            group = [s for s in column.settings if s.evidence == evidence]
            values = ", ".join(f"{s.name} = {_setting_text(s.value)}" for s in group)
            served.setdefault((values, basis, evidence), []).append(name or printed.label)
    return [
        f"{values} ({basis}; {_which(names, len(table.columns))}). {evidence}"
        for (values, basis, evidence), names in served.items()
    ]


def _setting_text(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value).lower()


def _which(names: list[str], total: int) -> str:
    return "all columns" if len(names) == total else ", ".join(dict.fromkeys(names))


def score_rows(report: Report) -> list[tuple[str, ...]]:
    """A row for each table under SCORE_HEADINGS, and last the sum if there are several."""
    rows = [_score_row(table.printed.name, table.score) for table in report.tables]
    return [*rows, _score_row("all", report.score)] if len(rows) > 1 else rows


def _score_row(name: str, s: Score) -> tuple[str, ...]:
    values = (s.legible, s.match, s.explained, s.wrong_settings, s.wrong_method)
    return (
        name,
        *(str(number) if s.legible else "" for number in values),
        f"{s.counts_match} of {s.counts}" if s.counts else "",
        f"{s.median_ratio:.2f}" if s.median_ratio else "",
    )


def summary(score: Score) -> list[str]:
    lines = []
    if score.starts:
        lines.append(f"Start values, counted apart: {score.starts_match} of {score.starts} match.")
    if score.legible:
        lines.append(
            f"{score.match} of {score.legible} legible values match."
            f" Of the rest: {score.explained} explained, {score.differs} not."
        )
        lines.append(
            f"Controls: {score.wrong_settings} match under wrong settings and"
            f" {score.wrong_method} against the wrong method."
        )
    return lines
