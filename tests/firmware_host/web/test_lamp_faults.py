"""Lamp faults, markers and the written order, in real Chromium."""

import re

import pytest

from tests.support.browsing import ON, expect

pytestmark = pytest.mark.soak


def test_a_signal_is_darkened_and_a_train_is_waved_past_it(visit):
    with visit("kruisdorp") as visitor:
        page = visitor.page
        visitor.open("Trains")
        red = page.locator("#signals").get_by_label(re.compile("^signal 4 (shows|is)")).locator("i.red")
        mark = page.locator('[data-why="signal 4"] > .dark-mark')
        expect(red).to_have_class(ON)
        expect(mark).to_be_hidden()
        visitor.simulate("signal 4", "Darken")
        expect(visitor.bubble.get_by_label("signal 4 is dark")).to_be_visible()
        expect(red).to_have_class("red out")
        expect(mark).to_be_visible()
        expect(visitor.bubble.locator(".gist")).to_contain_text("has failed")
        expect(visitor.status).to_contain_text("dark")
        visitor.press("Put a train here")
        expect(page.locator("#train-list")).to_contain_text("waits at signal 4, which is dark")
        visitor.press("Wave on")
        expect(visitor.events).to_contain_text("written order: train 1 may pass signal 4")
        visitor.press("Undo")
        expect(red).to_have_class(ON)
        expect(visitor.status).not_to_contain_text("dark")


def test_a_panel_lamp_fails_and_a_knob_is_marked(visit):
    with visit("kruisdorp") as visitor:
        normal, knob = visitor.lamp("panel.point.1.normal"), visitor.knob("2")
        expect(normal).to_have_class(ON)
        visitor.simulate("point 1", "Blow normal panel lamp")
        expect(normal).to_have_class(re.compile(r"^(?!.*\bon\b).*\bout\b"))
        visitor.press("Repair")
        expect(normal).to_have_class(ON)
        expect(knob.locator(".marker")).to_be_hidden()
        visitor.choose("Marker")
        visitor.tap(knob)
        expect(knob.locator(".marker")).to_be_visible()
        visitor.tap(knob)
        expect(visitor.events).to_contain_text("signal 2 is worked, though it has a marker")
