"""The journal and the register, on the page."""

import pytest

from tests.support.boxes import LOOP, station_text
from tests.support.browsing import ON, expect, serious_findings
from tests.support.command import seinhuis, seinhuis_process

pytestmark = pytest.mark.soak


@pytest.mark.parametrize("in_firefox", [False, True])
def test_an_earlier_run_is_replayed_and_questioned_with_the_station_as_it_was(visit, tmp_path, in_firefox):
    (station := tmp_path / "mine.toml").write_text(station_text(LOOP))
    (scenario := tmp_path / "a.scenario").write_text("route 2 4\nwait 1s\ncancel 2\nwait 1s")
    seinhuis_process("run", station, "--port", 0, "--no-traffic", "--for", "7s", "--play", scenario)
    station.write_text(station_text(LOOP.replace("2>", "22>")))
    with visit(station) as visitor:
        page = visitor.page
        visitor.open("Journal")
        page.locator("#run").select_option("1")
        expect(visitor.status).to_contain_text("From the journal: run 1")
        expect(visitor.knob("22")).to_have_count(0)
        for latest in ("signal 2 shows red", "signal 2 shows yellow"):
            visitor.press("To the event before")
            expect(page.locator("#past-events li").first).to_contain_text(latest)
        visitor.tap(visitor.knob("2"))
        expect(visitor.bubble.locator(".gist")).to_contain_text("route 2-4 is set")
        assert serious_findings(page) == []

        page.locator("#time").press("Home")
        expect(visitor.lamp("panel.signal.2.yellow")).not_to_have_class(ON)
        visitor.press("Play")
        expect(visitor.lamp("panel.signal.2.yellow")).to_have_class(ON)
        visitor.press("Back to now")
        expect(visitor.knob("22")).to_be_visible()
        expect(visitor.routes).to_have_text("Locked routes: none")
        visitor.ask("signal 22")
        expect(visitor.bubble.locator(".gist")).to_contain_text("Signal 22 is at stop")


def test_a_remark_goes_into_the_register_as_text(visit, tmp_path):
    (station := tmp_path / "mine.toml").write_text(station_text(LOOP))
    remark = "<b>seal 6</b> renewed'; --"
    with visit(station) as visitor:
        field = visitor.page.locator("#remark")
        visitor.open("Journal")
        field.fill("  ")
        visitor.press("Add")
        expect(visitor.refusal).to_contain_text("empty")
        field.fill("")
        field.press_sequentially(remark)
        visitor.type("Enter")
        expect(visitor.page.locator("#register li").first).to_contain_text(remark)
        expect(field).to_have_value("")
    assert remark in seinhuis("register", station)


def test_a_run_without_a_journal_says_so(visit):
    with visit("kruisdorp", "--no-journal") as visitor:
        visitor.open("Journal")
        expect(visitor.page.locator("#journal-trouble")).to_contain_text("--no-journal")
