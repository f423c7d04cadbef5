"""What there is to say about a lock."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.box import Box
from interlocking.equipment.lock.contacts import LockRelays
from interlocking.equipment.lock.table import Lock
from interlocking.explain.causes import State, because
from interlocking.explain.words import ChangeWords, Topic, Words


class LockWords(Words):
    def topics(self, box: Box) -> Iterator[Topic]:
        yield Topic("lock", box.station.all(Lock), _about_lock, main_relays=("barred",))

    def changes(self, box: Box) -> Iterator[ChangeWords]:
        return map(lock_change, box.station.all(Lock))

    def instructions(self, box: Box) -> Iterator[str]:
        if box.station.all(Lock):
            yield "A hand lever moves its point only while its lock is released."


def lock_change(name: str) -> ChangeWords:
    released = LockRelays(name).released
    return ChangeWords(released, released.meaning.up, f"lock {name} is locked again")


def _about_lock(state: State, name: str) -> list[str]:
    lock = LockRelays(name)
    if state[lock.released]:
        return [f"lock {name} is released, and is home again once its points and what released it are back"]
    if state[lock.barred]:
        return [f"lock {name} is home, and cannot be released: {because(state, lock.barred)}"]
    return [f"lock {name} is home, and is not barred"]
