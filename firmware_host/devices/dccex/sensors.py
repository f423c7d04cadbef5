"""The inputs of DCC-EX. A sensor on an expander that is defined again stays inactive until its pin next changes."""

from __future__ import annotations

from typing import NamedTuple

from firmware_host.devices.dccex.expanders import Expanders
from firmware_host.devices.dccex.messages import Message, numbers_in
from firmware_host.devices.interface import PinSetup, Reading

IDS = range(32768)


class _Definition(NamedTuple):
    vpin: int
    pull_up: int


class Sensors:
    def __init__(self, setup: PinSetup, expanders: Expanders) -> None:
        self._setup, self._expanders = setup, expanders
        self._ids = {pin: int(setup.names[pin].name) for pin in setup.input_pins}
        self._vpins = {pin: number for pin, number in self._ids.items() if setup.names[pin].kind == "vpin"}
        self._defined: dict[int, _Definition] = {}
        """By id."""
        self._states: dict[int, bool] = {}
        self._fresh: set[int] = set()
        self.gone_inactive: set[int] = set()
        """The ids that have, since it last listed its devices."""

    @property
    def lack_definitions(self) -> bool:
        return any(each not in self._defined for each in self._ids.values())

    @property
    def have_lost_ours(self) -> bool:
        return any(self._ids[pin] not in self._fresh for pin in self._vpins)

    @property
    def on_expanders(self) -> list[int]:
        defined = {pin: self._defined[sensor] for pin, sensor in self._ids.items() if sensor in self._defined}
        return [pin for pin, definition in defined.items() if not self._expanders.is_own(definition.vpin)]

    @property
    def may_fail_to_clear(self) -> bool:
        """Whether an expander's death would show a section clear, or a point detected."""
        return any(self._setup.clear_when_low >> pin & 1 for pin in self.on_expanders)

    @property
    def suspects(self) -> int:
        """The inputs that have just turned clear in the way that their expander's death would make them."""
        pins = (pin for pin in self.on_expanders if self._ids[pin] in self.gone_inactive) if self.gone_inactive else ()
        return sum(1 << pin for pin in pins) & self._setup.clear_when_low

    def expect_states(self) -> None:
        self._fresh = set()

    def expect_definitions(self) -> None:
        self._defined, self._states, self._fresh = {}, {}, set()

    def hear(self, message: Message) -> None:
        match message[0], numbers_in(message[1:]):
            case "Q", [sensor, vpin, pull_up]:
                self._defined[sensor] = _Definition(vpin, pull_up)
            case "Q" | "q" as word, [sensor]:
                if word == "Q" and self._states.get(sensor) is False and sensor in self._defined:
                    self._expanders.seen_active(self._defined[sensor].vpin)
                if word == "q" and self._states.get(sensor):
                    self.gone_inactive.add(sensor)
                self._states[sensor] = word == "Q"
                self._fresh.add(sensor)

    def missing_definitions(self) -> list[str]:
        """The commands for them, once it has listed what it has. A vpin that has a sensor is read through that."""
        commands, taken = [], {*self._defined, *self._states, *self._ids.values()}
        for pin, vpin in self._vpins.items():
            wanted, sensor = _Definition(vpin, self._setup.pull_ups >> pin & 1), vpin
            if (on_it := self._on(vpin)) and vpin not in on_it:
                sensor, is_needed = on_it[0], False
            elif on_it:
                is_needed = self._defined[vpin] != wanted and self._expanders.is_own(vpin)
            elif vpin in self._defined:
                sensor, is_needed = next(each for each in reversed(IDS) if each not in taken), True
            else:
                is_needed = vpin not in self._states
            self._ids[pin] = sensor
            taken.add(sensor)
            if is_needed:
                commands.append(f"S {sensor} {vpin} {wanted.pull_up}")
            if sensor not in self._defined or is_needed:
                self._defined[sensor] = wanted
        return commands

    def reading(self) -> Reading:
        """Silence about a sensor proves nothing, so one that has not been named this time is unknown."""
        levels, unknown, reasons = 0, 0, {}
        for pin, sensor in self._ids.items():
            if reason := self._trouble_with(sensor):
                reasons[pin] = reason
            if reason or sensor not in self._fresh:
                unknown |= 1 << pin
            elif self._states[sensor]:
                levels |= 1 << pin
        return Reading(levels, unknown, reasons)

    def _on(self, vpin: int) -> list[int]:
        return [sensor for sensor, definition in self._defined.items() if definition.vpin == vpin]

    def _trouble_with(self, sensor: int) -> str | None:
        if sensor not in self._defined:
            return None if sensor in self._states else f"it has no sensor {sensor}; define that in the command station"
        vpin = self._defined[sensor].vpin
        if not self._expanders.is_own(vpin) and len(self._on(vpin)) > 1:
            return f"it has several sensors on vpin {vpin}, and tells only one of changes; keep one, and restart it"
        return self._expanders.trouble_with(vpin)
