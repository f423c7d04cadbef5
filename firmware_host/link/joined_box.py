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
    """Passes messages between a running box's link and its transport, around each period's scans."""

    running: RunningBox
    link: BoxLink

    def __init__(self, line_of_boxes: LineOfBoxes, name: str, transport: LinkTransport) -> None:
        self.line_of_boxes, self.name, self.transport = line_of_boxes, name, transport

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

    def before_scans(self) -> None:
        inbox, notes = self.transport.inbox, self.transport.notes
        self.link.receive([inbox.popleft() for _ in range(len(inbox))], self.running.pace.now())
        while notes:
            self.running.world.tell(EventKind.NOTE, notes.popleft())

    def scanned(self, changed: list[int]) -> None:
        self.link.scanned(changed)

    def after_scans(self) -> None:
        """Sends once the latches are on disk, so that a neighbour hears only of what a crash could not take back."""
        if not self.running.controller.latches.waiting:
            for message in self.link.send(self.running.pace.now()):
                self.transport.send(message)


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
