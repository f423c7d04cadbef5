"""Joins the simulated world to a box whose pins it cannot reach."""

from __future__ import annotations

from interlocking.simulation.world import World


class WorldWires:
    """Lets the circuit feed the simulated point machines, and leaves wired contacts to their pins.

    Whoever starts the loop may hand it a subclass that joins them in another way.
    """

    reaches_pins = False
    """Whether the world works the wired contacts too, so that a browser may."""

    def __init__(self, world: World) -> None:
        self._world = world
        self._fed = dict.fromkeys(world.blades.motors, False)

    def set_wired_contact(self, name: str, closed: bool) -> None:
        """Does nothing: a wired contact is only ever reached through its pin, so the world cannot touch it."""

    def feed_motors(self, now: int) -> None:
        """Feeds the point machines. It comes after every scan, as a relay moves only in a scan."""
        if self._world.scan.had_work:
            self._follow_motors(now)

    def _follow_motors(self, now: int) -> None:
        for name, was_fed in self._fed.items():
            fed = self._is_fed(name)
            if fed != was_fed:
                self._fed[name] = fed
                self._feed_motor(name, fed, now)

    def _feed_motor(self, name: str, fed: bool, now: int) -> None:
        self._world.blades.feed_motor(name, fed, now)

    def _is_fed(self, name: str) -> bool:
        return self._world.scan[name]
