"""The whole edition, built by its command and opened from disk in Chromium."""

import shutil

import pytest

from algol_port.cli import main

PROJECTOR = {"width": 1280, "height": 720}


@pytest.fixture(scope="package")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("edition")
    assert main(["site", str(folder)]) == 0
    return folder


@pytest.fixture(scope="package")
def browser():
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium")
    assert chromium, "the browser tests need chromium on PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def visit(browser, folder):
    """Opens a page. The test fails if it logs anything, or asks for anything outside the folder."""
    contexts, complaints = [], []

    def on_request(request):
        if not request.url.startswith(folder.as_uri()):
            complaints.append(request.url)

    def visit(address, **settings):
        contexts.append(browser.new_context(**{"viewport": PROJECTOR, "offline": True} | settings))
        page = contexts[-1].new_page()
        page.on("request", on_request)
        for event in ("console", "pageerror", "requestfailed"):
            page.on(event, lambda complaint: complaints.append(complaint))
        page.goto(f"{folder.as_uri()}/{address}")
        return page

    yield visit
    for context in contexts:
        context.close()
    assert complaints == []
