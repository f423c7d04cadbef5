"""A box's link, as the real-time loop serves it."""

from __future__ import annotations

import secrets

from firmware_host.iomap.model import IoMap
from firmware_host.link.transports import LinkTransport
from firmware_host.loop.running import RunningBox
from interlocking.explain.events import EventKind
from interlocking.lines.link import BoxLink
from interlocking.lines.model import Join, LineOfBoxes
from interlocking.text.mistakes import Place, bad_input


class JoinedBox:
    running: RunningBox
    link: BoxLink

    def __init__(self, line_of_boxes: LineOfBoxes, name: str, post: LinkTransport) -> None:
        self.line_of_boxes, self.name, self.post = line_of_boxes, name, post

    def attach(self, running: RunningBox) -> None:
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
        inbox, notes = self.post.inbox, self.post.notes
        self.link.receive([inbox.popleft() for _ in range(len(inbox))], self.running.pace.now())
        while notes:
            self.running.world.tell(EventKind.NOTE, notes.popleft())

    def scanned(self, changed: list[int]) -> None:
        self.link.scanned(changed)

    def after_scans(self) -> None:
        """A neighbour hears only of what a crash could not take back."""
        if not self.running.controller.latches.waiting:
            for message in self.link.send(self.running.pace.now()):
                self.post.send(message)


def is_wired(join: Join, io_map: IoMap) -> bool:
    end, rows = join.own, {wire.name for wire in io_map.wires}
    names = [*(f"{end.prefix}.in.{each}" for each in end.hears), *(f"{end.prefix}.out.{each}" for each in end.says)]
    if not any(name in rows for name in names[: len(end.hears)]):
        return False
    if missing := [name for name in names if name not in rows]:
        advice = f"wire {', '.join(missing)} too, or take its inputs out"
        raise bad_input(Place(str(io_map.wiring)), f"boundary {end.name} is wired only in part; {advice}")
    return True
