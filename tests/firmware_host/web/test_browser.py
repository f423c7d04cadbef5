"""The page, in real Chromium."""

import os
import re
import signal
import sys

import pytest

from interlocking.drawing.face import printed_face
from interlocking.station.files import SHIPPED, STATION_FILE, shipped_names
from tests.support.boxes import LOOP, shipped, station_text
from tests.support.browsing import ON, expect, lamp
from tests.support.soaks import soaks_except


def knob(page, signal):
    return page.get_by_label(f"button of signal {signal}", exact=True)


def key(page, point, position):
    page.get_by_label(f"point keys: {point}", exact=True).locator(f'[data-position="{position}"]').click()


@pytest.mark.soak
def test_a_train_runs_through_uitgeest_and_its_routes_free_behind_it(visit):
    with visit("uitgeest") as page:
        for name in ("142", "174", "204"):
            page.locator("#panel").get_by_label("NORM", exact=True).click()
            knob(page, name).click()
            expect(lamp(page, f"panel.signal.{name}.yellow")).to_have_class(ON)
        expect(page.get_by_label("signal 142 shows green")).to_be_visible()
        key(page, "145", 0)
        expect(page.locator("#notice")).to_contain_text("point 145 is locked normal (right) by route 142-174")
        key(page, "145", 1)
        page.get_by_label("Line", exact=True).select_option("Alkmaar-RS")
        page.get_by_role("button", name="Send a train").click()
        page.get_by_label("Speed").select_option("10")
        expect(page.locator('[data-train="1"]')).to_be_attached()
        expect(page.locator("#events")).to_contain_text("train 1 has left for Wormerveer-LS")
        expect(page.locator("#routes")).to_have_text("Locked routes: none")
        told = page.locator("#events li").all_inner_texts()[::-1]
        order = [
            next(at for at, line in enumerate(told) if words in line)
            for words in ("142-174 is free", "204T is occupied")
        ]
        assert order == sorted(order)


@pytest.mark.soak
def test_two_handed_actions_work_by_keyboard_and_by_touch(visit):
    with visit("uitgeest", has_touch=True, viewport={"width": 1024, "height": 768}) as page:
        knob(page, "142").tap()
        expect(page.locator("#notice")).to_contain_text("hold one of NORM, BS and HERR")
        page.locator("#hands").get_by_text("BS").tap()
        knob(page, "142").tap()
        expect(lamp(page, "panel.signal.142.yellow")).to_have_class(re.compile("flashing"))
        expect(page.locator("#notice .refusal")).to_have_count(0)
        expect(page.locator('#hands [aria-pressed="true"]')).to_have_count(0)
        knob(page, "142").focus()
        page.keyboard.down("h")
        page.keyboard.press("Space")
        page.keyboard.up("h")
        expect(page.locator("#routes")).to_have_text("Locked routes: none")
        page.get_by_label("point keys: 173").press("ArrowUp")
        expect(lamp(page, "panel.point.173.reverse")).to_have_class(ON)


def test_an_nx_route_is_explained_down_to_its_live_relays(visit):
    with visit("kruisdorp") as page:
        page.locator('[data-why="section 2"] text').click()
        page.get_by_role("button", name="Stuck").click()
        expect(lamp(page, "panel.point.1.normal")).to_have_class(ON)
        expect(page.locator("#events")).to_contain_text("is stuck")
        expect(lamp(page, "panel.section.1T.occupied")).not_to_have_class(ON)
        knob(page, "2").click()
        page.get_by_label("end button 6").click()
        page.locator('[data-why="signal 2"] text').click()
        expect(page.locator("#why-lines li").first).to_have_text(
            re.compile("though route 2-6 is set: section 2 is occupied")
        )
        page.get_by_text("Relay circuit").click()
        page.locator('[data-contact="signal.2.ready"]').click()
        page.locator('[data-contact="signal.2.secured"]').click()
        expect(page.locator('[data-contact="route.2-6.ready"]')).to_be_visible()
        expect(page.locator("#ladder .coil")).to_have_class("coil")
        page.get_by_role("button", name="Undo").dispatch_event("click")
        expect(page.locator("#ladder .coil")).to_have_class("coil up")
        page.locator("#hands").get_by_text("Cancel").click()
        knob(page, "2").click()
        expect(page.locator("#routes")).to_contain_text("2-6 (cancelled)")


