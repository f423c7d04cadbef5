import json
from xml.etree import ElementTree

import pytest

from interlocking.build import build_box
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.drawing.face import live_face, printed_face
from interlocking.plan.model import Position
from interlocking.station.files import SHIPPED, STATION_FILE, shipped_names
from interlocking.text.source import Source
from tests.support.boxes import LOOP, box_of, shipped
from tests.support.command import seinhuis
from tests.support.face_geometry import Face
from tests.support.random_plans import random_frame, random_station
from tests.support.soaks import soaks_except
from tests.support.tangled_plans import crossing_links, tangled_station

ODD_PLANS = {
    "oval": "join:r [A] <6 1> [B] 2> [5T] (5 <8 [C] 3> join:r\n(5 <4 [S] |",
    "double oval": "join:a [A] 1> [B] (3A [C] join:a\n(3A 3B)\njoin:b [D] <2 [E] 3B) [F] join:b",
    "reversing loop": "line:t [A] 1> [7T] (7 <2 [L] 3> join:f\n(7 <4 [M] 5> join:f",
    "loop by points": "line:a [A] 1> [B] 2) [C] 3> [D] (4 [E] line:b\n(4 [L] 5> [M] 2)",
    "crossover led back": "line:a [A] 1> [B] 2) [C] 3> [D] (4 [E] line:b\n(4 2)",
    "own branch": "| [A] 1> [B] |\n(2 [C] 3> [D] (2 [E] |",
    "through a middle track": "| [A] (1 |\n| [B] diamond:x |\n| [C] 2) |\n(1 [B] diamond:x 2)",
    "long crossover": "| [A] (1 (3 |\n| [B] 4) 5> [C] 6> [D] 7> [E] (8 |\n| [F] 9) 2) |\n(1 2)\n(3 4)\n(8 9)",
    "two spurs": "| [C] 3)\n(1 [D] |\nline:w [A] 2> [T] (1 [M1] [M2] [M3] [M4] [M5] [U] 3) <4 [B] line:e",
    "branch over a point": """line:west [WA] 2> [1T] (1 (15 <3 [1] 4> [7T] 7) <8 [EA] line:east
        (1 (9 <5 [2] 6> [7T] 11) 7)
        (9 <13 [3] 14> 11)
        (15 <16 [S] |""",
    "branch along a branch": "| [A] (1 |\n| [B] [C] (2 |\n(2 [E] |\n(1 [F] |",
    "branch to a buffer": "| [A] (1 |\n| [B] |\n(1 [F] |",
    "branch through a signal": "| [A] (1 |\n| [B] [C] [D] 3> [E] [F] |\n(1 [G] |",
    "branch through a name": "| [A] (1 |\n| [B] a_long_name> [E] [F] |\n(1 [G] |",
    "tight turn": "join:j [A] |\njoin:j [B] |",
    "figure of eight": "join:r [A] 1> [X] diamond:x [B] 2> [X] diamond:x [C] join:r",
    "link across itself": "| [A] (1 (3 |\n(1 [X] diamond:x [X] diamond:x 2)\n| [B] 2) 4) |\n(3 4)",
    "distant of no signal": "line:a [A] distant:V [B] 1> [C] |",
    "long names": "line:a_very_long_name_of_a_line [a_long_section_name] Signal_number_one> [B] |",
}
BOXES = {name: lambda name=name: shipped(name) for name in shipped_names(SHIPPED, STATION_FILE)}
BOXES |= {name: lambda plan=plan: box_of(plan) for name, plan in ODD_PLANS.items()}
BOXES["semaphores on a panel"] = lambda: box_of(LOOP, "signalling = 'semaphore'")
QUICK = [
    *BOXES,
    *(f"random {n}" for n in range(10)),
    *(f"frame {n}" for n in range(4)),
    *(f"tangle {n}" for n in range(12)),
]
BOXES |= {f"random {n}": lambda n=n: build_box(Source("random.toml", random_station(n))) for n in range(60)}
BOXES |= {f"frame {n}": lambda n=n: build_box(Source("random.toml", random_frame(n))) for n in range(12)}
BOXES |= {f"tangle {n}": lambda n=n: tangled_station(n)[1] for n in range(60)}
BOXES |= {f"links {n}": lambda n=n: box_of(crossing_links(n)) for n in range(30)}


@pytest.fixture(params=soaks_except(QUICK, BOXES), scope="module")
def box(request):
    """The tests of one box run in a row, so it is built and drawn once."""
    return BOXES[request.param]()


@pytest.fixture(scope="module")
def face(box):
    return Face(live_face(box))


