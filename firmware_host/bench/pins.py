"""The pins of an IO map by name, with no interlocking between. It keeps coils and motors within their limits."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from firmware_host.bench.clock import Clock
from firmware_host.bench.trace import Level, Trace
from firmware_host.devices.model import Device, Hardware, Platform
from firmware_host.iomap.drives import Aspects, Pulse, Servo, Steady
from firmware_host.iomap.model import HEARTBEAT, IoMap, Wire
from firmware_host.loop.buses import RETRY_AFTER, Link
from firmware_host.loop.links import buses_of, link_to, start_links
from interlocking.text.mistakes import Place, bad_input, unknown

WAKING_TIME = 3000
"""An Arduino restarts when its port is opened."""
SERVO_STEP = 20
QUICKEST_READ = 0.05


class Stopped(Exception):
    """The user has ended the run."""


class DeviceFailed(Exception):
    """Its text says which, and why."""


class Pins:
    def __init__(self, io_map: IoMap, platform: Platform, clock: Clock, stopping: Callable[[], bool]) -> None:
        self.io_map, self.clock, self.trace = io_map, clock, Trace()
        self.hardware = Hardware(platform, io_map.devices, self._whole_now)
        self.links = {
            device: link_to(device, io_map.wires_of(device), self.hardware)
            for device in io_map.devices
            if device.kind.driver
        }
        self.inputs = {wire.name: wire for wire in io_map.wires if wire.kind}
        self.outputs: dict[str, list[Wire]] = {}
        for wire in (wire for wire in io_map.wires if not wire.kind and wire.name != HEARTBEAT):
            self.outputs.setdefault(wire.name, []).append(wire)
        self.readings: dict[str, Level] = dict.fromkeys(self.inputs)
        self._stopping = stopping
        self._buses = buses_of(list(self.links.values()), self._whole_now)
        self._read_from = {each: [wire for wire in io_map.wires_of(each) if wire.kind] for each in self.links}
        self._hearts = [wire for wire in io_map.wires if wire.name == HEARTBEAT]
        self._samples: dict[Device, tuple[int, int] | None] = {}
        self._failed: dict[Device, str] = {}
        self._answered: set[Device] = set()
        self._supply_free_at = self._beat_at = 0.0

    @property
    def now(self) -> float:
        return self.clock.now

    def start(self) -> None:
        start_links(list(self.links.values()), self.io_map, self._whole_now())
        self.wait(0)
        for _ in self.polls(WAKING_TIME * self._is_waking()):
            if not self._is_waking():
                break
        self._failed.clear()
        for name in self.outputs:
            self.trace.note(name, self.now, self.outputs[name][0].on_when_safe)

    def darken(self) -> None:
        """Puts out the lamps that are lit when safe."""
        for wire in (wire for wire in self.io_map.wires if wire.on_when_safe):
            self._drive(wire, False)

    def close(self) -> list[str]:
        """Leaves the outputs safe. Gives what went wrong, except with devices that never answered."""
        try:
            give_up = self.now + WAKING_TIME
            while True:
                failures = [failure for bus in self._buses for failure in bus.make_safe()]
                failures = [each for each in failures if any(str(device) in each for device in self._answered)]
                if not failures or self.now >= give_up:
                    return failures
                self.clock.pause(self.now + self.io_map.period)
        finally:
            self.hardware.close()

    def wires(self, name: str) -> list[Wire]:
        return self.outputs.get(name) or [self.inputs[name]]

    def where(self, name: str) -> str:
        return " and ".join(wire.where for wire in self.wires(name))

    def state_named(self, name: str, word: str) -> bool | str:
        """For `switch`, from what a user wrote."""
        if name not in self.outputs:
            raise bad_input(Place(str(self.io_map.wiring)), unknown("wired output", name, self.outputs))
        drive = self.outputs[name][0].drive
        known = ["on", "off", *(drive.codes if isinstance(drive, Aspects) else ())]
        if (word := word.lower()) not in known:
            raise bad_input(Place(name), unknown("state", word, known))
        return word == "on" if word in ("on", "off") else word

    def need(self, names: Iterable[str]) -> None:
        """Raises if a device cannot work them, or has failed, even for a moment, since this was last asked."""
        self._has_failures()
        for wire in (wire for name in names for wire in self.wires(name)):
            if fault := self._failed.pop(wire.device, None):
                raise DeviceFailed(f"{wire.device}: {fault}")
            if reason := self.trouble_with(wire):
                raise DeviceFailed(f"{wire.pin_name} of {wire.device}: {reason}")

    def trouble_with(self, wire: Wire) -> str | None:
        """Why a device that works cannot read or drive it."""
        sample = self.links[wire.device].sample
        return (sample.unreadable if wire.kind else sample.undeliverable).get(wire.pin) if sample else None

    def polls(self, duration: float) -> Iterator[set[str]]:
        """Gives, each time that it has read them, the inputs that have changed."""
        end = self.now + duration
        while True:
            if self._stopping():
                raise Stopped
            self.clock.pause(end)
            is_last = self.now >= end
            yield self._read()
            if is_last:
                return

    def wait(self, duration: float) -> set[str]:
        return set[str]().union(*self.polls(duration))

    def switch(self, name: str, on: bool | str) -> None:
        """A text is an aspect. A solenoid gets one pulse, and a servo its time, before this returns."""
        if on and self.has_coil(name):
            self.hold([name], math.inf)
            return
        if on:
            self._cut_opposite(name)
        for wire in (wire for wire in self.outputs[name] if not isinstance(wire.drive, Pulse)):
            self._drive(wire, on)

    def hold(self, names: Collection[str], duration: float) -> dict[str, Level]:
        """Gives the inputs as they were at the end. A coil is fed no longer than its pulse."""
        wires = [wire for name in names for wire in self.outputs[name]]
        coils = [wire for wire in wires if isinstance(wire.drive, Pulse)]
        steady = [wire for wire in wires if wire not in coils]
        for turn in [[*steady, coil] for coil in coils] or [steady]:
            with self.fed(turn) as longest:
                self.wait(min(duration, longest))
                readings = dict(self.readings)
        return readings

    @contextmanager
    def fed(self, wires: Collection[Wire]) -> Iterator[float]:
        """With at most one coil among them, and that the last. Gives how long they may stay on."""
        pulses = [wire.drive.length for wire in wires if isinstance(wire.drive, Pulse)]
        if pulses and self.now < self._supply_free_at:
            self.wait(self._supply_free_at - self.now)
        try:
            for wire in wires:
                self._cut_opposite(wire.name)
                self._drive(wire, True)
            for link in (link for link in self.links.values() if link.fault and pulses):
                link.due = self._whole_now() + pulses[0] + RETRY_AFTER  # Trying it would hold the pulse up.
            yield min(pulses, default=math.inf)
        finally:
            for wire in reversed(list(wires)):
                self._drive(wire, False)
            self._supply_free_at = self.now + self.io_map.between_pulses if pulses else self._supply_free_at
            self._see_it_off(wires if pulses else ())

    def _see_it_off(self, wires: Collection[Wire]) -> None:
        """A device that has dropped out during a pulse still feeds its coil, until it is started again."""
        give_up, links = self.now + WAKING_TIME, [self.links[wire.device] for wire in wires]
        while any(link.fault for link in links) and self.now < give_up:
            self._has_failures()
            for link in links:
                link.due = 0
            self.clock.pause(self.now + self.io_map.period)
            self._read()

    def has_coil(self, name: str) -> bool:
        return any(isinstance(wire.drive, Pulse) for wire in self.outputs[name])

    def may_go_together(self, one: str, other: str) -> bool:
        return self.outputs[one][0].opposite != other and not (self.has_coil(one) and self.has_coil(other))

    def sample(self, name: str, duration: float, to: bool, steady: float) -> list[tuple[float, Level]]:
        """One input, as fast as its device can be read, until it has been `to` for a `steady` time."""
        wire, samples, end = self.inputs[name], list[tuple[float, Level]](), self.now + duration
        link, device = self.links[wire.device], wire.device
        bit_time = device.transport.bit_time(self.io_map.i2c_khz)
        bus_time = max(device.kind.bits_a_round(device, replace(link.setup, safe={})) * bit_time, QUICKEST_READ)
        self.clock.pause(since := self.now)
        while self.now < min(end, since + steady) and not link.fault:
            self.clock.spend(bus_time)
            try:
                link.read(self._whole_now())
            except OSError as error:
                link.fail(error, self._whole_now())
                break
            samples.append((self.now, _level(wire, *link.sample[:2]) if link.sample else None))
            self.trace.note(name, *samples[-1])
            since = since if samples[-1][1] is to and len(samples) > 1 and samples[-2][1] is to else self.now
            self._beat()
        self._samples.pop(device, None)
        return samples

    def _whole_now(self) -> int:
        return int(self.clock.now)

    def _is_waking(self) -> bool:
        silent = any(link.fault and device.transport.may_wake_late for device, link in self.links.items())
        return silent or any(link.sample and link.sample.unknown for link in self.links.values())

    def _has_failures(self) -> bool:
        self._failed |= {device: link.fault for device, link in self.links.items() if link.fault}
        return bool(self._failed)

    def _cut_opposite(self, name: str) -> None:
        for wire in self.outputs.get(self.outputs[name][0].opposite or "", ()):
            if not wire.goes_both_ways:
                self._drive(wire, False)

    def _drive(self, wire: Wire, on: bool | str) -> None:
        link, drive = self.links[wire.device], wire.drive
        if isinstance(drive, Aspects):
            aspects = list(drive.codes)
            self._write(link, wire.pin, aspects.index(on) if isinstance(on, str) else (len(aspects) - 1) * on)
        elif isinstance(drive, Servo):
            self._turn(link, wire.pin, drive, drive.on if on else drive.off)
        else:
            self._write(link, wire.pin, wire.level(bool(on) * (drive.bright if isinstance(drive, Steady) else 100)))
        self.trace.note(wire.name, self.now, bool(on))

    def _turn(self, link: Link, pin: int, servo: Servo, stop: int) -> None:
        start, began = link.wanted[pin] or stop, self.now
        while start != stop and not self._stopping() and (share := (self.now - began) / (servo.time or 1)) < 1:
            self._write(link, pin, round(start + (stop - start) * share))
            self.wait(SERVO_STEP)
        self._write(link, pin, stop)

    def _write(self, link: Link, pin: int, value: int) -> None:
        link.wanted = {**link.wanted, pin: value}
        next(bus for bus in self._buses if link in bus.links).write()

    def _beat(self) -> None:
        """It stops for a device with outputs that has failed, since one of those may have stayed on."""
        if self._hearts and self.now >= self._beat_at:
            self._beat_at = self.now + self.io_map.period / 2
            if not any(link.fault and link.setup.safe for link in self.links.values()):
                for wire in self._hearts:
                    self._write(link := self.links[wire.device], wire.pin, int(not link.wanted[wire.pin]))

    def _read(self) -> set[str]:
        self._beat()
        for link in self.links.values() if self.clock.is_simulated else ():
            link.due *= bool(link.fault) or not link.setup.inputs  # Simulated time may have stood still.
        for bus in self._buses:
            bus.read()
            bus.write()
        self._has_failures()
        changed = set()
        for device, link in self.links.items():
            if link.upsets:
                link.noticed = link.upsets[-1].number  # No train runs here, so an order may be given again at once.
            if (sample := link.sample[:2] if link.sample else None) != self._samples.get(device, ()):
                self._samples[device] = sample
                self._answered |= {device} if sample else set()
                for wire in self._read_from[device]:
                    self.trace.note(wire.name, self.now, level := _level(wire, *sample) if sample else None)
                    if level != self.readings[wire.name]:
                        self.readings[wire.name] = level
                        changed.add(wire.name)
        return changed


def _level(wire: Wire, levels: int, unread: int) -> Level:
    return None if unread & wire.bit else bool(levels & wire.bit) != wire.active_low
