"""What the demonstration does at a frame's block instruments, besides ringing for its own trains."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.locking import entry_routes
from interlocking.panels.frame.model import Block
from interlocking.panels.frame.simulation.lever_hands import LeverHands
from interlocking.panels.frame.simulation.neighbours import signalman_at
from interlocking.plan.model import Heading
from interlocking.routes.model import Route
from interlocking.simulation.buttons import press
from interlocking.simulation.world import World

KEEPS_UNBLOCKING_FOR = 30_000


class BlockChores:
    def __init__(self, world: World, frame: Frame, block: Block) -> None:
        self._world, self._frame, self._block = world, frame, block
        self._relays = frame.blocks[block.name]
        self._entry_routes = entry_routes(world.box.station.plan, world.box.table, block)
        self._has_come = frame.train_has_come(block)
        self._is_single = block.line_in == block.line_out
        self._in_the_way_since: int | None = None

    def attend(self) -> Iterator[int]:
        world, frame, block = self._world, self._frame, self._block
        is_asked = bool(block.line_in and signalman_at(world, block.line_in).wants_to_send)
        is_needed = is_asked or self._is_single
        if self._keeps_line_for_nothing(is_asked) or (is_needed and self._waits_in_vain()):
            yield from press(world, [self._relays.emergency.name])
        names = [block.block_window, *(each.window for each in block.arrivals)]
        for name in [*names, block.unblock_window] if is_asked else names:
            window = frame.windows.get(name or "")
            if window and world.is_up(window.may & ~self._relays.incoming("sent")):
                yield from LeverHands(world, frame).work_window(window.name)

    def needs_signal_of(self, route: Route) -> bool:
        """Gives whether a route's train has yet to strike the treadle, which may lie where it will stop."""
        if route not in self._entry_routes or not self._has_train(route.headings):
            return False
        return self._world.is_up(self._frame.windows[self._block.unblock_window].blocked & ~self._has_come)

    def _keeps_line_for_nothing(self, is_asked: bool) -> bool:
        """Gives whether our unblocking should be handed back.

        On a single line, our unused unblocking holds up the neighbour, and two that have crossed hold up both.
        """
        world, windows, block = self._world, self._frame.windows, self._block
        if not self._is_single:
            return False
        is_unused = world.is_up(windows[block.block_window].free & ~self._relays.used)
        if not (is_unused and (is_asked or world.is_up(windows[block.passing_window].blocked))):
            self._in_the_way_since = None
            return False
        self._in_the_way_since = self._in_the_way_since or world.now
        return world.now >= self._in_the_way_since + KEEPS_UNBLOCKING_FOR

    def _waits_in_vain(self) -> bool:
        """Gives whether the neighbour has handed its unblocking back, or the treadle has missed the train."""
        world, line, plan = self._world, self._block.line_in, self._world.box.station.plan
        if not line or not world.is_up(self._frame.train_is_due(self._block) & ~self._has_come):
            return False
        ways_in = [plan.plain_way(plan.ways_in[line]), *(route.headings for route in self._entry_routes)]
        return not any(map(self._has_train, ways_in)) and not signalman_at(world, line).has_train_on_its_way

    def _has_train(self, way: Collection[Heading]) -> bool:
        return any(train.heading in way for train in self._world.trains.present.values())
