import pytest

from interlocking.explain.causes import State
from interlocking.explain.questions import Question, answer, read_question, relay_by_relay
from interlocking.scenario.reader import read_scenario
from interlocking.scenario.runner import run_observed
from interlocking.simulation.rig import Rig
from interlocking.text.mistakes import BadInput
from interlocking.text.source import Source
from tests.support.boxes import LOOP, box_of, ready, shipped

SIDING = """\
line:west [A] 2> [B] 5B) [C] 4> [D] line:east
| [S] 6> [T] (5A [U] |
             (5A 5B)""".replace("5A", "5").replace("5B", "7")


def after(box, steps):
    rig = ready(box)
    failure, observer = run_observed(read_scenario(box, Source("s", steps.replace(";", "\n"))), rig)
    return failure, State.of(box, rig.scan, rig.now), observer.refusals


def why(box, steps, question):
    _, state, refusals = after(box, steps)
    return "\n".join(answer(state, read_question(box, question), refusals))


@pytest.mark.parametrize(
    ("steps", "question", "words"),
    [
        ("", "signal 2", "signal 2 is at stop: no route is set from it\nroute 2-4 can be set"),
        ("occupy 1", "signal 2", "route 2-4 can be set, but section 1 is occupied"),
        ("route 8 5", "signal 2", "route 2-6 cannot be set now: section 2 is locked by route 8-5"),
        ("route 2 6", "signal 2", "point 1 must lie reverse (right), and is not detected reverse"),
        ("occupy 1; route 2 4", "signal 2", "though route 2-4 is set: section 1 is occupied"),
        ("occupy 1; route 2 4; vacate 1", "signal 2", "section 1 has only just cleared (2 s to go)"),
        ("route 2 4", "signal 2", "shows yellow: route 2-4 is set, and signal 4 shows red"),
        ("route 2 4; trail 1; repair 1", "signal 2", "stays there until the route is set again"),
        ("route 2 4; cancel 2; wait 20s", "signal 2", "holds for its cancel time (100 s to go)"),
        ("route 2 4; occupy 1T", "route 2-4", "a train has entered route 2-4, which still holds 1T, 1"),
        ("route 2 4; occupy 1T; vacate 1T", "section 1T", "cancel signal 2 to release it"),
        ("power off", "signal 2", "the box has no power"),
        ("route 2 4", "point 1", "cannot move: it is locked normal (left) by route 2-4"),
        ("occupy 1T", "point 1", "cannot move: section 1T is occupied"),
        ("key 1 normal", "point 1", "its key holds it normal"),
        ("jam 1; throw 1 reverse", "point 1", "running, jammed or trailed"),
        ("route 2 4", "refused", "nothing has been refused"),
        ("route 2 4; cancel 2; press signal.8.button signal.8.cancel_button", "refused", "nothing has been refused"),
        (
            "key 1 normal; route 2 6",
            "refused",
            "route 2-6 is refused: point 1 must lie reverse (right), and has its key",
        ),
        (
            "route 2 4; throw 1 reverse",
            "refused",
            "point 1 does not follow its key to reverse (right): point 1 is locked",
        ),
        ("power off", "point 1", "point 1 is dead: the box has no power"),
        ("train at 4; train at 4", "refused", "the track before signal 4 is in use"),
        ("press end.4.button", "refused", "end button 4 does nothing"),
        ("press signal.2.button end.east.button", "refused", "none leads from it to that end"),
        ("route 2 8", "refused", "route 2-8 is refused: there is no such route; the ends from signal 2 are 4, 6"),
        ("cancel 2", "refused", "signal 2 has nothing to cancel"),
    ],
)
def test_kruisdorp_explains_itself(steps, question, words):
    assert words in why(shipped("kruisdorp"), steps, question)


def test_a_flank_point_is_named_with_the_route_that_holds_it():
    said = why(box_of(SIDING), "route 6 4; route 2 4", "why is signal 2 at stop?")
    assert "point 7 must lie normal" in said
    flank = why(box_of(SIDING), "key 5 reverse; route 2 4", "why was that refused?")
    assert "point 5 must lie normal (right) for flank protection, and has its key at reverse" in flank


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ("press signal.2.button", "hold one of NORM, BS and HERR"),
        ("press button.NORM signal.5.button", "route 5-west is refused: point 1 must lie reverse (right), and has not"),
        ("route 8 5; throw 1 reverse; wait 3s; press button.NORM signal.2.button", "route 2-6 is refused: section 2"),
    ],
)
def test_a_domino_panel_explains_the_route_that_the_points_lead_to(steps, words):
    assert words in why(box_of(LOOP, "panel = 'domino'"), steps, "refused")


def test_a_stations_own_relays_are_followed_to_their_inputs():
    box = box_of(
        rest="""inputs.bolt = "field"
        relays.settled = { coil = "bolt or settled and bolt", delay = "10s" }
        signals.2.clear_when = "settled" """
    )
    assert why(box, "route 2 4", "signal 2") == 'signal 2 is at stop though route 2-4 is set: "bolt" is off'
    assert "a waiting time is still running (7 s to go)" in why(box, "route 2 4; close bolt; wait 3s", "signal 2")


