"""Inputs and outputs say themselves whose they are, and which of their states restricts."""

import pytest

from interlocking.circuits.expression import Owner, Restrictive
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.explain.status import all_lamps, lamps_of
from interlocking.racktest.diagnosis import is_wrong_side
from interlocking.racktest.reference import Shown, design_of
from tests.support.boxes import LOOP, box_of, shipped

ON, OFF, NEITHER = Restrictive.ON, Restrictive.OFF, Restrictive.NEITHER
ROAD = LOOP.replace("[1T]", "[1T] crossing:12.5"), 'extras = ["collars"]\ncrossings."12.5" = {}'


@pytest.mark.parametrize(
    ("name", "owner", "role", "restrictive"),
    [
        ("section.1T.clear", Owner("section", "1T"), InputRole.TRACK, OFF),
        ("point.1.collar", Owner("point", "1"), InputRole.COLLAR, ON),
        ("point.1.key_normal", Owner("point", "1"), InputRole.SWITCH, NEITHER),
        ("point.1.ordered_normal", Owner("point", "1"), OutputRole.MOTOR, OFF),
        ("signal.2.lamp.red", Owner("signal", "2"), OutputRole.SIGNAL_LAMP, ON),
        ("signal.2.lamp.green", Owner("signal", "2"), OutputRole.SIGNAL_LAMP, OFF),
        ("crossing.12.5.bell", Owner("crossing", "12.5"), OutputRole.SIGNAL, ON),
        ("crossing.12.5.barriers_up", Owner("crossing", "12.5"), OutputRole.SIGNAL, OFF),
        ("panel.signal.2.red", Owner(), OutputRole.LAMP, NEITHER),
    ],
)
def test_each_carries_its_owner_role_and_restrictive_state(name, owner, role, restrictive):
    part = box_of(*ROAD).circuit[name]
    assert part.owner == owner
    assert part.role is role
    assert part.restrictive is restrictive


@pytest.mark.parametrize("station", ["uitgeest", "stelknop-1", "emma-b"])
def test_every_output_that_acts_on_the_railway_has_a_restrictive_state(station):
    acting = [each for each in shipped(station).circuit.outputs.values() if not each.role.only_informs]
    assert acting
    assert [each.name for each in acting if each.restrictive is NEITHER] == []


def test_a_motors_two_outputs_name_each_other():
    outputs = shipped("stelknop-1").circuit.outputs
    motors = [each for each in outputs.values() if each.opposite]
    assert {each.owner.kind for each in motors} == {"point", "crossing"}
    assert all(outputs[each.opposite].opposite == each.name for each in motors)


def test_a_users_own_name_gives_no_meaning():
    own = """
    signals.2.lamps.bell = "signal.2.off"
    lamps.occupied.lit = "section.1.vacant"
    lamps.horn = { lit = "section.1.occupied", sound = "bell" }
    """
    box = box_of(rest=own)
    assert box.circuit["signal.2.lamp.bell"].restrictive is OFF
    assert not is_wrong_side(design_of(box), "lamp.occupied", Shown.ON, Shown.OFF)
    assert "lamp.horn" not in all_lamps(box)


def test_a_signal_whose_name_begins_like_anothers_keeps_its_own_lamps():
    box = box_of(LOOP.replace("4>", "2.lamp>"))
    assert {box.circuit[name].owner.name for name in lamps_of(box, "2")} == {"2"}
