import random
from collections import deque

import pytest

from interlocking.circuits.model import InputRole
from interlocking.lines.reader import load_line_of_boxes
from interlocking.lines.rig import LineOfBoxesRig
from interlocking.simulation.rig import Rig
from interlocking.station.files import SHIPPED, STATION_FILE, shipped_names
from tests.support.boxes import play, shipped
from tests.support.guided_visitor import broken_seals, look, page_rig
from tests.support.vandal import vandalise

STATIONS = shipped_names(SHIPPED, STATION_FILE)
MINUTE = 60_000


def line_rig(name):
    line = LineOfBoxesRig(load_line_of_boxes(SHIPPED.parent / "lines" / name / "line.toml"))
    line.get_ready()
    for seed, rig in enumerate(line.rigs.values()):
        rig.world.has_visitors = True
        rig.world.random.seed(seed)
    return line


def demonstrate(rigs, wait, settling=0, watched=10):
    """Gives for each box how many trains left it once it had had time to settle."""
    accidents = [list(rig.world.trains.accidents) for rig in rigs]
    for rig in rigs:
        play(rig, "traffic on; demonstration on")
    wait(settling * MINUTE)
    for rig in rigs:
        rig.world.events = deque()
    wait(watched * MINUTE)
    assert [rig.world.trains.accidents for rig in rigs] == accidents
    return [sum("has left for" in event.text for event in rig.world.events) for rig in rigs]


@pytest.mark.parametrize("station", STATIONS)
def test_with_traffic_a_new_box_soon_has_a_train_or_a_neighbour_who_asks(station):
    rig = Rig(shipped(station))
    play(rig, "traffic on; wait 7s")
    _, picture = look(rig)
    assert picture.trains or any(picture.far_ends[train.line].wants_to_send for train in picture.waiting)


def test_it_gets_out_of_a_block_whose_treadle_was_missed():
    rig = play(
        page_rig(shipped("emma-b")), "train from van-D; work 7; route D Q1; wait 30s; lever DE normal; wait 1min"
    )
    play(rig, "demonstration on; wait 1min; train from van-D; wait 4min; expect train 2 gone")
    assert broken_seals(rig) == ["seal.block.D.broken"]


def test_it_unblocks_no_line_on_which_a_train_has_been_put():
    rig = play(page_rig(shipped("nuth-a")), "train at A; train from van-Emma; demonstration on; wait 5s")
    play(rig, "expect window 2 free; wait 3min; expect train 2 gone")


def test_it_mends_at_once_what_was_left_and_only_later_what_is_broken_before_its_eyes():
    rig = play(page_rig(shipped("kruisdorp")), "jam 1; power off; demonstration on; wait 5s; jam 7; wait 4min")
    assert rig.world.powered
    assert look(rig)[1].faults == {"point 7": "jammed"}
    play(rig, "wait 2min")
    assert look(rig)[1].faults == {}


def test_in_a_scenario_it_leaves_the_faults_and_the_power_as_the_scenario_has_made_them():
    rig = play(shipped("kruisdorp"), "jam 1; demonstration on; wait 10min; power off; wait 10min")
    assert not rig.world.powered
    assert look(rig)[1].faults == {"point 1": "jammed"}


@pytest.mark.parametrize(("station", "signal"), [("stelknop-1", "A"), ("stelknop-2", "D"), ("nuth-a", "C")])
def test_switched_off_at_any_moment_it_leaves_no_button_or_sprung_knob_held(station, signal):
    inputs, was_held = shipped(station).circuit.inputs, set()
    buttons = [name for name, each in inputs.items() if each.role is InputRole.BUTTON]
    for moment in range(3_050, 5_000, 100):
        rig = play(page_rig(shipped(station)), f"train at {signal}; demonstration on; wait {moment}ms")
        was_held.update(filter(rig.world.contacts.get, buttons))
        play(rig, "demonstration off")
        assert list(filter(rig.world.contacts.get, buttons)) == []
    assert was_held


@pytest.mark.soak
def test_left_alone_it_breaks_no_seal_between_two_boxes_of_one_station():
    line = line_rig("stelknop")
    assert min(demonstrate(line.rigs.values(), line.wait, watched=15)) > 3
    assert [broken_seals(rig) for rig in line.rigs.values()] == [[], []]


@pytest.mark.soak
@pytest.mark.parametrize("station", STATIONS)
def test_trains_flow_again_after_a_vandal(station):
    rig = page_rig(shipped(station))
    vandalise(rig, random.Random(1))
    rig.wait(MINUTE)
    assert demonstrate([rig], rig.wait, settling=5, watched=8) > [1]


@pytest.mark.soak
@pytest.mark.parametrize("name", ["mijnspoor", "stelknop"])
def test_trains_flow_again_on_a_line(name):
    line, chance = line_rig(name), random.Random(1)
    for rig in line.rigs.values():
        vandalise(rig, chance, wait=line.wait)
    line.wait(MINUTE)
    assert min(demonstrate(line.rigs.values(), line.wait, settling=3, watched=6)) > 1
