"""All boxes of a line in simulated time, with the real link between them."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import count

from interlocking.lines.link import BoxLink
from interlocking.lines.messages import LinkMessage
from interlocking.lines.model import LineOfBoxes
from interlocking.simulation.rig import Rig

DELAY = 10
LINK_COMES_UP = 200


class LineOfBoxesRig:
    def __init__(self, line_of_boxes: LineOfBoxes) -> None:
        self.line_of_boxes, self.now = line_of_boxes, 0
        self.rigs = {name: Rig(box) for name, box in line_of_boxes.boxes.items()}
        self.cut: set[frozenset[str]] = set()
        self.delays: Callable[[LinkMessage], Sequence[int]] = lambda _: (DELAY,)
        """After which each copy of a message arrives."""
        self._mail: list[tuple[int, int, LinkMessage]] = []
        self._order = count()
        self.links = {name: self._link(name) for name in self.rigs}

    def get_ready(self) -> None:
        self.wait(LINK_COMES_UP + max(rig.box.ready_after + rig.world.press_time for rig in self.rigs.values()))

    def wait(self, duration: int) -> None:
        end = self.now + duration
        self._take_turns(everyone=True)
        while self.now < end:
            events = (time for rig in self.rigs.values() for time in rig.next_events() if time is not None)
            repeats = (link.next_event(self.now) for link in self.links.values())
            self.now = max(min(end, *events, *repeats, *(time for time, _, _ in self._mail[:1])), self.now + 1)
            self._take_turns(everyone=self.now >= end)

    def _link(self, name: str) -> BoxLink:
        link = BoxLink(self.rigs[name].world, self.line_of_boxes.joins_of(name), name, self.line_of_boxes.silence)
        self.rigs[name].watchers.append(lambda _, changed: link.scanned(changed))
        return link

    def _take_turns(self, everyone: bool) -> None:
        arrived: dict[str, list[LinkMessage]] = defaultdict(list)
        while self._mail and self._mail[0][0] <= self.now:
            message = heapq.heappop(self._mail)[2]
            if frozenset((message.sender, message.receiver)) not in self.cut:
                arrived[message.receiver].append(message)
        for name, rig in self.rigs.items():
            link, is_due = self.links[name], any(time is not None and time <= self.now for time in rig.next_events())
            if not (everyone or is_due or arrived[name] or link.next_event(rig.now) <= self.now):
                continue
            rig.now = self.now
            if link.receive(arrived[name], self.now) or is_due or everyone or rig.world.changes:
                rig.wait(0)
            for message in link.send(self.now):
                for delay in self.delays(message):
                    heapq.heappush(self._mail, (self.now + delay, next(self._order), message))
