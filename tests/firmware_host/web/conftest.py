from contextlib import contextmanager

import pytest

from tests.support.browsing import SIZES, Visitor, expect, sync_api
from tests.support.programs import need
from tests.support.served import served


@pytest.fixture(scope="module")
def playwright():
    expect.set_options(timeout=60_000)
    with sync_api.sync_playwright() as started:
        yield started


@pytest.fixture(scope="module")
def browser(playwright):
    path = need("chromium", "chromium", "chromium-browser", "google-chrome")
    with playwright.chromium.launch(executable_path=path) as launched:
        yield launched


@pytest.fixture(scope="module")
def firefox(playwright):
    path = need("firefox-esr", "firefox-esr", "firefox")
    with playwright.firefox.launch(channel="moz-firefox", executable_path=path) as launched:
        yield launched


@pytest.fixture
def come_to(request):
    """Opens the page of a box that runs. A test that has the parameter `in_firefox` may do so in Firefox."""
    in_firefox = "in_firefox" in request.fixturenames and request.getfixturevalue("in_firefox")
    browser = request.getfixturevalue("firefox" if in_firefox else "browser")

    @contextmanager
    def come_to(box, size="tablet", has_touch=False, url=None, **device):
        errors = []
        with browser.new_context(viewport=SIZES[size], has_touch=has_touch, **device) as context:
            page = context.new_page()
            page.on("pageerror", lambda error: errors.append(error))
            page.goto(url or box.url)
            expect(page.locator("#lost")).to_be_hidden()
            page.box = box
            yield Visitor(page, box, has_touch)
        assert errors == []

    return come_to


@pytest.fixture
def visit(come_to):
    @contextmanager
    def visit(station, *options, **device):
        with served(station, *options) as box, come_to(box, **device) as visitor:
            yield visitor

    return visit
