"""A visitor who knows nothing, and touches only what "Show me" lights."""

import re
import time

import pytest

from tests.support.browsing import expect, serious_findings
from tests.support.served import served
from tests.support.soaks import soak

LONGEST_JOURNEY = 240
SAME_ADVICE_IS_NEW_AFTER = 3


def follow(visitor):
    """Does what the page says until it is done, and gives the sentences that it has seen."""
    page, seen, last_done = visitor.page, [], (None, 0)
    offers = page.locator("#status-buttons")
    give_up = time.monotonic() + LONGEST_JOURNEY
    while True:
        assert time.monotonic() < give_up, seen[-5:]
        said, offered = page.locator("#status-text, #status-buttons").all_inner_texts()
        if said not in seen[-1:]:
            seen.append(said)
        if "Done" in offered:
            return seen
        if said == last_done[0] and time.monotonic() < last_done[1] + SAME_ADVICE_IS_NEW_AFTER:
            page.wait_for_timeout(100)
        elif "Do it" in offered:
            # By now the advice may have moved on, and the button with it.
            offers.get_by_text("Do it").evaluate_all("(buttons) => buttons[0]?.click()")
            last_done = said, time.monotonic()
        elif touch_what_is_lit(visitor, said):
            last_done = said, time.monotonic()


def touch_what_is_lit(visitor, said):
    """Tells whether there was such a thing. The page must have brought it into view by itself."""
    page = visitor.page
    where = """() => document.querySelector(".beacon rect")?.getBoundingClientRect().toJSON()"""
    box = page.evaluate(where)
    page.wait_for_timeout(150)
    if not box or page.evaluate(where) != box or visitor.status.inner_text() != said:
        return False
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    assert page.evaluate("([x, y]) => Boolean(document.elementFromPoint(x, y)?.closest('.advised'))", [x, y]), said
    if re.match(r".*\b[Hh]old\b.* until", said):
        page.mouse.move(x, y)
        page.mouse.down()
        expect(visitor.status).not_to_have_text(said)
        page.mouse.up()
    else:
        visitor.tap_at(x, y)
    if visitor.bubble.get_by_text("Use it").is_visible():
        visitor.press("Use it")
    return True


def choose(visitor, start, goal):
    visitor.open("Show me")
    visitor.page.locator("#starts button", has_text=start).first.click()
    visitor.page.locator("#goals button", has_text=goal).first.click()
    expect(visitor.page.locator("#status")).to_have_class("guide")


@pytest.mark.parametrize(
    ("station", "start", "goal", "size", "in_firefox"),
    [
        soak("kruisdorp", "west", "east", "tablet", True),
        soak("uitgeest", "Alkmaar", "Wormerveer", "phone", False),
        soak("beverwijk", "Santpoort", "Uitgeest", "tablet", False),
        soak("emma-b", "Emma D", "track 1", "phone", False),
        soak("stelknop-1", "", "", "tablet", False),
    ],
)
def test_a_train_is_brought_to_its_goal(visit, station, start, goal, size, in_firefox):
    with visit(station, "--speed", 10, size=size, has_touch=not in_firefox) as visitor:
        choose(visitor, start, goal)
        seen = follow(visitor)
        print(*seen, sep="\n")
        assert "rain 1" in seen[-1]
        expect(visitor.events.locator(".refusal, .accident, .fault")).to_have_count(0)
        visitor.press("Done")
        expect(visitor.page.locator(".beacon")).to_have_count(0)


@pytest.mark.soak
def test_it_leads_out_of_the_jam_of_a_signal_put_back_before_the_treadle(visit):
    with visit("emma-b", "--speed", 5) as visitor:
        visitor.send_train("van-D")
        expect(visitor.events).to_contain_text("D rings")
        visitor.tap(visitor.control("button of window 7"))
        visitor.tap(visitor.control("inductor"))
        expect(visitor.page.locator("#train-list")).to_contain_text("waits at signal D")
        visitor.press("Pause")
        visitor.turn("6", 0)
        visitor.sees_stand("6", "left")
        visitor.tap(visitor.lever("DN"))
        visitor.sees_stand("DN", "reverse")
        visitor.hurry(1)
        expect(visitor.page.locator("#train-list")).to_contain_text("runs")
        visitor.press("Pause")
        visitor.tap(visitor.lever("DN"))
        visitor.sees_stand("DN", "normal")
        visitor.hurry(10)
        expect(visitor.page.locator("#train-list")).to_contain_text(re.compile("waits|stands"))

        visitor.open("Show me")
        visitor.press("Help me put the panel right")
        expect(visitor.page.locator(".beacon")).to_be_in_viewport()
        assert serious_findings(visitor.page) == []
        seen = follow(visitor)
        assert any("emergency button" in sentence for sentence in seen), seen
        visitor.sees_stand("6", "normal")
        expect(visitor.lamp("panel.window.7.free")).to_have_class(re.compile(r"\bon\b"))


@pytest.mark.soak
def test_the_demonstration_stands_down_for_a_visitor_and_starts_again_when_he_stops_or_leaves(come_to):
    with served("kruisdorp") as box, come_to(box) as curator:
        curator.open("Trains")
        curator.press("Demonstration")
        switched_on = curator.page.locator('#switches [aria-pressed="true"]')
        for stops in (True, False):
            expect(switched_on).to_have_text(["Traffic", "Demonstration"])
            with come_to(box, size="phone") as visitor:
                choose(visitor, "new train", "")
                expect(switched_on).to_have_count(0)
                if stops:
                    visitor.press("Stop")
                    expect(switched_on).to_have_count(2)
        expect(switched_on).to_have_count(2)


@pytest.mark.soak
def test_the_status_says_what_keeps_a_train_and_show_me_says_that_the_clock_is_paused(visit):
    with visit("kruisdorp") as visitor:
        visitor.send_train("west")
        expect(visitor.status).to_contain_text("ignal 2")
        visitor.press("Pause")
        choose(visitor, "rain 1", "track 1")
        visitor.tap(visitor.knob("2"))
        visitor.tap(visitor.control("end button 4"))
        expect(visitor.status).to_contain_text("The clock is paused")
        visitor.press("Go on")
        expect(visitor.status).to_contain_text("Wait")
