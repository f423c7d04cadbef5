"""A frame's barriers and treadles."""

from __future__ import annotations

from itertools import islice

from interlocking.panels.frame.frame import Frame
from interlocking.plan.model import NodeKind
from interlocking.simulation.speaker import Speaker
from interlocking.simulation.world import World


class Lineside(Speaker):
    def __init__(self, world: World, frame: Frame) -> None:
        super().__init__(world)
        self._frame = frame
        self._travel = max(world.box.station.times.lowering, 1)
        self._lowered = dict.fromkeys(frame.barriers, 0)
        """How long each has run from being up."""
        self._now = 0

    def advance(self) -> None:
        self._say(self._run_barriers() | self._feel_trains())

    def _run_barriers(self) -> dict[str, bool]:
        world, says = self._world, dict[str, bool]()
        elapsed, self._now, self.next_event = world.now - self._now, world.now, None
        for name, relays in self._frame.barriers.items():
            way = int(world.is_up(relays.lowering)) - int(world.is_up(relays.raising))
            lowered = self._lowered[name] = max(0, min(self._lowered[name] + way * elapsed, self._travel))
            says |= {relays.down.name: lowered == self._travel, relays.up.name: lowered == 0}
            to_go = self._travel - lowered if way > 0 else lowered
            if way and to_go:
                due = world.now + (1 if to_go == self._travel else to_go)
                self.next_event = min(self.next_event or due, due)
        return says

    def _feel_trains(self) -> dict[str, bool]:
        if not self._frame.treadles:
            return {}
        spanned = (
            each.to.back for train in self._world.trains.present.values() for each in islice(train.body, 1, None)
        )
        pressed = self._world.box.station.plan.marks_on(spanned, NodeKind.TREADLE)
        return {relays.pressed.name: name in pressed for name, relays in self._frame.treadles.items()}
