import re

import pytest

from algol_port import listings
from algol_port.comparison import programs
from algol_port.comparison.runs import KNOWN_PROBLEMS, select
from algol_port.core.methods import METHODS, PROCEDURES

SUPPLIED = sorted((listings.FOLDER / "supplied").rglob("*.alg"))
INNER = {"powcon": ("flepomin", "pow64"), "optkov": ("flepomin", "pow64")}


def as_printed(method):
    return programs.assemble(programs.batches(select(method))[0])


@pytest.mark.parametrize("method", PROCEDURES)
def test_a_program_holds_every_line_of_its_listings_in_order(method):
    program = [line.strip() for line in as_printed(method).splitlines()]
    for name in METHODS[method].listings + INNER.get(method, ()):
        wanted = [line.strip() for line in listings.source(name).splitlines()]
        rest = iter(program[program.index(wanted[0]) :])
        assert [line for line in wanted if "INSERT" not in line and line not in rest] == []


def test_every_supplied_file_says_so_at_its_head():
    assert len(SUPPLIED) > 13
    for path in SUPPLIED:
        assert re.match(r"('BEGIN'\s+)?'COMMENT' SUPPLIED: ", path.read_text("utf-8")), path


def test_no_supplied_power_is_one_that_squaring_would_round_otherwise():
    texts = (path.read_text("utf-8") for path in listings.FOLDER.glob("*/**/*.alg"))
    assert {power for text in texts for power in re.findall(r"↑(\d+)", text)} == {"2", "3"}


def test_every_supplied_file_is_used_and_every_problem_has_one(monkeypatch):
    asked, supplied = set(), programs.supplied
    monkeypatch.setattr(
        programs, "supplied", lambda name: asked.add(name.lower()) or supplied(name)
    )
    for method in PROCEDURES:
        as_printed(method)
    for name, problem in KNOWN_PROBLEMS.items():
        programs.assemble(select("sumt" if problem.constraints else "simplex", name))
    folder = listings.FOLDER / "supplied"
    assert {path.relative_to(folder).with_suffix("").as_posix() for path in SUPPLIED} <= asked


def test_the_tape_holds_the_start_and_the_options():
    program = programs.assemble(select("flepomin", "rosenbrock", {"eps": 1e-7, "h": [3, 3, 4]}))
    punches = re.findall(r"PUNCH\((\d+),(.*?)\);", program)
    tape = [float(v.replace("&", "e")) for times, v in punches for _ in range(int(times))]
    assert tape == [0, 1, 2, 0, 1000, -1.2, 1, 1e-7, 400, 0, 3, 3, 4, 0]
    assert f"TAPE[1:{len(tape)}]" in program
