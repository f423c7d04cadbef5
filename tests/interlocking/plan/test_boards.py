import json

import pytest

from firmware_host.cli import routes
from firmware_host.iomap.first_map import first_map
from interlocking.drawing.face import live_face
from interlocking.exporting.tables import control_table
from interlocking.racktest.reference import design_of
from interlocking.simulation.lengths import track_lengths
from tests.support.boxes import box_of, mistakes_of, play, shipped, warnings_of

TERMINUS = "line:town [A] board:<R 2> [B] <3 [1] platform:1 lantern:>S [stub] |"


def standing(plan):
    """Each board with the section in which a train comes up to it, and what it stands at."""
    plan = box_of(plan).station.plan
    return [(str(each), plan.section_of(each.heading), plan.node_ahead[each.heading].kind) for each in plan.boards]


@pytest.mark.parametrize(
    ("plan", "where"),
    [
        ("line:a [A] board:>R [B] |", ("board R", "A", "joint")),
        ("line:a [A] BOARD:<R [B] |", ("board R", "B", "joint")),
        ("line:a [A] board:<fluit crossing:x [B] |", ("board fluit", "A", "crossing")),
        ("line:a [A] lantern:>S |", ("lantern S", "A", "buffer")),
        ("| lantern:<S [A] line:a", ("lantern S", "A", "joint")),
        ("line:a [A] (1 [B] |\n(1 board:>R [C] |", ("board R", "A", "joint")),
    ],
)
def test_it_stands_at_what_comes_next(plan, where):
    assert standing(plan) == [where]


def test_it_changes_no_route_and_no_length():
    with_them, without = box_of(TERMINUS), box_of("line:town [A] 2> [B] <3 [1] platform:1 [stub] |")
    assert [each.sections for each in with_them.table.routes] == [each.sections for each in without.table.routes]
    assert track_lengths(with_them.station) == track_lengths(without.station)


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        (
            "line:a [A] board:R |",
            "3:12: which trains does it face? Write board:>R for those running right, or board:<R",
        ),
        ("line:a [A] lantern:<S |", '3:12: "lantern:<S" faces the end of its row; turn it round'),
        ("line:a [A] lantren:S |", 'did you mean "lantern"'),
        ("line:a [A] board:>R", "this row has no end"),
    ],
)
def test_mistakes(plan, message):
    assert message in mistakes_of(plan)


def test_a_signal_may_still_have_such_a_name():
    plan = "line:a [A] board:R> [B] |"
    assert list(box_of(plan).station.signals) == ["board:R"]
    assert 'is a signal called board:R; for a board, write "board:>R"' in warnings_of(plan)


def test_a_lantern_on_a_through_route_is_suspect():
    assert "though route 2-b leads on" in warnings_of("line:a [A] 2> [B] lantern:>S [C] line:b")
    assert warnings_of("line:a [A] 2> [B] lantern:<S board:>R [C] line:b") == ""
    assert warnings_of(TERMINUS) == ""


def test_a_train_stops_at_a_lantern_and_leaves_again():
    rig = play(box_of(TERMINUS), "route 2 stub; train from town; await train 1 in 1; await train 1 standing")
    play(rig, "wait 2min; expect train 1 at 3; expect section stub vacant")
    play(rig, "route 3 town; await train 1 gone; wait 5s; expect route 2-stub free; expect accident none")


def test_a_train_can_be_waved_past_a_lantern():
    rig = play(box_of("line:a [A] lantern:>S [B] line:b"), "train from a; wait 5min; expect section B vacant")
    assert rig.world.trains.present["1"].doing == "stands at lantern S"
    play(rig, "wave 1; await train 1 gone")


def test_a_train_passes_a_board_and_the_back_of_a_lantern():
    play(box_of("line:a [A] board:>R lantern:<S [B] line:b"), "train from a; wait 1min; expect train 1 gone")


def test_lanterns_with_one_legend_share_a_lamp_that_can_be_wired():
    box = box_of("| lantern:<S [A] lantern:>S |")
    assert first_map(design_of(box))[1].count("lantern.S.lamp,") == 1
    play(box, "expect lamp lantern.S.lamp on; power off; expect lamp lantern.S.lamp off")


def test_they_are_listed_with_the_routes_that_they_face(capsys):
    assert [row[4] for row in control_table(box_of(TERMINUS)).rows] == ["lantern S", "board R"]
    routes.command("ijmuiden", as_json=True)
    assert [route["boards"] for route in json.loads(capsys.readouterr().out)["routes"]] == [["lantern S"], ["board R"]]


def test_they_are_drawn():
    face = live_face(shipped("ijmuiden"))
    assert ">R</text>" in face
    assert 'data-why="relay lantern.S.lamp"' in face


def test_a_legend_stays_text():
    assert ">R&amp;D</text>" in live_face(box_of("line:a [A] board:>R&D |"))
