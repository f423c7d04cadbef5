"""Writes a test step by step. Inputs change one at a time, and nothing is done while a timer may be picking up."""

from __future__ import annotations

import copy
from collections.abc import Iterable

from interlocking.circuits.program import Program
from interlocking.circuits.scan import Scan
from interlocking.racktest.reference import Reference, Shown
from interlocking.racktest.steps import Change, Look, RackStep, TimeAllowance

MOST_SCANS = 40
MOST_TIMERS_IN_A_ROW = 100
LONGEST_WAIT = 900_000


class Restless(Exception):
    """The circuit keeps moving by itself. Its argument is a relay that does."""


class Composer:
    """Runs the sound circuit, and notes each change and look as a step of the test."""

    def __init__(self, reference: Reference, allowance: TimeAllowance) -> None:
        self.reference, self.allowance, design = reference, allowance, reference.design
        self.scan = Scan(design.box.program if design.box else Program(design.circuit))
        self.now = 0
        self.steps: list[RackStep] = []
        self._slack: dict[int, int] = {}
        """For each running timer in view: by how much it may be early or late."""
        self._quiet_from = 0
        for name, on in reference.switched_on.items():
            self.scan.set_input(self.scan.index[name], on)
        self._settle(0)

    def copy(self) -> Composer:
        twin = copy.copy(self)
        twin.scan, twin.steps, twin._slack = self.scan.copy(), self.steps.copy(), self._slack.copy()
        return twin

    def take_steps(self) -> tuple[RackStep, ...]:
        steps, self.steps = tuple(self.steps), []
        return steps

    @property
    def state(self) -> frozenset[str]:
        return frozenset(name for name in self.reference.program.names if self.scan[name])

    def change(self, name: str, on: bool, look: bool = True) -> None:
        if self.scan[name] == on or name not in self.reference.played:
            return
        self._make_room(self.allowance.within)
        self.steps.append(Change(self.now, name, on))
        self.scan.set_input(self.scan.index[name], on)
        self._settle(0)
        self.pass_until(self.now + self.allowance.within)
        if look:
            self.look()

    def look(self) -> None:
        self._make_room(self.allowance.look)
        self.steps.append(Look(self.now, tuple(map(self.shown, self.reference.sensed))))
        self.pass_until(self.now + self.allowance.look)

    def shown(self, name: str) -> Shown:
        if not self.scan[name]:
            return Shown.OFF
        flasher = self.reference.flasher_of(name)
        return Shown.FLASHING if flasher and self.scan[flasher] else Shown.ON

    def wait_for(self, timer: str, look: bool = True) -> None:
        """Looks just before it may pick up, and again once it must have."""
        number = self.scan.index[timer]
        if number not in self._slack:
            return
        due, slack = self.now + self.scan.time_left(self.now)[number], self._slack[number]
        before = due - slack - self.allowance.look
        if look and before >= self.now:
            self.pass_until(before)
            self.look()
        self.pass_until(due)
        if look:
            self.look()

    def wait_out(self, longest: int = LONGEST_WAIT, look: bool = True) -> None:
        """Waits until no timer runs whose delay is at most `longest`."""
        for _ in range(MOST_TIMERS_IN_A_ROW):
            left, delays = self.scan.time_left(self.now), self.scan.program.delays
            running = [number for number in self._slack if delays[number] <= longest]
            if not running:
                return
            timer = self.scan.names[min(running, key=left.__getitem__)]
            self.wait_for(timer, look)
        raise Restless(timer)

    def let_go(self, names: Iterable[str], look: bool = True) -> None:
        """Puts inputs back to their state of rest."""
        for name in names:
            self.change(name, self.reference.design.at_rest[name], look)

    def pass_until(self, time: int) -> None:
        while (due := self.scan.next_deadline) is not None and due <= time:
            self.now, left = due, self.scan.time_left(due)
            slack = max((slack for number, slack in self._slack.items() if left[number] <= 0), default=None)
            if slack is not None:
                self._quiet_from = max(self._quiet_from, due + slack + self.allowance.within)
            self._settle(slack or 0)
        self.now = max(self.now, time)

    def _make_room(self, span: int) -> None:
        """Waits until no timer can pick up within `span`."""
        for _ in range(MOST_TIMERS_IN_A_ROW):
            left = self.scan.time_left(self.now)
            near = [number for number, slack in self._slack.items() if left[number] - slack < span]
            if not near and self.now >= self._quiet_from:
                return
            self.pass_until(self.now + left[near[0]] if near else self._quiet_from)
        raise Restless(self.scan.names[near[0]] if near else next(iter(self.scan.timers(self.now))))

    def _settle(self, inherited_slack: int) -> None:
        before, scan = self.scan.time_left(self.now), self.scan
        for _ in range(MOST_SCANS):
            changed = scan.run(self.now)
            if not changed:
                break
        else:
            raise Restless(scan.names[changed[0]])
        self._slack = {
            number: self._slack[number]
            if before.get(number) == left
            else inherited_slack + round(left * self.allowance.tolerance) + 1
            for number, left in scan.time_left(self.now).items()
            if scan.names[number] in self.reference.in_view.relays
        }
