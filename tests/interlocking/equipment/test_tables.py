import re

import pytest

from interlocking.equipment.line.table import Line
from interlocking.proof.watched import assumptions
from interlocking.station.files import SHIPPED, STATION_FILE, shipped_names
from tests.support.boxes import LOOP, box_of, mistakes_of, play, routes_of, shipped, warnings_of

PLAN = LOOP.replace("[1T]", "[1T] crossing:road").replace("[WA]", "[WA] distant:A2")


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("lines.wst.runs = 'in'", 'test.toml:6:7: there is no line "wst"; did you mean "west"?'),
        ("lines.west.remembers = true", '"remembers" needs a line that has a direction'),
        ("lines.west.direction = 'one-way'", "which way does it run?"),
        ("lines.west = { direction = 'ours', remembers = true }", "only a one-way line remembers"),
        ("lines.west = { runs = 'in', sends.clear = 'true' }", '"clear" is taken'),
        ("lines.west = { runs = 'in', sends.x = 'nothing' }", 'there is no contact "nothing"'),
        ("lines.west.runs = 'in'\nsections.WA.track_circuit = false", "needs plain track with track circuits"),
        ("crossings.rod = {}", 'did you mean "road"?'),
        ("crossings.road = {}\nsections.1T.track_circuit = false", "must lie in sections that have a track circuit"),
        ("crossings.road.switched_in_by = 4", "no route from signal 4 leads over this crossing"),
        ("crossings.road.delays = [{ begin = 2, end = 8, time = '5s' }]", "no route from 2 matches this"),
        ("crossings.road.delays = [{ begin = 2 }]", 'the key "time" is missing'),
        ("locks.9 = {}", 'there is no point "9"'),
        ("locks.1 = {}\nlocks.x.points = 1", "lock 1 has one of these points already"),
        ("locks.1.time = '1min'", "after which routes does this time run?"),
        ("locks.'a b'.points = 1", '"a b" cannot be a name'),
        ("stop_buttons.x = { begin = 2, end = 'east' }", "no route from 2 matches this"),
        ("holds.4.time = '5s'", "from when does the time run?"),
        ("holds.4 = { time = '5s', first_axle = 'X' }", 'there is no section "X"'),
        ("holds.4 = { time = '5s', first_axle = 'EA' }", "no train comes to signal 4 by section EA"),
        ("signals.2.announced_by = 'EA'", "no train comes to signal 2 by section EA"),
        ("distants.A2 = 9", 'there is no signal "9"'),
        ("signals.2.block = true", "block signal 2 must lead over plain track"),
        ("signals.2.automatic = true", 'only panel = "ar" reads automatic'),
        ("signals.2.departure_light = 'purple'", 'there is no contact "signal.2.aspect.purple"'),
        ("signals.2.lamps.red = 'true'", '"red" is taken'),
        ("signals.2.shares_track_with = 3", 'goes with "on_sight_when"'),
        ("points.1.unless = 'true'", '"unless" goes with "prefers"'),
        ("points.1.prefers = 'up'", '"up" is not a position'),
        ("extras = ['colars']", 'cannot be "colars"'),
    ],
)
def test_a_mistake_in_the_equipment_is_named(rest, message):
    assert message in mistakes_of(PLAN, rest)


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("crossings.road = {}", "a train that waits at signal 2 can be on this crossing as soon as it begins to warn"),
        ("stop_buttons.x.begin = 4", "this STOP holds no signal"),
        ("holds.4 = { time = '5s', conductor = true }", "no STOP button holds signal 4"),
    ],
)
def test_equipment_that_can_hardly_be_meant_is_warned_of(rest, message):
    assert message in warnings_of(PLAN, rest)


def test_a_hand_worked_point_is_not_required_reverse_as_a_flank():
    plan = LOOP.replace("6>      7)", "6> [9T] (9 7)") + "\n(9 [Y] |"
    assert routes_of(plan)["4-east"].flank == {"9": "reverse"}
    assert "as it is locked normal" in warnings_of(plan, "locks.9 = {}")
    play(box_of(plan, "locks.9 = {}"), "route 4 east; expect signal 4 proceed")


def test_a_derailer_can_be_worked_with_a_point():
    plan = "line:a [A] 2> [T] (5 <3 [B] |\n(5 derailer:St5/5 [S] |"
    assert routes_of(plan)["2-S"].points == {"5": "reverse"}
    assert 'there is no point "6"' in mistakes_of(plan.replace("/5", "/6"))


