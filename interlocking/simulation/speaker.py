"""Contacts that something in the world works. Only changes are passed on, so a scenario can work them too."""

from __future__ import annotations

from collections.abc import Callable

from interlocking.circuits.expression import Contact
from interlocking.simulation.residents import FarEnd, Resident
from interlocking.simulation.world import World


class Speaker(Resident):
    def __init__(self, world: World) -> None:
        self._world = world
        self._said: dict[str, bool] = {}

    def _say(self, says: dict[str, bool]) -> None:
        for name, closed in says.items() - self._said.items():
            self._world.set(self._input_for(name), closed)
        self._said = says

    def _says(self, contact: str) -> bool:
        return self._said.get(contact, False)

    def _input_for(self, contact: str) -> str:
        return contact


class BoundarySpeaker(Speaker, FarEnd):
    """A far end that calls the contacts across the boundary by their short names."""

    def __init__(self, world: World, incoming: Callable[[str], Contact], outgoing: Callable[[str], Contact]) -> None:
        super().__init__(world)
        self._incoming, self._outgoing = incoming, outgoing

    def _hears(self, contact: str) -> bool:
        return self._world.scan[self._outgoing(contact).name]

    def _input_for(self, contact: str) -> str:
        return self._incoming(contact).name
