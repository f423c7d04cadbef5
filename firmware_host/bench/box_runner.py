"""The box itself on the bench's pins, for as long as a script works it."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from firmware_host.bench.pins import DeviceFailed, Stopped
from firmware_host.bench.reports.record import CheckResult, Outcome, Record
from firmware_host.bench.setup import Setup
from firmware_host.buses.bus import NOT_MADE_SAFE
from firmware_host.devices.real_platform import RealPlatform
from firmware_host.emulation.rig import EmulatedRig
from firmware_host.iomap.model import IoMap
from firmware_host.loop.controller import Controller
from firmware_host.loop.main_loop import RunningBox
from firmware_host.loop.orders import Order
from firmware_host.proof.gate import may_drive
from interlocking.box import Box
from interlocking.explain.events import Event
from interlocking.scenario.model import Desk, Scenario, Step
from interlocking.text.mistakes import Place, bad_input

Script = Callable[[Desk], Iterator[int]]


def box_of(setup: Setup) -> Box:
    if not setup.design.box:
        raise bad_input(Place(setup.design.source.name), "this needs a station, and that file has no plan")
    return setup.design.box


def run_box(setup: Setup, box: Box, record: Record, script: Script) -> None:
    """Runs the box until the script ends; an emulation in simulated time. A device that fails ends it with an error."""
    io_map = setup.maps.for_running()
    with record.until_stopped(), record.trying("devices", "the devices"), setup.in_use():
        if setup.emulated:
            rig = EmulatedRig(box, io_map)
            rig.watchers.append(lambda now, changed: _note(record, rig.controller, now))
            rig.get_ready()
            for duration in _watched(setup, rig.controller, script(rig)):
                rig.wait(duration)
        else:
            _run_for_real(setup, box, io_map, record, script)


def _run_for_real(setup: Setup, box: Box, io_map: IoMap, record: Record, script: Script) -> None:
    running = RunningBox(box, io_map, RealPlatform())
    running.make_outputs_safe()
    if not may_drive(box_of(setup), allow_unsafe=False, stopping=lambda: setup.stopping):
        running.controller.hardware.close()
        record.add(
            CheckResult("devices", "the proof", Outcome.ERROR, "the station is not proved safe, so nothing was driven")
        )
        return

    def action(desk: Desk) -> Iterator[int]:
        yield from _watched(setup, running.controller, script(desk))
        running.stop()

    running.run(_Tracer(setup, record), script=Scenario("", (Step(Place(""), "", action),), box, frozenset()))


def _watched(setup: Setup, controller: Controller, script: Iterator[int]) -> Iterator[int]:
    while True:
        if setup.stopping:
            raise Stopped
        for port in controller.ports:
            if port.fault:
                raise DeviceFailed(f"{port.link.device}: {port.fault}")
        duration = next(script, None)
        if duration is None:
            return
        yield duration


def _note(record: Record, controller: Controller, now: int) -> None:
    for wire in controller.io_map.wires:
        if wire.name in controller.scan.index:
            record.trace.note(wire.name, now, controller.scan[wire.name])


class _Tracer:
    def __init__(self, setup: Setup, record: Record) -> None:
        self._setup, self._record = setup, record

    def before_scans(self, running: RunningBox) -> list[Order]:
        if self._setup.stopping:
            raise Stopped
        return []

    def scanned(self, running: RunningBox, changed: list[int]) -> None:
        _note(self._record, running.controller, running.now)

    def tell(self, event: Event) -> None:
        if NOT_MADE_SAFE in event.text:
            self._setup.unsafe.append(event.text)

    def after_scans(self, running: RunningBox, last: bool) -> None:
        """Does nothing, since the trace has all that the bench needs."""
