from types import SimpleNamespace

import pytest

from firmware_host.emulation.platform import EmulatedPlatform
from firmware_host.emulation.rig import EmulatedRig
from firmware_host.iomap.model import NOTHING_WIRED
from firmware_host.iomap.reader import load_io_map
from firmware_host.link.joined_box import JoinedBox
from firmware_host.link.transports import local_transports
from firmware_host.loop.main_loop import RunningBox
from interlocking.lines.reader import load_line_of_boxes
from interlocking.text.mistakes import BadInput
from tests.support.command import seinhuis
from tests.support.lines_of_boxes import write_line
from tests.support.maps import wire_of, write_map

CONTACTS = ["clear", "proceeds", "empty", "asks", "gives"]


@pytest.fixture
def line_of_boxes(tmp_path):
    return load_line_of_boxes(write_line(tmp_path, 'direction = "ours"', 'direction = "theirs"'))


def wired(folder, box, line, contacts=CONTACTS):
    rows = [
        f"line.{line}.{way}.{name},left,{first + pin}"
        for way, first in (("in", 0), ("out", 8))
        for pin, name in enumerate(contacts)
    ]
    return load_io_map(box, write_map(folder, "|".join(rows)))


def test_a_direction_is_turned_over_plain_wires(tmp_path, line_of_boxes):
    lines = {"a": "east", "b": "west"}
    rigs = {name: EmulatedRig(box, wired(tmp_path, box, lines[name])) for name, box in line_of_boxes.boxes.items()}

    def outward_after_a_while():
        for _ in range(100):
            for own, other in ("ab", "ba"):
                rigs[own].world.residents.clear()
                for name in CONTACTS:
                    is_on = rigs[other].platform.is_on(wire_of(rigs[other], f"line.{lines[other]}.out.{name}"))
                    rigs[own].platform.set_contact(wire_of(rigs[own], f"line.{lines[own]}.in.{name}"), is_on)
                rigs[own].wait(50)
        return [rig.scan[f"line.{lines[name]}.outward"] for name, rig in rigs.items()]

    assert outward_after_a_while() == [False, True]
    rigs["a"].world.set("line.east.knob_left", True)
    assert outward_after_a_while() == [True, False]


def test_a_wired_boundary_is_left_to_its_wires_and_must_be_whole(tmp_path, line_of_boxes):
    box, joined = line_of_boxes.boxes["a"], JoinedBox(line_of_boxes, "a", local_transports("ab")["a"])
    joined.attach(RunningBox(box, io_map := wired(tmp_path, box, "east"), EmulatedPlatform(io_map)))
    assert joined.link.peers == {}
    with pytest.raises(BadInput, match=r"wired only in part; wire line\.east\.in\.gives"):
        joined.attach(RunningBox(box, io_map := wired(tmp_path, box, "east", CONTACTS[:-1]), EmulatedPlatform(io_map)))


def test_a_neighbour_hears_nothing_until_the_latches_are_on_disk(line_of_boxes):
    store = SimpleNamespace(found=frozenset(), saved=None, fault=None, save=lambda up: setattr(store, "asked", up))
    posts, running = local_transports("ab"), RunningBox(line_of_boxes.boxes["a"], NOTHING_WIRED, None, store)
    (joined := JoinedBox(line_of_boxes, "a", posts["a"])).attach(running)
    for heard in (0, 1):
        running.controller.follow_world(0)
        for _ in range(5):
            running.controller.scan_once(0)
        joined.after_scan([])
        assert len(posts["b"].inbox) == heard
        store.saved = store.asked


def test_a_unit_runs_one_box_of_a_line():
    unit = seinhuis(
        "service", "kennemerland", "--box", "ijmuiden", "--io", "ijmuiden", "--broker", "mqtts://broker.local"
    )
    run, safe = (line for line in unit.splitlines() if line.startswith("Exec"))
    assert ("line.toml" in run, run.endswith("--box ijmuiden --broker mqtts://broker.local")) == (True, True)
    assert "ijmuiden/station.toml" in safe
