"""Follows the track power of DCC-EX, without which no packet reaches a decoder. Seinhuis never switches it."""

from __future__ import annotations

import re
from collections.abc import Callable

from firmware_host.devices.drivers.dcc_ex.messages import Message

OFF = "the track power is off; switch it on from a throttle"
SHORT = "the track has a short circuit; remove it, and the power comes back by itself"
OFF_SINCE_SHORT = "a short circuit has cut the track power; remove it, and if the power stays off, switch it on"
SHORT_MAY_LAST = "it has not said that its short circuit is over; once it is, switch the track power off and on"
QUIET_AFTER_PAUSE, QUIET_AFTER_RESTORE, LONGEST_ALERT = 2000, 500, 300
"""Milliseconds. A short that is still there is told again well within these."""
_ALL = ""
_MODES_WITHOUT_DECODERS = ("PROG", "DC", "DCX", "NONE", "OFF")
_ABOUT_A_TRACK = re.compile(r"TRACK ([A-H]) |(MAIN) TRACK ")
_PAUSE = re.compile(r"Pause ([0-9]{1,5})(m?)sec")


class TrackPower:
    def __init__(self, clock: Callable[[], int]) -> None:
        self._clock = clock
        self._is_on: dict[str, bool] = {}
        """By the letter of a track, or for all that have decoders."""
        self._without_decoders = {"B"}
        self._shorted_until: dict[str, int] = {}
        self._unended: set[str] = set()
        """Tracks with a short of whose end there has been no sign."""
        self._was_off = False
        self._alert_until = 0
        self._names_tracks = False
        self._cut: str | None = None
        self._was_shaken = False
        self.is_in_doubt = False
        """Whether its status should be asked at once."""

    @property
    def trouble(self) -> str | None:
        states = self._states()
        if self._shorted_until:
            return SHORT
        if states and all(states):
            return None
        return OFF_SINCE_SHORT if self._unended else OFF

    @property
    def may_hide_a_short(self) -> bool:
        """Is true while the station says "on", but may have been saying that all through its last short."""
        return bool(self._unended) and not self.trouble

    @property
    def is_shaky(self) -> bool:
        """Is true while the station draws too much current, and has not yet cut the power for that."""
        return self._clock() < self._alert_until

    def take_cut(self) -> str | None:
        """Gives the trouble, if there has been any since this was last asked."""
        if self._was_off and not self.trouble:
            self._unended, self._was_off = set(), False
        cut, self._cut = self.trouble or self._cut, self.trouble
        return cut

    def take_shaken(self) -> bool:
        """Says whether it has been shaky since this was last asked."""
        shaken, self._was_shaken = self._was_shaken, self.is_shaky
        return shaken

    def expect_status(self) -> None:
        """Forgets what the coming status will tell.

        Some versions say "on" during a short, so that counts only once the short should have been told again.
        """
        self._is_on = {}
        self._shorted_until = {track: end for track, end in self._shorted_until.items() if self._clock() < end}

    def hear(self, message: Message) -> None:
        match message:
            case ["p0" | "p1" as word]:
                self._is_on = {_ALL: word == "p1"}
            case ["p0" | "p1" as word, "MAIN" | "JOIN"]:
                self._is_on[_ALL] = word == "p1"
            case ["p1", "PROG"]:
                self.is_in_doubt |= not self._names_tracks  # Up to 5.0 this also says that the main track is off.
            case ["p0" | "p1" as word, track] if len(track) == 1:
                self._names_tracks, self._is_on[track] = True, word == "p1"
                if word == "p1" and track not in self._without_decoders:
                    self._is_on.pop(_ALL, None)
            case ["=", track, mode, *_]:
                self._without_decoders.discard(track)
                if mode in _MODES_WITHOUT_DECODERS:
                    self._without_decoders.add(track)
                return
            case [first, *_] if first.startswith("*"):
                self._hear_diagnostic(" ".join(message))
            case _:
                return
        self._was_off |= message[0] == "p0" and not all(self._states())
        if self._shorted_until or not all(self._states()):
            self._cut = self.trouble

    def _states(self) -> list[bool]:
        return [is_on for track, is_on in self._is_on.items() if track not in self._without_decoders]

    def _hear_diagnostic(self, text: str) -> None:
        about = _ABOUT_A_TRACK.search(text)
        if not about:
            return
        track = about[1] or about[2]
        if track in self._without_decoders:
            return
        now = self._clock()
        if "OVERLOAD" in text or "FAULT PIN detected" in text:
            self._shorted_until[track] = now + _pause_in(text) + QUIET_AFTER_PAUSE
            self._unended.add(track)
            self._was_off = False
        elif "POWER RESTORE" in text or "POWER RESET" in text:
            self._unended.discard(track)
            self._shorted_until[track] = now + QUIET_AFTER_RESTORE
        elif "ALERT" in text:
            self._alert_until, self._was_shaken = now + LONGEST_ALERT, True
        elif "NORMAL" in text:
            self._alert_until = now
            self._unended.discard(track)
            if track in self._shorted_until:
                self._shorted_until[track], self.is_in_doubt = now, True


def _pause_in(diagnostic: str) -> int:
    """Gives the milliseconds for which the station says that it cuts the power."""
    told = _PAUSE.search(diagnostic)
    if not told:
        return 0
    return int(told[1]) if told[2] else 1000 * int(told[1])
