"""Visitors' jobs at relay panels, in real browsers."""

import re

import pytest

from tests.support.browsing import ON, expect, serious_findings
from tests.support.soaks import soak

NONE_LOCKED = "Locked routes: none"


@pytest.mark.parametrize(("in_firefox", "has_touch"), [(False, False), soak(False, True), soak(True, False)])
def test_a_route_is_set_refused_and_explained_down_to_its_contact(visit, in_firefox, has_touch):
    with visit("kruisdorp", "--speed", 30, has_touch=has_touch) as visitor:
        expect(visitor.lamp("panel.point.1.normal")).to_have_class(ON)
        expect(visitor.lamp("panel.section.1T.occupied")).not_to_have_class(ON)
        visitor.tap(visitor.knob("8"))
        visitor.tap(visitor.control("end button 5"))
        expect(visitor.routes).to_contain_text("8-5")
        visitor.tap(visitor.knob("2"))
        visitor.tap(visitor.control("end button 6"))
        expect(visitor.refusal).to_contain_text("signal 8")
        expect(visitor.knob("8")).to_have_class(re.compile("advised"))

        visitor.press("Relay circuit")
        blamed = visitor.page.locator("#ladder .marked")
        expect(blamed).to_contain_text("to blame")
        expect(blamed).to_be_in_viewport(ratio=0.9)
        expect(visitor.page.locator("#path li").last).to_have_text(blamed.get_attribute("data-contact"))
        before = blamed.get_attribute("aria-label")
        visitor.press("Cancel")
        visitor.tap(visitor.knob("8"))
        expect(visitor.routes).to_have_text(NONE_LOCKED)
        expect(blamed).not_to_have_attribute("aria-label", before)


@pytest.mark.soak
def test_a_refusal_goes_by_itself_once_it_no_longer_holds(visit, come_to):
    with visit("kruisdorp") as visitor, come_to(visitor.box) as other:
        expect(visitor.lamp("panel.section.1T.occupied")).not_to_have_class(ON)
        other.simulate("section 1T", "Occupy")
        expect(visitor.lamp("panel.section.1T.occupied")).to_have_class(ON)
        visitor.turn_key("point keys: 1", 0)
        expect(visitor.refusal).to_contain_text("1T")
        other.ask("section 1T")
        other.press("Repair")
        expect(visitor.bubble).to_be_hidden()


@pytest.mark.soak
@pytest.mark.parametrize("has_touch", [False, True])
def test_a_train_runs_through_uitgeest_and_its_routes_free_behind_it(visit, has_touch):
    with visit("uitgeest", has_touch=has_touch) as visitor:
        visitor.tap(visitor.knob("142"))
        expect(visitor.refusal).to_contain_text("NORM")
        for name in ("142", "174", "204"):
            visitor.press("NORM")
            visitor.tap(visitor.knob(name))
            expect(visitor.lamp(f"panel.signal.{name}.yellow")).to_have_class(ON)
        expect(visitor.page.locator('#tools [aria-pressed="true"]')).to_have_count(0)
        visitor.ask("signal 142")
        expect(visitor.bubble.get_by_label("signal 142 shows green")).to_be_visible()
        visitor.turn_key("point keys: 145", 0)
        expect(visitor.refusal).to_contain_text("142")
        visitor.turn_key("point keys: 145", 1)
        visitor.send_train("Alkmaar-RS")
        visitor.hurry(10)
        expect(visitor.page.locator('[data-train="1"]')).to_be_attached()
        expect(visitor.events).to_contain_text("train 1 has left for Wormerveer-LS")
        expect(visitor.routes).to_have_text(NONE_LOCKED)
        told = visitor.events.locator("li").all_text_contents()[::-1]
        freed, entered = (
            next(at for at, line in enumerate(told) if words in line)
            for words in ("142-174 is free", "204T is occupied")
        )
        assert freed < entered


