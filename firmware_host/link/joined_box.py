"""A box's link, as the real-time loop serves it."""

from __future__ import annotations

import secrets

from firmware_host.iomap.model import IoMap
from firmware_host.link.transports import LinkTransport
from firmware_host.loop.main_loop import RunningBox
from interlocking.explain.events import EventKind
from interlocking.lines.link import BoxLink
from interlocking.lines.model import Join, LineOfBoxes
from interlocking.text.mistakes import Place, bad_input


class JoinedBox:
    """Passes messages between a running box's link and its transport, around each scan."""

    running: RunningBox
    link: BoxLink

    def __init__(self, line_of_boxes: LineOfBoxes, name: str, transport: LinkTransport, in_step: bool = False) -> None:
        """With `in_step` its neighbours share its clock, so that the link's timeouts can be hurried with them."""
        self.line_of_boxes, self.name, self.transport, self._in_step = line_of_boxes, name, transport, in_step

    def attach(self, running: RunningBox) -> None:
        """Makes the link for the boundaries that are not wired, and hands itself to the loop."""
        joins = [
            join for join in self.line_of_boxes.joins_of(self.name) if not is_wired(join, running.controller.io_map)
        ]
        self.link = BoxLink(
            running.world, joins, secrets.token_hex(8), self.line_of_boxes.silence, running.rights.trains
        )
        self.running, running.neighbours = running, self

    @property
    def troubles(self) -> dict[str, str | None]:
        return {f"link with {name}": trouble for name, trouble in self.link.troubles.items()}

    def before_scan(self) -> None:
        inbox, notes = self.transport.inbox, self.transport.notes
        self.link.receive([inbox.popleft() for _ in range(len(inbox))], self._now())
        while notes:
            self.running.world.tell(EventKind.NOTE, notes.popleft())

    def after_scan(self, changed: list[int]) -> None:
        """Sends once the latches are on disk, so that a neighbour hears only of what a crash could not take back."""
        self.link.scanned(changed)
        if not self.running.controller.latches.waiting:
            for message in self.link.send(self._now()):
                self.transport.send(message)

    def _now(self) -> int:
        return self.running.clock.unpaused_now if self._in_step else self.running.pace.now()


def is_wired(join: Join, io_map: IoMap) -> bool:
    """Tells whether a boundary goes over wires, and refuses one that does so only in part."""
    end, rows = join.own, {wire.name for wire in io_map.wires}
    inputs = [f"{end.prefix}.in.{each}" for each in end.hears]
    outputs = [f"{end.prefix}.out.{each}" for each in end.says]
    if rows.isdisjoint(inputs):
        return False
    if missing := [name for name in (*inputs, *outputs) if name not in rows]:
        advice = f"wire {', '.join(missing)} too, or take its inputs out"
        raise bad_input(Place(str(io_map.wiring)), f"boundary {end.name} is wired only in part; {advice}")
    return True
