"""The orders that wait to be obeyed, and when it is the next one's turn."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Set

from firmware_host.loop.orders import LET_GO, Order
from interlocking.simulation.world import World

MOST_ORDERS_WAITING = 500


class OrderQueue:
    """Gives an order only when the circuit has heard of the one before.

    So a press and its release are never lost between two scans or in a debounce, and presses keep their order.
    """

    def __init__(self, world: World, on_pins: Set[str], patience: int) -> None:
        """Takes the contacts that the world works through a pin, and how long to wait for one that does not come."""
        self._world, self._on_pins, self._patience = world, on_pins, patience
        self._orders: deque[Order] = deque()
        self._under_way: Set[str] = frozenset()
        self._give_up_at = 0

    def add(self, orders: Iterable[Order]) -> None:
        self._orders += orders
        if len(self._orders) > MOST_ORDERS_WAITING:
            self._orders = deque([[LET_GO]])

    def take(self, now: int) -> Order | None:
        world = self._world
        if now < self._give_up_at and any(world.scan[name] != world.contacts[name] for name in self._under_way):
            return None
        self._under_way = frozenset()
        return self._orders.popleft() if self._orders else None

    def wait_for_pins(self, now: int) -> None:
        """Holds the next order back for the contacts that the last has just moved."""
        self._under_way, self._give_up_at = self._world.changes.keys() & self._on_pins, now + self._patience
