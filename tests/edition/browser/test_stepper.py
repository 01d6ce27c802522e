"""The stepper shows the run that was recorded."""

import pytest
from playwright.sync_api import expect

from algol_port.core.methods import METHODS, PROCEDURES
from algol_port.edition.stepper.playback import example

pytestmark = pytest.mark.browser


def position(page):
    return int(page.input_value("#position"))


def numbers(page, selector):
    texts = page.locator(selector).all_inner_texts()
    return [float(text.replace("−", "-")) for text in texts]


def test_forward_and_back_by_keys_and_buttons(visit):
    page, run = visit("flepomin-run.html"), example("flepomin").recording
    first, second = (each.step for each in run.evaluations[:2])
    last = len(run.steps) - 1
    moves = [
        ("ArrowLeft", "back", 0),
        ("ArrowRight", "forward", 1),
        ("Shift+ArrowRight", "next", first),
        ("Shift+ArrowRight", "next", second),
        ("ArrowLeft", "back", second - 1),
        ("Shift+ArrowLeft", "previous", first),
        ("End", "end", last),
        ("ArrowRight", "forward", last),
        ("Home", "start", 0),
    ]
    for key, _, step in moves:
        page.keyboard.press(key)
        assert position(page) == step
        assert page.get_attribute(".lit", "id") == f"flepomin-{run.steps[step].line}"
    for _, button, step in moves:
        page.click(f"[data-move={button}]")
        assert position(page) == step


def test_the_variables_follow_the_run_both_ways(visit):
    page = visit("flepomin-run.html")
    page.keyboard.press("Shift+ArrowRight")
    assert numbers(page, ".array .new") == [-215.6, -88, 1, 0, 1]  # G and H
    expect(page.locator("#ported")).to_contain_text("FUNCT(N, X, F, G)")
    expect(page.locator("#evaluation")).to_contain_text("f(−1.2, 1) = 24.2")
    page.keyboard.press("ArrowLeft")
    expect(page.locator("[title=F]")).to_have_text("")


def test_play_runs_on_pauses_and_stops_at_the_end(visit):
    page = visit("optkov-run.html")
    page.clock.install()
    page.clock.pause_at(2**31)
    page.keyboard.press("p")
    page.clock.run_for(1300)
    assert position(page) == 3
    page.keyboard.press(" ")
    page.clock.run_for(2000)
    assert position(page) == 3
    page.click("#play")
    page.clock.run_for(60_000)
    assert position(page) == len(example("optkov").recording.steps) - 1
    expect(page.locator("#play")).to_have_text("Play")


@pytest.mark.parametrize("method", ["flepomin", "flepomin-modified", "sumt"])
def test_the_packed_h_stands_beside_its_matrix(visit, method):
    page = visit(f"{method}-run.html")
    page.keyboard.press("End")
    h = {
        s.subscript: v
        for step in example(method).recording.steps
        for s, v in step.changes.items()
        if s.name == "H"
    }
    a, b, c = numbers(page, "#packed .value")
    assert [a, b, c] == pytest.approx([h[1,], h[2,], h[3,]], rel=1e-4)
    assert numbers(page, "#matrix .value") == [a, b, b, c]


def test_the_first_simplex_is_drawn_where_it_lies(visit):
    page = visit("simplex-run.html")
    page.keyboard.press("Shift+ArrowRight")
    corners = page.get_attribute("#chart .shape", "d").strip("MZ").replace(",", " ").split()
    # (−1.2, 1), (−0.2, 1) and (−1.2, 2), at 150 to the unit from the corner (−1.8, 2.1)
    assert [*map(float, corners)] == pytest.approx([90, 165, 240, 165, 90, 15])
    expect(page.locator("#close-up .shape")).to_be_visible()


@pytest.mark.parametrize("method", PROCEDURES)
def test_a_whole_run_plays_and_ends_at_the_minimum(visit, method):
    page, run = visit(f"{method}-run.html"), example(method).recording
    page.evaluate("""() => {
      for (let step = 0; step < last; step += 13) {
        show(step);
        const line = document.querySelector(".lit"), pane = line.parentElement;
        const down = line.offsetTop - pane.scrollTop;
        if (down < 0 || down > pane.clientHeight) throw Error(`${line.id} is out of sight`);
      }
    }""")
    page.keyboard.press("End")
    count = len(run.evaluations)
    expect(page.locator("#evaluation")).to_contain_text(f"Evaluation {count} of {count}")
    assert len(page.get_attribute("#chart .route", "points").split()) == len(run.iterates) + 1
    assert page.locator(".shown .infeasible").count() == 2 * METHODS[method].constrained
    expect(page.locator(".ground").first).to_be_hidden()
    page.uncheck("#zoom")
    expect(page.locator(".ground").first).to_be_visible()
    ring, cross = (page.locator(name).bounding_box() for name in (".latest", ".shown .answer"))
    assert abs(ring["x"] - cross["x"]) + abs(ring["y"] - cross["y"]) < 8


def test_without_javascript_there_is_the_listing_and_the_whole_run(visit):
    page = visit("powcon-run.html", java_script_enabled=False)
    assert page.locator("#powcon-16").is_visible()
    assert page.locator("noscript .route").is_visible()
    assert not page.locator("#play").is_visible()
