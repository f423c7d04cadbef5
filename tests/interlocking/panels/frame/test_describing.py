"""What a station file says of a frame, and what is derived from that."""

import pytest

from interlocking.plan.model import Position
from tests.support.boxes import LOOP, box_of, frame_of, mistakes_of, play, routes_of, shipped, warnings_of

SIDING = "line:west [A] 2> [1T] (1 [B] |\n(1 [C] |"
ELECTRIC = "panel = 'one-row'\n[levers]\n1 = 'point'\n"
KNOB = "2 = { kind = 'signal', left = '2-B', right = '2-C' }\n"
SINGLE_LINE = "line:west [A] 2> [T] treadle:t <3 [B] |"
BLOCK = "panel = 'mechanical'\nblocks.W = { line_in = 'west', line_out = 'west', arrivals = ['t'] }"


@pytest.mark.parametrize("panel", ["mechanical", "one-row", "two-row", "multi-row"])
def test_a_plan_alone_gives_a_frame_that_works(panel):
    play(
        box_of(LOOP, f"panel = '{panel}'"),
        "route 2 6; expect signal 2 proceed; expect point 1 reverse; expect point 1 locked;"
        "route 8 5; expect signal 8 stop; throw 1 normal; wait 5s; expect point 1 reverse;"
        "occupy 1T; occupy 2; vacate 1T; wait 2s; cancel 2; expect signal 2 stop; expect point 1 free",
    )


@pytest.mark.parametrize(
    ("rest", "said"),
    [
        (ELECTRIC + "2 = { kind = 'signal', left = '2-B' }", "3:15: no signal lever serves route 2-C; add it"),
        (ELECTRIC + KNOB.replace("2-C", "2-c"), 'there is no route or signal "2-c"; did you mean "2-C"?'),
        (ELECTRIC.replace("1 = 'point'\n", "") + KNOB, "3:23: no lever works point 1; add one"),
        (ELECTRIC + KNOB + "3 = { kind = 'point', works = 1 }", "10:1: lever 1 works 1 already"),
        (ELECTRIC + KNOB + "3 = { kind = 'point', works = 9 }", 'there is no point "9"'),
        (ELECTRIC + KNOB + "3 = 'route'", 'what does it serve? Add "left" or "right"'),
        (ELECTRIC + KNOB + "3 = { kind = 'signal', works = 2 }", 'kind = "signal" has no works; its keys are left'),
        (ELECTRIC + KNOB + "3 = { kind = 'permission', left.gives = 'west' }", 'no other box is at line "west"'),
        (ELECTRIC + KNOB.replace("'2-B'", "{ routes = '2-B', needs = '1' }"), "needs point 1 normal; mend its needs"),
        (ELECTRIC + KNOB.replace("'2-B'", "{ routes = '2-B', needs = '2 right' }"), "lever 2 cannot lock itself"),
        (ELECTRIC + KNOB + "3 = { kind = 'route', left = { routes = '2-B', needs = 2 } }", '"2 left" or "2 right"'),
        (ELECTRIC + KNOB.replace("'2-B'", "{ routes = '2-B', released_by = 'neighbour' }"), "leads to no other box"),
        (ELECTRIC.replace("one-row", "multi-row") + KNOB, "write three digits, as in 307"),
        ("panel = 'nx'\nlevers.1 = 'point'", "only a lever frame reads levers"),
        ("panel = 'mechanical'\nsignals.2.approach = 'A'", "7:11: at a frame only a block signal or"),
        ("panel = 'mechanical'\nblocks.W.line_in = 'west'", '"line_in" and "arrivals" go together'),
        ("coupled = ['1/3']", '6:12: there is no point "3"'),
    ],
)
def test_a_mistake_is_named_with_its_place(rest, said):
    assert said in mistakes_of(SIDING, rest)


