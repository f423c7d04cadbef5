"""The page by keyboard alone."""

import pytest

from tests.support.browsing import ON, expect
from tests.support.soaks import soak


def is_at(visitor, label):
    expect(visitor.focus).to_have_attribute("aria-label", label)


@pytest.mark.parametrize("in_firefox", [soak(False), soak(True)])
def test_a_route_and_a_train_take_fewer_than_twenty_keys_at_uitgeest(visit, in_firefox):
    with visit("uitgeest") as visitor:
        expect(visitor.lamp("panel.section.145T.occupied")).not_to_have_class(ON)
        visitor.type(*"no", "Enter", *"142", "Enter")
        expect(visitor.routes).to_contain_text("142-174")
        visitor.type(*"alk")
        expect(visitor.page.locator("#finder")).to_contain_text("line Alkmaar")
        visitor.type("Tab", "Enter")
        expect(visitor.focus).to_have_text("Send a train")
        visitor.type("Enter")
        expect(visitor.events).to_contain_text("train 1 comes in from Alkmaar-RS")
        is_at(visitor, "line Alkmaar-RS: why?")
        assert visitor.keys_pressed < 20


@pytest.mark.parametrize("in_firefox", [False, soak(True)])
def test_arrows_go_to_neighbours_and_the_focus_is_never_lost(visit, in_firefox):
    with visit("kruisdorp") as visitor:
        expect(visitor.lamp("panel.section.1T.occupied")).not_to_have_class(ON)
        visitor.type("2")
        is_at(visitor, "button of signal 2")
        visitor.type("ArrowDown")
        is_at(visitor, "signal 2: why?")
        visitor.type("ArrowUp", "Enter", "4")
        is_at(visitor, "end button 4")
        visitor.type("Enter", "ArrowRight")
        is_at(visitor, "button of signal 4")
        expect(visitor.routes).to_contain_text("2-4")

        visitor.type("7")
        is_at(visitor, "point keys: 7")
        visitor.type("Shift+ArrowUp")
        expect(visitor.lamp("panel.point.7.reverse")).to_have_class(ON)
        visitor.type("Enter", "ArrowDown", "ArrowDown", "Enter")
        expect(visitor.lamp("panel.point.7.normal")).to_have_class(ON)
        is_at(visitor, "point keys: 7")

        visitor.type("?")
        expect(visitor.focus).to_have_text("Relay circuit")
        visitor.type("Enter")
        expect(visitor.focus).to_have_text("point.7.free")
        while not visitor.focus.get_attribute("data-contact"):
            visitor.type("Tab")
        contact = visitor.focus.get_attribute("data-contact")
        visitor.type("Enter")
        expect(visitor.focus).to_have_text(contact)
        visitor.type("Escape")
        is_at(visitor, "point keys: 7")


@pytest.mark.soak
def test_the_focus_stays_on_a_trains_button_as_it_runs_and_moves_on_when_it_is_gone(visit):
    with visit("kruisdorp") as visitor:
        visitor.send_train("west")
        remove = visitor.page.get_by_role("button", name="Remove")
        remove.focus()
        expect(visitor.page.locator("#train-list")).to_contain_text("waits at signal 2")
        expect(remove).to_be_focused()
        visitor.type("Enter")
        expect(remove).to_have_count(0)
        expect(visitor.page.locator("#trains :focus")).to_have_count(1)


@pytest.mark.soak
def test_a_lever_that_springs_back_is_held_from_its_menu(visit):
    with visit("stelknop-1") as visitor:
        visitor.hurry(10)
        visitor.type("Escape", "1", "Enter")
        visitor.bubble.get_by_role("button", name="left 90").press("Enter")
        expect(visitor.lamp("panel.lever.1.closed")).to_have_class(ON)
        visitor.sees_stand("1", "left 90")
        visitor.type("Escape")
        visitor.sees_stand("1", "left")
        expect(visitor.lever("1")).to_be_focused()
