import re
from contextlib import contextmanager

import pytest

from tests.support.browsing import expect
from tests.support.served import served

pytestmark = pytest.mark.soak

UNBLOCK_BOTH_WAYS = """wait 1s
emma: await lamp window.14.may on
emma: work 14
nuth: await lamp window.2.may on
nuth: work 2
"""
SMALLEST_TEXT = """() => Math.min(...[...document.querySelectorAll("body *")].map(
    (each) => parseFloat(getComputedStyle(each).fontSize)))"""


@pytest.fixture
def overview(browser):
    @contextmanager
    def overview(line, *options, **device):
        errors = []
        with served(line, "--no-journal", *options) as running, browser.new_context(**device) as context:
            page = context.new_page()
            page.on("pageerror", lambda error: errors.append(error))
            page.goto(running.local)
            yield page, running
        assert errors == []

    return overview


def test_the_overview_follows_a_train_and_leads_to_each_panel(overview):
    with overview("stelknop", "--speed", 10, "--play", "consent", locale="en-GB") as (page, line):
        expect(page.get_by_role("timer")).to_have_text(re.compile(r"\d:\d\d:\d\d \(10"))
        expect(page.locator(".join")).to_have_count(2)
        expect(page.locator(".join").first).to_contain_text("for trains to Stelknop 2")
        expect(page.locator("section").last).to_contain_text("Train 1")
        page.get_by_role("link", name="Stelknop 2").click()
        expect(page).to_have_url(f"{line.local}/box/oost/")


def test_on_a_dutch_phone_the_overview_asks_for_its_token_and_can_be_read(overview, tmp_path):
    (script := tmp_path / "both.scenario").write_text(UNBLOCK_BOTH_WAYS)
    phone = {"locale": "nl-NL", "viewport": {"width": 320, "height": 640}}
    with overview("mijnspoor", "--play", script, "--host", "0.0.0.0", **phone) as (page, line):
        expect(page.get_by_role("alert")).to_contain_text("Er is een token nodig")
        page.evaluate("(token) => { location.hash = `token=${token}` }", line.token)
        expect(page.locator(".join")).to_contain_text("voor treinen naar Nuth A en naar Emma B")
        expect(page.get_by_role("alert")).to_have_text("")

        assert page.evaluate(SMALLEST_TEXT) >= 11
        targets = [each.bounding_box() for each in page.locator("a, button").all()]
        assert min(min(each["width"], each["height"]) for each in targets) >= 32
        assert page.evaluate("document.documentElement.scrollWidth") == 320

        page.get_by_role("button", name="English").click()
        page.reload()
        expect(page.locator(".join")).to_contain_text("for trains to Nuth A and to Emma B")
        assert page.evaluate("[localStorage.language, localStorage.token, location.hash]") == ["en", line.token, ""]

        line.process.terminate()
        expect(page.get_by_role("alert")).to_contain_text("out of date")


def test_the_overview_shows_a_block_that_is_in_use(overview, tmp_path):
    steps = UNBLOCK_BOTH_WAYS + "emma: await window 12 free\nemma: route AB naar-Nuth\nemma: cancel AB\nemma: work 12"
    (script := tmp_path / "used.scenario").write_text(steps)
    with overview("mijnspoor", "--play", script, "--speed", 5, locale="en-GB") as (page, _):
        expect(page.locator(".join")).to_contain_text("for trains to Emma B, in use")
