"""Visitors' jobs at lever frames, in real browsers."""

import re

import pytest

from tests.support.browsing import ON, expect

pytestmark = pytest.mark.soak


@pytest.mark.parametrize(("in_firefox", "has_touch"), [(False, True), (True, False)])
def test_a_train_comes_in_at_emma_by_bell_block_handle_and_lever(visit, in_firefox, has_touch):
    with visit("emma-b", has_touch=has_touch) as visitor:
        visitor.tap(visitor.lever("DN"))
        expect(visitor.refusal).to_contain_text("handle 6")
        expect(visitor.events.locator(".refusal")).to_contain_text("DN")
        visitor.sees_stand("DN", "normal")

        visitor.send_train("van-D")
        expect(visitor.events).to_contain_text("D rings")
        visitor.tap(visitor.control("button of window 7"))
        visitor.tap(visitor.control("inductor"))
        expect(visitor.lamp("panel.window.7.free")).not_to_have_class(ON)
        visitor.turn("6", 0)
        visitor.sees_stand("6", "left")
        visitor.tap(visitor.lever("DN"))
        expect(visitor.lamp("signal.D.arm.DN")).to_have_class(ON)
        expect(visitor.page.locator("#signals").get_by_label("signal D shows").locator(".arm.on")).to_have_count(1)
        visitor.hurry(10)
        expect(visitor.lamp("panel.window.6.unlocked")).to_have_class(ON)

        visitor.choose("Force")
        visitor.tap(visitor.lever("W7/8"))
        expect(visitor.lamp("panel.alarm")).to_have_class(ON)
        expect(visitor.status).to_contain_text("W7/8")
        visitor.tap(visitor.lever("W7/8"))
        expect(visitor.status).not_to_contain_text("W7/8")


def test_a_signal_knob_stops_at_30_and_45_degrees_and_its_sealed_button_lasts_for_two_moves(visit):
    with visit("stelknop-1") as visitor:
        visitor.hurry(10)
        visitor.turn("2", 0)
        visitor.sees_stand("2", "left 30")
        expect(visitor.refusal).to_contain_text("knob 1")

        visitor.press("Close")
        visitor.page.mouse.move(*visitor.find(visitor.lever("1").locator('[data-notch="0"]')))
        visitor.page.mouse.down()
        expect(visitor.lamp("panel.lever.1.closed")).to_have_class(ON)
        visitor.page.mouse.up()
        visitor.sees_stand("1", "left")

        visitor.turn("2", 1)
        expect(visitor.events).to_contain_text("consent spoor-1 is given by the other box")
        visitor.type("Shift+ArrowLeft")
        expect(visitor.lamp("signal.A.arm")).to_have_class(ON)

        visitor.tap(visitor.control("emergency button 2"))
        visitor.press("Use it")
        visitor.turn("2", 1)
        visitor.sees_stand("2", "left")
        visitor.turn("2", 3)
        visitor.sees_stand("2", "normal")
        expect(visitor.control("emergency button 2")).not_to_have_class(re.compile("pressed"))
        visitor.open("Journal")
        expect(visitor.page.locator("#register")).to_contain_text("the seal of lever 2 is broken")
        expect(visitor.page.locator("#register")).to_contain_text("A-spoor-1")

        visitor.choose("Board")
        visitor.turn("4", 0)
        expect(visitor.lever("4").locator('[data-side="left"]')).to_be_visible()
        visitor.turn("4", 0)
        expect(visitor.refusal).to_contain_text("board")
