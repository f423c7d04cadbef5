"""Serving the devices of a bus. The scan only leaves output values here and picks samples up, so it never waits."""

from __future__ import annotations

import math
import threading
import time
from collections import deque
from collections.abc import Callable

from firmware_host.buses.device_link import DeviceLink, cause_of, some_of
from firmware_host.devices.model import LOOK_IN_EVERY, Device

READS_REMEMBERED = 20
TO_WAKE = 0.0003
"""Seconds by which a sleeping thread may oversleep."""
NOT_MADE_SAFE = "could not be made safe"

Clock = Callable[[], int]


class DeviceBus:
    """Reads and writes the devices of one bus, one after the other."""

    def __init__(self, name: str, links: list[DeviceLink], clock: Clock, time_to_write: float = math.inf) -> None:
        """Takes the time for which a slow bus may write in a round. With more, its samples would go stale."""
        self.name, self.links, self._clock = name, links, clock
        self._is_slow = links[0].device.transport.is_slow
        self._time_to_write = self._time_left = time_to_write
        self._served: set[Device] = set()
        """Those that have been written in this round. Each gets one write, however late it is."""

    def read(self) -> None:
        """Begins a round, and reads the devices that are due. A failed one holds the bus up, so only one is tried."""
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
        """Gives every output its safe value, and returns what went wrong."""
        failures = []
        for link in self.links:
            if not link.setup.safe:
                continue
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

    def _write_in_time(self, link: DeviceLink) -> None:
        while not link.fault and (self._time_left > 0 or link.device not in self._served):
            began = self._clock()
            if not link.write_next():
                return
            self._served.add(link.device)
            self._time_left -= self._clock() - began

    def _read(self, link: DeviceLink) -> None:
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

    def __init__(self, bus: DeviceBus, seconds_to_scan: Callable[[], float]) -> None:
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
        """Reads as late before the next scan as it can. A read that ends too late only serves the scan after."""
        spare = self._seconds_to_scan() - max(self._reads) - TO_WAKE
        if spare > 0:
            self._work.wait(spare)
        began = time.monotonic()
        self._bus.read()
        self._reads.append(time.monotonic() - began)

    def end(self) -> None:
        self._ending = True
        self.wake()