@pytest.mark.parametrize(
    ("station", "steps", "question", "words"),
    [
        (
            "uitgeest",
            "occupy 1b; route 202 538; wait 10s",
            "signal 202",
            "58.1 must first have warned for 37s (27 s to go)",
        ),
        ("uitgeest", "route 202 538 stop", "signal 202", "signal 202 waits for the conductor's key"),
        ("uitgeest", "route 206 538 stop; occupy 3b", "signal 206", "is held for its stopping train (60 s to go)"),
        ("uitgeest", "route 152 Alkmaar-RS", "refused", "line Alkmaar-RS is not set for trains that leave"),
        ("uitgeest", "occupy 825A; close line.Alkmaar-RS.knob_left", "refused", "its knob: section 825A is occupied"),
        ("uitgeest", "occupy 825A", "line Alkmaar-RS", "it cannot be turned: section 825A is occupied"),
        (
            "uitgeest",
            "close line.Alkmaar-RS.knob_left",
            "signal P825",
            "works by itself, and is at stop: line Alkmaar-RS",
        ),
        ("uitgeest", "cancel P825", "refused", "signal P825 is not worked from this box"),
        ("uitgeest", "close point.143.collar", "point 143", "it has a danger collar"),
        ("uitgeest", "power off; power on; wait 9s", "point 143", "WISSELS VRIJMAKEN has not been pressed"),
        ("uitgeest", "close remote.switch; route 140 172", "refused", "Alkmaar has control"),
        (
            "beverwijk",
            "press signal.569.button end.P579.button",
            "refused",
            "STOP or DOOR for Heemskerk must come before",
        ),
        (
            "beverwijk",
            "route 553 561; occupy 37T; wait 130s; close lock.58.knob",
            "refused",
            "after a train (50 s to go)",
        ),
        ("beverwijk", "throw 23 reverse", "refused", "lock 23 is not released"),
        ("beverwijk", "route 553 561", "lock 58", "cannot be released: route 553-561 is set or held"),
        ("beverwijk", "wait 1h", "relay crossing.12.9.warning", "section 572B is vacant"),
        ("beverwijk", "occupy 572C", "crossing 12.9", "warns: section 572C is occupied"),
        ("santpoort-noord", "train at 528", "refused", "nothing has been refused"),
        ("ijmuiden", "occupy 1T; press depart_10", "refused", "vertrek does nothing: no train may leave track 10 yet"),
        ("ijmuiden", "key 1 right", "refused", "point 1 is not thrown: it has no key or hand lever"),
        ("ijmuiden", "key 1 right", "point 1", "free to move\nit has no key or hand lever, and runs normal (left) by"),
        ("ijmuiden", "occupy 1", "point 1", "runs reverse (right) by itself: section 1 is occupied"),
        ("ijmuiden", "route 4 Santpoort-LS", "refused", "point 1 must lie reverse (right)"),
        ("ijmuiden", "", "relay lantern.S.lamp", "lantern S always burns, and trains stop at it"),
        ("ijmuiden", "press signal.4.button", "refused", "section 1 is not occupied"),
    ],
)
def test_the_equipment_explains_itself(station, steps, question, words):
    assert words in why(shipped(station), steps, question)


def test_latched_outputs_do_not_hide_that_the_power_is_off():
    box = shipped("beverwijk")
    failure, state, _ = after(box, "power off; expect signal 531 proceed")
    assert any(map(state.is_up, box.circuit.outputs))
    assert failure.reasons == ("signal 531 is dead: the box has no power",)
    assert answer(state, Question("section", "572C"), ()) == ["section 572C is dead: the box has no power"]
    latched = next(filter(state.is_up, box.circuit.outputs))
    assert answer(state, Question("relay", latched), ()) == [f"{latched} is on, and the box has no power"]


def test_what_is_tried_without_power_is_refused_for_that():
    assert why(shipped("kruisdorp"), "power off; throw 1 reverse", "refused").endswith(": the box has no power")


def test_a_signal_is_dark_before_the_first_scan():
    rig = Rig(shipped("kruisdorp"))
    said = answer(State.of(rig.box, rig.scan, 0), Question("signal", "2"), ())
    assert said == ["signal 2 is dark: the relay of none of its aspects is up"]


def test_an_overlap_is_named_as_what_holds_a_section():
    box = box_of(rest='signals.4.overlap = "7T"')
    assert "is held as the overlap beyond signal 4" in why(box, "route 2 4", "section 7T")


def test_a_failed_expect_gives_its_reason_and_the_last_refusal():
    failure, *_ = after(shipped("kruisdorp"), "route 8 5; route 2 6; expect signal 2 proceed")
    assert "no route is set from it" in str(failure)
    assert "Signal 2 gets no route, as track 2 is held by the route from signal 8: cancel" in str(failure)


def test_relay_by_relay_shows_each_coil():
    _, state, _ = after(shipped("kruisdorp"), "")
    first, second, *_ = relay_by_relay(state, "signal.2.off")
    assert first == "signal.2.off is down: signal.2.ready and not signal.2.tripped"
    assert second.startswith("signal.2.ready is down: signal.2.secured and")


def test_questions_are_read_as_people_put_them():
    box = shipped("uitgeest")
    assert read_question(box, "why won't point 143A move?") == Question("point", "143")
    assert read_question(box, "route 174\N{EN DASH}204") == Question("route", "174-204")
    assert read_question(box, "why was the route refused?") == Question("refused")
    assert read_question(box, "why was the route just refused, then?") == Question("refused")
    for text in ("why is the route from signal 172 refused?", "why is signal 172, at stop", '(signal "172").'):
        assert read_question(box, text) == Question("signal", "172")
    assert read_question(box, "and crossing 58.1.") == Question("crossing", "58.1")
    with pytest.raises(BadInput, match='there is no signal "99"'):
        read_question(box, "why is the route from signal 99 refused?")
    with pytest.raises(BadInput, match='there is no signal "1722"; did you mean "172"'):
        read_question(box, "signal 1722")
    with pytest.raises(BadInput, match="ask about a signal"):
        read_question(box, "what now")