def test_no_route_runs_against_a_one_way_line_or_over_an_unlocked_point():
    assert set(routes_of(rest="lines.west.runs = 'in'\nlocks.7 = {}")) == {"2-4", "2-6", "4-east", "8-3"}


def test_a_line_without_a_signal_before_the_points_is_warned_of_and_assumed_empty():
    plan = "line:w [A] 2> [T] 1) <3 [C] line:e\nline:x [X] 1)"
    assert "no signal stands between line x and the first points" in warnings_of(plan)
    assert any(sentence.endswith("before the points: x.") for sentence in assumptions(box_of(plan)))
    assert "line x" not in warnings_of(plan, "lines.x.runs = 'out'")


def test_block_signals_on_an_oval_follow_their_train():
    signals = "".join(f"signals.{name}.block = true\n" for name in "123")
    rig = play(box_of("join:a [A] 1> [B] 2> [C] 3> join:a", signals), "expect signal 1 green; occupy C")
    play(
        rig,
        "expect signal 2 stop; expect signal 1 yellow; expect signal 3 green; vacate C; wait 2s; expect signal 2 green",
    )


@pytest.mark.parametrize("station", shipped_names(SHIPPED, STATION_FILE))
def test_a_shipped_station_has_nothing_suspicious(station):
    assert shipped(station).warnings == ()


def test_santpoort_noord_sends_the_contacts_that_its_neighbours_receive():
    lines = {name: shipped(name).station.all(Line) for name in ("beverwijk", "santpoort-noord", "ijmuiden")}
    for ours, (station, theirs) in {
        "Beverwijk-LS": ("beverwijk", "Santpoort-RS"),
        "Beverwijk-RS": ("beverwijk", "Santpoort-LS"),
        "IJmuiden-LS": ("ijmuiden", "Santpoort-RS"),
    }.items():
        assert set(lines["santpoort-noord"][ours].sends) == set(lines[station][theirs].receives) != set()


def test_a_section_in_two_pieces_is_warned_of():
    assert "section A lies in pieces" in warnings_of("line:w [A] 2> [B] 4> [A] line:e")
    assert "pieces" not in warnings_of("join:a [A] 2> [B] 4> [A] join:a")


def test_a_distant_repeats_the_first_main_signal_after_it():
    plan = "line:w [A] <1 [B] distant:D 2> [C] 4> [E] line:e"
    said = "test.toml:5:14: signal 4 is not the first main signal after distant D; write 1 or 2, or move the distant"
    assert mistakes_of(plan, "distants.D = 4") == said
    assert warnings_of(plan, "distants.D = 2") == warnings_of(plan, "distants.D = 1") == ""
    assert warnings_of(plan, "distants.D = 4\nsignals.2.shunt = true") == ""


def test_a_distant_before_points_that_lead_to_another_signal_is_warned_of():
    plan = LOOP.replace("[1T]", "[1T] distant:D")
    assert "repeats signal 4 also for a train that the points lead to signal 6" in warnings_of(plan, "distants.D = 4")


@pytest.mark.parametrize(
    ("rest", "unwatched"),
    [
        ("crossings.x = {}", ["A", "C"]),
        ("crossings.x.approach = 'A'", ["C"]),
        ("crossings.x.approach = ['A', 'C']", []),
        ("crossings.x.warn_when = 'section.A.occupied'", []),
        ("crossings.x = {}\nlines.west.runs = 'in'", []),
        ("crossings.x = {}\nlines.west.direction = 'ours'", ["C"]),
        ("crossings.x = {}\nlines.east.runs = 'out'", ["A"]),
    ],
)
def test_each_way_by_which_a_train_comes_to_a_crossing_unannounced_is_warned_of(rest, unwatched):
    said = warnings_of("line:west [A] [B] crossing:x 2> [C] line:east", rest)
    assert re.findall(r"comes by section (\w+) does not make this crossing warn", said) == unwatched


def test_a_signal_before_a_crossing_covers_its_way_even_if_it_never_clears():
    plan = "line:west [A] 2> [B] [C] crossing:x [D] <3 [E] line:east"
    assert warnings_of(plan, "crossings.x = {}\nsignals.3.fixed = true") == ""
