"""The pins of an IO map, and the tests that can be run on them."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import ExitStack
from typing import Self

from firmware_host.bench import defaults
from firmware_host.bench.box_runner import box_of
from firmware_host.bench.bus_scan import scan_buses
from firmware_host.bench.loopback import check_loopback
from firmware_host.bench.pins import DeviceFailed, Pins
from firmware_host.bench.points import check_points
from firmware_host.bench.rack import RackOptions, check_rack, plan_rack
from firmware_host.bench.relay_times import Limits, time_relays
from firmware_host.bench.reports.record import Record
from firmware_host.bench.scenarios import play_scenario
from firmware_host.bench.setup import Setup
from firmware_host.iomap.first_map import Purpose
from interlocking.racktest.circuit_file import load_design
from interlocking.racktest.steps import TimeAllowance
from interlocking.scenario.reader import read_scenario
from interlocking.text.durations import duration_option
from interlocking.text.mistakes import Place, bad_input, unknown
from interlocking.text.source import Source
from seinhuis._report import Report
from seinhuis._station import Location


class Bench:
    """The pins of an IO map: real hardware if `io` is given without `emulate`.

    Use it in a `with`, which leaves the outputs safe.
    """

    def __init__(self, station: Location, *, io: Location | None = None, emulate: bool = False) -> None:
        self._design, self._io, self._emulate = load_design(os.fspath(station)), os.fspath(io) if io else None, emulate
        self._own = self._setup(Purpose.HARNESS)
        self._open: Pins | None = None
        self._closing = ExitStack()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Makes the outputs safe, and raises OSError if one could not be made so."""
        self._open = None
        self._closing.close()
        failures, self._own.unsafe = self._own.unsafe, []
        if failures:
            raise OSError("; ".join(failures))

    def set(self, output: str, state: bool | str = True) -> None:
        """Sets an output on, off or to an aspect.

        A solenoid gets one pulse. A device that has failed raises OSError.
        """
        pins = self._pins
        if not isinstance(state, str):
            state = "on" if state else "off"
        pins.switch(output, pins.state_named(output, state))
        self._need(output)

    def get(self, name: str) -> bool:
        pins = self._pins
        if name not in pins.inputs:
            raise bad_input(Place("get"), unknown("wired input", name, pins.inputs))
        pins.wait(0)
        self._need(name)
        level = pins.readings[name]
        if level is None:
            raise OSError(f"nothing is known of {name} ({pins.where(name)})")
        return level

    def wait(self, time: str) -> None:
        """Lets time pass. Unlike `time.sleep`, this keeps the heartbeat going, and moves an emulation's time."""
        self._pins.wait(duration_option("wait", time))

    def expect(self, name: str, on: bool | str = True, *, within: str = defaults.RACK_WITHIN) -> None:
        __tracebackhide__ = True
        if on not in (True, False, "on", "off"):
            raise bad_input(Place("expect"), unknown("state", str(on), ("on", "off")))
        on = on in (True, "on")
        if self.get(name) != on and not any(
            self.get(name) == on for _ in self._pins.polls(duration_option("within", within))
        ):
            raise AssertionError(f"{name} ({self._pins.where(name)}) is still {'off' if on else 'on'} after {within}")

    def scan(self) -> Report:
        return self._on_pins("the buses", scan_buses)

    def loopback(self, *, within: str = defaults.LOOPBACK_WITHIN) -> Report:
        settling = duration_option("within", within)
        return self._on_pins("the loopback check", lambda pins, record: check_loopback(pins, record, settling))

    def relays(
        self,
        *names: str,
        pick_up: str = defaults.PICK_UP,
        drop: str = defaults.DROP,
        bounce: str = defaults.BOUNCE,
        repeats: int = defaults.REPEATS,
    ) -> Report:
        limits = Limits(
            duration_option("pick_up", pick_up),
            duration_option("drop", drop),
            duration_option("bounce", bounce),
            max(repeats, 1),
        )
        return self._on_pins("relay times", lambda pins, record: time_relays(pins, record, limits, list(names)), True)

    def points(self, *names: str | int) -> Report:
        """Tests points unattended, so on real hardware what needs eyes or a hand is not tested."""
        setup = self._afresh(Purpose.RUNNING)
        with setup.recording("points after maintenance") as record:
            check_points(setup, record, None, list(map(str, names)))
        return Report(record)

    def rack(
        self,
        *only: str,
        within: str = defaults.RACK_WITHIN,
        look: str = defaults.RACK_LOOK,
        tolerance: int = defaults.TOLERANCE_PERCENT,
        search: str = defaults.RACK_SEARCH,
        stop_after: int = defaults.STOP_AFTER,
    ) -> Report:
        allowance = TimeAllowance(duration_option("within", within), duration_option("look", look), tolerance / 100)
        options = RackOptions(allowance, duration_option("search", search), only, stop_after)
        setup = self._afresh(Purpose.RACK)
        with setup.recording("the relay rack") as record:
            check_rack(setup, record, options, plan_rack(setup, record, options))
        return Report(record)

    def play(self, steps: str, *, name: str = "steps") -> Report:
        """Plays a scenario, with the interlocking running on the pins."""
        setup = self._afresh(Purpose.RUNNING)
        with setup.recording("a scenario") as record:
            play_scenario(setup, record, read_scenario(box_of(setup), Source(name, steps)))
        return Report(record)

    def _setup(self, purpose: Purpose) -> Setup:
        return Setup.of(self._design, self._io, self._emulate, purpose)

    def _afresh(self, purpose: Purpose) -> Setup:
        self.close()
        return self._setup(purpose)

    @property
    def _pins(self) -> Pins:
        self._open = self._open or self._closing.enter_context(self._own.pins())
        return self._open

    def _need(self, name: str) -> None:
        try:
            self._pins.need([name])
        except DeviceFailed as failure:
            raise OSError(str(failure)) from None

    def _on_pins(self, what: str, test: Callable[[Pins, Record], object], through_relays: bool = False) -> Report:
        self.close()
        with self._own.recording(what) as record, self._own.pins(through_relays=through_relays) as pins:
            test(pins, record)
        return Report(record)
