"""Automatic crossings and block signals at a lever frame."""

from xml.etree import ElementTree

import pytest

from interlocking.drawing.face import live_face
from interlocking.explain.causes import State
from interlocking.explain.questions import answer, read_question
from interlocking.proof.prover import Prover
from interlocking.proof.result import Result
from tests.support.boxes import box_of, frame_of, mistakes_of, play, warnings_of
from tests.support.planting import refuted_with

PLAN = """\
line:west [WB] 101> [WM] [WA] A> [1T] (1 [1] B1> [7T] 7) [EA] [EX] crossing:weg [EB] 103> [EC] 105> [ED] line:east
                                      (1 [2] B2>      7)"""
SETTINGS = """
signalling = "three-aspect"
frame.track_circuits = true
lines.west.runs = "in"
lines.east.runs = "out"
signals.101.block = true
signals.103.block = true
signals.105.block = true
"""
DELAYED = 'crossings.weg = { delays = [{ begin = ["B1", "B2"], time = "20s" }] }\n'
AT_ONCE = "crossings.weg = {}\n"
POINT_LEVERS = 'levers.1 = { kind = "point", works = 1 }\nlevers.7 = { kind = "point", works = 7 }\n'
FRAMES = ("mechanical", "one-row", "two-row", "multi-row")
WARNS, IS_OPEN = "expect relay crossing.weg.warning on", "expect relay crossing.weg.warning off"


def halt(crossing=DELAYED, panel="mechanical", rest=""):
    return box_of(PLAN, f'panel = "{panel}"{SETTINGS}{crossing}{rest}')


def why(rig, question):
    return answer(State.of(rig.box, rig.scan, rig.now), read_question(rig.box, question), ())[0]


def test_neither_gets_a_lever():
    box = halt()
    levers = frame_of(box).locking.levers.values()
    assert {lever.kind for lever in levers} == {"point", "route", "signal"}
    assert {route.begin for route in frame_of(box).locking.table.routes} == {"A", "B1", "B2"}
    assert box.warnings == ()


@pytest.mark.parametrize("panel", FRAMES)
def test_block_signals_follow_the_train(panel):
    play(
        halt(panel=panel),
        """expect signal 103 green; expect signal 101 yellow; route A B1; expect signal 101 green
        occupy EB; wait 2s; occupy EC; expect signal 103 stop; wait 2s; vacate EB; occupy ED; wait 2s; vacate EC
        wait 2s; expect signal 105 stop; expect signal 103 yellow; vacate ED; wait 2s; expect signal 103 green""",
    )


@pytest.mark.parametrize("panel", FRAMES)
def test_a_signal_on_a_lever_waits_for_the_crossing(panel):
    rig = play(halt(panel=panel), f"occupy 1; {IS_OPEN}; route B1 103; {WARNS}; wait 15s; expect signal B1 stop")
    assert "must first have warned for 20s" in why(rig, "signal B1")
    assert why(rig, "crossing weg").startswith("crossing weg warns: ")
    play(rig, "wait 6s; expect signal B1 proceed")


def test_without_a_train_the_signal_clears_at_once_and_the_road_stays_open():
    play(halt(), f"route B1 103; expect signal B1 proceed; {IS_OPEN}; occupy 1; {WARNS}")


PAST_THE_SIGNAL = "occupy 1; route B1 103; occupy 7T; wait 2s; vacate 1; occupy EA; wait 2s; vacate 7T; wait 2s"
OVER_THE_ROAD = "occupy EX; wait 2s; vacate EA; occupy EB; wait 2s; vacate EX; wait 2s"


def test_the_crossing_warns_on_when_the_levers_go_back_behind_the_train():
    back = "cancel B1; expect route B1-103 free"
    play(halt(AT_ONCE), f"{PAST_THE_SIGNAL}; {back}; {WARNS}; {OVER_THE_ROAD}; {IS_OPEN}")


def test_the_crossing_remembers_its_train_across_a_power_cut():
    cut = "cancel B1; power off; wait 5s; power on; wait 5s"
    play(halt(AT_ONCE), f"{PAST_THE_SIGNAL}; {cut}; {WARNS}; {OVER_THE_ROAD}; {IS_OPEN}")


def test_it_warns_on_for_a_train_that_its_track_circuit_loses():
    lost = f"vacate EA; wait 10min; {WARNS}; cancel B1; wait 110s; {WARNS}"
    play(halt(AT_ONCE), f"{PAST_THE_SIGNAL}; {lost}; occupy EA; {OVER_THE_ROAD}; {IS_OPEN}")
    play(halt(AT_ONCE), f"{PAST_THE_SIGNAL}; {lost}; wait 15s; {IS_OPEN}")
    play(halt(AT_ONCE), f"{PAST_THE_SIGNAL}; occupy EX; wait 2s; vacate EA; wait 2s; vacate EX; wait 10s; {WARNS}")


