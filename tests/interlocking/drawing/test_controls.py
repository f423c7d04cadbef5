"""What the page takes from a face: its blocks, what its controls are about, and its labels' translations."""

import json
import re
from functools import cache

import pytest

from interlocking.drawing.face import STYLE, live_face
from interlocking.drawing.glossary import Glossary
from interlocking.explain.questions import read_question
from interlocking.plan.model import NodeKind
from interlocking.station.files import SHIPPED, STATION_FILE, shipped_names
from tests.support.boxes import LOOP, box_of, frame_of, shipped
from tests.support.face_geometry import Face

STATIONS = shipped_names(SHIPPED, STATION_FILE)
NEED_NO_TRANSLATION = {"stop", "inductor", "west", "east", "Hoogovens", "Alkmaar"}
"""The same in both languages, or a place."""
HIGHEST_BLOCK = 260


@cache
def face_of(station):
    return Face(live_face(shipped(station)))


def control(face, label):
    return face.root.find(f".//*[@aria-label='{label}']")


def lamps_in(element):
    return [each.get("data-lamp") for each in element.iterfind(".//*[@data-lamp]")]


@pytest.mark.parametrize("station", STATIONS)
def test_every_control_has_a_name_and_a_question_that_can_be_asked(station):
    for each in face_of(station).root.iterfind(".//*[@tabindex]"):
        assert each.get("data-name")
        assert read_question(shipped(station), each.get("data-about")).name
        assert each.find(".//*[@tabindex]") is None, "a screen reader cannot reach a control within another"
        if each.get("role") == "slider":
            least, now, most = (int(each.get(f"aria-value{part}")) for part in ("min", "now", "max"))
            assert least <= now <= most
    assert face_of(station).root.find(".//*[@style]") is None, "the page's security policy refuses inline styles"


@pytest.mark.parametrize("station", STATIONS)
def test_the_desk_is_made_of_low_blocks_with_names(station):
    face = face_of(station)
    for block in face.root.find("*[@class='desk']"):
        assert block.get("role") == "group"
        assert block.get("aria-label")
        heights = [y for shape in face.shapes if block in shape.within for _, y in shape.points]
        assert max(heights) - min(heights) <= HIGHEST_BLOCK


@pytest.mark.parametrize("station", STATIONS)
def test_every_label_is_a_name_or_has_its_translation(station):
    box = shipped(station)
    names = {node.name for node in box.plan.node_ahead.values() if node.kind is not NodeKind.LINE}
    names |= {box.station.name, *box.plan.signals, *box.plan.sections, *box.plan.points, *NEED_NO_TRANSLATION}
    names |= {board.name for board in box.plan.boards}
    names |= {each.get("data-lever") for each in face_of(station).root.iter()}
    labels = [each.element for each in face_of(station).texts]
    bare = {each.text for each in labels if not each.attrib.keys() & {"data-english", "data-dutch"}} - names
    assert {word for text in bare for word in text.split() if re.match(r"[^\W\d]", word)} - names == set()
    assert all(each.get("lang") == "nl" for each in labels if each.get("data-english"))


def test_a_control_has_the_english_of_its_label():
    assert control(face_of("ijmuiden"), "Herroepen sein 4").get("data-english") == "cancel signal 4"
    assert control(face_of("uitgeest"), "HERR").get("data-english") == "cancel a route"


def test_a_stations_own_english_comes_first_and_a_blank_takes_no_sentence():
    glossary = Glossary({"aan": "on"})
    assert glossary.phrase("aan").english == "on"
    assert glossary.phrase("naar Den Haag").english == "to Den Haag"
    assert glossary.phrase("naar de loods").english is None
    assert glossary.phrase("wissel bij de loods").english is None


def test_an_english_label_of_two_lines_has_its_dutch_once():
    lines = [each.element for each in face_of("nuth-a").texts if each.element.text in ("out of", "place")]
    assert [each.get("data-dutch") for each in lines] == ["verkeerde", "stand"]


