"""Every shipped station can be read and reached, measured as a browser sets it."""

import pytest

from interlocking.drawing.face import printed_face
from interlocking.station.files import SHIPPED, STATION_FILE, shipped_names
from tests.support.boxes import shipped
from tests.support.browsing import SIZES, expect, serious_findings
from tests.support.served import served
from tests.support.soaks import soak, soaks_except

STATIONS = shipped_names(SHIPPED, STATION_FILE)
DRAWERS = ("Show me", "Help", "Trains", "Events", "Journal")

LABELS = """() => [...document.querySelectorAll("body *")]
    .filter((each) => each.getClientRects().length)
    .filter((each) => [...each.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.data.trim()))
    .map((each) => {
        const { a, b } = each.getScreenCTM?.() ?? { a: 1, b: 0 };
        return [each.textContent, parseFloat(getComputedStyle(each).fontSize) * Math.hypot(a, b)];
    })"""
TARGETS = """() => [...document.querySelectorAll(
        "button, select, input, summary, #strip, #panel [tabindex], [data-position], [data-notch]")]
    .filter((each) => each.getClientRects().length)
    .map((each) => {
        const shapes = [...each.querySelectorAll(".touch")];
        const sizes = (shapes.length ? shapes : [each]).map((shape) => shape.getBoundingClientRect());
        const size = Math.max(...sizes.map((box) => Math.min(box.width, box.height)));
        return [each.getAttribute("aria-label") ?? each.textContent, size];
    })"""


def smaller_than(least, measured):
    assert len(measured) > 10
    return [(name, size) for name, size in measured if size < least]


def share_of_window(page):
    box, window = page.locator("#panel").bounding_box(), page.viewport_size
    return box["width"] * box["height"] / (window["width"] * window["height"])


def overlap(first, second):
    a, b = first.bounding_box(), second.bounding_box()
    across = min(a["x"] + a["width"], b["x"] + b["width"]) - max(a["x"], b["x"])
    return across > 0.5 and min(a["y"] + a["height"], b["y"] + b["height"]) - max(a["y"], b["y"]) > 0.5


@pytest.mark.parametrize("station", soaks_except(["kruisdorp"], STATIONS))
def test_a_station_opens_readable_and_in_reach_at_every_size(come_to, station):
    with served(station) as box:
        for size in SIZES:
            with come_to(box, size=size, has_touch=True) as visitor:
                page = visitor.page
                assert smaller_than(11, page.evaluate(LABELS)) == []
                assert smaller_than(32, page.evaluate(TARGETS)) == []
                assert share_of_window(page) >= 2 / 3
                for part in page.locator("#tools button, #tabs button").all():
                    expect(part).to_be_in_viewport(ratio=0.99)
                if size == "tablet":
                    assert serious_findings(page) == []


@pytest.mark.parametrize("size", [soak("desktop"), soak("tablet"), soak("phone")])
def test_no_drawer_or_answer_covers_what_is_being_worked(visit, size):
    with visit("emma-b", size=size, has_touch=True) as visitor:
        page, lever = visitor.page, visitor.lever("DN")
        visitor.tap(lever)
        expect(visitor.refusal).to_be_visible()
        expect(visitor.bubble).to_be_in_viewport(ratio=1)
        assert not overlap(visitor.bubble, lever)
        assert not overlap(visitor.bubble, page.locator(".beacon"))
        assert serious_findings(page) == []
        visitor.press("Relay circuit")
        expect(page.locator("#ladder .marked")).to_be_in_viewport(ratio=0.9)
        for drawer in ("Relay circuit", *DRAWERS):
            visitor.open(drawer)
            assert not overlap(page.locator("#drawer"), page.locator("#panel"))
            expect(lever.locator(":scope > .touch")).to_be_in_viewport(ratio=0.99)
            assert share_of_window(page) >= (1 / 2 if size == "phone" else 2 / 3)
            assert smaller_than(11, page.evaluate(LABELS)) == []
            assert smaller_than(32, page.evaluate(TARGETS)) == []
            assert serious_findings(page) == []
        visitor.ask("signal P1")
        expect(visitor.bubble).to_be_in_viewport(ratio=1)
        assert not overlap(visitor.bubble, page.locator('[data-why="signal P1"]'))
        assert serious_findings(page) == []


@pytest.mark.parametrize("station", soaks_except(["uitgeest", "emma-b"], STATIONS))
def test_no_labels_overlap_as_the_browser_sets_them(browser, station):
    with browser.new_page() as page:
        page.set_content(printed_face(shipped(station)))
        count, overlapping = page.evaluate(
            """() => {
            const all = [...document.querySelectorAll("text")].filter((each) => each.textContent);
            const boxes = all.map((each) => each.getBoundingClientRect());
            const meet = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && Math.abs(a.y - b.y) < 0.8 * a.height;
            const bad = all.filter((_, i) => boxes.some((b, j) => i != j && meet(boxes[i], b)));
            return [all.length, bad.map((each) => each.textContent)];
            }"""
        )
    assert count > 10
    assert overlapping == []
