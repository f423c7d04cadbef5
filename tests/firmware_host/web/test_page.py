"""The page round the panel: its languages, its connection, its viewers, and a station file that changes."""

import os
import re
import signal
import sys

import pytest

from tests.support.boxes import LOOP, station_text
from tests.support.browsing import ON, expect
from tests.support.served import served

pytestmark = pytest.mark.soak


def test_the_page_speaks_dutch_and_gives_the_english_of_a_label(visit):
    with visit("uitgeest", locale="nl-NL", has_touch=True) as visitor:
        page = visitor.page
        expect(page.locator("html")).to_have_attribute("lang", "nl")
        visitor.tap(visitor.page.locator('.knob[data-name="142"]'))
        expect(visitor.refusal).to_contain_text("NORM")
        in_dutch = visitor.refusal.inner_text()
        visitor.open("Uitleg")
        help_in_dutch = page.locator("#instructions").inner_text()
        visitor.press("EN: English")
        expect(page.locator("#drawer-title")).to_have_text("Help")
        expect(page.locator("#instructions")).not_to_have_text(help_in_dutch)
        visitor.tap(visitor.knob("142"))
        expect(visitor.refusal).to_contain_text("NORM")
        expect(visitor.refusal).not_to_have_text(in_dutch)

        label = page.locator("#desk text", has_text="STORINGSMELDER")
        visitor.tap(label)
        expect(page.locator("#tip")).to_have_text(re.compile("fault", re.IGNORECASE))
        expect(page.locator("#tip")).to_be_hidden()
        page.mouse.move(*visitor.find(label), steps=2)
        expect(page.locator("#tip")).to_be_visible()
        page.reload()
        expect(page.locator("html")).to_have_attribute("lang", "en")


def test_a_viewer_works_nothing_until_he_opens_the_tokens_address_in_the_same_tab(come_to):
    with served("kruisdorp", "--host", "0.0.0.0", "--allow-viewing") as box, come_to(box, url=box.local) as visitor:
        expect(visitor.status).to_contain_text("You can only look")
        visitor.tap(visitor.page.locator("#panel [data-seal]"))
        expect(visitor.refusal).to_contain_text("You can only look")
        visitor.open("Trains")
        expect(visitor.page.locator("#speeds button, #switches button")).to_have_count(0)
        visitor.ask("signal 2")

        visitor.page.goto(f"{box.local}/#token={box.token}")
        expect(visitor.page.locator("#switches button").first).to_be_visible()
        expect(visitor.page.locator("#lost")).to_be_hidden()
        visitor.turn_key("point keys: 7", 0)
        expect(visitor.lamp("panel.point.7.reverse")).to_have_class(ON)


@pytest.mark.skipif(sys.platform != "linux", reason="it finds the box's helpers in /proc")
def test_a_lost_connection_covers_the_panel_and_lets_go(visit):
    with visit("uitgeest") as visitor:
        page, norm = visitor.page, visitor.page.locator("#tools button").first
        for stalling in (visitor.box.helper("firmware_host.web"), visitor.box.process.pid):
            norm.click()
            expect(norm).to_have_attribute("aria-pressed", "true")
            os.kill(stalling, signal.SIGSTOP)
            try:
                expect(page.get_by_text("No connection")).to_be_visible()
                expect(page.get_by_text("outputs were left as they were")).to_be_visible()
            finally:
                os.kill(stalling, signal.SIGCONT)
            expect(page.locator("#lost")).to_be_hidden()
            expect(norm).to_have_attribute("aria-pressed", "false")


def test_saving_the_file_reloads_it_shows_mistakes_and_keeps_names_as_text(visit, tmp_path):
    markup = "<img src=x onerror=alert(1)>"
    (path := tmp_path / "mine.toml").write_text(station_text(LOOP))
    with visit(path) as visitor:
        page = visitor.page
        path.write_text(station_text(LOOP.replace("6>      7)", "6> |")))
        expect(page.locator("#mistakes")).to_contain_text("mine.toml:3:")
        expect(page.locator("#mistakes")).to_contain_text("point 7 has no branch")
        visitor.knob("2").focus()
        own = f"""inputs.ring = {{ kind = "switch", label = '{markup}' }}"""
        own += '\nlamps.bell = { lit = "ring", sound = "bell" }'
        path.write_text(station_text(LOOP.replace("6>", '&amp;"6>'), own).replace("Test", markup))
        expect(page.locator("#name")).to_have_text(markup)
        expect(page.locator("#mistakes")).to_be_hidden()
        expect(page.locator(".signal-name", has_text='&amp;"6')).to_be_visible()
        expect(visitor.knob("2")).to_be_focused()
        assert page.locator("img").count() == 0

        visitor.tap(page.locator('[data-positions*="ring"] [data-position="0"]'))
        expect(page.locator("#sound")).to_have_attribute("data-playing", "bell")
        visitor.open("Help")
        visitor.press("Sound")
        expect(page.locator("#sound")).to_have_attribute("data-playing", "")


def test_a_collision_is_told_only_while_the_wreck_is_there(visit, tmp_path):
    steps = "wait 2s\ntrain at 4\ndeaden 1\nwait 3s\nroute 2 4\ntrain from west\nwait 10min"
    (crash := tmp_path / "a.scenario").write_text(steps)
    with visit("kruisdorp", "--play", crash) as visitor:
        visitor.hurry(10)
        for _ in ("one train", "the other"):
            expect(visitor.status).to_contain_text("Collision")
            told = visitor.status.inner_text()
            visitor.press("Do it")
            expect(visitor.status).not_to_have_text(told)
        expect(visitor.status).not_to_contain_text("Collision")


def test_a_box_of_a_line_is_worked_under_the_lines_port_and_leads_to_the_others(come_to):
    with served("mijnspoor") as line, come_to(line, url=f"{line.local}/box/emma/") as visitor:
        visitor.hurry(5)
        visitor.press("The boxes of this line")
        visitor.bubble.get_by_role("link", name="Nuth").click()
        expect(visitor.page.locator("#name")).to_contain_text("Nuth")
        expect(visitor.page.locator("#clock")).to_contain_text("\N{MULTIPLICATION SIGN}5")
