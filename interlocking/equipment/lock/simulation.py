"""Releasing a lock as an operator does."""

from __future__ import annotations

from interlocking.equipment.lock.contacts import LockRelays
from interlocking.equipment.lock.table import lock_of
from interlocking.simulation.buttons import switch
from interlocking.simulation.world import LockWork, Simulation, World


class LockSimulation(Simulation):
    def work_lock(self, world: World, point: str, release: bool) -> LockWork | None:
        lock = lock_of(world.box.station, point)
        if not lock or lock.released_when:
            return None
        relays = LockRelays(lock.name)
        return LockWork(lock.name, relays.knob.name, switch(world, [relays.knob.name], release), relays.released)
