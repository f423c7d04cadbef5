"""Someone else commands a point that has no detection."""

import pytest

from firmware_host.emulation.rig import EmulatedRig
from firmware_host.iomap.reader import load_io_map
from interlocking.build import load_box
from tests.support.boxes import play
from tests.support.maps import rig_of, watch_pins, write_map

DCC, MQTT = 'it = { driver = "dcc-ex", port = "x" }', 'it = { driver = "mqtt", broker = "localhost" }'
MODBUS = 'it = { driver = "modbus", port = "x" }'
ASSUME = 'assume = { 1 = "2s" }'
MOTOR = "point.1.ordered_reverse"
SIDING = """
name = "Siding"
plan = '''
line:w [A] 2> [1T] (1 [B] 4> [C] line:e
                   (1 <5 [S] |
'''
sections.1T.track_circuit = false
"""
BUSES = {
    "dcc-ex turnout": (DCC, "turnout 1", lambda it: it.obey_throttle("T 1 1")),
    "dcc-ex output": (DCC, "output 1|point.1.ordered_normal,it,output 2", lambda it: it.obey_throttle("Z 1 1")),
    "mqtt": (MQTT, "turnout 1", lambda it: it.relay("track/turnout/1", "THROWN", retain=True)),
    "modbus": (
        MODBUS,
        "coil 1|point.1.ordered_normal,it,coil 2",
        lambda it: it.outputs.update({"coil 1": True}),
    ),
}


def locked(folder, bus):
    device, pin, throw = BUSES[bus]
    rig = play(rig_of(folder, f"{MOTOR},it,{pin}", device, ASSUME), "route 2 4; wait 3s; expect signal 2 proceed")
    return rig, lambda: throw(rig.platform.devices["it"])


@pytest.mark.parametrize("bus", BUSES)
def test_the_signal_goes_to_stop_and_the_point_is_ordered_back(tmp_path, bus):
    rig, throw = locked(tmp_path, bus)
    throw()
    assert watch_pins(rig, 3000, MOTOR)[-1] == (False,)
    assert rig.controller.notes[-1].startswith("point 1 has had a command from someone else")
    play(rig, "wait 5s; expect signal 2 stop; expect point 1 locked; route 2 4; expect signal 2 proceed")


@pytest.mark.parametrize("bus", ["dcc-ex turnout", "mqtt"])
def test_it_is_not_ordered_back_under_a_train(tmp_path, bus):
    rig, throw = locked(tmp_path, bus)
    play(rig, "occupy 1T")
    throw()
    assert set(watch_pins(rig, 5000, MOTOR)) == {(True,)}
    play(rig, "expect relay point.1.lies_normal off; vacate 1T; wait 10s; expect relay point.1.lies_normal on")
    assert watch_pins(rig, 10, MOTOR) == [(False,)]


def test_an_order_from_before_is_not_sent_while_the_scan_has_not_heard(tmp_path):
    rig, throw = locked(tmp_path, "mqtt")
    throw()
    rig.now += 100
    for _ in range(2):
        rig.controller.buses[0].read()
        rig.controller.buses[0].write()
    assert rig.platform.devices["it"].outputs["turnout 1"] == 1


def test_a_point_that_is_thrown_and_back_between_two_polls_needs_its_travel_time_again(tmp_path):
    rig, throw = locked(tmp_path, "dcc-ex turnout")
    throw()
    rig.platform.devices["it"].obey_throttle("T 1 0")
    play(rig, "wait 50ms; wait 1s; expect signal 2 stop; expect relay point.1.lies_normal off")


def test_a_command_that_agrees_with_ours_changes_nothing(tmp_path):
    rig, _ = locked(tmp_path, "mqtt")
    for words in ("INCONSISTENT", "CLOSED"):
        rig.platform.devices["it"].relay("track/turnout/1", words)
    play(rig, "wait 1s; expect signal 2 proceed")
    assert not rig.controller.notes


def test_a_throttle_that_knows_our_accessory_as_a_turnout_is_heard(tmp_path):
    rig = rig_of(tmp_path, f"{MOTOR},it,accessory 6", DCC, ASSUME)
    assert "someone else's command to accessory 6 may go unheard" in str(rig.controller.io_map.warnings[0])
    (station := rig.platform.devices["it"]).turnouts[40] = 6
    rig.controller.start()
    play(rig, "route 2 4; wait 3s; expect signal 2 proceed")
    station.obey_throttle("T 40 1")
    play(rig, "wait 50ms; wait 1s; expect signal 2 stop")
    assert station.outputs["accessory 6"] == 0


