"""What the manual of 1959 says of electric frames that no scenario of a shipped station can show."""

from xml.etree import ElementTree

import pytest

from firmware_host.iomap.first_map import first_map
from interlocking.build import load_box
from interlocking.drawing.face import live_face
from interlocking.panels.frame.drawing.cabinets import cabinets_of, draw_cabinets
from interlocking.panels.frame.drawing.plates import LEFT, UP, inscriptions
from interlocking.racktest.reference import design_of
from tests.interlocking.panels.frame.test_working import why
from tests.support.boxes import box_of, frame_of, play, shipped
from tests.support.planting import refuted_with

SIDING = "line:west [A] 2> [1T] (1 [B] |\n(1 [C] |"


def wiring_of(station):
    return first_map(design_of(shipped(station)))[1]


def rows_of(box):
    """The names of the knobs as they are drawn, from the top and from the left."""
    draw_cabinets(root := ElementTree.Element("g"), cabinets_of(frame_of(box), box.circuit), 0, 0)
    rows = {}
    for number in root.iterfind(".//*[@class='cabinet']//*[@class='number']/text"):
        rows.setdefault(float(number.get("y")), []).append((float(number.get("x")), number.text))
    return [" ".join(name for _, name in sorted(rows[top])) for top in sorted(rows)]


@pytest.mark.parametrize("station", ["emma-b", "stelknop-1", "stelknop-2", "stelknop-3"])
def test_only_a_multi_row_frame_has_a_lamp_for_the_opzetplaat(station):
    has_one = station == "stelknop-2"
    assert ("opzetplaat" in live_face(shipped(station))) is has_one
    assert ("panel.bridged," in wiring_of(station)) is has_one


def test_a_scenario_may_name_that_lamp_on_any_frame():
    play(shipped("stelknop-1"), "expect lamp panel.bridged off; close point.1.bridged; expect lamp panel.bridged on")


def test_only_a_knob_that_stops_at_30_degrees_gets_a_pin_for_that():
    assert "lever.2.left_30," in wiring_of("stelknop-1")
    assert "lever.12.right_30," not in wiring_of("stelknop-1")
    assert "_30," not in wiring_of("stelknop-2")


def test_that_contact_lights_nothing_on_a_multi_row_frame():
    play(
        shipped("stelknop-2"), "lever 102 right 30; expect lever 102 right 30; expect lamp panel.lever.102.coupling off"
    )


def test_a_two_row_frame_has_two_rows_one_above_the_other():
    assert rows_of(shipped("stelknop-3")) == ["1 2 3 4 5", "6 7 8 9 10"]
    cases = ElementTree.fromstring(live_face(shipped("stelknop-3"))).findall(".//*[@class='cabinet']/*[@class='case']")
    assert cases[0].get("x") == cases[1].get("x")


def test_a_multi_row_knob_lies_where_its_number_says():
    levers = """panel = 'multi-row'
        [levers]
        201 = { kind = 'point', works = 1 }
        107 = { kind = 'signal', left = '2-B' }
        103 = { kind = 'signal', left = '2-C' }"""
    assert rows_of(box_of(SIDING, levers)) == ["103 107", "201"]


@pytest.mark.parametrize(
    ("station", "marked"),
    [
        ("stelknop-1", {"7": LEFT, "8": UP}),
        ("stelknop-2", {"204": LEFT}),
    ],
)
def test_a_point_knob_that_turns_trains_onto_unwired_track_has_an_arrow_for_that_position(station, marked):
    frame = frame_of(shipped(station))
    plates = {lever.name: inscriptions(frame, lever, True)[0] for lever in frame.locking.point_levers.values()}
    assert {name: plate.unwired for name, plate in plates.items() if plate.unwired is not None} == marked


def test_a_multi_row_knob_that_waits_for_no_train_lights_its_red_lamp_as_it_is_turned_back():
    levers = """panel = 'multi-row'
        [levers]
        101 = { kind = 'signal', left = { routes = '2-B', released_by = 'lever' }, right = '2-C' }
        201 = { kind = 'point', works = 1 }"""
    play(
        box_of(SIDING, levers),
        "lever 101 left; expect lamp panel.lever.101.unlocked off; lever 101 left 90; lever 101 left;"
        "expect lamp panel.lever.101.unlocked on; expect lamp panel.bell on; expect lamp panel.lever.101.coupling off;"
        "lever 101 normal; expect point 1 free; expect lamp panel.bell off",
    )


def test_a_multi_row_point_knob_without_a_track_circuit_has_no_yellow_lamp():
    box = box_of(SIDING, "panel = 'multi-row'\nsections.1T.track_circuit = false")
    assert [each.legend for each in frame_of(box).indicators["101"]] == ["+", "\N{EN DASH}"]


def test_a_route_step_that_gets_no_yellow_lamp_leaves_nothing_locked():
    play(shipped("stelknop-2"), "occupy 8; route C2 8; expect lever 102 normal; expect point 15 free")


@pytest.mark.parametrize(
    ("steps", "question", "said"),
    [
        ("occupy 8; lever 102 right", "lever 102", "lever 102 cannot go on to 90°: section 8"),
        ("route C2 8; lever 102 right", "lever 102", "it has had its signal off, and must first go back to normal"),
        ("close lever.206.close; wait 23s; open lever.206.close; press lever.206.open", "lever 206", "is not open yet"),
    ],
)
def test_a_multi_row_frame_says_what_it_waits_for(steps, question, said):
    assert said in why(play(shipped("stelknop-2"), steps), question)


@pytest.mark.parametrize(
    ("station", "name", "coils", "said"),
    [
        ("stelknop-1", "one-direction", {"consent.spoor-1.out.clear": "consent.spoor-1.out.gives"}, "is not detected"),
        ("stelknop-2", "route-holds", {"route.C2-8.bound": "false"}, "freed too early"),
        ("stelknop-3", "route-holds", {"route.A-1.awaiting": "false"}, "freed too early"),
    ],
)
def test_the_proof_refutes_a_knob_that_gives_or_frees_too_much(station, name, coils, said):
    assert said in refuted_with(load_box(station), name, coils)
