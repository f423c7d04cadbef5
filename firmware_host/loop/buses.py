"""Serving the devices of a bus. The scan only leaves output values here and picks samples up, so it never waits."""

from __future__ import annotations

import errno
import math
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass, field
from typing import NamedTuple

from firmware_host.devices.interface import (
    NO_REASONS,
    Confirming,
    Driver,
    PinSetup,
    Reasons,
    Repeating,
    Values,
    changed_pins,
)
from firmware_host.devices.model import LOOK_IN_EVERY, Device

RETRY_AFTER = 500
READS_REMEMBERED = 20
MOST_NAMES, MOST_NOTICES = 3, 200
TO_WAKE = 0.0003
"""Seconds by which a sleeping thread may oversleep."""
NOT_MADE_SAFE = "could not be made safe"
_SILENCE = {getattr(errno, "EREMOTEIO", errno.ENXIO), errno.ENXIO, errno.ETIMEDOUT}

Clock = Callable[[], int]


class Sample(NamedTuple):
    levels: int
    unknown: int
    taken: int
    unreadable: Reasons = NO_REASONS
    undeliverable: Reasons = NO_REASONS


class Upset(NamedTuple):
    """An output is no longer known to be as it was set."""

    number: int
    pin: int
    is_foreign: bool
    """By someone else's command; otherwise ours may have been lost."""


@dataclass
class Link:
    """One device, as the scan and its bus share it. Each replaces a field whole, so they need no lock."""

    device: Device
    driver: Driver
    setup: PinSetup
    wanted: Values
    written: Values | None = None
    """What the device has taken. None while that is not known."""
    sample: Sample | None = None
    fault: str | None = None
    due: int = 0
    """When it is next read, or tried again."""
    upsets: tuple[Upset, ...] = ()
    noticed: int = 0
    """The number of the last upset that `wanted` has answered."""
    may_repeat: frozenset[int] = frozenset()
    """Motors whose order may be sent once more."""
    notices: deque[str] = field(default_factory=lambda: deque(maxlen=MOST_NOTICES))
    """The bus adds to these, and the scan takes from them."""
    _held: dict[int, int | None] = field(default_factory=dict)
    """The level at which each lone motor was last known. It outlasts a fault."""
    _repeats_allowed: frozenset[int] = frozenset()

    def start(self) -> None:
        self._take_as_written(self.driver.start(self._held))
        self.fault = None

    def fail(self, error: OSError, now: int) -> None:
        self.fault, self.sample, self.written, self.due = cause_of(error), None, None, now + RETRY_AFTER

    def has_taken(self, pin: int, value: int | None) -> bool:
        return (written := self.written) is not None and written[pin] == value == self.wanted[pin]

    def read(self, now: int) -> None:
        if (pins := self.may_repeat) != self._repeats_allowed:
            self._repeats_allowed = pins
            if isinstance(self.driver, Repeating):
                self.driver.allow_repeats(pins)
        reading = self.driver.read()
        self.notices.extend(reading.notices)
        lost = reading.undeliverable.keys() - (self.sample.undeliverable if self.sample else ())
        taken = now if reading.taken is None else reading.taken
        self.sample = Sample(reading.levels, reading.unknown, taken, reading.unreadable, reading.undeliverable)
        if reading.foreign or lost:
            self._note_upsets(reading.foreign, lost & self.setup.motors)

    def write_next(self) -> bool:
        """Writes what has changed, or its first pin. Gives whether there was anything."""
        wanted, written = self._allowed(), self.written
        if wanted is written or wanted == written:
            self.written = wanted
            return False
        if written and self.device.kind.writes_pin_by_pin:
            pin = changed_pins(written, wanted, self.setup)[0]
            wanted = {**written, pin: wanted[pin]}
        self._write(wanted)
        return True

    def make_safe(self) -> Reasons:
        """Gives the outputs that the safe state has not reached."""
        self._held = {}
        if self.written is None:
            self.start()
        else:
            self.driver.write(self.setup.safe)
        missed = self.driver.confirm() if isinstance(self.driver, Confirming) else NO_REASONS
        return {pin: reason for pin, reason in missed.items() if self.setup.safe[pin] is not None}

    def _allowed(self) -> Values:
        """An order from before an upset must not start a motor again: a train may have come since."""
        noticed, wanted = self.noticed, self.wanted  # The scan sets them the other way round.
        if not self.setup.lone_motors and (not self.upsets or self.upsets[-1].number <= noticed):
            return wanted
        waiting = {upset.pin for upset in self.upsets if upset.number > noticed}
        return self._leaving_alone(wanted, waiting | {pin for pin in self.setup.lone_motors if wanted[pin] is None})

    def _leaving_alone(self, values: Values, pins: Set[int]) -> Values:
        """With the motors among these pins not driven, or if they are lone, as they stand."""
        return {**values, **{pin: self._held.get(pin, self.setup.safe[pin]) for pin in pins & self.setup.motors}}

    def _write(self, values: Values) -> None:
        self.driver.write(values)
        self._take_as_written(values)

    def _take_as_written(self, values: Values) -> None:
        self.written, self._held = values, {pin: values[pin] for pin in self.setup.lone_motors}

    def _note_upsets(self, foreign: Set[int], lost: Set[int]) -> None:
        first, pins = self.upsets[-1].number + 1 if self.upsets else 1, sorted(foreign | lost)
        if pins:
            new = (Upset(number, pin, pin in foreign) for number, pin in enumerate(pins, first))
            self.upsets = (*(upset for upset in self.upsets if upset.number > self.noticed), *new)
            self._held |= {pin: int(not level) for pin, level in self._held.items() if pin in foreign}
            self._write(self._leaving_alone(self.written or {}, set(pins)))


