"""Frames in real Chromium."""

import pytest

from tests.support.browsing import ON, expect, lamp


def lever(page, name):
    return page.get_by_role("slider", name=f"lever {name}", exact=True)


def turn(page, name, notch):
    lever(page, name).locator(f'[data-notch="{notch}"]').click()


def stands(page, name, notch):
    expect(lever(page, name)).to_have_attribute("aria-valuetext", notch)


def button(page, label):
    return page.locator("#panel").get_by_label(label, exact=True)


@pytest.mark.soak
def test_a_train_comes_in_at_emma_by_bell_block_handle_and_lever(visit):
    with visit("emma-b") as page:
        lever(page, "DN").click()
        expect(page.locator("#notice")).to_contain_text("lever DN cannot be reversed: it first needs lever 6 left")
        stands(page, "DN", "normal")

        page.get_by_label("Line", exact=True).select_option("van-D")
        page.get_by_role("button", name="Send a train").click()
        expect(page.locator("#events")).to_contain_text("D rings")
        button(page, "button of window 7").click()
        button(page, "inductor").click()
        expect(lamp(page, "panel.window.7.free")).not_to_have_class(ON)
        turn(page, "6", 0)
        stands(page, "6", "left")
        lever(page, "DN").press("Space")
        expect(lamp(page, "signal.D.arm.DN")).to_have_class(ON)
        page.get_by_label("Speed").select_option("10")
        expect(lamp(page, "panel.window.6.unlocked")).to_have_class(ON)

        page.get_by_role("button", name="Force").click()
        lever(page, "W7/8").click()
        expect(lamp(page, "panel.alarm")).to_have_class(ON)
        expect(page.locator("#events")).to_contain_text("lever W7/8 is out of place")


@pytest.mark.soak
def test_a_signal_knob_stops_at_30_and_45_degrees_and_needs_its_sealed_button_without_a_train(visit):
    with visit("stelknop-1") as page:
        page.get_by_label("Speed").select_option("10")
        turn(page, "2", 0)
        stands(page, "2", "left 30")
        expect(page.locator("#notice")).to_contain_text("lever 2 cannot pass 30°: crossing Dorpsweg")

        lever(page, "1").locator('[data-notch="0"]').hover()
        page.mouse.down()
        expect(lamp(page, "panel.lever.1.closed")).to_have_class(ON)
        page.mouse.up()
        stands(page, "1", "left")

        turn(page, "2", 1)
        expect(page.locator("#events")).to_contain_text("consent spoor-1 is given by the other box")
        lever(page, "2").press("ArrowLeft")
        expect(lamp(page, "signal.A.arm")).to_have_class(ON)

        turn(page, "2", 3)
        expect(page.locator("#notice")).to_contain_text("route A-spoor-1 waits for its train")
        stands(page, "2", "left")
        for _ in ("breaks the seal", "holds it"):
            button(page, "emergency button 2").click()
        turn(page, "2", 3)
        stands(page, "2", "normal")
        expect(page.locator("#events")).to_contain_text("the seal of lever 2 is broken")

        page.get_by_role("button", name="Board").click()
        turn(page, "4", 0)
        expect(lever(page, "4").locator('[data-side="left"]')).to_be_visible()
        turn(page, "4", 0)
        expect(page.locator("#notice")).to_contain_text("it has a danger board")
