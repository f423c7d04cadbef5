"""The single pins of a working device that cannot be relied on just now, and the messages that say why."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping

from firmware_host.buses.device_link import DeviceLink, Sample, some_of
from firmware_host.iomap.drives import Pulse
from firmware_host.iomap.model import Wire
from firmware_host.loop.outputs import WiredOutput
from interlocking.circuits.expression import Owner


class PinFaults:
    def __init__(self, link: DeviceLink, outputs: list[WiredOutput], wires: list[Wire]) -> None:
        self._link = link
        self._outputs = {output.wire.pin: output for output in outputs}
        self._wires = {wire.pin: wire for wire in wires}
        self.lost: frozenset[int] = frozenset()
        """The outputs that cannot be driven. They are not writable, so a motor's order has to be taken anew."""
        self.noticed = 0
        """The number of the last upset that `lost` has answered."""
        self._unreadable: Mapping[int, str] = {}
        self._undeliverable: Mapping[int, str] = {}
        self._until_released: set[int] = set()

    def update(self, sample: Sample, notes: deque[str]) -> bool:
        """Takes the faults from a sample, adds their messages to `notes`, and tells whether `lost` has changed."""
        if sample.unreadable != self._unreadable:
            notes += self._changes("read", self._unreadable, sample.unreadable)
            self._unreadable = sample.unreadable
        if sample.undeliverable != self._undeliverable:
            notes += self._changes("drive", self._undeliverable, sample.undeliverable)
            self._undeliverable = sample.undeliverable
        if not (self._link.upsets or self.lost or self._undeliverable):
            return False
        upsets = [upset for upset in self._link.upsets if upset.number > self.noticed]
        foreign = {upset.pin for upset in upsets if upset.is_foreign}
        self._until_released = {pin for pin in self._until_released | foreign if self._outputs[pin].may_hide_a_train}
        notes += map(self._foreign_command, sorted(foreign))
        motors = {upset.pin for upset in upsets} & self._link.setup.motors
        coils = self._coils_to_pulse_again(foreign)
        before, self.lost = self.lost, frozenset({*self._undeliverable, *motors, *coils, *self._until_released})
        if upsets:
            self.noticed = upsets[-1].number
        return bool(upsets) or self.lost != before

    def _coils_to_pulse_again(self, foreign: set[int]) -> set[int]:
        """A signal's arm stays where a foreign pulse has put it, although that coil is switched off."""
        things = {
            pin: _thing_moved_by(output.wire)
            for pin, output in self._outputs.items()
            if foreign and isinstance(output.wire.drive, Pulse) and not output.point
        }
        moved = [things[pin] for pin in foreign & things.keys()]
        return {pin for pin, thing in things.items() if thing in moved}

    def _changes(self, verb: str, old: Mapping[int, str], new: Mapping[int, str]) -> Iterator[str]:
        """Puts new faults in words. Pins come back one by one, which is told when the last with that reason has."""
        by_reason: dict[str, list[str]] = defaultdict(list)
        for pin, reason in sorted(new.items()):
            if reason != old.get(pin):
                by_reason[reason].append(self._wires[pin].name)
        for reason, names in by_reason.items():
            yield f"{self._link.device} cannot {verb} {some_of(names)}: {reason}"
        if not by_reason and set(old.values()) - set(new.values()):
            still = f", except {some_of([self._wires[pin].name for pin in sorted(new)])}" if new else ""
            yield f"{self._link.device} can {verb} its {'inputs' if verb == 'read' else 'outputs'} again{still}"

    def _foreign_command(self, pin: int) -> str:
        wire, point = self._wires[pin], self._outputs[pin].point
        command = f"a command from someone else, on {wire.where}"
        if not point:
            return f"{wire.name} has had {command}; ours is sent again"
        when = "its route is released" if pin in self._until_released else "it is free of trains"
        return f"point {point.name} has had {command}; it is ordered back once {when}"


def _thing_moved_by(wire: Wire) -> Owner | str:
    """Gives what a coil works. One of the box's own, such as a bell's, stands by itself."""
    return wire.name if wire.owner == Owner() else wire.owner