def some_of(names: Sequence[str]) -> str:
    more = len(names) - MOST_NAMES
    return ", ".join(names[:MOST_NAMES]) + (f" and {more} more" if more > 0 else "")


def cause_of(error: OSError) -> str:
    if error.errno in _SILENCE or (error.errno == errno.ENODEV and type(error) is OSError):
        return "it does not answer; check its power, address and wires"
    return error.strerror or str(error)


class Bus:
    def __init__(self, name: str, links: list[Link], clock: Clock, time_to_write: float = math.inf) -> None:
        """A slow bus writes for no longer than `time_to_write` in a round, or its samples would go stale."""
        self.name, self.links, self._clock = name, links, clock
        self._is_slow = links[0].device.transport.is_slow
        self._time_to_write = self._time_left = time_to_write
        self._served: set[Device] = set()
        """Those that have been written in this round. Each gets one write, however late it is."""

    def read(self) -> None:
        """A failed device holds the bus up, so only one is tried in a round."""
        now, self._time_left, self._served = self._clock(), self._time_to_write, set()
        for place, link in enumerate(self.links):
            if not link.fault and link.due <= now:
                offset = place * LOOK_IN_EVERY // len(self.links)
                turn = LOOK_IN_EVERY - (now - offset) % LOOK_IN_EVERY
                link.due = now + (link.device.kind.rest if link.setup.inputs else turn)
                self._read(link)
        if failed := [link for link in self.links if link.fault and link.due <= now]:
            self._read(min(failed, key=lambda link: link.due))

    def write(self) -> None:
        for link in self.links:
            try:
                if self._is_slow:
                    self._write_in_time(link)
                elif not link.fault:
                    link.write_next()
            except OSError as error:
                link.fail(error, self._clock())

    def make_safe(self) -> list[str]:
        """Gives what went wrong."""
        failures = []
        for link in (link for link in self.links if link.setup.safe):
            try:
                missed = link.make_safe()
            except OSError as error:
                link.fail(error, self._clock())
                failures.append(f"the outputs of {link.device} {NOT_MADE_SAFE}: {cause_of(error)}")
                continue
            for reason in dict.fromkeys(missed.values()):
                pins = some_of([str(link.setup.names.get(pin, pin)) for pin in missed if missed[pin] == reason])
                failures.append(f"{pins} of {link.device} {NOT_MADE_SAFE}: {reason}")
        return failures

    def _write_in_time(self, link: Link) -> None:
        while not link.fault and (self._time_left > 0 or link.device not in self._served):
            began = self._clock()
            if not link.write_next():
                return
            self._served.add(link.device)
            self._time_left -= self._clock() - began

    def _read(self, link: Link) -> None:
        try:
            if link.fault:
                link.start()
            link.read(self._clock())
        except OSError as error:
            link.fail(error, self._clock())
        if self._is_slow:
            self.write()


class BusThread(threading.Thread):
    """Writes its bus just after each scan and reads it just before the next. However it ends, outputs are left safe."""

    def __init__(self, bus: Bus, seconds_to_scan: Callable[[], float]) -> None:
        super().__init__(name=bus.name, daemon=True)
        self._bus, self._seconds_to_scan = bus, seconds_to_scan
        self._reads: deque[float] = deque([0], maxlen=READS_REMEMBERED)
        self._work = threading.Event()
        self._ending = False
        self.wake = self._work.set
        self.failures = [f"{bus.name} hangs, so its outputs {NOT_MADE_SAFE}"]

    def run(self) -> None:
        try:
            while self._work.wait():
                self._work.clear()
                if self._ending:
                    break
                self._bus.write()
                self._read_in_time()
        finally:
            self.failures = self._bus.make_safe()

    def _read_in_time(self) -> None:
        """A read that ends late only serves the scan after, as one without this wait would."""
        if (spare := self._seconds_to_scan() - max(self._reads) - TO_WAKE) > 0:
            self._work.wait(spare)
        began = time.monotonic()
        self._bus.read()
        self._reads.append(time.monotonic() - began)

    def end(self) -> None:
        self._ending = True
        self.wake()
