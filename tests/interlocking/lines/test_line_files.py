import json

import pytest

from interlocking.lines.reader import load_line_of_boxes
from interlocking.lines.scenarios import read_line_scenario
from interlocking.station.files import SHIPPED_LINES, find_line_file
from interlocking.text.mistakes import BadInput
from interlocking.text.source import Source
from tests.support.command import seinhuis
from tests.support.lines_of_boxes import play, rig_on, write_line
from tests.support.soaks import case

OURS, THEIRS = 'direction = "ours"', 'direction = "theirs"'
SCENARIOS = [
    case(path, is_quick=path.parts[-3] != "kennemerland" or path.stem in ("ijmuiden-works", "left-hand-track"))
    for path in sorted(SHIPPED_LINES.glob("*/scenarios/*"))
]


@pytest.mark.parametrize("path", SCENARIOS, ids=lambda path: path.stem)
def test_a_shipped_scenario_passes(path):
    play(rig_on(path.parent.parent / "line.toml"), path.read_text())


@pytest.mark.parametrize(
    ("east", "west", "message"),
    [
        (OURS, OURS, 'with direction "ours" at a, it must be "theirs" at b'),
        ('runs = "out"', 'runs = "out"', 'both say runs = "out"'),
        ('runs = "out"', 'runs = "in", remembers = true', "only b remembers its train"),
        (OURS + ', receives.bell = "off"', THEIRS, "a receives bell; add that under sends at b"),
        (OURS + ', sends.bell = "true"', THEIRS, "a sends bell; add that under receives at b"),
    ],
)
def test_boundaries_that_do_not_match_are_refused_by_name(tmp_path, east, west, message):
    with pytest.raises(BadInput, match=f"line.toml:3:10: east of a does not match west of b: {message}"):
        load_line_of_boxes(write_line(tmp_path, east, west))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('b = "west"', 'b = "wets"', 'at b, there is no boundary "wets"; did you mean "west"'),
        ('b = "west"', 'c = "west"', 'there is no box "c"'),
        (', b = "west"', "", "a join has two boxes"),
        (" }]", ' }, { a = "east", b = "west" }]', "joined twice"),
        ('"b.toml"', '"c.toml"', "c.toml: there is no such file"),
        ('a = "a.toml"', 'a = "a.toml"\n"x/#" = "a.toml"', "cannot name a box"),
        ("joins", 'topic = "a/+"\njoins', "a topic is plain words"),
        ("joins", 'silence = "5s"\njoins', "longer than the vacancy time of a"),
    ],
)
def test_a_mistake_in_a_line_file_is_named(tmp_path, old, new, message):
    path = write_line(tmp_path, OURS, THEIRS)
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(BadInput, match=message):
        load_line_of_boxes(path)


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ("route 2 4", 'as in "a: route 2 4"'),
        ("c: wait 1s", 'no box "c"'),
        ("b: route 9 4", ":1:10: there is no signal"),
    ],
)
def test_a_mistake_in_a_scenario_is_named(tmp_path, step, message):
    with pytest.raises(BadInput, match=message):
        read_line_scenario(load_line_of_boxes(write_line(tmp_path, OURS, THEIRS)), Source("test", step))


def test_one_box_builds_only_its_neighbours():
    assert list(load_line_of_boxes(find_line_file("kennemerland"), "ijmuiden").boxes) == ["santpoort-noord", "ijmuiden"]


def test_one_box_passes_over_the_steps_of_far_boxes_but_not_a_mistyped_name():
    line_of_boxes = load_line_of_boxes(find_line_file("kennemerland"), "ijmuiden")
    scenario = read_line_scenario(line_of_boxes, Source("test", "uitgeest: cancel 208\nwait 1s"))
    assert [step.text for step in scenario.part_of("ijmuiden").steps] == ["wait 1s"]
    with pytest.raises(BadInput, match='no box "uitgest"; did you mean "uitgeest"'):
        read_line_scenario(line_of_boxes, Source("test", "uitgest: cancel 208"))


@pytest.mark.soak
def test_the_commands_take_a_line_by_any_name(tmp_path):
    path = write_line(tmp_path, OURS, THEIRS).rename(tmp_path / "club.toml")
    assert seinhuis("check", path) == "Test: a, b, with 1 join\n"
    properties = {each["name"]: each["result"] for each in json.loads(seinhuis("prove", path, "--json"))["properties"]}
    assert set(properties.values()) == {"proved"}
    assert {"a/handshakes", "a:east/b:west"} <= properties.keys()
    assert "2 passed" in seinhuis("test", "stelknop")
    assert "is a line of boxes" in seinhuis("routes", "kennemerland", status=2)
    assert "is a line of boxes" in seinhuis("routes", path, status=2)


SENDS, RECEIVES, OPTIONAL = ', sends.bell = "true"', ', receives.bell = "on"', ', optional = "bell"'


@pytest.mark.parametrize(
    ("east", "west", "heard"),
    [
        (SENDS + OPTIONAL, RECEIVES + OPTIONAL, "on"),
        (SENDS + OPTIONAL, RECEIVES, "on"),
        (SENDS, RECEIVES + OPTIONAL, "on"),
        ("", RECEIVES + OPTIONAL, "off"),
        (SENDS + OPTIONAL, "", None),
    ],
)
def test_an_optional_contact_needs_no_partner_and_is_off_without_one(tmp_path, east, west, heard):
    rig = play(rig_on(write_line(tmp_path, OURS + east, THEIRS + west)), "b: await relay line.west.outward on")
    if heard:
        play(rig, f"b: expect relay line.west.in.bell {heard}")
