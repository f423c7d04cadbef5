"""Lamp faults, markers and the written order, in real Chromium."""

import re

import pytest

from tests.support.browsing import ON, expect, lamp


def click(page, words):
    page.get_by_role("button", name=words, exact=True).click()


@pytest.mark.soak
def test_a_signal_is_darkened_and_a_train_is_waved_past_it(visit):
    with visit("kruisdorp", "--no-traffic") as page:
        red = page.get_by_label(re.compile("^signal 4 (shows|is)")).locator("i.red")
        expect(red).to_have_class(ON)
        page.locator('[data-why="signal 4"] text').click()
        click(page, "Darken")
        expect(page.get_by_label("signal 4 is dark")).to_be_visible()
        expect(red).to_have_class("red out")
        expect(page.locator("#why-lines")).to_contain_text("lamp signal.4.lamp.red has failed")
        click(page, "Put a train here")
        expect(page.locator("#trains")).to_contain_text("waits at signal 4, which is dark")
        click(page, "Wave on")
        expect(page.locator("#events")).to_contain_text("written order: train 1 may pass signal 4")
        click(page, "Undo")
        expect(red).to_have_class(ON)


@pytest.mark.soak
def test_a_panel_lamp_fails_and_a_knob_is_marked(visit):
    with visit("kruisdorp", "--no-traffic") as page:
        normal = lamp(page, "panel.point.1.normal")
        expect(normal).to_have_class(ON)
        page.locator('[data-why="point 1"] text').click()
        click(page, "Blow normal panel lamp")
        expect(normal).not_to_have_class(ON)
        click(page, "Undo")
        expect(normal).to_have_class(ON)
        knob = page.get_by_label("button of signal 2", exact=True)
        expect(knob.locator(".marker")).to_be_hidden()
        click(page, "Marker")
        knob.click()
        expect(knob.locator(".marker")).to_be_visible()
        knob.click()
        expect(page.locator("#events")).to_contain_text("signal 2 is worked, though it has a marker")
