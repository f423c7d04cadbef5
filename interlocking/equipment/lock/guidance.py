"""Putting a released lock and its hand-worked points back."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.equipment.lock.contacts import LockRelays
from interlocking.equipment.lock.table import Lock
from interlocking.explain.advice import Advice
from interlocking.explain.remedies.sentences import advice_of
from interlocking.explain.remedies.track import key_task
from interlocking.guide.interface import Chore, Guidance, When
from interlocking.guide.scene import Scene
from interlocking.plan.model import Position


class LockGuidance(Guidance):
    def chores(self, scene: Scene) -> Iterator[Chore]:
        for lock in scene.box.station.all(Lock).values():
            if advice := _restore(scene, lock):
                yield Chore(When.TO_COME_TO_REST, advice)


def _restore(scene: Scene, lock: Lock) -> Advice | None:
    box, relays = scene.box, LockRelays(lock.name)
    if not all(scene.is_empty(box.plan.points[name].sections) for name in lock.points):
        return None
    for name in lock.points:
        if scene.key_of(name) is Position.REVERSE:
            return advice_of(None, key_task(box, name, Position.NORMAL))
    return scene.towards(~relays.released) or (None if lock.released_when else scene.towards(~relays.knob))
