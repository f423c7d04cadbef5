"""A visitor of the page, who has only a mouse, a finger or a keyboard."""

import re

from axe_playwright_python.sync_playwright import Axe
from playwright import sync_api

expect = sync_api.expect
ON = re.compile(r"\bon\b")
SIZES = {
    "desktop": {"width": 1680, "height": 1050},
    "tablet": {"width": 1024, "height": 768},
    "phone": {"width": 390, "height": 844},
    "phone on its side": {"width": 844, "height": 390},
}

_WAY_INTO_VIEW = """(shape) => {
    const frame = shape.closest(".viewport")?.getBoundingClientRect();
    if (!frame) return null;
    const box = shape.getBoundingClientRect();
    const [x, y] = [box.left + box.width / 2, box.top + box.height / 2];
    if (x > frame.left + 8 && x < frame.right - 8 && y > frame.top + 8 && y < frame.bottom - 8) return null;
    const middle = [frame.left + frame.width / 2, frame.top + frame.height / 2];
    const within = (far, size) => Math.max(-0.45 * size, Math.min(0.45 * size, far));
    return [...middle, within(middle[0] - x, frame.width), within(middle[1] - y, frame.height)];
}"""


def lamp(page, name):
    return page.locator(f'[data-lamp="{name}"]').first


def middle_of(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def serious_findings(page):
    """Gives what axe holds to be serious or critical."""
    found = Axe().run(page).response["violations"]
    serious = (each for each in found if each["impact"] in ("serious", "critical"))
    return [(each["id"], node["html"][:200], node["failureSummary"]) for each in serious for node in each["nodes"]]


class Visitor:
    def __init__(self, page, box, has_touch):
        self.page, self.box, self._has_touch = page, box, has_touch
        self.keys_pressed = 0
        self.bubble, self.status = page.locator("#bubble"), page.locator("#status-text")
        self.refusal = self.bubble.locator(".refusal")
        self.events, self.routes = page.locator("#event-list"), page.locator("#routes")

    def control(self, label):
        return self.page.locator("#panel").get_by_label(label, exact=True)

    def knob(self, signal):
        return self.control(f"button of signal {signal}")

    def lever(self, name):
        return self.page.locator(f'[data-lever="{name}"]')

    def lamp(self, output):
        return lamp(self.page, output)

    def find(self, thing):
        """Drags the panel until the thing is in view, and gives where it is touched."""
        shape = thing.locator(":scope > .touch").or_(thing.and_(self.page.locator("text"))).first
        for _ in range(60):
            if not (way := shape.evaluate(_WAY_INTO_VIEW)):
                return middle_of(shape)
            self.drag(*way)
        raise AssertionError(f"{thing} cannot be dragged into view")

    def drag(self, x, y, right, down):
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + right / 2 + 10, y + down / 2)
        self.page.mouse.move(x + right, y + down)
        self.page.mouse.up()

    def tap(self, thing):
        """Works a control of the panel."""
        if self.bubble.is_visible():
            self.press_in(self.bubble, "Close")
        self.tap_at(*self.find(thing))

    def tap_at(self, x, y):
        if self._has_touch:
            self.page.touchscreen.tap(x, y)
        else:
            self.page.mouse.click(x, y)

    def ask(self, question):
        self.tap(self.page.locator(f'[data-why="{question}"]').first)
        expect(self.bubble.locator(".gist")).not_to_be_empty()

    def turn_key(self, label, position):
        self.tap(self.control(label).locator(f'[data-position="{position}"]'))

    def turn(self, lever, notch):
        self.tap(self.lever(lever).locator(f'[data-notch="{notch}"]'))

    def sees_stand(self, lever, notch):
        expect(self.lever(lever)).to_have_attribute("aria-description", notch)

    def press_in(self, part, words):
        found = part.get_by_role("button", name=words, exact=True).first
        if self._has_touch:
            found.tap()
        else:
            found.click()

    def press(self, words):
        """Presses a button of the page itself."""
        self.press_in(self.page.locator("header, nav, #status, #drawer, #bubble, #overview, #dock"), words)

    def open(self, drawer):
        if self.page.locator("#drawer-title").inner_text() != drawer or self.page.locator("#drawer").is_hidden():
            self.press_in(self.page.locator("#tabs"), drawer)

    def choose(self, tool):
        """Chooses one of the tools under More."""
        self.press("More")
        self.press(tool)

    def simulate(self, question, fault):
        self.ask(question)
        self.bubble.get_by_text("Simulate a fault").click()
        self.press(fault)

    def send_train(self, line):
        self.open("Trains")
        self.page.locator("#sender").select_option(line)
        self.press("Send a train")

    def hurry(self, speed):
        self.open("Trains")
        self.press(f"\N{MULTIPLICATION SIGN}{speed}")

    def type(self, *keys):
        for key in keys:
            self.keys_pressed += 1
            self.page.keyboard.press(key)

    @property
    def focus(self):
        return self.page.locator(":focus")
