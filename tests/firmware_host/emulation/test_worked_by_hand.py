"""Under --emulate, a browser's orders and the simulated trains work the emulated pins."""

from dataclasses import replace

import pytest

from firmware_host.loop import orders
from tests.support.boxes import play, shipped
from tests.support.command import seinhuis
from tests.support.live import Hand, eventually, live
from tests.support.maps import map_of, rig_of
from tests.support.served import served, talk
from tests.support.soaks import soak

ROUTE_2_6 = [("signal.2.button", True), ("signal.2.button", False), ("end.6.button", True), ("end.6.button", False)]
QUICK_STATION = """
name = "Quick"
plan = '''
line:west [WA] 2> [1T] (1 <3 [1] 4> [7T] 7) <8 [EA] line:east
                       (1 <5 [2] 6>      7)
'''
[times]
point_travel = "200ms"
"""


def test_a_station_fresh_from_wire_is_worked_end_to_end(tmp_path):
    async def conversation(connect):
        client = await connect()
        await client.until(lambda up: "point.1.free" in up)
        await client.send("step", text="train at 2")
        await client.until(lambda up: "section.WA.occupied" in up)
        for name, closed in ROUTE_2_6:
            await client.send("contact", name=name, closed=closed)
        await client.until(lambda up: {"point.1.detected_reverse", "signal.2.off"} <= up)
        while "is about to start" not in str(await client.until("picture")):
            assert "signal.2.off" in client.up
        assert await client.until(lambda up: "section.1T.occupied" in up)
        await client.send("step", text="trail 7")
        assert await client.until(lambda up: "point.7.detected_normal" not in up)
        await client.send("step", text="power off")
        assert await client.until(lambda up: "section.1T.occupied" not in up)
        await client.send("speed", speed=10)
        assert "time cannot be" in (await client.until("denied"))["text"]

    (station := tmp_path / "quick.toml").write_text(QUICK_STATION)
    seinhuis("wire", station, "--out", tmp_path / "io")
    with served(station, "--io", tmp_path / "io", "--emulate", "--no-journal") as box:
        talk(box, conversation)


@pytest.mark.soak
def test_the_demonstration_works_a_wired_panel():
    async def conversation(connect):
        client = await connect()
        await client.send("step", text="train at 2")
        assert await client.until(lambda up: "signal.2.button" in up)
        assert await client.until(lambda up: "signal.2.off" in up)

    with served("kruisdorp", "--io", "kruisdorp-cmri", "--emulate", "--demo", "--no-journal") as box:
        talk(box, conversation)


def heard_of(moves, io_map, tamper=lambda platform: None):
    """Gives what the circuit hears of these moves. A key that is not wired is turned last, and so marks the end."""
    io_map, hand = replace(io_map, stale_after=500), Hand()
    with live(shipped("kruisdorp"), io_map, hand) as (running, platform):
        assert not running.rights.wired
        eventually(lambda: all(port.working for port in running.controller.ports))
        tamper(platform)
        hand.orders += [[orders.CONTACT, *move] for move in (*moves, ("point.7.key_normal", True))]
        eventually(lambda: running.scan["point.7.key_normal"])
    return hand.heard


@pytest.mark.parametrize(
    "rows",
    [
        "signal.2.button,left,0,low,yes,150ms|end.6.button,pi,17,high,no,0ms",
        soak("signal.2.button,left,0,low,yes,150ms"),
        soak("end.6.button,left,0,high,no,150ms"),
    ],
)
def test_quick_taps_and_held_buttons_keep_their_order_whatever_the_debounce(tmp_path, rows):
    held = [ROUTE_2_6[index] for index in (0, 2, 3, 1)]
    assert heard_of(ROUTE_2_6 + held, map_of(tmp_path, rows)) == ROUTE_2_6 + held


def test_a_button_on_a_failed_chip_is_not_heard_and_holds_no_other_up(tmp_path):
    def unplug(platform):
        platform.devices["left"].connected = False

    io_map = map_of(tmp_path, "signal.2.button,left,0|end.6.button,pi,17")
    assert heard_of(ROUTE_2_6, io_map, unplug) == ROUTE_2_6[2:]


def test_a_button_on_the_wrong_pin_is_heard_as_another(tmp_path):
    def swap_wires(platform):
        drive = platform.devices["left"].drive
        platform.devices["left"].drive = lambda pin, level: drive(1 - pin, level)

    io_map = map_of(tmp_path, "signal.2.button,left,0|signal.8.button,left,1")
    assert heard_of(ROUTE_2_6[:1], io_map, swap_wires) == [("signal.8.button", True)]


def test_an_assumed_point_lies_right_by_the_time_that_its_map_gives(tmp_path):
    rows = "point.1.ordered_normal,left,0,,|point.1.ordered_reverse,left,1,,"
    rig = rig_of(tmp_path, rows, top='assume = { 1 = "500ms" }')
    play(rig, "throw 1 reverse; await relay point.1.detected_reverse on")
    assert rig.world.contacts["point.1.detected_reverse"]