@pytest.mark.soak
def test_an_ar_knob_turns_a_collar_bars_it_and_a_seal_must_be_broken(visit):
    with visit("santpoort-noord") as page:
        hands = page.locator("#hands")
        expect(lamp(page, "panel.line.Haarlem-RS.in")).to_have_class(re.compile(r"^(?!.*flashing).*\bon\b"))
        hands.get_by_text("Automatic").click()
        knob(page, "507").click()
        expect(page.locator("#notice")).to_contain_text("cannot be turned up")
        hands.get_by_text("Automatic").click()
        knob(page, "505").click()
        page.get_by_label("end button 523").click()
        expect(knob(page, "505")).to_have_class(re.compile("automatic"))
        expect(lamp(page, "panel.signal.505.yellow")).to_have_class(ON)
        knob(page, "505").click()
        expect(page.locator("#routes")).to_have_text("Locked routes: none")

        hands.get_by_text("Collar").click()
        knob(page, "505").click()
        expect(knob(page, "505")).to_have_class(re.compile("collared"))
        knob(page, "505").click()
        page.get_by_label("end button 523").click()
        expect(page.locator("#notice")).to_contain_text("signal 505 has a danger collar")

        sealed = page.get_by_role("button", name="UITSCHAKELEN RIJRICHTING")
        sealed.click()
        expect(page.locator("#notice")).to_contain_text("you have broken the seal")
        expect(sealed).not_to_have_class(re.compile("pressed"))
        sealed.click()
        expect(page.locator("#events")).to_contain_text("the seal of RIJRICHTING is broken")


@pytest.mark.soak
def test_the_emergency_release_is_worked_with_a_mouse(visit, tmp_path):
    (wagons_left := tmp_path / "a.scenario").write_text("wait 2s\nroute 2 4\nwait 1s\noccupy 1T\noccupy 1\nwait 10min")
    with visit("kruisdorp", "--play", wagons_left) as page:
        expect(page.locator("#routes")).to_contain_text("2-4 (entered)")
        sealed = page.get_by_role("button", name="emergency release")
        sealed.click()
        sealed.click()
        knob(page, "2").click(button="right")
        expect(page.locator("#events")).to_contain_text("signal 2 is being released with the sealed emergency button")
        expect(lamp(page, "panel.emergency_release")).to_have_class(re.compile("flashing"))


@pytest.mark.soak
def test_the_diagram_zooms_and_pans(visit):
    with visit("uitgeest") as page:
        whole = knob(page, "166").bounding_box()
        page.mouse.move(whole["x"], whole["y"] - 25)
        page.mouse.wheel(0, -500)
        page.wait_for_function(
            "box => document.querySelector('.knob').getBoundingClientRect().width > 2 * box.width", arg=whole
        )
        before = knob(page, "166").bounding_box()
        page.mouse.down()
        page.mouse.move(whole["x"] - 200, whole["y"] - 25, steps=4)
        page.mouse.up()
        assert knob(page, "166").bounding_box()["x"] == pytest.approx(before["x"] - 200, abs=3)


@pytest.mark.skipif(sys.platform != "linux", reason="it finds the box's helpers in /proc")
@pytest.mark.soak
def test_a_lost_connection_covers_the_panel_and_lets_go(visit):
    with visit("uitgeest") as page:
        norm = page.locator("#hands button").first
        for stalling in (page.box.helper("firmware_host.web"), page.box.process.pid):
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


@pytest.mark.soak
def test_saving_the_file_reloads_it_shows_mistakes_and_keeps_names_as_text(visit, tmp_path):
    markup = "<img src=x onerror=alert(1)>"
    (path := tmp_path / "mine.toml").write_text(station_text(LOOP))
    with visit(path) as page:
        path.write_text(station_text(LOOP.replace("6>      7)", "6> |")))
        expect(page.locator("#mistakes")).to_contain_text("mine.toml:3:")
        expect(page.locator("#mistakes")).to_contain_text("point 7 has no branch")
        expect(knob(page, "6")).to_be_visible()
        own = f"""inputs.ring = {{ kind = "switch", label = '{markup}' }}"""
        own += '\nlamps.bell = { lit = "ring", sound = "bell" }'
        path.write_text(station_text(LOOP.replace("6>", '&amp;"6>'), own).replace("Test", markup))
        expect(page.locator("#name")).to_have_text(markup)
        expect(page.locator("#mistakes")).to_be_hidden()
        expect(page.locator(".signal-name", has_text='&amp;"6')).to_be_visible()
        assert page.locator("img").count() == 0

        page.get_by_role("slider", name="img").locator('[data-position="0"]').click()
        expect(page.locator("#sound")).to_have_attribute("data-playing", "bell")
        page.locator("#sound").click()
        expect(page.locator("#sound")).to_have_attribute("data-playing", "")


@pytest.mark.parametrize("station", soaks_except(["uitgeest", "emma-b"], shipped_names(SHIPPED, STATION_FILE)))
def test_no_labels_overlap_as_the_browser_sets_them(browser, station):
    with browser.new_page() as page:
        page.set_content(printed_face(shipped(station)))
        overlapping = page.evaluate(
            """() => {
            const all = [...document.querySelectorAll("text")].filter((each) => each.textContent);
            const boxes = all.map((each) => each.getBBox());
            const meet = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && Math.abs(a.y - b.y) < 0.8 * a.height;
            const bad = all.filter((_, i) => boxes.some((b, j) => i != j && meet(boxes[i], b)));
            return [all.length, bad.map((each) => each.textContent)];
            }"""
        )
    assert overlapping[0] > 10
    assert overlapping[1] == []