def test_a_dip_is_not_the_train_that_it_waits_for():
    dip = "occupy EX; occupy EB; wait 200ms; vacate EX; vacate EB"
    play(halt(AT_ONCE), f"{PAST_THE_SIGNAL}; vacate EA; {dip}; wait 10s; {WARNS}")


def test_it_warns_for_the_cancel_time_when_the_lever_goes_back_in_the_face_of_a_train():
    box, back = halt(AT_ONCE, rest='signals.B1.cancel = "30s"'), "occupy 1; route B1 103; wait 5s; cancel B1; wait 20s"
    rig = play(box, f"{back}; {WARNS}")
    assert "a train that has seen signal B1 off" in why(rig, "crossing weg")
    play(rig, f"wait 15s; {IS_OPEN}")
    play(box, f"{back}; vacate 1; wait 2s; {IS_OPEN}")
    play(box, f"{back}; occupy 7T; wait 2s; vacate 1; wait 10min; {WARNS}")


def test_it_warns_for_a_train_that_may_be_on_points_without_a_track_circuit():
    box = halt(AT_ONCE, rest="sections.7T.track_circuit = false")
    unseen = "occupy 1; route B1 103; wait 5s; vacate 1; wait 5s; cancel B1; wait 60s"
    play(box, f"{unseen}; {WARNS}; occupy EA; {OVER_THE_ROAD}; {IS_OPEN}")


LAST_SECTION = "line:west [A] 2> [5T] (5 [B] crossing:road 4> [D] line:east\n                      (5 [S] |"
TERMINUS = "line:west [A] 2> [5T] (5 <3 [1] crossing:road |\n                      (5 <4 [2] |"
KINDS = pytest.mark.parametrize("crossing", ["crossings.road = {}", ""], ids=["automatic", "on a lever"])


@KINDS
def test_a_crossing_in_the_last_section_does_not_stand_in_for_the_points(crossing):
    box, off = box_of(LAST_SECTION, f'panel = "one-row"\n{crossing}'), "occupy A; route 2 4; await signal 2 proceed"
    play(box, f"{off}; occupy B; wait 2s; vacate B; wait 3s; expect relay route.2-4.awaiting on")
    passes = "occupy 5T; wait 2s; vacate A; occupy B; wait 2s; vacate 5T; wait 3s; occupy D; wait 2s; vacate B"
    play(box, f"{off}; {passes}; wait 3s; expect relay route.2-4.awaiting off")
    assert {each.result for each in Prover(box, lambda: False).decide()} == {Result.PROVED}


def test_a_train_that_stays_on_a_crossing_frees_its_route_unless_a_lever_works_that():
    box = box_of(TERMINUS, 'panel = "one-row"\ncrossings.road = {}')
    play(box, "train from west; route 2 1; await train 1 in 1; wait 2min; cancel 2; expect route 2-1 free")
    assert "never frees the route" in str(box_of(TERMINUS, 'panel = "one-row"').warnings)


def test_a_way_over_it_that_a_one_way_line_rules_out_is_proved():
    plan = """\
line:wout [W2] [1U] 1B) <D [1] line:ein
                    (1A 1B)
line:win [V1] crossing:veld [V3] A> [1L] (1A [2] line:eout"""
    box = box_of(plan, 'panel = "one-row"\nlines.win.runs = "in"\ncrossings.veld = {}')
    assert {each.result for each in Prover(box, lambda: False).decide()} == {Result.PROVED}


def test_over_track_without_detection_it_warns_for_as_long_as_the_route_is_locked():
    box = halt(AT_ONCE, rest="sections.7T.track_circuit = false")
    play(box, f"{IS_OPEN}; route B1 103; {WARNS}; cancel B1; {IS_OPEN}")


def test_a_block_that_has_a_standing_train_has_the_sealed_release():
    stands = "occupy WB; wait 2s; occupy WM; wait 2s; vacate WB; wait 2s; expect route 101-A held"
    rig = play(halt(), f"{stands}; release 101; wait 60s")
    assert "is being released in an emergency" in why(rig, "route 101-A")
    play(rig, "wait 61s; expect signal 101 stop; vacate WM; wait 5s; expect signal 101 yellow")


def test_a_line_with_a_direction_is_explained_as_one():
    rig = play(halt(), "")
    assert why(rig, "line east") == "line east is only for trains that leave"


@pytest.mark.parametrize("panel", ["mechanical", "multi-row"])
def test_the_demonstration_runs_trains_through(panel):
    rig = play(halt(panel=panel), "traffic on; demonstration on; wait 30min; expect accident none")
    assert len(rig.world.trains.gone) >= 10, "trains come at least every two minutes"
    seals = [name for name in rig.box.circuit.outputs if name.startswith("seal.")]
    assert [name for name in seals if rig.scan[name]] == []


