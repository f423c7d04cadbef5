"""A wire's meaning comes from what the circuit says of it, and not from how its name ends."""

import pytest

from firmware_host.iomap.reader import load_io_map
from interlocking.text.mistakes import BadInput
from tests.support.boxes import shipped
from tests.support.maps import write_map

HEADER = "name,device,pin,safe,drive\n"


def map_for(station, folder, rows):
    return load_io_map(shipped(station), write_map(folder, rows, header=HEADER))


def test_the_red_coil_undoes_any_arm_of_its_signal(tmp_path):
    arm = "signal.D.arm.DN,left,0,,pulse"
    with pytest.raises(BadInput, match=r"wire signal\.D\.lamp\.red with a pulse too"):
        map_for("emma-b", tmp_path, arm)
    io_map = map_for("emma-b", tmp_path, f"{arm}|signal.D.lamp.red,left,1,,pulse")
    assert [wire.name for wire in io_map.wires if wire.clears_a_signal_by_pulse] == ["signal.D.arm.DN"]


def test_another_signals_red_coil_does_not(tmp_path):
    with pytest.raises(BadInput, match="could never be undone"):
        map_for("emma-b", tmp_path, "signal.D.arm.DN,left,0,,pulse|signal.AB.lamp.red,left,1,,pulse")


def test_a_lamp_that_is_kept_only_for_its_name_may_be_on_when_safe_like_any_other(tmp_path):
    (wire,) = map_for("stelknop-1", tmp_path, "panel.bridged,left,0,on,").wires
    assert shipped("stelknop-1").circuit.outputs[wire.name].optional
    assert wire.on_when_safe
