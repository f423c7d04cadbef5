"""A box and its world in simulated time, which jumps from one event to the next."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from interlocking.box import Box
from interlocking.circuits.model import InputRole
from interlocking.circuits.scan import Scan
from interlocking.simulation.world import World
from interlocking.text.mistakes import Place, bad_input

MOST_SCANS_TO_SETTLE = 1000

Watcher = Callable[[int, list[int]], object]
"""Called after each scan that changed something, with the time and the numbers of what changed."""


class Rig:
    """The world's contacts go straight to the circuit. A subclass can put hardware in between."""

    def __init__(self, box: Box) -> None:
        self.box = box
        self.scan = Scan(box.program)
        self.world = World(box, self.scan)
        self.now = 0
        self.watchers: list[Watcher] = []
        self._motors = {self.scan.index[name]: name for name in self.world.blades.motors}
        for name, each in box.circuit.inputs.items():
            self.scan.set_input(self.scan.index[name], each.role is InputRole.READABLE)

    def get_ready(self) -> None:
        self.wait(self.box.ready_after + self.world.press_time)

    def wait(self, duration: int) -> None:
        end = self.now + duration
        self._settle()
        while self.now < end:
            self.now = min(end, *(time for time in (*self.next_events(), end) if time is not None))
            self._settle()

    def next_events(self) -> tuple[int | None, ...]:
        return self.scan.next_deadline, self.world.next_event

    def cycle(self) -> list[int]:
        self.world.advance(self.now)
        self.scan.set_power(self.world.powered)
        for name, closed in self.world.take_changes().items():
            self.scan.set_input(self.scan.index[name], closed)
        changed = self.scan.run(self.now)
        for number in changed:
            if number in self._motors:
                self.world.blades.feed_motor(self._motors[number], self.scan.state[number], self.now)
        return changed

    def scan_once(self, after: int, inputs: Mapping[str, bool]) -> None:
        """Runs one scan with these inputs. The world takes no part, so no point runs."""
        self.now += after
        for name, closed in inputs.items():
            self.scan.set_input(self.scan.index[name], closed)
            if name in self.world.contacts:
                self.world.contacts[name] = closed
        changed = self.scan.run(self.now)
        for watcher in self.watchers:
            watcher(self.now, changed)

    def wrong_outputs(self) -> list[str]:
        """Gives the outputs that did not get from the circuit to where they are wired."""
        return []

    def _settle(self) -> None:
        changed: list[int] = []
        for _ in range(MOST_SCANS_TO_SETTLE):
            changed = self.cycle()
            if not changed and not self.world.changes:
                return
            for watcher in self.watchers:
                watcher(self.now, changed)
        names = ", ".join(self.scan.names[number] for number in changed[:3])
        raise bad_input(Place(self.box.source.name), f"the circuit never comes to rest ({names}); give a relay a delay")
