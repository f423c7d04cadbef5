import pickle

import pytest

from interlocking.circuits.expression import NEVER
from interlocking.explain.advice import LeverMove, Touch
from interlocking.explain.causes import State
from interlocking.explain.hindrances import Wish, hindrance, refused_move, remedy, wish_behind
from interlocking.explain.questions import answer, read_question
from tests.support.boxes import LOOP, box_of, mistakes_of, shipped
from tests.support.visitor import Visitor, check_blame, check_sentence

ADMITTED = "train from van-D; wait 3s; work 7; wait 60s"
JAMMED = f"{ADMITTED}; route D Q1; wait 8s; lever DE normal; wait 90s"


def after(box, steps):
    return Visitor(shipped(box) if isinstance(box, str) else box).play(f"{steps}; wait 0s")


def refused(visitor):
    """Gives the last refusal's hindrance, which its event must tell."""
    event = visitor.refusals[-1]
    found = hindrance(visitor.state, event.wish)
    assert event.text == found.advice.words.en
    check_sentence(visitor.box, found.advice)
    check_blame(visitor.box, found.blame)
    return found


def why(visitor, question):
    return answer(visitor.state, read_question(visitor.box, question), visitor.refusals)


def test_a_departure_from_ijmuiden_asks_for_trein_binnen_first():
    visitor = after("ijmuiden", "train from Santpoort-RS; wait 150s; press signal.4.button")
    found = refused(visitor)
    assert found.advice.words.en.endswith("has not been reported in: press TREIN BINNEN first.")
    assert found.advice.words.nl.endswith("is nog niet binnengemeld: druk eerst op TREIN BINNEN.")
    assert found.advice.control == Touch("line.Santpoort-RS.arrived_button")
    assert found.blame[:2] == ("route.4-Santpoort-LS.granted", "may_leave")
    visitor.obey(found.advice)
    assert hindrance(visitor.state, visitor.refusals[-1].wish) is None
    assert "signal 4 shows green" in [event.text for event in visitor.play("press signal.4.button").events]


def test_key_19_at_beverwijk_asks_for_the_cooperation_of_hoogovens():
    found = refused(after("beverwijk", "key 19 left"))
    assert found.advice.words == (
        'Point 19 cannot move, as Hoogovens has not given its cooperation: press "medewerking" first.',
        'Wissel 19 kan niet om, want Hoogovens heeft geen medewerking gegeven: druk eerst op "medewerking".',
    )
    assert found.blame[-3:] == ("point.19.free", "offered", "cooperation")


def test_a_point_lever_names_its_handle_and_the_move_that_can_be_made_now():
    visitor = after("emma-b", "lever 3 left; lever PA reverse")
    visitor.move("W7/8", "reverse")
    found = refused(visitor)
    assert found.advice.words.en == "Lever W7/8 is held by handle 3: put lever PA back first."
    assert found.advice.control == LeverMove("PA", "normal")
    assert (found.blame[0], found.blame[-1]) == ("lever.W7/8.may_reverse", "lever.3.at_left")
    assert why(visitor, "lever W7/8")[0].endswith("of handle 3")


def test_a_handle_names_the_one_lever_of_its_nearest_route():
    visitor = Visitor(shipped("emma-b"))
    visitor.move("13", "left")
    assert refused(visitor).advice.control == LeverMove("W1/2B", "reverse")
    assert why(visitor, "lever 13 left")[0] == "lever 13 cannot go left: lever W1/2B must first be reversed"


def test_the_jam_after_a_signal_was_put_back_early_names_the_emergency_button():
    visitor = after("emma-b", f"{JAMMED}; work 5")
    advice = refused(visitor).advice
    assert "press the emergency button of D" in advice.words.en
    assert advice.control == Touch("block.D.emergency")
    assert visitor.follow(Wish("window", "7")) is None
    visitor.play("work 7; expect window 7 blocked")


def test_no_seal_is_broken_for_a_train_that_can_still_strike_its_treadle():
    visitor = after("emma-b", f"{ADMITTED}; work 5")
    assert visitor.follow(visitor.refusals[-1].wish) is None
    assert not visitor.rig.scan["seal.block.D.broken"]


def test_where_no_train_can_be_seen_the_seal_is_advised_only_on_a_condition():
    rig = after("emma-b", JAMMED).rig
    found = hindrance(State.of(rig.box, rig.scan, rig.now), Wish("window", "5"))
    assert "only if it is past its signal or not coming" in found.advice.words.en


def test_after_a_power_cut_the_button_is_named_and_then_the_time_counts_down():
    visitor = after("uitgeest", "power off; power on; wait 5s; route 140 172")
    found = refused(visitor)
    assert found.advice.words.en.endswith("press WISSELS VRIJMAKEN first.")
    assert found.blame == ("route.140-172.granted", "power.recovered")
    assert "\n".join(why(visitor, "signal 140")).count("WISSELS VRIJMAKEN") == 1
    visitor.obey(found.advice)
    waiting = hindrance(visitor.play("wait 60s").state, visitor.refusals[-1].wish).advice
    assert waiting.words.en.endswith("(120 s to go).")
    assert waiting.words.nl.endswith("(nog 120 s).")
    assert waiting.control is None