def test_a_point_without_a_track_circuit_is_ordered_back_only_when_its_route_is_released(tmp_path):
    (station := tmp_path / "station.toml").write_text(SIDING)
    box, top = load_box(str(station)), f'simulate = "*"\n{ASSUME}'
    rig = EmulatedRig(box, load_io_map(box, write_map(tmp_path, f"{MOTOR},it,turnout 1", f"[devices]\n{MQTT}", top)))
    rig.get_ready()
    play(rig, "route 2 4 on-sight; wait 3s; expect relay signal.2.off on")
    rig.platform.devices["it"].relay("track/turnout/1", "THROWN")
    assert set(watch_pins(rig, 5000, MOTOR)) == {(True,)}
    assert rig.controller.notes[-1].endswith("it is ordered back once its route is released")
    play(rig, "expect signal 2 stop; cancel 2; wait 5min")
    assert watch_pins(rig, 10, MOTOR) == [(False,)]


def test_a_signal_that_someone_else_clears_is_put_back_at_once(tmp_path):
    rig = rig_of(tmp_path, "signal.2.off,it,turnout 9", DCC)
    rig.platform.devices["it"].obey_throttle("T 9 1")
    assert watch_pins(rig, 30, "signal.2.off")[-1] == (False,)
    assert list(rig.controller.notes) == [
        "signal.2.off has had a command from someone else, on it turnout 9; ours is sent again"
    ]


def test_a_modbus_board_works_on_so_that_its_signal_drops_at_once(tmp_path):
    rig = rig_of(tmp_path, f"{MOTOR},it,coil 0|point.1.ordered_normal,it,coil 1|signal.2.off,it,coil 2", MODBUS, ASSUME)
    play(rig, "route 2 4; wait 3s").platform.devices["it"].outputs |= {"coil 0": True, "coil 1": False}
    assert watch_pins(rig, 50, MOTOR, "signal.2.off")[-1] == (False, False)


@pytest.mark.parametrize(
    ("foreign", "ours", "steps"),
    [(MOTOR, "point.1.ordered_normal", "route 2 4; wait 3s"), ("signal.2.off", "signal.2.lamp.red", "wait 3s")],
)
def test_a_solenoid_that_someone_else_feeds_is_cut_and_undone(tmp_path, foreign, ours, steps):
    rows = f"{foreign},it,coil 0,,pulse|{ours},it,coil 1,,pulse|section.2.clear,it,input 0,high"
    rig = rig_of(tmp_path, rows, MODBUS, ASSUME * (foreign == MOTOR))
    play(rig, steps).platform.devices["it"].outputs["coil 0"] = True
    seen = watch_pins(rig, 1000, foreign, ours)
    assert set(seen[3:]) == {(False, True), (False, False)}
    assert seen[-1] == (False, False)
    assert "a command from someone else, on it coil 0" in rig.controller.notes[0]


@pytest.mark.parametrize(("rows", "told"), [("|signal.2.off,it,coil 2", "it has reset"), ("", "its only relay")])
def test_a_modbus_board_that_has_reset_is_still_noticed(tmp_path, rows, told):
    rig = rig_of(tmp_path, f"{MOTOR},it,coil 0|point.1.ordered_normal,it,coil 1{rows}", MODBUS, ASSUME)
    play(rig, "route 2 4; wait 3s").platform.devices["it"].reset()
    play(rig, "wait 50ms; wait 50ms; expect signal 2 stop")
    assert told in rig.controller.notes[0]
    assert "power supply" in rig.controller.notes[0]


def test_a_coil_that_will_not_stay_as_it_is_set_fails_its_board(tmp_path):
    rig = rig_of(tmp_path, "signal.2.off,it,coil 2", MODBUS)
    board, hear = rig.platform.devices["it"], rig.platform.devices["it"].hear
    board.hear = lambda data: board.outputs.update({"coil 2": True}) or hear(data)
    watch_pins(rig, 2000)
    assert not rig.scan["signal.2.writable"]
    assert len(rig.controller.notes) == 2
