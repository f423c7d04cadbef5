"""Judges the pins of emulated devices by the plan and by what is truly on the track. It knows nothing of routes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from firmware_host.emulation.rig import EmulatedRig
from firmware_host.iomap.drives import Aspects, Pulse
from firmware_host.iomap.model import HEARTBEAT, IoMap, Wire
from interlocking.box import Box
from interlocking.plan.model import Lie, Position

MASTER_RELAY_HOLDS = 70


class WatchedRig(EmulatedRig):
    def __init__(self, box: Box, io_map: IoMap) -> None:
        super().__init__(box, io_map)
        self.watch = PinWatch(self)

    def cycle(self) -> list[int]:
        changed = super().cycle()
        self.watch.feel_pulse()
        return changed


class PinWatch:
    def __init__(self, rig: EmulatedRig) -> None:
        self._rig, self._plan, wires = rig, rig.box.station.plan, rig.controller.io_map.wires
        self._inputs = {wire.name: wire for wire in wires if wire.role}
        self._heart = next((wire for wire in wires if wire.name == HEARTBEAT), None)
        self._motors = [wire for wire in wires if wire.opposite]
        self._signals: dict[str, list[Wire]] = defaultdict(list)
        for wire in (wire for wire in wires if wire.name.startswith("signal.") and not wire.role):
            if wire.name.endswith((".off", ".aspect", ".lamp.green", ".lamp.yellow")):
                self._signals[wire.name.split(".")[1]].append(wire)
        self._level, self._last_edge = False, 0
        self._driven: dict[str, Position] = {}
        self._occupied_since: dict[str, int] = {}
        self._since: dict[str, int] = {}
        self.cut_off: set[str] = set()
        """The devices that cannot be reached."""
        self.returning: dict[str, int] = {}
        """Those that are back, each with when it has had time to be set up again."""
        self.longest: tuple[int, str] = (0, "nothing")
        """How long the pins were unsafe at most, and how."""
        self.looks_at_clear_signals = 0

    def feel_pulse(self) -> None:
        """Notes an edge of the heartbeat. Call it after every cycle, or two edges would hide each other."""
        if self._heart and self._rig.platform.is_on(self._heart) != self._level:
            self._level, self._last_edge = not self._level, self._rig.now

    def look(self) -> None:
        now = self._rig.now
        is_fed = not self._heart or now - self._last_edge <= MASTER_RELAY_HOLDS
        self._since = {text: self._since.get(text, now) for text in self._dangers()} if is_fed else {}
        found = [(now - since, text) for text, since in self._since.items()]
        self.longest = max([self.longest, *found, *self._moves_under_vehicles()])

    @property
    def is_worried(self) -> bool:
        return bool(self._since)

    def _dangers(self) -> Iterator[str]:
        for name, wires in self._signals.items():
            if any(self._is_off(wire) and not self._is_beyond_help(wire) for wire in wires):
                self.looks_at_clear_signals += 1
                yield from (f"signal {name} is off, and {reason}" for reason in self._against(name))
        coils = [wire for wire in self._motors if isinstance(wire.drive, Pulse) and self._rig.platform.is_on(wire)]
        yield from (f"the coil {wire.name} is on" for wire in coils if wire.device.name in self.cut_off)

    def _is_off(self, wire: Wire) -> bool:
        shown = self._rig.platform.shown(wire)
        return shown not in (None, wire.drive.codes["red"]) if isinstance(wire.drive, Aspects) else bool(shown)

    def _is_beyond_help(self, wire: Wire) -> bool:
        """Tells whether a signal cannot be reached, and has no master relay to put it back."""
        name = wire.device.name
        return not self._heart and (name in self.cut_off or self._rig.now < self.returning.get(name, 0))

    def _against(self, name: str) -> Iterator[str]:
        plan, on_sight = self._plan, self._rig.scan[f"signal.{name}.on_sight"]
        if not self._rig.scan[f"signal.{name}.off"]:
            yield "the circuit has it at stop"
        heading, signal = plan.signals[name].heading, None
        while plan.passages[heading] and not signal:
            if not (way := next((each for each in plan.passages[heading] if all(map(self._lies, each.needs))), None)):
                yield f"point {plan.node_ahead[heading].name} is not known to lie right"
                return
            heading, signal = way.to, plan.signal_ahead.get(way.to)
            section = plan.section_of(heading)
            if (
                section
                and self._rig.box.station.detected(section)
                and not on_sight
                and not self._is_known(f"section.{section}.clear")
            ):
                yield f"section {section} is not known to be clear"
        if signal and any(wire.device.name in self.cut_off for wire in self._signals.get(signal.name, ())):
            yield "the next signal cannot be reached"

    def _lies(self, lie: Lie) -> bool:
        return self._is_known(f"point.{lie.point}.detected_{lie.position}")

    def _is_known(self, contact: str) -> bool:
        wire = self._inputs.get(contact)
        return self._rig.world.contacts[contact] and not (wire and wire.device.name in self.cut_off)

    def _moves_under_vehicles(self) -> Iterator[tuple[int, str]]:
        """Gives the points thrown under a vehicle. Each counts for as long as the vehicle had been there."""
        rig, before = self._rig, self._occupied_since
        sections = (name for train in rig.world.trains.present.values() for name in train.sections)
        self._occupied_since = {name: before.get(name, rig.now) for name in sections}
        for wire in self._motors:
            (point, position), shown = rig.world.blades.motors[wire.name], rig.platform.shown(wire)
            if shown or (shown is False and wire.goes_both_ways):
                way = position if shown else position.other
                if way is not self._driven.get(point, Position.NORMAL):
                    since = [
                        self._occupied_since[each]
                        for each in self._plan.points[point].sections
                        if each in self._occupied_since
                    ]
                    yield from ((rig.now - time, f"point {point} is thrown under a train") for time in since)
                self._driven[point] = way