def test_tracks_meet_only_at_their_nodes_or_under_a_bridge(box, face):
    assert list(face.faults_of_tracks(box.plan)) == []


def test_no_track_runs_through_anything_and_nothing_covers_a_label(face):
    assert list(face.faults_of_things()) == []


def test_labels_can_be_read_and_a_finger_works_only_one_control(face):
    assert list(face.faults_of_size()) == []


def test_every_button_key_and_lamp_of_the_circuit_is_on_the_face(box):
    elements = list(ElementTree.fromstring(live_face(box)).iter())
    worked = {
        name
        for each in elements
        for kind in ("actions", "turns")
        for name in json.loads(each.get(f"data-{kind}", "{}")).values()
    }
    worked |= {name for each in elements for name in json.loads(each.get("data-positions", "[]"))}
    notches = (notch for each in elements for notch in json.loads(each.get("data-notches", "[]")))
    worked |= {name for notch in notches for name in notch["contacts"]} | {each.get("data-catch") for each in elements}
    by_hand = {name for name, each in box.circuit.inputs.items() if each.role in (InputRole.BUTTON, InputRole.SWITCH)}
    keyless = (box.points[name] for name, point in box.station.points.items() if not point.has_key)
    by_hand -= {point.key(position).name for point in keyless for position in Position}
    assert by_hand - worked == set()
    lamps = {
        name
        for name, each in box.circuit.outputs.items()
        if each.role in (OutputRole.LAMP, OutputRole.SOUNDER) and not each.optional
    }
    assert lamps - {each.get("data-lamp") for each in elements} == set()


def test_names_stay_text_and_only_the_panel_is_printed():
    own = 'inputs.a = { kind = "button", label = "</svg>\\u0001<b>" }\ninputs.gate = "field"'
    face = ElementTree.fromstring(printed_face(box_of('line:a [&A"] 1> [B] |', own)))
    texts = [each.text for each in face.iterfind(".//{*}text")]
    assert {'&A"', "</svg>\\x01<b>"} <= set(texts)
    assert "gate" not in texts


def test_export_writes_a_face_with_its_style_and_size(tmp_path):
    seinhuis("export", "uitgeest", "--as", "svg", "--out", out := tmp_path / "face.svg")
    face = ElementTree.parse(out).getroot()
    assert face.get("width").endswith("mm")
    assert ".track" in face.find("{*}style").text


def test_tracks_that_cross_without_a_diamond_get_a_bridge():
    def bridges(plan):
        return live_face(box_of(plan)).count('"flyover"')

    assert bridges("| [A] (1 |\nline:a [B] line:b\n| [C] 2) |\n(1 2)") == 1
    assert bridges(ODD_PLANS["through a middle track"]) == 0
    assert all('"flyover"' not in live_face(shipped(name)) for name in shipped_names(SHIPPED, STATION_FILE))


def test_a_branch_passes_beyond_a_buffer_rather_than_over_its_spur():
    assert '"flyover"' not in live_face(box_of(ODD_PLANS["two spurs"]))


def test_scissors_that_need_more_length_stay_straight_and_get_more_height():
    rows = "| [A] (1 [B] [C] 4) |\n| [D] (3 [E] [F] 2) |\n(1 [X] diamond:x 2)\n(3 [X] diamond:x 4)"
    box = box_of(rows)
    links = [shape for number, shape in Face(live_face(box)).tracks.items() if box.plan.tracks[number].row > 1]
    assert [len(link.points) for link in links] == [2] * len(links)
    assert all(link.points[0][1] != link.points[1][1] for link in links)


@pytest.mark.parametrize(
    ("plan", "fault"),
    [
        ("branch along a branch", "lie on each other"),
        ("branch along a branch", "runs through point"),
        ("branch to a buffer", "runs through buffer"),
        ("branch through a name", "a track runs through text signal-name"),
        ("branch through a signal", "a track runs through rect head"),
    ],
)
def test_without_moving_things_aside_these_checks_fail(monkeypatch, plan, fault):
    monkeypatch.setattr("interlocking.drawing.layout.separations_for", lambda *_: [])
    box = box_of(ODD_PLANS[plan])
    assert fault in " ".join(Face(printed_face(box)).faults(box.plan))


def test_the_name_of_a_section_between_two_signals_stands_between_them():
    face = ElementTree.fromstring(live_face(box_of("line:a [A] <1 [SU2] 2> [B] line:b", 'panel = "domino"')))
    across = {each.text: float(each.get("x")) for each in face.iterfind(".//{*}text")}
    assert across["1"] < across["SU2"] < across["2"]
