"""The pins of an IO map by name, with no interlocking between. Each call waits until its work is done."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from firmware_host.bench.clock import Clock
from firmware_host.bench.trace import Edges, Level, PinTrace
from firmware_host.buses.device_link import RETRY_AFTER, DeviceLink, Sample
from firmware_host.buses.startup import buses_of, link_to, start_links
from firmware_host.devices.model import Device, Hardware, Platform
from firmware_host.iomap.drives import Aspects, Pulse, Servo
from firmware_host.iomap.model import HEARTBEAT, IoMap, Wire
from firmware_host.outputs.heartbeat import Heartbeat
from firmware_host.outputs.levels import STOP_ASPECT, SteadyLevels, aspect_values
from firmware_host.outputs.servos import end_stop, width_after
from firmware_host.outputs.solenoids import Solenoid, SolenoidSupply
from interlocking.text.mistakes import Place, bad_input, unknown

WAKING_TIME = 3000
"""An Arduino restarts when its port is opened."""
SERVO_STEP = 20
QUICKEST_READ = 0.05


class Stopped(Exception):
    """Says that the user has ended the run."""


class DeviceFailed(Exception):
    """Says which device has failed, and why."""


class Pins:
    def __init__(self, io_map: IoMap, platform: Platform, clock: Clock, stopping: Callable[[], bool]) -> None:
        self.io_map, self.clock, self.trace = io_map, clock, PinTrace()
        self.hardware = Hardware(platform, io_map.devices, self._whole_now)
        self.links = {
            device: link_to(device, io_map.wires_of(device), self.hardware)
            for device in io_map.devices
            if device.kind.driver
        }
        self.inputs = {wire.name: wire for wire in io_map.wires if wire.role}
        self.outputs: dict[str, list[Wire]] = {}
        for wire in io_map.wires:
            if not wire.role and wire.name != HEARTBEAT:
                self.outputs.setdefault(wire.name, []).append(wire)
        self.readings: dict[str, Level] = dict.fromkeys(self.inputs)
        self._stopping = stopping
        self._buses = buses_of(list(self.links.values()), self._whole_now)
        self._read_from = {each: [wire for wire in io_map.wires_of(each) if wire.role] for each in self.links}
        self._samples: dict[Device, tuple[int, int] | None] = {}
        self._failed: dict[Device, str] = {}
        self._answered: set[Device] = set()
        self._supply = SolenoidSupply(io_map.between_pulses)
        self._solenoids = {
            wire: Solenoid(wire, self.links[wire.device]) for wire in io_map.wires if isinstance(wire.drive, Pulse)
        }
        self._heartbeat = Heartbeat(
            [(self.links[wire.device], wire.pin) for wire in io_map.wires if wire.name == HEARTBEAT],
            may_beat=self._all_outputs_work,
            least_interval=io_map.period / 2,
            set_pin=self._write,
        )

    @property
    def now(self) -> float:
        return self.clock.now

    def start(self) -> None:
        start_links(list(self.links.values()), self.io_map, self._whole_now())
        self.wait(0)
        for _ in self.polls(WAKING_TIME if self._is_waking() else 0):
            if not self._is_waking():
                break
        self._failed.clear()
        for name in self.outputs:
            self.trace.note(name, self.now, self.outputs[name][0].on_when_safe)

    def darken(self) -> None:
        """Puts out the lamps that are lit when safe."""
        for wire in self.io_map.wires:
            if wire.on_when_safe:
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
        """Turns the word that a user wrote into a state for `switch`."""
        if name not in self.outputs:
            raise bad_input(Place(str(self.io_map.wiring)), unknown("wired output", name, self.outputs))
        drive = self.outputs[name][0].drive
        known = ["on", "off", *(drive.codes if isinstance(drive, Aspects) else ())]
        word = word.lower()
        if word not in known:
            raise bad_input(Place(name), unknown("state", word, known))
        if word in ("on", "off"):
            return word == "on"
        return word

    def need(self, names: Iterable[str]) -> None:
        """Raises if a device cannot work them, or has failed, even for a moment, since this was last asked."""
        self._note_failures()
        for wire in (wire for name in names for wire in self.wires(name)):
            if fault := self._failed.pop(wire.device, None):
                raise DeviceFailed(f"{wire.device}: {fault}")
            if reason := self.trouble_with(wire):
                raise DeviceFailed(f"{wire.pin_name} of {wire.device}: {reason}")

    def trouble_with(self, wire: Wire) -> str | None:
        """Gives the reason why a device that works cannot read or drive a wire, if there is one."""
        sample = self.links[wire.device].sample
        if not sample:
            return None
        reasons = sample.unreadable if wire.role else sample.undeliverable
        return reasons.get(wire.pin)

    def polls(self, duration: float) -> Iterator[set[str]]:
        """Reads the inputs again and again for a time, and yields those that have changed at each reading."""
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
        """Puts an output on, off, or to an aspect. A solenoid gets one pulse, and a servo its time, first."""
        if on and self.has_coil(name):
            self.hold([name], math.inf)
            return
        if on:
            self._cut_opposite(name)
        for wire in self.outputs[name]:
            if not isinstance(wire.drive, Pulse):
                self._drive(wire, on)

    def hold(self, names: Collection[str], duration: float) -> dict[str, Level]:
        """Keeps outputs on for a time, a coil for no more than its pulse, and gives the inputs as they then were."""
        wires = [wire for name in names for wire in self.outputs[name]]
        coils = [wire for wire in wires if isinstance(wire.drive, Pulse)]
        steady = [wire for wire in wires if wire not in coils]
        for turn in [[*steady, coil] for coil in coils] or [steady]:
            with self.fed(turn) as longest:
                self.wait(min(duration, longest))
                readings = dict(self.readings)
        return readings

    @contextmanager
    def fed(self, wires: Sequence[Wire]) -> Iterator[float]:
        """Keeps outputs on within a `with`, and gives how long they may stay on. Only the last may be a coil."""
        coil = next((self._solenoids[wire] for wire in wires if isinstance(wire.drive, Pulse)), None)
        if coil and self.now < self._supply.free_at:
            self.wait(self._supply.free_at - self.now)
        try:
            for wire in wires:
                self._cut_opposite(wire.name)
                self._drive(wire, True)
            if coil:
                self._put_off_retries(coil.length)
            yield coil.length if coil else math.inf
        finally:
            for wire in reversed(wires):
                self._drive(wire, False)
            if coil:
                self._supply.rest(self.now)
                self._wait_for_devices(wires)

    def has_coil(self, name: str) -> bool:
        return any(isinstance(wire.drive, Pulse) for wire in self.outputs[name])

    def may_go_together(self, one: str, other: str) -> bool:
        return self.outputs[one][0].opposite != other and not (self.has_coil(one) and self.has_coil(other))

    def sample(self, name: str, duration: float, to: bool, steady: float) -> Edges:
        """Reads one input as fast as its device allows, until it has been `to` for a `steady` time."""
        wire, end = self.inputs[name], self.now + duration
        link, bus_time = self.links[wire.device], self._time_to_read(wire.device)
        samples: Edges = []
        steady_since = self.now
        self.clock.pause(steady_since)
        while self.now < min(end, steady_since + steady) and not link.fault:
            self.clock.spend(bus_time)
            try:
                link.read(self._whole_now())
            except OSError as error:
                link.fail(error, self._whole_now())
                break
            level = _level(wire, link.sample)
            was_there = bool(samples) and samples[-1][1] is to
            samples.append((self.now, level))
            self.trace.note(name, *samples[-1])
            if not (was_there and level is to):
                steady_since = self.now
            self._heartbeat.beat(self.now)
        self._samples.pop(wire.device, None)
        return samples

    def _time_to_read(self, device: Device) -> float:
        bit_time = device.transport.bit_time(self.io_map.i2c_khz)
        bits = device.kind.bits_a_round(device, replace(self.links[device].setup, safe={}))
        return max(bits * bit_time, QUICKEST_READ)

    def _whole_now(self) -> int:
        return int(self.clock.now)

    def _is_waking(self) -> bool:
        silent = any(link.fault and device.transport.may_wake_late for device, link in self.links.items())
        return silent or any(link.sample and link.sample.unknown for link in self.links.values())

    def _note_failures(self) -> None:
        self._failed |= {device: link.fault for device, link in self.links.items() if link.fault}

    def _all_outputs_work(self) -> bool:
        """Tells whether every device with outputs works. On one that has failed, any of them may have stayed on."""
        return not any(link.fault and link.setup.safe for link in self.links.values())

    def _put_off_retries(self, pulse: int) -> None:
        """Keeps failed devices from being tried during a pulse, which that would make longer."""
        for link in self.links.values():
            if link.fault:
                link.due = self._whole_now() + pulse + RETRY_AFTER

    def _wait_for_devices(self, wires: Sequence[Wire]) -> None:
        """Starts a device again that has dropped out during a pulse, since it feeds its coil until then."""
        give_up, links = self.now + WAKING_TIME, [self.links[wire.device] for wire in wires]
        while any(link.fault for link in links) and self.now < give_up:
            self._note_failures()
            for link in links:
                link.due = 0
            self.clock.pause(self.now + self.io_map.period)
            self._read()

    def _cut_opposite(self, name: str) -> None:
        for wire in self.outputs.get(self.outputs[name][0].opposite or "", ()):
            if not wire.goes_both_ways:
                self._drive(wire, False)

    def _drive(self, wire: Wire, on: bool | str) -> None:
        link, drive = self.links[wire.device], wire.drive
        if isinstance(drive, Aspects):
            self._write(link, wire.pin, _aspect_value(drive, on))
        elif isinstance(drive, Servo):
            self._turn(link, wire.pin, drive, end_stop(drive, bool(on)))
        elif isinstance(drive, Pulse):
            coil = self._solenoids[wire]
            if on:
                self._supply.begin_pulse(coil)
            else:
                self._supply.end_pulse(coil)
            self._write(link, wire.pin, coil.value)
        else:
            levels = SteadyLevels(wire)
            value = levels.on(self._whole_now(), flashing=False, dimmed=False) if on else levels.off
            self._write(link, wire.pin, value)
        self.trace.note(wire.name, self.now, bool(on))

    def _turn(self, link: DeviceLink, pin: int, servo: Servo, stop: int) -> None:
        """Turns a servo to its stop, which takes at least one step. When the run is stopped, it goes there at once."""
        servo = replace(servo, time=max(servo.time, 1))
        start, began = link.wanted[pin], self.now
        while not self._stopping():
            width = width_after(servo, start, stop, self.now - began)
            if width == stop:
                break
            self._write(link, pin, round(width))
            self.wait(SERVO_STEP)
        self._write(link, pin, stop)

    def _write(self, link: DeviceLink, pin: int, value: int) -> None:
        link.set_pin(pin, value)
        next(bus for bus in self._buses if link in bus.links).write()

    def _read(self) -> set[str]:
        """Serves every bus once, and gives the inputs that have changed."""
        self._heartbeat.beat(self.now)
        if self.clock.is_simulated:
            for link in self.links.values():
                if link.setup.inputs and not link.fault:
                    link.due = 0  # Simulated time may have stood still.
        for bus in self._buses:
            bus.read()
            bus.write()
        self._note_failures()
        changed: set[str] = set()
        for link in self.links.values():
            if link.upsets:
                link.noticed = link.upsets[-1].number  # No train runs here, so an order may be given again at once.
            changed |= self._take_sample(link.device, link.sample)
        return changed

    def _take_sample(self, device: Device, sample: Sample | None) -> set[str]:
        """Brings a device's readings up to date, and gives the inputs that have changed."""
        words = (sample.levels, sample.unknown) if sample else None
        if device in self._samples and words == self._samples[device]:
            return set()
        self._samples[device] = words
        if sample:
            self._answered.add(device)
        changed = set()
        for wire in self._read_from[device]:
            level = _level(wire, sample)
            self.trace.note(wire.name, self.now, level)
            if level != self.readings[wire.name]:
                self.readings[wire.name] = level
                changed.add(wire.name)
        return changed


def _aspect_value(drive: Aspects, state: bool | str) -> int:
    """Gives the value for an aspect by its name. Off is stop, and on is the last aspect."""
    values = aspect_values(drive)
    if isinstance(state, str):
        return values[state]
    return max(values.values()) if state else STOP_ASPECT


def _level(wire: Wire, sample: Sample | None) -> Level:
    if not sample or sample.unknown & wire.bit:
        return None
    return bool(sample.levels & wire.bit) != wire.active_low