@pytest.mark.soak
def test_an_ar_knob_turns_a_collar_bars_it_and_a_seal_asks_first(visit):
    with visit("santpoort-noord") as visitor:
        expect(visitor.lamp("panel.line.Haarlem-RS.in")).to_have_class(re.compile(r"^(?!.*flashing).*\bon\b"))
        visitor.press("Automatic")
        visitor.tap(visitor.knob("507"))
        expect(visitor.refusal).to_contain_text("cannot do that")
        visitor.press("Automatic")
        visitor.tap(visitor.knob("505"))
        visitor.tap(visitor.control("end button 523"))
        expect(visitor.knob("505")).to_have_class(re.compile("automatic"))
        expect(visitor.lamp("panel.signal.505.yellow")).to_have_class(ON)
        visitor.tap(visitor.knob("505"))
        expect(visitor.routes).to_have_text(NONE_LOCKED)

        visitor.choose("Collar")
        visitor.tap(visitor.knob("505"))
        expect(visitor.knob("505")).to_have_class(re.compile("collared"))
        visitor.tap(visitor.knob("505"))
        visitor.tap(visitor.control("end button 523"))
        expect(visitor.refusal).to_contain_text("collar")

        sealed = visitor.control("UITSCHAKELEN RIJRICHTING")
        visitor.tap(sealed)
        expect(visitor.bubble).to_contain_text("This is sealed")
        visitor.press("Leave it")
        expect(sealed).not_to_have_class(re.compile("unsealed"))
        visitor.tap(sealed)
        visitor.press("Use it")
        expect(visitor.events).to_contain_text("the seal of RIJRICHTING is broken")
        expect(sealed).to_have_class(re.compile("unsealed"))


@pytest.mark.soak
def test_the_emergency_release_is_worked_with_a_mouse_and_counts_down(visit, tmp_path):
    (wagons_left := tmp_path / "a.scenario").write_text("wait 2s\nroute 2 4\nwait 1s\noccupy 1T\noccupy 1\nwait 10min")
    with visit("kruisdorp", "--play", wagons_left) as visitor:
        expect(visitor.events).to_contain_text("section 1 is occupied")
        visitor.tap(visitor.page.locator("#panel [data-seal]"))
        visitor.press("Use it")
        visitor.page.mouse.click(*visitor.find(visitor.knob("2")), button="right")
        expect(visitor.events).to_contain_text("signal 2 is being released with the sealed emergency button")
        expect(visitor.lamp("panel.emergency_release")).to_have_class(re.compile("flashing"))
        expect(visitor.status).to_contain_text(re.compile(r"\d+ s"))
        expect(visitor.status).not_to_have_text(visitor.status.inner_text())


@pytest.mark.soak
def test_after_a_power_cut_the_page_says_what_to_press_and_counts_down(visit):
    with visit("uitgeest") as visitor:
        at_rest = "Tap a signal"
        expect(visitor.status).to_contain_text(at_rest)
        visitor.open("Trains")
        visitor.press("Power cut")
        expect(visitor.status).to_contain_text("power")
        visitor.press("Power cut")
        expect(visitor.status).to_contain_text("WISSELS VRIJMAKEN")
        visitor.press("Where?")
        expect(visitor.focus).to_have_attribute("aria-label", "WISSELS VRIJMAKEN")
        assert serious_findings(visitor.page) == []
        visitor.tap(visitor.control("WISSELS VRIJMAKEN"))
        expect(visitor.status).to_contain_text(re.compile(r"\d+ s"))
        visitor.hurry(30)
        expect(visitor.status).to_contain_text(at_rest)


@pytest.mark.soak
def test_a_wired_station_is_worked_end_to_end_through_emulated_pins(visit):
    with visit("kruisdorp", "--io", "kruisdorp", "--emulate") as visitor:
        expect(visitor.lamp("panel.point.1.normal")).to_have_class(ON)
        expect(visitor.lamp("panel.section.1T.occupied")).not_to_have_class(ON)
        visitor.tap(visitor.knob("2"))
        visitor.tap(visitor.control("end button 6"))
        expect(visitor.lamp("panel.point.1.reverse")).to_have_class(ON)
        visitor.send_train("west")
        expect(visitor.lamp("panel.section.1T.occupied")).to_have_class(ON)
