"""What there is to say about a lock."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.box import Box
from interlocking.equipment.lock.contacts import LockRelays
from interlocking.equipment.lock.remedies import lock_goal, lock_remedies
from interlocking.equipment.lock.table import Lock
from interlocking.explain.advice import Phrase
from interlocking.explain.causes import State, because
from interlocking.explain.remedies.model import Goal, Remedy
from interlocking.explain.words import ChangeWords, Topic, Words
from interlocking.rules.attempts import Wish


class LockWords(Words):
    def topics(self, box: Box) -> Iterator[Topic]:
        yield Topic(
            "lock",
            box.station.all(Lock),
            _about_lock,
            main_relays=("barred",),
            wish=lambda _, name, way: Wish("lock", name),
        )

    def changes(self, box: Box) -> Iterator[ChangeWords]:
        return map(lock_change, box.station.all(Lock))

    def instructions(self, box: Box) -> Iterator[Phrase]:
        if any(not lock.released_when for lock in box.station.all(Lock).values()):
            yield Phrase(
                'A hand lever moves its point only while its lock is at "vrij". Afterwards, put the point back and the '
                'lock at "vast", or no route can be set there.',
                'Een handwissel gaat alleen om als zijn grendel op "vrij" staat. Leg het wissel daarna terug en zet de '
                'grendel op "vast", anders komt daar geen rijweg.',
            )
        elif box.station.all(Lock):
            yield Phrase(
                "A hand lever moves its point only while its lock is released.",
                "Een handwissel gaat alleen om als het ontgrendeld is.",
            )

    def remedies(self, box: Box) -> Iterator[Remedy]:
        return lock_remedies(box)

    def goal(self, state: State, wish: Wish) -> Goal | None:
        return lock_goal(state, wish)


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