@pytest.mark.parametrize(
    ("station", "steps", "told"),
    [
        ("kruisdorp", "press signal.2.button", "Knob 2 does nothing"),
        ("uitgeest", "press button.NORM signal.140.button", "Button 140 does nothing"),
        ("ijmuiden", "press signal.4.button", '"Sein 4" does nothing'),
        ("emma-b", "work 7", "The inductor does nothing"),
    ],
)
def test_what_is_asked_for_without_power_is_refused_once(station, steps, told):
    visitor = after(station, f"power off; {steps}")
    (event,) = visitor.refusals
    assert event.text == f"{told}, as the box has no power: switch the power back on."
    assert refused(visitor).advice.step == "power on"
    assert hindrance(visitor.play("power on; wait 1s").state, event.wish) is None


@pytest.mark.parametrize(
    ("station", "steps", "ending", "control"),
    [
        ("kruisdorp", "route 8 5; route 2 6", "cancel signal 8 first (knob 8 with Cancel).", "signal.8.cancel_button"),
        ("kruisdorp", "route 8 3; occupy EA; route 2 4", "wait until the train has passed signal 8.", None),
        ("kruisdorp", "route 2 4; occupy 1T; throw 1 reverse", "wait until the train has left section 1T.", None),
        ("kruisdorp", "route 8 3; cancel 8; wait 20s; route 2 4", "wait for the cancel time (100 s to go).", None),
        ("kruisdorp", "key 1 normal; route 2 6", "put key 1 in the middle first.", "point.1.key_normal"),
        ("kruisdorp", "press end.4.button", "press knob 2 first.", "signal.2.button"),
        ("kruisdorp", "press signal.2.button end.east.button", "(and then end button 4 or 6).", "signal.2.button"),
        ("kruisdorp", "route 2 4; route 2 4", "already has that route: nothing needs doing.", None),
        ("uitgeest", "press signal.140.button", "press NORM and then button 140.", "button.NORM"),
        ("uitgeest", "route 140 172; key 143 reverse", "(HERR and then button 140).", "button.HERR"),
        ("uitgeest", "route 152 Alkmaar-RS", "of Alkmaar-RS at Lsp first.", "line.Alkmaar-RS.knob_left"),
        ("uitgeest", "collar signal 140; route 140 172", "Collar and then signal 140.", "signal.140.collar"),
        ("beverwijk", "throw 23 reverse", 'put the knob of lock 23 at "vrij" first.', "lock.23.knob"),
        ("beverwijk", "open gate_open; route 550 602", 'switch "hek open" on first.', "gate_open"),
        (
            "beverwijk",
            "press signal.569.button end.P579.button",
            "press knob 569, DOOR and then end button P579.",
            "signal.569.button",
        ),
    ],
)
def test_a_refusal_names_the_least_that_helps(station, steps, ending, control):
    advice = refused(after(station, steps)).advice
    assert advice.words.en.endswith(ending)
    assert (advice.control and advice.control.contact) == control


def test_a_forced_lever_is_refused_only_until_it_is_back():
    visitor = after("stelknop-1", "route A spoor-1; lever 6 reverse force")
    assert refused(visitor).advice.control == LeverMove("6", "normal")
    assert hindrance(visitor.play("lever 6 normal").state, visitor.refusals[-1].wish) is None


def test_a_knob_is_freed_by_its_waiting_train_and_by_its_seal_only_without_one():
    visitor = after("stelknop-1", "route A spoor-1; lever 2 left")
    wish = Wish("lever", "2", "normal")
    assert hindrance(visitor.state, wish).advice.control == Touch("lever.2.emergency")
    assert visitor.play("train from west; wait 60s").follow(wish) is None
    assert not visitor.rig.scan["seal.lever.2.broken"]


def test_the_register_names_the_route_that_an_emergency_button_frees():
    visitor = after("stelknop-1", "route A spoor-1; lever 2 left; close lever.2.emergency")
    faults = [event.text for event in visitor.events if event.kind == "fault"]
    assert "lever 2 has its emergency button pressed, which frees route A-spoor-1" in faults


def test_a_route_that_nothing_frees_behind_its_train_is_cancelled_once_that_has_arrived():
    box = box_of(LOOP, "sections.1T.track_circuit = false\nsections.1.track_circuit = false")
    visitor = after(box, "train from west; route 2 4 on-sight; wait 3min; expect train 1 at 4")
    assert hindrance(visitor.state, Wish("point", "1", "reverse")).advice.control == Touch("signal.2.cancel_button")


OWN = """
inputs.bolt_in = { kind = "field", label = "bolted" }
inputs.leave_asked = { kind = "button", label = "consent" }
relays.is_settled = { coil = "bolt_in", delay = "10s" }
relays.is_given = "leave_asked and is_settled or is_given and not section.1T.occupied"
signals.2.set_when = "is_given"
"""