def test_only_the_choice_buttons_are_foremost():
    blocks = [each for each in face_of("uitgeest").root.iter() if "foremost" in each.get("class", "").split()]
    assert [each.get("aria-label") for each in blocks] == ["choice buttons"]


def test_a_levers_locks_and_their_ways_are_named():
    frame, lever = frame_of(shipped("stelknop-1")), control(face_of("stelknop-1"), "lever 2")
    assert lever.get("data-astray") == frame.levers["2"].astray.name
    assert lever.get("data-in-step") == frame.levers["2"].in_step.name
    notches = {each["name"]: each for each in json.loads(lever.get("data-notches"))}
    assert (notches["left"]["out_way"], notches["left"]["back_way"]) == ("left", "normal")
    assert notches["left 30"]["out_way"] == "left_30"
    assert notches["normal"]["out_way"] is None


def test_the_red_lights_of_an_ar_panel_are_in_its_knobs_and_nowhere_else():
    face = face_of("beverwijk")
    in_knobs = lamps_in(control(face, "point keys: 19")) + lamps_in(control(face, "lock 23: ontgrendel"))
    assert in_knobs == ["panel.point.19.locked", "lamp.locked_19", "panel.lock.23.barred"]
    assert [lamps_in(face.root).count(lamp) for lamp in in_knobs] == [1, 1, 1]


def test_an_nx_panel_has_a_points_red_lamp_in_the_diagram():
    diagram = Face(live_face(box_of(LOOP))).root.find("*[@class='diagram']")
    assert "panel.point.1.locked" in lamps_in(diagram)


def test_a_lamp_that_lies_in_a_track_is_on_it_and_covers_no_other():
    face, plan = face_of("beverwijk"), shipped("beverwijk").plan
    lamps = {each.element.get("data-lamp"): each for each in face.shapes}
    x, y = lamps["lamp.gate"].centre
    boxes = [track.box for number, track in face.tracks.items() if plan.tracks[number].section == "8"]
    assert any(left < x < right and top == y == bottom for left, top, right, bottom in boxes)
    assert abs(lamps["panel.section.8.occupied"].centre[0] - x) >= 36


@pytest.mark.parametrize(
    ("station", "colour_lights"), [("emma-b", {"Q1", "Q2", "Q3", "Q4", "Q5", "P6", "P6a"}), ("nuth-a", set())]
)
def test_only_the_signals_that_the_manual_gives_lights_have_them(station, colour_lights):
    heads = [each for each in face_of(station).shapes if each.classes & {"head", "distant-head"}]
    assert {each.control.get("data-name") for each in heads} == colour_lights


@pytest.mark.parametrize("station", ["uitgeest", "emma-b"])
def test_every_signal_and_distant_can_be_shown_dark(station):
    box, symbols = shipped(station), face_of(station).root.findall(".//*[@data-lit]")
    assert {each.get("data-name") for each in symbols} == {*box.signals, *box.station.distants}
    assert all(each.get("data-lit") in box.circuit.inputs for each in symbols)
    assert all(each.find("*[@class='dark-mark']") is not None for each in symbols)


def luminance(colour):
    parts = [int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5)]
    linear = [part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in parts]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


@pytest.mark.parametrize("panel", ["", ".nx", ".key-boxes", ".domino", ".frame"])
def test_labels_stand_out_from_their_board_and_plates(panel):
    rules = re.findall(rf"^\.face(?:{re.escape(panel)})? {{(.*)}}", STYLE.read_text(), re.MULTILINE)
    colours = dict(re.findall(r"--(\w+): (#\w{6})", " ".join(rules)))
    for ink in ("ink", "faint"):
        for ground in ("board", "plate"):
            darker, lighter = sorted(luminance(colours[each]) + 0.05 for each in (ink, ground))
            assert lighter / darker >= 4.5