def test_an_entry_route_must_pass_a_treadle_of_its_block():
    plan = "line:west [A] 2> [1T] (1 treadle:t [B] |\n(1 [C] |"
    block = "panel = 'mechanical'\nblocks.W = { line_in = 'west', arrivals = 't' }".replace("'t'", "['t']")
    assert "route 2-C passes none of these treadles" in mistakes_of(plan, block)


def test_one_side_serves_only_routes_that_the_points_choose_between():
    levers = "panel = 'one-row'\nlevers.1 = { kind = 'signal', left = ['1', '2'] }"
    assert "no point chooses between routes 1-2 and 2-C" in mistakes_of("| [A] 1> [B] 2> [C] |", levers)


def test_locking_of_ones_own_works_both_ways():
    plan = "| [A] 1> [B] |\n| [C] 2> [D] |\n| [E] 3> [F] |"
    levers = """panel = 'one-row'
        [levers]
        1 = { kind = 'shunt', left = { routes = 1, needs = '2 left', excludes = 3 } }
        2 = { kind = 'shunt', left = 2 }
        3 = { kind = 'shunt', right = 3 }"""
    play(
        box_of(plan, levers),
        "lever 1 left; expect lever 1 normal; lever 2 left; lever 3 right; lever 1 left; expect lever 1 normal;"
        "lever 3 normal; lever 1 left; expect lever 1 left;"
        "lever 3 right; expect lever 3 normal; lever 2 normal; expect lever 2 left",
    )
    circle = levers.replace("left = 2 }", "left = { routes = 2, needs = 1 } }")
    assert "lever 1 left can never move" in mistakes_of(plan, circle)


def test_a_signal_lever_without_a_handle_locks_the_points_itself():
    play(
        box_of(SIDING, "panel = 'mechanical'\nlevers = { 1 = 'point', 2 = 'signal' }"),
        "lever 2 reverse; expect signal 2 proceed; expect point 1 locked; power off; power on;"
        "expect signal 2 stop; expect point 1 locked; lever 2 normal; expect point 1 free",
    )


def test_on_a_single_line_only_one_end_can_have_the_block():
    play(
        box_of(SINGLE_LINE, BLOCK),
        "route 3 west; expect signal 3 proceed; work W-unblock; expect window W-unblock free;"
        "cancel 3; work W-block; wait 1s; work W-unblock; expect window W-unblock blocked;"
        "close block.W.in.gives; route 3 west; expect signal 3 stop",
    )


@pytest.mark.parametrize(
    "deadlock",
    [
        "work W-unblock; close block.W.in.gives; wait 1s; press block.W.emergency; work W-block; open block.W.in.gives",
        "work W-unblock",
    ],
    ids=["both ends at once", "no train comes"],
)
def test_a_single_line_is_got_going_again_with_the_sealed_button(deadlock):
    play(
        box_of(SINGLE_LINE, BLOCK),
        f"{deadlock}; ring W; wait 3.5s; press block.W.emergency; wait 10s; expect relay seal.block.W.broken on;"
        "route 3 west; expect signal 3 proceed",
    )


@pytest.mark.parametrize(
    ("two", "three"),
    [
        ("{ routes = '2-B', needs = '3 left' }", "left = '2-C'"),
        ("{ routes = '2-B', needs = ['3 left', '3 right'] }", "left = '2-B', right = '9'"),
        ("{ routes = '2-B', needs = '3 left' }", "left = { routes = '9', needs = '1 reverse' }"),
        ("{ routes = '2-B', needs = '3 left' }", "left = { routes = '9', excludes = 2 }"),
    ],
)
def test_locking_that_can_never_be_met_is_a_mistake(two, three):
    levers = ELECTRIC + KNOB.replace("'2-B'", two) + f"3 = {{ kind = 'route', {three} }}\n"
    levers += "9 = { kind = 'signal', left = 9 }"
    assert "lever 2 left can never move" in mistakes_of(SIDING + "\n| [D] 9> [E] |", levers)


