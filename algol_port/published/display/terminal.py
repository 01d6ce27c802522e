"""The report in a terminal of 80 columns. A mark gives each verdict; colour only repeats it."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from algol_port.published.conclusions import conclusions
from algol_port.published.display import panels
from algol_port.published.report import Report, ScoredTable
from algol_port.published.verdicts import Cell

WIDTH = 80
STYLES = {"match": "green", "explained": "cyan", "differs": "red"} | dict.fromkeys(
    ("doubtful", "illegible"), "dim"
)
VERDICT_STYLES = {"holds": "green", "mostly": "yellow", "fails": "red", "untested": "dim"}
SHORT_HEADINGS = {
    "on the row": "on\nrow",
    "explained": "expl.",
    "control: wrong settings": "wrong\nsettings",
    "control: wrong method": "wrong\nmethod",
}


def show(report: Report, out: Console) -> None:
    out.width = min(out.width, WIDTH)
    out.print(panels.title(report), style="bold")
    out.print("Each cell is the printed number, a verdict, and the computed number:")
    out.print(Text("   ").join(Text(f"{m} {v}", STYLES[v]) for v, m in panels.MARKS.items()))
    if not report.as_printed:
        out.print(f"Under a cell that does not match is {panels.ABOUT_SPREADS}.")
    for table in report.tables:
        _table(table, out)
        if not report.is_whole:
            _list("Settings", panels.settings(table), out)
            _list("Notes", panels.notes(table), out)
    if report.is_whole:
        _conclusions(report, out)
    _scores(report, out)


def _heading(text: str, out: Console) -> None:
    out.print()
    out.print(text, style="bold")
    out.print("=" * min(len(text), out.width), style="dim")


def _table(table: ScoredTable, out: Console) -> None:
    _heading(f"{table.printed.title}, {table.printed.place}", out)
    caption = "f"
    for number, panel in enumerate(panels.panels(table, 3 if out.width == WIDTH else 2)):
        if number:
            out.print()
        if panel.caption != caption:
            caption = panel.caption
            out.print("Evaluations (computed over printed):")
        grid = Table(box=None, pad_edge=False, collapse_padding=True, padding=(0, 2))
        grid.add_column(panel.corner, justify="right", overflow="fold")
        texts = [_aligned(cells) for cells in zip(*(row for _, row in panel.rows), strict=True)]
        for heading in panel.headings:
            grid.add_column(Text(heading, justify="center"), overflow="fold")
        for (name, _), *cells in zip(panel.rows, *texts, strict=True):
            grid.add_row(name, *cells)
        out.print(grid)
    if used := panels.recovered(table):
        out.print(used, style="dim")


def _aligned(cells: Sequence[Cell | None]) -> list[Text]:
    """One column, with its marks one above another."""
    width = max(len(cell.printed) for cell in cells if cell)
    return [
        Text.assemble(
            cell.printed.rjust(width),
            (
                f" {panels.MARKS[cell.verdict]:>2} {panels.computed_text(cell)}",
                STYLES[cell.verdict],
            ),
            (_spread(cell), "dim"),
        )
        if cell
        else Text()
        for cell in cells
    ]


def _spread(cell: Cell) -> str:
    return f"\n ({text})" if (text := panels.spread_text(cell)) else ""


def _list(title: str, lines: Iterable[str], out: Console) -> None:
    grid = Table.grid(padding=(0, 1))
    for line in lines:
        grid.add_row("-", line)
    if grid.row_count:
        out.print(f"\n{title}", style="bold")
        out.print(grid)


def _conclusions(report: Report, out: Console) -> None:
    _heading("Do her conclusions hold?", out)
    grid = Table.grid(padding=(0, 2))
    grid.add_column(no_wrap=True)
    for each in conclusions(report):
        text = Text.assemble(each.claim, "\n", (each.evidence, "dim"))
        grid.add_row(Text(each.verdict, VERDICT_STYLES[each.verdict]), text)
    out.print(grid)


def _scores(report: Report, out: Console) -> None:
    _heading("Scores", out)
    if report.is_whole:
        out.print("`algol-port reproduce TABLE` adds a table's settings and notes.")
    out.print("The two controls count the matches of runs that should not match: the best")
    out.print("of two wrong settings for each column, and the best of the other methods.\n")
    _numbers(panels.SCORE_HEADINGS, panels.score_rows(report), out)
    if report.score.causes:
        _numbers(panels.CAUSE_HEADINGS, panels.cause_rows(report.score), out)
    lines = panels.summary(report.score)
    for line in lines:
        out.print(line, style="bold" if line in lines[-2:] else "")


def _numbers(headings: Sequence[str], rows: Iterable[Sequence[str]], out: Console) -> None:
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, padding=0)
    for number, heading in enumerate(headings):
        heading = SHORT_HEADINGS.get(heading, heading)
        grid.add_column(heading, justify="right" if number else "left", overflow="fold")
    for row in rows:
        grid.add_row(*row, style="bold" if row[0] == "all" else None)
    out.print(grid)
    out.print()