def test_they_are_drawn():
    face = ElementTree.fromstring(live_face(halt()))
    lamps = {each.get("data-lamp") for each in face.iter()}
    assert {"crossing.weg.lamp.red", "signal.103.lamp.yellow"} <= lamps


@pytest.mark.parametrize(
    ("panel", "crossing", "rest"),
    [
        *((panel, DELAYED, "") for panel in FRAMES),
        ("one-row", "crossings.weg = { waits_for_signal = true, switched_in_by = ['A'] }\n", ""),
        ("mechanical", AT_ONCE, "sections.7T.track_circuit = false\nsignals.A.overlap = []\n"),
    ],
)
def test_it_is_proved(panel, crossing, rest):
    verdicts = {each.name: each.result for each in Prover(halt(crossing, panel, rest), lambda: False).decide()}
    assert {"crossings-warn", "block-holds", "block-trains-safe"} <= verdicts.keys()
    assert set(verdicts.values()) == {Result.PROVED}


@pytest.mark.parametrize(
    ("name", "coils", "said"),
    [
        ("crossings-warn", {"crossing.weg.running.B1-103": "false"}, "is open to the road while a train runs"),
        ("crossings-warn", {"crossing.weg.invited.B1-103": "false"}, "is open to the road while a train runs"),
        ("crossings-warn", {"crossing.weg.crossed.B1-103": "true"}, "is open to the road while a train runs"),
        ("crossings-warn", {"crossing.weg.lets_go.B1-103": "true"}, "clears before crossing weg has warned"),
        ("route-secured", {"route.103-105.ready": "route.103-105.set"}, "signal 103"),
        ("block-trains-safe", {"route.101-A.ready": "route.101-A.set", "section.WM.vacant": "true"}, "another train"),
    ],
)
def test_the_proof_refutes_a_planted_fault(name, coils, said):
    assert said in refuted_with(halt(), name, coils)


def test_the_proof_refutes_a_block_that_is_given_to_a_train_from_the_other_end():
    settings = SETTINGS.replace('lines.west.runs = "in"', "signals.102.block = true")
    box = box_of(PLAN.replace("[WM] [WA]", "[WM] <102 [WA]"), f'panel = "one-row"{settings}{AT_ONCE}')
    assert "is off towards a train" in refuted_with(box, "block-holds", {"section.WM.held": "false"})


@pytest.mark.parametrize(
    ("plan", "rest", "said"),
    [
        (PLAN.replace("[EC] 105>", "[EC] <104 [EE] 105>"), "", "leads over track that route 104-"),
        (
            PLAN.replace("[EC]", "[EC] crossing:pad"),
            "",
            "block signal 103 cannot wait for the barriers of crossing pad",
        ),
        (PLAN, 'signals.A.overlap = ["1T", "1"]', "block signal 101 needs point"),
        (
            PLAN,
            POINT_LEVERS + 'levers.9 = { kind = "signal", works = "103" }',
            "signal 103 is a block signal, and gets no lever",
        ),
        (PLAN, "locks.7 = {}", 'a lever of kind = "lock"'),
        (PLAN, "sections.WB.track_circuit = false", "write track_circuit = true for section WB"),
        (PLAN, 'frame.consent = ["east"]', "line east has a block instrument or a consent"),
        (PLAN, 'levers.9 = { kind = "barrier", works = "weg" }', "crossing weg works by itself"),
    ],
)
def test_what_levers_and_relays_cannot_share_is_refused(plan, rest, said):
    settings = SETTINGS if "104" not in plan else SETTINGS.replace('lines.west.runs = "in"', "")
    assert said in mistakes_of(plan, f'panel = "mechanical"{settings}{AT_ONCE}{rest}')


@pytest.mark.parametrize(
    ("line", "said"), [("east", "block signal 105 leads onto line east"), ("west", "block signal 101 is the first")]
)
def test_a_block_signal_cannot_stand_in_for_the_signalman(line, said):
    settings = "\n".join(each for each in SETTINGS.split("\n") if f"lines.{line}" not in each)
    assert said in mistakes_of(PLAN, f'panel = "one-row"{settings}{AT_ONCE}frame.consent = ["{line}"]')


def test_without_an_automatic_crossing_a_signal_on_a_lever_has_no_cancel_time():
    said = mistakes_of(PLAN, f'panel = "mechanical"{SETTINGS}signals.A.cancel = "10s"')
    assert "a signal on a lever has no cancel time" in said


def test_the_advice_for_an_unannounced_train_suits_a_mechanical_frame():
    rest = 'panel = "mechanical"\nsections.C.track_circuit = true\ncrossings.road = {}'
    said = warnings_of("line:west [A] 2> [B] [C] crossing:road [D] line:east", rest)
    assert "give D a track circuit, and then add D to its approach" in said
    assert 'give the line there its "runs"' in said
