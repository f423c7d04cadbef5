"""Knows the outputs of DCC-EX: their commands, what they hang on, and what others do to them."""

from __future__ import annotations

import re

from firmware_host.devices.drivers.dcc_ex.messages import Message, numbers_in
from firmware_host.devices.interface import Pin, PinSetup

_LETTERS = {"turnout": "T", "output": "Z", "accessory": "a"}
_NEEDS_VERSION = {"aspect": (5, 2, 35), "vpin": (4, 2, 35)}
"""5.2.34 takes an aspect too, but sends it to another address."""
_VERSION = re.compile(r"V-([0-9]{1,3})\.([0-9]{1,3})\.([0-9]{1,3})")


class Outputs:
    def __init__(self, setup: PinSetup) -> None:
        self._setup = setup
        self._pins = {Pin(setup.names[pin].kind, setup.names[pin].name): pin for pin in setup.safe}
        self.values: dict[int, int | None] = {}
        """As last sent."""
        self.vpins = {pin: int(name.name) for name, pin in self._pins.items() if name.kind == "vpin"}
        self.off_the_rails: set[int] = set()
        """Turnouts that have turned out not to be decoders."""
        self.refused: set[str] = set()
        """Kinds of pin."""
        self._version: tuple[int, ...] = ()
        self._turnouts: dict[int, int] = {}
        """Each that it has, with its state."""
        self._accessory_of: dict[int, int] = {}
        self._foreign: set[int] = set()

    def has(self, kind: str) -> bool:
        return any(name.kind == kind for name in self._pins)

    def command(self, pin: int, value: int) -> str:
        kind, name, _ = self._setup.names[pin]
        if kind == "aspect":
            return f"A {name} {self._setup.aspects[pin][value]}"
        if kind == "vpin":
            return f"z {name if value else '-' + name}"
        return f"{_LETTERS[kind]} {name} {value}"

    def questions_about_turnouts(self) -> list[str]:
        """Gives commands that ask what turnouts hang on. A throttle may know an accessory of ours as a turnout."""
        asked = (each for each in self._turnouts if self.has("accessory") or self._pin("turnout", each) is not None)
        return [f"T {each} X" for each in asked]

    def too_old_for(self, pin: int) -> str | None:
        kind = self._setup.names[pin].kind
        needed = _NEEDS_VERSION.get(kind)
        if not needed:
            return None
        if self._version and self._version < needed:
            version = f"version {_dotted(self._version)}"
        elif kind in self.refused:
            version = "its firmware"
        else:
            return None
        return f'{version} is too old for the pin "{kind}"; update the command station to {_dotted(needed)} or later'

    def refuse(self, pin: int) -> bool:
        """Notes that the station has refused an output. Gives whether an old version explains that."""
        self.refused |= {self._setup.names[pin].kind} & _NEEDS_VERSION.keys()
        return self.too_old_for(pin) is not None

    def take_foreign(self) -> frozenset[int]:
        foreign, self._foreign = frozenset(self._foreign), set()
        for pin in foreign:
            self.values.pop(pin, None)
        return foreign

    def hear(self, message: Message) -> None:
        match message[0], numbers_in(message[1:]):
            case "H", [turnout, state]:
                self._hear_turnout(turnout, state)
            case "H", []:
                self._hear_definition(message)
            case "Y", [output, state]:
                self._compare(self._pin("output", output), state)
            case "Y", [output, vpin, _, state] if (pin := self._pin("output", output)) is not None:
                self.vpins[pin] = vpin
                self._compare(pin, state)
            case "iDCC-EX", _ if version := _VERSION.search(" ".join(message)):
                self._version = tuple(map(int, version.groups()))

    def _pin(self, kind: str, number: int) -> int | None:
        return self._pins.get(Pin(kind, str(number)))

    def _compare(self, pin: int | None, state: int) -> None:
        if pin is not None and self.values.get(pin) not in (None, state):
            self._foreign.add(pin)

    def _hear_turnout(self, turnout: int, state: int) -> None:
        """Notes a turnout's state. Which way it throws its accessory depends on the build, so any change counts."""
        has_changed, self._turnouts[turnout] = self._turnouts.get(turnout, state) != state, state
        self._compare(self._pin("turnout", turnout), state)
        pin = self._accessory_of.get(turnout)
        if has_changed and pin is not None and self.values.get(pin) is not None:
            self._foreign.add(pin)

    def _hear_definition(self, message: Message) -> None:
        match message[2:3], numbers_in([*message[1:2], *message[3:]]):
            case ["DCC"], [turnout, decoder, port, _]:
                pin = self._pin("accessory", 4 * (decoder - 1) + port + 1)
                if pin is not None:
                    self._accessory_of[turnout] = pin
            case ["SERVO" | "VPIN"], [turnout, vpin, *_] if (pin := self._pin("turnout", turnout)) is not None:
                self.off_the_rails.add(pin)
                self.vpins[pin] = vpin


def _dotted(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))
