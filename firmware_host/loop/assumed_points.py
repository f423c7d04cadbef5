"""Detection for a point without feedback: it is taken to have arrived a travel time after its device took the order."""

from __future__ import annotations

from firmware_host.loop.outputs import WiredOutput
from interlocking.circuits.scan import Scan
from interlocking.plan.model import Position
from interlocking.rules.contacts import PointRelays


class AssumedPoint:
    def __init__(self, point: PointRelays, travel: int, outputs: list[WiredOutput], scan: Scan) -> None:
        self._outputs = [output for output in outputs if output.point is point]
        self._inputs = {position: scan.index[point.detected(position).name] for position in Position}
        self._travel, self._scan = travel, scan
        self._going: Position | None = None
        self._arrives_at = 0
        self.next_event: int | None = None

    def update(self, now: int) -> None:
        going = self._ordered_position()
        if going is not self._going:
            self._going = going if all(each.has_arrived for each in self._outputs) else None
            self._arrives_at = now + self._travel
        self.next_event = self._arrives_at if self._going and now < self._arrives_at else None
        for position, number in self._inputs.items():
            self._scan.set_input(number, position is self._going and now >= self._arrives_at)

    def _ordered_position(self) -> Position | None:
        """Gives the position to which all its outputs send it, if they agree."""
        ways = {None if each.order is None else each.positions[each.order] for each in self._outputs}
        return ways.pop() if len(ways) == 1 else None
