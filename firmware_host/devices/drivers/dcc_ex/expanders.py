"""Follows which vpins of DCC-EX work. A sensor on a dead one reads inactive, and only a diagnostic line tells."""

from __future__ import annotations

import re
from collections.abc import Callable

from firmware_host.devices.drivers.dcc_ex.messages import Message

LIST_DEVICES = "D HAL SHOW"
LAST_WORDS_WITHIN = 200
"""Milliseconds in which a sensor may still report what was read before its expander failed."""
_USUAL_OWN = range(100)
_PREDEFINED = {"0x40": range(100, 116), "0x41": range(116, 132), "0x20": range(164, 180), "0x21": range(180, 196)}
_ADDRESS = re.compile(r"I2C:? ?(?:(\{[^}]*\})|0?x([0-9a-f]{2}))", re.IGNORECASE)
_VPINS = re.compile(r"vpins?:? ?([0-9]{1,5})(?:-([0-9]{1,5}))?", re.IGNORECASE)
_ABSENT = re.compile(r"not detected|not found|OFFLINE", re.IGNORECASE)
_FAILED = re.compile(r"error|failed", re.IGNORECASE)
_UNUSABLE = re.compile(r"vpin ([0-9]{1,5}) (?:not found|cannot be used)", re.IGNORECASE)


class Expanders:
    def __init__(self, clock: Callable[[], int]) -> None:
        self._clock = clock
        self._own: range | None = None
        self._listed: set[range] = set()
        self._at: dict[str, range] = {}
        """By I2C address."""
        self._dead_since: dict[str, int] = {}
        self._were_working: set[str] = set()
        self._unusable: set[int] = set()
        self._just_told: set[str] = set()

    @property
    def are_listed(self) -> bool:
        return self._own is not None

    def is_own(self, vpin: int) -> bool:
        """Says whether it is a pin of the board itself, or none at all."""
        return vpin < 0 or vpin in (self._own or _USUAL_OWN)

    def trouble_with(self, vpin: int) -> str | None:
        is_unlisted = self.are_listed and vpin >= 0 and not any(vpin in each for each in self._listed)
        if is_unlisted or vpin in self._unusable:
            return f"it has no usable vpin {vpin}; check that number, and its set-up of expanders"
        for address in self._dead_since:
            if vpin in self._vpins_at(address) or self._may_be_at(vpin, address):
                return f"its expander at {address} does not answer; check its wires, and restart the command station"
        return None

    def hear(self, message: Message) -> None:
        if message[0] == "#":
            self._just_told.clear()
        elif message[0].startswith("*"):
            self._hear_diagnostic(" ".join(message))

    def seen_active(self, vpin: int) -> None:
        """Takes a sensor that becomes active as a sign that its expander has been revived."""
        for address, since in list(self._dead_since.items()):
            if vpin in self._vpins_at(address) and self._clock() > since + LAST_WORDS_WITHIN:
                del self._dead_since[address]

    def restart(self) -> None:
        """Forgets all but what the station has told while booting, before its banner."""
        self._dead_since = {address: at for address, at in self._dead_since.items() if address in self._just_told}
        self._own, self._listed, self._at, self._unusable = None, set(), {}, set()

    def boot(self) -> None:
        self._just_told.clear()
        self._were_working.clear()
        self.restart()

    def _vpins_at(self, address: str) -> range:
        if self._at.get(address):
            return self._at[address]
        return range(0) if self.are_listed else _PREDEFINED.get(address, range(0))

    def _may_be_at(self, vpin: int, address: str) -> bool:
        """Says whether a vpin may be on that expander.

        Without the list, nobody knows where other vpins are. But predefined expanders are often left out.
        """
        if self.are_listed or address in self._at or self.is_own(vpin):
            return False
        if any(vpin in each for each in (*_PREDEFINED.values(), *self._at.values())):
            return address not in _PREDEFINED and not any(vpin in each for each in self._at.values())
        return address not in _PREDEFINED or address in self._were_working

    def _hear_diagnostic(self, text: str) -> None:
        found = _ADDRESS.search(text)
        address = None
        if found:
            address = found[1] or f"0x{found[2].lower()}"
        if unusable := _UNUSABLE.search(text):
            self._unusable.add(int(unusable[1]))
        elif listed := _VPINS.search(text):
            vpins = range(int(listed[1]), int(listed[2] or listed[1]) + 1)
            if text.startswith("* Arduino Vpins"):
                self._own = vpins
            address = address or f"vpin {vpins.start}"
            if listed[2] or "onfigured on" in text or "DFPlayer" in text:
                self._at[address] = vpins
                self._listed.add(vpins)
        if address and (_ABSENT.search(text) or _FAILED.search(text)):
            self._dead_since[address] = self._clock()
            self._just_told.add(address)
            if _FAILED.search(text):
                self._were_working.add(address)
