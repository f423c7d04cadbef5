"""Dragging and pinching move the view, and never a control."""

import re

import pytest

from tests.support.browsing import ON, expect, middle_of
from tests.support.live import eventually

pytestmark = pytest.mark.soak


def slide(page, *fingers):
    """Moves fingers, each from one place to another, as a touch screen reports them."""
    screen = page.context.new_cdp_session(page)

    def at(part, count):
        return [
            {"id": number, "x": x + (to_x - x) * part, "y": y + (to_y - y) * part}
            for number, ((x, y), (to_x, to_y)) in enumerate(fingers[:count])
        ]

    for count in range(1, len(fingers) + 1):
        screen.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": at(0, count)})
    for step in range(1, 6):
        screen.send("Input.dispatchTouchEvent", {"type": "touchMove", "touchPoints": at(step / 5, len(fingers))})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def contacts_sent(page):
    """Gives a list that fills with the contacts which the page works from now on."""
    sent = []

    def listen(socket):
        socket.on("framesent", lambda frame: sent.extend(re.findall(r'"contact","name":"([^"]+)"', frame)))

    page.on("websocket", listen)
    page.reload()
    expect(page.locator("#lost")).to_be_hidden()
    return sent


def test_a_pinch_or_drag_on_levers_moves_the_view_and_throws_none(visit):
    with visit("emma-b", has_touch=True) as visitor:
        page, sent = visitor.page, contacts_sent(visitor.page)
        first, second = (visitor.find(visitor.lever(name)) for name in ("W9/10", "W5"))
        width = visitor.lever("W5").bounding_box()["width"]
        slide(page, (first, first), (second, (second[0] + 80, second[1])))
        assert visitor.lever("W5").bounding_box()["width"] > 1.2 * width

        start = visitor.find(visitor.lever("W5"))
        slide(page, (start, (start[0] - 100, start[1])))
        assert visitor.find(visitor.lever("W5"))[0] == pytest.approx(start[0] - 100, abs=3)
        visitor.drag(*visitor.find(visitor.lever("W5")), 60, 0)

        visitor.tap(visitor.lever("W3"))
        visitor.sees_stand("W3", "reverse")
        assert {name.split(".")[1] for name in sent} == {"W3"}


def test_the_keys_stay_in_reach_while_the_diagram_moves_by_drag_wheel_and_strip(visit):
    with visit("uitgeest") as visitor:
        page, key = visitor.page, visitor.control("point keys: 145")
        key_at, (x, y) = middle_of(key), visitor.find(visitor.knob("166"))
        width = visitor.knob("166").bounding_box()["width"]
        page.mouse.move(x, y)
        page.mouse.wheel(0, -400)
        eventually(lambda: visitor.knob("166").bounding_box()["width"] > 2 * width)
        assert visitor.find(visitor.knob("166")) == pytest.approx((x, y), abs=3)
        visitor.drag(x, y, -200, 0)
        assert middle_of(visitor.knob("166"))[0] == pytest.approx(x - 200, abs=3)

        visitor.press("All")
        expect(visitor.knob("140")).to_be_in_viewport()
        expect(visitor.knob("236")).to_be_in_viewport()
        visitor.press("All")
        page.locator("#strip").click(position={"x": 170, "y": 5})
        expect(visitor.knob("140")).to_be_in_viewport()
        expect(visitor.knob("236")).not_to_be_in_viewport()
        assert middle_of(key) == key_at

        visitor.press("Go to a group of controls")
        visitor.press("STORINGSMELDER")
        expect(page.locator("#desk text", has_text="STORINGSMELDER")).to_be_in_viewport()


@pytest.mark.parametrize("size", ["tablet", "phone"])
def test_a_large_station_opens_on_its_train(visit, come_to, size):
    with visit("uitgeest") as first:
        first.send_train("Wormerveer-RS")
        expect(first.page.locator("#train-list")).to_contain_text("waits at signal 236")
        with come_to(first.box, size=size) as visitor:
            expect(visitor.knob("236")).to_be_in_viewport()
            expect(visitor.lamp("panel.section.236A.occupied")).to_have_class(ON)


def test_without_a_train_a_tall_station_opens_on_its_running_lines_and_not_on_its_sidings(visit):
    with visit("emma-b") as visitor:
        expect(visitor.page.locator('[data-why="signal QB"]')).to_be_in_viewport(ratio=0.99)
        expect(visitor.page.locator('[data-why="signal Q5"]')).not_to_be_in_viewport()