@pytest.mark.parametrize(
    ("plan", "rest", "said"),
    [
        (SIDING.replace("[B]", "[D] crossing:X [B]"), ELECTRIC + KNOB, "no lever works crossing X"),
        (SIDING, ELECTRIC + KNOB.replace("signal", "shunt"), "this shunt lever clears main signal 2"),
        (
            SIDING.replace("2>", "2> [D]"),
            "sections = { 1T.track_circuit = false, B.track_circuit = false }\n" + ELECTRIC + KNOB,
            "no track circuit shows a train at the last points of 2-B",
        ),
    ],
)
def test_a_frame_that_protects_less_than_it_seems_to_is_warned_of(plan, rest, said):
    assert said in warnings_of(plan, rest)


def test_a_derived_frame_has_a_lever_for_each_crossing():
    box = box_of("line:west [A] 1> [B] crossing:X [C] |", "panel = 'one-row'")
    play(box, "lever 1 left 90; expect signal 1 stop; lever 1 normal; route 1 C; expect relay crossing.X.closed on")


def test_a_driver_does_not_take_a_semaphore_that_was_left_off_behind_another_train():
    play(
        box_of("line:west [A] 1> [B] 2> [C] |", "panel = 'mechanical'"),
        "route 1 2; train from west; train from west; wait 5min; expect signal 1 proceed; expect train 2 at 1;"
        "cancel 1; route 1 2; wait 5min; expect accident collision",
    )


def test_points_of_any_name_can_be_coupled():
    plan = "line:a [A] 1> [B] (7 [C] |\n(7 8)\n| [D] 8) [E] |"
    assert routes_of(plan, "coupled = ['7/8']")["1-E"].points == {"7/8": Position.REVERSE}


def test_a_fixed_signal_ends_routes_and_begins_none():
    box = box_of("line:a [A] 1> [B] S> [C] |", "signals.S.fixed = true")
    assert ([route.id for route in box.table.routes], box.warnings) == (["1-S"], ())


def test_a_semaphore_on_a_relay_panel_has_an_arm():
    play(box_of(LOOP, "signalling = 'semaphore'"), "route 2 4; wait 1s; expect lamp signal.2.arm on")


def test_a_plate_lists_what_the_knob_needs():
    locking = frame_of(shipped("stelknop-1")).locking
    (plate,) = locking.plates(locking.levers["3"])
    assert (plate.reverse, plate.normal, plate.thrown, plate.keys) == (("6", "7", "8"), ("9",), ("1",), ("Z",))


@pytest.mark.parametrize(
    ("track", "points"),
    [("Q1", {"5", "4A/6", "7/8"}), ("Q2", {"3", "5", "4A/6", "4B", "7/8"}), ("Q3", {"3", "5", "4A/6", "4B", "7/8"})],
)
def test_emmas_plan_has_the_points_that_article_13_names(track, points):
    (route,) = shipped("emma-b").table.between("R1-3", track)
    assert set(route.points) - {"9/10"} == points


@pytest.mark.parametrize(
    ("locking", "said"),
    [
        ("needs = ['1 reverse', '1 normal']", "10:53: lever 5 needs lever 1 both normal and reverse"),
        ("needs = '1', excludes = '1'", "needs lever 1 both normal and reverse"),
        ("needs = ['2 reverse', '2 normal']", "lever 5 can never move"),
    ],
)
def test_a_lever_cannot_need_another_both_ways(locking, said):
    levers = (
        f"panel = 'mechanical'\nlevers.1 = 'point'\nlevers.2 = 'signal'\nlevers.5 = {{ kind = 'signal', {locking} }}"
    )
    assert said in mistakes_of(f"{SIDING}\n| [D] 5> [E] |", levers)


def test_the_advice_on_an_unguarded_line_is_one_that_a_frame_takes():
    plan = "line:w [A] 2> [T] 1) <3 [C] line:e\nline:x [X] 1)"
    assert "or else make it only the line_out of a block" in warnings_of(plan, "panel = 'mechanical'")
    assert "line x" not in warnings_of(plan, "panel = 'mechanical'\nblocks.X.line_out = 'x'")
