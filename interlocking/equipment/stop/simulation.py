"""The conductors, who turn their key once their train is ready to leave."""

from __future__ import annotations

from interlocking.equipment.stop.contacts import HoldRelays
from interlocking.equipment.stop.table import Hold
from interlocking.simulation.doings import Motion
from interlocking.simulation.residents import Resident
from interlocking.simulation.world import Simulation, World


class StopSimulation(Simulation):
    def populate(self, world: World) -> None:
        if signals := [hold.signal for hold in world.box.station.all(Hold).values() if hold.conductor]:
            world.residents.append(_Conductors(world, signals))


class _Conductors(Resident):
    def __init__(self, world: World, signals: list[str]) -> None:
        self._world = world
        self._holds = {world.box.plan.signals[name].heading: HoldRelays(name) for name in signals}
        self._turning = dict.fromkeys(self._holds, False)

    def advance(self) -> None:
        world = self._world
        waiting = [
            train.heading for train in world.trains.present.values() if train.activity.motion is Motion.AT_SIGNAL
        ]
        for heading, relays in self._holds.items():
            turning = heading in waiting and world.is_up(relays.conductor_lamp)
            if turning != self._turning[heading]:
                self._turning[heading] = turning
                world.set(relays.conductor_key.name, turning)