def test_relays_without_words_are_told_by_the_labels_beneath_them_in_the_order_that_works():
    visitor = after(box_of(rest=OWN), "route 2 4")
    assert visitor.follow(visitor.refusals[-1].wish) is None
    assert [line for line in visitor.log if line.startswith(">")] == [
        '> Signal 2 gets no route, as "bolted" is off: switch "bolted" on first.',
        "> Signal 2 gets no route, as a waiting time is still running: wait for its time (10 s to go).",
        '> Signal 2 gets no route, as "consent" has not been pressed: press "consent" first.',
    ]
    visitor.play("route 2 4; expect signal 2 proceed")


def test_a_station_gives_its_own_relays_and_inputs_words():
    words = """
    words.is_given.off = "the bridge keeper has not agreed."
    words.bolt_in.off = { en = "the bridge is open", nl = "de brug is open" }"""
    visitor = after(box_of(rest=OWN + words), "route 2 4")
    assert (
        refused(visitor).advice.words.nl == 'Sein 2 krijgt geen rijweg, want de brug is open: zet eerst "bolted" aan.'
    )
    assert "the bridge is open" in why(visitor, "route 2-4")[0]
    advice = refused(visitor.play("close bolt_in; wait 11s; route 2 4")).advice
    assert advice.words.en == 'Signal 2 gets no route, as the bridge keeper has not agreed: press "consent" first.'


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("words.is_givn.off = 'x'", 'there is no relay or input of your own "is_givn"; did you mean "is_given"?'),
        ("words.is_given.down = 'x'", 'nothing reads the key "down"'),
        ("words.is_given.off = ' '", "this says nothing"),
        ("words.is_given.off.nl = 'x'", 'the key "en" is missing'),
    ],
)
def test_words_are_checked(rest, message):
    assert message in mistakes_of(rest=OWN + rest)


def test_a_condition_that_nothing_can_meet_is_told_without_its_formula():
    visitor = after(box_of(rest="relays.no_way = 'no_way'\nsignals.2.set_when = 'no_way'"), "route 2 4")
    assert refused(visitor).advice.words.en.endswith("is not met: nothing on this panel can change that.")
    assert "no_way" not in "".join(why(visitor, "refused") + why(visitor, "signal 2"))


def test_a_train_that_has_vanished_from_a_track_that_remembers_it_takes_the_emergency_release():
    steps = "route 2 4; occupy 1T; occupy 1; power off; power on; wait 2s; vacate 1T; wait 5s; vacate 1; wait 3min"
    visitor = after(box_of(LOOP, "sections.1.remembers = true"), steps)
    assert hindrance(visitor.state, Wish("section", "1")).advice.control == Touch("button.emergency_release")
    assert visitor.follow(Wish("section", "1")) is None


def test_a_lever_that_is_free_or_unknown_is_not_refused():
    state = Visitor(shipped("emma-b")).state
    moves = [("W7/8", "reverse"), ("W7/8", "normal"), ("W7/8", "left"), ("nothing", "left")]
    assert [refused_move(state, *move, now=0) for move in moves] == [None] * 4
    assert refused_move(Visitor(shipped("kruisdorp")).state, "1", "left", 0) is None


def test_a_refusal_can_go_to_another_process():
    event = refused_move(Visitor(shipped("emma-b")).state, "13", "left", 7)
    assert pickle.loads(pickle.dumps(event)) == event
    assert (event.time, event.subject, event.wish) == (7, "lever 13", Wish("lever", "13", "left"))


@pytest.mark.parametrize("wish", [Wish("signal", "99"), Wish("point", "1", "up"), Wish("lever", "1"), Wish("tea", "")])
def test_nothing_hinders_what_the_box_does_not_have(wish):
    assert hindrance(Visitor(shipped("kruisdorp")).state, wish) is None


@pytest.mark.parametrize(
    ("station", "steps", "question", "wish"),
    [
        ("kruisdorp", "", "signal 2", Wish("signal", "2")),
        ("kruisdorp", "", "point 1", Wish("point", "1", "reverse")),
        ("kruisdorp", "route 2 6; wait 3s", "point 1", Wish("point", "1", "normal")),
        ("kruisdorp", "", "route 2-4", Wish("route", "2-4")),
        ("kruisdorp", "", "relay signal.2.off", None),
        ("kruisdorp", "", "refused", None),
        ("emma-b", "", "lever 13 left", Wish("lever", "13", "left")),
        ("emma-b", "lever 3 left", "lever 3", Wish("lever", "3", "normal")),
        ("emma-b", "lever PA reverse force", "lever PA", Wish("in-place", "PA")),
        ("emma-b", "", "window 12", Wish("window", "12")),
    ],
)
def test_the_wish_behind_a_question(station, steps, question, wish):
    visitor = after(station, steps)
    assert wish_behind(visitor.state, read_question(visitor.box, question)) == wish


def test_a_remedy_leads_press_by_press_until_its_network_conducts():
    visitor = Visitor(box := box_of(LOOP, "panel = 'domino'"))
    wanted, touched = box.routes[box.table.named("2-6")].set, []
    while advice := remedy(visitor.state, wanted):
        touched.append(advice.control.contact)
        visitor.obey(advice)
    assert touched == ["point.1.key_reverse", "button.NORM", "signal.2.button"]
    assert remedy(visitor.state, NEVER) is None
