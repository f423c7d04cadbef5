import pytest

from firmware_host.bench.learn import Learner, with_spare_pins
from firmware_host.bench.setup import Setup
from firmware_host.devices.interface import Pin
from firmware_host.iomap.first_map import Purpose
from firmware_host.iomap.wiring_editor import WiringList
from interlocking.racktest.circuit_file import load_design
from tests.support.benches import Moves, Scripted, chips_of
from tests.support.maps import write_map

DEVICES = """[devices]
left = { driver = "mcp23017", address = 0x20 }
right = { driver = "mcp23008", address = 0x21 }
node = { driver = "smini", port = "x" }
"""
BEFORE = (
    "Ons paneel\r\nkleur;name;device;pin;notitie\r\n"
    'grün;signal.2.button;;;"twee\r\nregels; echt"\r\n;signal.3.button;;\r\n'
    ";section.1T.clear;;\r\n;signal.4.button;;\r\n"
    'rood;signal.2.lamp.red;;;=1+1\r\n;"point.1.ordered_normal";;\r\n'
)
AFTER = (
    "Ons paneel\r\nkleur;name;device;pin;notitie;active\r\n"
    'grün;signal.2.button;left;GPB1;"twee\r\nregels; echt";low\r\n;signal.3.button;node;input 5;;high\r\n'
    ";section.1T.clear;left;GPA2;;low\r\n;signal.4.button;;\r\n"
    'rood;signal.2.lamp.red;right;GP3;=1+1;high\r\n;"point.1.ordered_normal";;\r\n'
)


@pytest.mark.parametrize(
    ("encoding", "mark"), [("utf-8", ""), ("utf-8", "\ufeff"), ("cp1252", ""), ("utf-16-be", "\ufeff")]
)
def test_learning_fills_in_the_list_and_keeps_the_rest_of_it(tmp_path, encoding, mark):
    io, path = write_map(tmp_path, "", DEVICES), tmp_path / "wiring.csv"
    path.write_bytes(before := (mark + BEFORE).encode(encoding))
    (tmp_path / "wiring.csv.bak").write_text("an older one")
    setup = Setup.of(load_design("kruisdorp"), io, True, Purpose.RUNNING)
    setup.design.at_rest.update(
        dict.fromkeys((wire.name for wire in with_spare_pins(setup.io_map, [], False).wires), True)
    )
    presses = {
        "signal.2.button": [("left", 9, False, None)],
        "signal.3.button": [("left", 9, False, None), ("node", Pin("input", "5"), True, False)],
        "section.1T.clear": [("left", 2, None, False)],
    }

    def reply(request):
        if request.look_at:
            return "2 red" if chips_of(pins)["right"].output(3) else ""
        if not request.work or request.work[0] not in presses:
            return ""
        device, pin, there, back = presses[request.work[0]].pop(0)
        return moves.add(device, (pin, there), (pin, back))

    learner = Learner(setup.design, setup.io_map, WiringList(path), person := Scripted(reply))
    with setup.pins(with_spare_pins(setup.io_map, ["right"], False)) as pins:
        pins.clock.outside.clear()
        moves = Moves(pins)
        chips_of(pins)["left"].drive(2, False)
        chips_of(pins)["node"].inputs.clear()
        learner.learn_inputs(pins)
        learner.learn_lamps(pins)
        assert all(driven == 0 for driven, _ in chips_of(pins)["left"].history)
    assert "That was signal.2.button, on left GPB1." in person.said
    assert path.read_bytes() == (mark + AFTER).encode(encoding)
    assert ((tmp_path / "wiring.csv.bak").read_text(), (tmp_path / "wiring.csv.bak1").read_bytes()) == (
        "an older one",
        before,
    )
    assert len(Setup.of(setup.design, io, True, Purpose.RUNNING).io_map.wires) == 4
