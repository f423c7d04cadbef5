"""Injects faults while trains run and the panel is worked, in simulated time."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from firmware_host.buses.device_link import RETRY_AFTER
from firmware_host.devices.model import Device
from firmware_host.iomap.model import IoMap
from firmware_host.iomap.reader import load_io_map
from interlocking.build import load_box
from interlocking.scenario.reader import read_scenario
from interlocking.scenario.runner import run_scenario
from interlocking.text.source import Source
from tests.support.faults import supply
from tests.support.faults.watch import MASTER_RELAY_HOLDS, WatchedRig

MAPS = {
    **{f"kruisdorp-{name}": "kruisdorp" for name in ("gpio", "servos", "cmri", "dccex")},
    str(Path(__file__).with_name("mixed")): "kruisdorp",
    "kruisdorp": str(Path(__file__).with_name("single-line")),
    "uitgeest": "uitgeest",
}
LENGTHS = (10, 40, 150, 400, 1000, 3000)
Repair = Callable[[], object]


def reaction_time(io_map: IoMap) -> int:
    return io_map.stale_after + 2 * io_map.period + MASTER_RELAY_HOLDS


@dataclass
class Outcome:
    allowed: int
    longest: tuple[int, str] = (0, "")
    kinds: Counter[str] = field(default_factory=Counter)
    met_clear_signal: int = 0
    trains: int = 0
    accidents: list[str] = field(default_factory=list)


class Campaign:
    def __init__(self, station: str, io: str, seed: int) -> None:
        box = load_box(station)
        self._map, self._random = load_io_map(box, io), random.Random(seed)
        self._rig = WatchedRig(box, self._map)
        self._watch = self._rig.watch
        self._rig.get_ready()
        self._play("traffic on\ndemonstration on")
        self._freed_by_dips: list[str] = []
        self._chips = [device for device in self._map.devices if not device.transport.is_header]

    def run(self, faults: int) -> Outcome:
        """Injects that many faults, up to three at a time."""
        rig, watch, outcome, trains = self._rig, self._watch, Outcome(reaction_time(self._map)), set[str]()
        kinds = [self._hang, self._trail, self._stick]
        if self._chips:
            kinds += [self._unplug, self._unplug, self._reset]
        if rig.platform.lines:
            kinds.append(self._garble)
        kinds += [self._dip, self._cut]
        while outcome.kinds.total() < faults:
            self._pass(self._random.randrange(1000, 8000), step=1000)
            trains.update(rig.world.trains.present)
            looks, repairs = watch.looks_at_clear_signals, []
            watch.look()
            is_clear = watch.looks_at_clear_signals > looks
            if not is_clear and self._random.random() < 0.9:
                continue
            for kind in self._random.sample(
                kinds, min(self._random.choice((1, 1, 2, 3)), faults - outcome.kinds.total())
            ):
                repairs.append(kind())
                outcome.kinds[kind.__name__.lstrip("_")] += 1
                if is_clear:
                    outcome.met_clear_signal += 1
                self._pass(self._random.choice(LENGTHS), step=50)
            for repair in repairs:
                repair()
            watch.returning |= dict.fromkeys(watch.cut_off, rig.now + RETRY_AFTER)
            watch.cut_off.clear()
        outcome.longest, outcome.trains = watch.longest, len(trains)
        outcome.accidents = rig.world.trains.accidents + self._freed_by_dips
        return outcome

    def _pass(self, time: int, step: int) -> None:
        end = self._rig.now + time
        self._watch.look()
        while self._rig.now < end:
            self._rig.wait(self._map.period if self._watch.is_worried else min(step, end - self._rig.now))
            self._watch.look()

    def _play(self, steps: str) -> None:
        run_scenario(read_scenario(self._rig.box, Source("", steps)), self._rig)

    def _behind(self, device: Device) -> set[str]:
        return {each.name for each in self._map.devices if device in (each, each.behind)}

    def _unplug(self) -> Repair:
        device = self._random.choice(self._chips)
        model = self._rig.platform.devices[device.name]
        model.connected = False
        self._watch.cut_off |= self._behind(device)
        return lambda: setattr(model, "connected", True)

    def _reset(self) -> Repair:
        device = self._random.choice(self._chips)
        self._rig.platform.devices[device.name].reset()
        self._watch.returning |= dict.fromkeys(self._behind(device), self._rig.now + RETRY_AFTER)
        return lambda: None

    def _hang(self) -> Repair:
        bus = self._random.choice(self._rig.controller.buses)
        self._rig.hung.add(bus.name)
        self._watch.cut_off |= {link.device.name for link in bus.links}
        return self._rig.hung.clear

    def _garble(self) -> Repair:
        """Flips a bit of one answer, or cuts off its tail."""
        name, line = self._random.choice(sorted(self._rig.platform.lines.items()))

        def damage(answer: bytes) -> bytes:
            on_it = (device.name for device in self._map.devices if device.bus_name == name)
            self._watch.returning |= dict.fromkeys(on_it, self._rig.now + RETRY_AFTER)
            at = self._random.randrange(len(answer))
            rest = bytes([answer[at] ^ 1 << self._random.randrange(8)]) + answer[at + 1 :]
            return answer[:at] + self._random.choice((b"", rest))

        line.damage = damage
        return lambda: None

    def _trail(self) -> Repair:
        point = self._random.choice(sorted(set(self._rig.box.points) - set(self._map.assumed)))
        self._rig.world.blades.break_detection(point)
        return lambda: self._rig.world.blades.repair(point, self._rig.now)

    def _stick(self) -> Repair:
        station = self._rig.box.station
        section = self._random.choice(sorted(filter(station.detected, station.plan.sections)))
        self._rig.world.set_occupied(section, True)
        return lambda: self._rig.world.set_occupied(section, False)

    def _dip(self) -> Repair:
        self._freed_by_dips += supply.dip(self._rig.world, self._random, self._wait)
        return lambda: None

    def _cut(self) -> Repair:
        supply.cut_power(self._rig.world, self._random, self._wait)
        return lambda: None

    def _wait(self, time: int) -> None:
        self._pass(time, step=250)
