import threading
from dataclasses import replace

import pytest

from firmware_host.iomap.reader import load_io_map
from tests.support.boxes import shipped
from tests.support.live import Listener, eventually, live
from tests.support.maps import map_of


def test_uitgeest_runs_from_pin_to_pin():
    box = shipped("uitgeest")
    io_map = replace(load_io_map(box, "uitgeest"), stale_after=10_000)
    wires = {wire.name: wire for wire in io_map.wires}
    yellow, red = wires["signal.142.lamp.yellow"], wires["signal.142.lamp.red"]
    with live(box, io_map) as (running, platform):
        eventually(lambda: running.scan["point.145.free"] and platform.is_on(red))
        assert not platform.is_on(yellow)
        platform.set_contact(wires["button.NORM"], True)
        platform.set_contact(wires["signal.142.button"], True)
        eventually(lambda: platform.is_on(yellow))
        platform.set_contact(wires["section.142T.clear"], False)
        eventually(lambda: not platform.is_on(yellow) and platform.is_on(red))
    assert not any(platform.is_on(wire) for wire in io_map.wires if not wire.role)


def test_outputs_are_made_safe_when_the_loop_crashes(tmp_path):
    class Crashing(Listener):
        def after_scans(self, running, last):
            if armed.is_set():
                raise RuntimeError("crash")

    armed, io_map = threading.Event(), map_of(tmp_path, "point.1.ordered_normal,left,0,low")

    def crash():
        with live(shipped("kruisdorp"), io_map, Crashing()) as (_, platform):
            eventually(lambda: platform.is_on(io_map.wires[0]))
            armed.set()
            eventually(lambda: not platform.is_on(io_map.wires[0]))

    with pytest.raises(RuntimeError, match="crash"):
        crash()


def test_a_bus_that_hangs_restricts_its_inputs_while_the_scan_and_other_buses_go_on(tmp_path):
    io_map, freed = map_of(tmp_path, "section.1T.clear,left,0|panel.section.1T.occupied,pi,17"), threading.Event()
    with live(shipped("kruisdorp"), io_map) as (running, platform):
        eventually(lambda: running.scan["section.1T.vacant"] and not platform.is_on(io_map.wires[1]))
        chip = platform.devices["left"]
        send = chip.send
        chip.send = lambda length: freed.wait() and send(length)
        try:
            eventually(lambda: platform.is_on(io_map.wires[1]))
        finally:
            freed.set()
        eventually(lambda: running.scan["section.1T.vacant"])
