"""Takes the state up at the start, and writes it in a thread of its own, so that a slow card never delays a scan."""

from __future__ import annotations

import contextlib
import os
import threading
from itertools import count
from pathlib import Path

from firmware_host.storage.files import write_durably
from firmware_host.storage.paths import default_state, own_place
from firmware_host.storage.state.editions import Edition, editions_before, text_digest
from firmware_host.storage.state.file import (
    SavedState,
    as_place,
    check_state_file,
    left_behind,
    read_state,
    write_state,
)
from interlocking.box import Box
from interlocking.circuits.language import fingerprint
from interlocking.circuits.model import OutputRole
from interlocking.circuits.scan import Scan
from interlocking.rules.recovery import AWAKE, RECOVERED, SAVED

TRY_AGAIN_AFTER, WAIT_AT_EXIT = 1.0, 5.0


class StateStore:
    def __init__(self, box: Box, named: Path | None = None) -> None:
        """Reads the state from the file that the user has named, or else from the station's own."""
        self._box, self._path, self._is_named = box, named or default_state(box.source.name), bool(named)
        check_state_file(self._path, self._is_named)
        self._place = as_place(own_place(box.source.name))
        self._digests = text_digest(box.source.text), fingerprint(box.circuit)
        self._names = [*(relay.name for relay in box.circuit.relays.values() if relay.latched), RECOVERED.name]
        self._keep_old_as: Path | None = None
        self._left_behind: Path | None = None
        self._work, self._ending = threading.Event(), False
        self._at_rest = self._is_final = False
        self._thread = threading.Thread(target=self._write_when_asked, name="state", daemon=True)
        self.saved: frozenset[str] | None = None
        self.fault: str | None = None
        self.message: str | None = None
        """Why the start is more restrictive than usual."""
        self.note: str | None = None
        """Says that there was nothing to take up, or that it was left by an earlier edition of the station."""
        self.needs_recovery = False
        self.is_in_doubt = False
        """The last run may have changed a latched relay too late for the disk."""
        self.found = self._asked = self._take_up()
        """The latched relays that are up at the start."""

    def begin(self) -> None:
        """Starts writing. From here on, the file tells of a run that was cut off."""
        self._write()
        self.needs_recovery |= bool(self.fault)
        # The run before may not have been able to write either.
        self.is_in_doubt |= bool(self.fault)
        self._thread.start()

    def save(self, up: frozenset[str]) -> None:
        self._asked = up
        self._work.set()

    def close(self, scan: Scan | None) -> None:
        """Writes the last state. It is given the scan if the run has ended in good order."""
        box, signals = self._box, self._box.station.signals
        if scan and scan[AWAKE.name]:
            self._is_final = not any(scan[doubt.name] for doubts in box.doubts.values() for doubt in doubts)
        if scan and scan[RECOVERED.name] and not box.station.panel.keeps_locks:
            worked = (relays for route, relays in box.routes.items() if not signals[route.begin].block)
            self._at_rest = not any(scan[relays.held.name] for relays in worked)
        self._ending = True
        self._work.set()
        self._thread.join(WAIT_AT_EXIT)

    def _take_up(self) -> frozenset[str]:
        try:
            state = read_state(self._path)
        except (FileNotFoundError, NotADirectoryError):
            return self._start_without_file()
        except (OSError, ValueError):
            return self._lose("it is damaged")
        new = [name for name in self._names if name not in state.relays]
        if not self._is_same_station(state):
            edition, kept = self._edition_of(state), {*self._names, SAVED.name}
            # What a relay remembered must not be dropped unseen along with that relay.
            if not edition or any(is_up and name not in kept for name, is_up in state.relays.items()):
                return self._lose("the station has changed since this was saved")
            self.note = f"the state of this station as release {edition.release} had it is taken up from {self._path}"
        if self._box.station.panel.keeps_locks:
            self.needs_recovery = not state.relays.get(RECOVERED.name)
        else:
            self.needs_recovery = not state.left_at_rest
        self.is_in_doubt = not state.relays.get(SAVED.name, state.left_at_rest)
        # A new permission may restrict while it is up or while it is down, so only a doubt is sure to restrict.
        self.is_in_doubt |= not state.left_at_rest and any(name in self._box.doubts for name in new)
        return frozenset(name for name in self._names if state.relays.get(name, self._is_up_if_new(name, state)))

    def _is_up_if_new(self, name: str, state: SavedState) -> bool:
        """Gives the state of a relay that the release or station which wrote the file lacked.

        A seal that is new is whole.
        """
        circuit = self._box.circuit
        is_mark = name in circuit.outputs and circuit.outputs[name].role is OutputRole.MARK
        return circuit.relays[name].up_if_lost and not state.left_at_rest and not is_mark

    def _is_same_station(self, state: SavedState) -> bool:
        return state.station == self._digests[0] or state.circuit == self._digests[1]

    def _edition_of(self, state: SavedState) -> Edition | None:
        earlier = editions_before(self._box.source.text)
        return next((each for each in earlier if state.station == each.station or state.circuit == each.circuit), None)

    def _fits(self, state: SavedState) -> bool:
        return self._is_same_station(state) or self._edition_of(state) is not None

    def _start_without_file(self) -> frozenset[str]:
        """Starts as a new box, or as restrictive as can be if the station seems to have moved.

        What a moved station has left is never taken up, as it may be that of a twin on other track.
        """
        others = () if self._is_named else left_behind(self._path.parent)
        moved = next(((path, state) for path, state in others if self._fits(state)), None)
        if not moved:
            self.note = f"no state file was found, so the box starts as one that never ran, and begins {self._path}"
            return frozenset()
        self._left_behind, state = moved
        reason = f"there is none, but this station seems to have moved here from {state.station_file}"
        return self._restrict(reason, str(_old_name(self._left_behind)))

    def _lose(self, reason: str) -> frozenset[str]:
        """Gives up the file, which is kept under another name, and starts as restrictive as can be."""
        self._keep_old_as = _old_name(self._path)
        return self._restrict(reason, self._keep_old_as.name)

    def _restrict(self, reason: str, kept_as: str) -> frozenset[str]:
        self.needs_recovery = self.is_in_doubt = True
        self.message = (
            f"{self._path}: {reason}, so the box starts as restrictive as it can; the old file is kept as "
            f"{kept_as}. If the track is empty and all is at rest, you may stop, delete {self._path.name} "
            "and start again"
        )
        return frozenset(relay.name for relay in self._box.circuit.relays.values() if relay.up_if_lost)

    def _write_when_asked(self) -> None:
        ending = False
        while not ending:
            self._work.wait(TRY_AGAIN_AFTER if self.fault else None)
            self._work.clear()
            ending = self._ending
            self._write()

    def _write(self) -> None:
        at_rest, is_final, up = self._at_rest, self._is_final, self._asked
        relays = {name: name in up for name in self._names} | {SAVED.name: is_final}
        try:
            if self._keep_old_as:
                write_durably(self._keep_old_as, self._path.read_bytes())
                self._keep_old_as = None
            station, circuit = self._digests
            write_state(
                self._path,
                SavedState(station=station, circuit=circuit, place=self._place, relays=relays, left_at_rest=at_rest),
            )
        except OSError as error:
            self.fault = (
                f"{self._path} cannot be saved ({error.strerror}), so signals stay at stop and points stay put; "
                "make room on the disk, or name another file with --state"
            )
        else:
            self.saved, self.fault = up, None
            if self._left_behind:
                # Or a station that is moved back would take it for its last state.
                with contextlib.suppress(OSError):
                    self._left_behind.rename(_old_name(self._left_behind))
                self._left_behind = None


def _old_name(path: Path) -> Path:
    names = (path.with_name(f"{path.name}.old{number}") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))
