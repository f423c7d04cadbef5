"""Reads the inputs of DCC-EX, and doubts those on an expander that may have died."""

from __future__ import annotations

from typing import NamedTuple

from firmware_host.devices.drivers.dcc_ex.expanders import LIST_DEVICES, Expanders
from firmware_host.devices.drivers.dcc_ex.messages import Conversation, Message, numbers_in
from firmware_host.devices.interface import PinSetup, Reading
from firmware_host.devices.model import Hardware

IDS = range(32768)


class _Definition(NamedTuple):
    vpin: int
    pull_up: int


class Sensors:
    """Follows the sensors. One on an expander that is defined again stays inactive until its pin next changes."""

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
        """Says whether an expander's death would show a section clear, or a point detected."""
        return any(self._setup.clear_when_low >> pin & 1 for pin in self.on_expanders)

    @property
    def suspects(self) -> int:
        """Gives the inputs that have just turned clear in the way that their expander's death would make them."""
        if not self.gone_inactive:
            return 0
        pins = (pin for pin in self.on_expanders if self._ids[pin] in self.gone_inactive)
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
        """Gives commands that define the sensors which the station did not list. A vpin's own sensor is used."""
        commands, taken = [], {*self._defined, *self._states, *self._ids.values()}
        for pin, vpin in self._vpins.items():
            wanted, sensor = _Definition(vpin, self._setup.pull_ups >> pin & 1), vpin
            on_it = self._on(vpin)
            if on_it and vpin not in on_it:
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
        """Gives the inputs. Silence about a sensor proves nothing, so one that was not named this time is unknown."""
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


LIST_WITHIN = 3000
"""Milliseconds. Before it lists its devices it searches its I2C bus."""
LIST_EVERY = 2000
SHARE_TO_LIST = 0.4
"""Of `stale_after`. No sensor is read meanwhile, so a list that takes longer is asked for only at the start."""


class ExpanderWatch:
    """Asks for the list of devices again. The station tells of an expander's death in one line, which may be lost."""

    def __init__(self, station: Conversation, expanders: Expanders, sensors: Sensors, hardware: Hardware) -> None:
        self._station, self._expanders, self._sensors, self._clock = station, expanders, sensors, hardware.clock
        self._longest = SHARE_TO_LIST * hardware.stale_after
        self._asked_at, self._takes = 0, LIST_WITHIN

    @property
    def is_kept(self) -> bool:
        return self._expanders.are_listed and self._takes <= self._longest

    @property
    def is_due(self) -> bool:
        return self.is_kept and self._clock() >= self._asked_at + LIST_EVERY

    @property
    def suspects(self) -> int:
        """Gives the inputs that count as still active until the next list."""
        return self._sensors.suspects if self.is_kept else 0

    @property
    def warning(self) -> str | None:
        if self.is_kept or not self._sensors.may_fail_to_clear:
            return None
        cause = "is slow to list" if self._expanders.are_listed else "does not list"
        return (
            f"it {cause} its devices (<{LIST_DEVICES}>), so a dead expander may go unnoticed, and its sections would "
            "read clear; wire detectors to be active when their section is clear"
        )

    def ask(self) -> None:
        began, self._sensors.gone_inactive = self._clock(), set()
        self._station.ask(LIST_DEVICES, within=LIST_WITHIN)
        self._asked_at = self._clock()
        self._takes = min(self._takes, self._asked_at - began)
