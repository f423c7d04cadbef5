"""What helps when a lock is in the way."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from interlocking.box import Box
from interlocking.circuits.expression import Contact, all_of
from interlocking.equipment.lock.contacts import LockRelays
from interlocking.equipment.lock.table import Lock
from interlocking.explain.advice import Phrase, Touch, say
from interlocking.explain.causes import State
from interlocking.explain.remedies.model import (
    NOTHING_NEEDED,
    Goal,
    Option,
    Remedy,
    Task,
    Weight,
    await_time,
    by_coil,
    fact,
    fixed,
)
from interlocking.plan.model import Position
from interlocking.rules.attempts import Wish


def _called(name: str) -> Phrase:
    return say("lock {0}", "grendel {0}", name)


def lock_remedies(box: Box) -> Iterator[Remedy]:
    for name, lock in box.station.all(Lock).items():
        relays, called = LockRelays(name), _called(name)
        yield relays.released, partial(_release, lock)
        yield ~relays.released, partial(_restore, lock)
        yield by_coil(relays.barred, False, held=called)
        in_doubt = fact(called, "is in doubt since the box started", "is onzeker sinds de post is gestart")
        yield fixed(~Contact(f"doubt.{relays.released.name}"), Option(in_doubt, (~relays.released,)))
        if lock.time:
            yield from ((each, partial(_wait, name)) for each in (relays.timed_out, ~relays.used))
        if not lock.released_when:
            yield fixed(~relays.knob, Option(task=_turn(lock, free=False)))


def _turn(lock: Lock, free: bool) -> Task:
    control = Phrase("key", "sleutel") if lock.has_key else Phrase("knob", "knop")
    words = say(
        "put the {0} of {1} at {2}",
        "zet de {0} van {1} op {2}",
        control,
        _called(lock.name),
        '"vrij"' if free else '"vast"',
    )
    return Task(words, Touch(LockRelays(lock.name).knob.name, free))


def _release(lock: Lock, state: State) -> Iterator[Option]:
    relays, called = LockRelays(lock.name), _called(lock.name)
    obstacle = fact(called, "is not released", "is niet ontgrendeld", weight=Weight.SYMPTOM)
    if lock.released_when:
        yield Option(obstacle, (~relays.barred, lock.released_when.expr))
    elif state[relays.knob]:
        too_soon = fact(called, "was turned too soon", "is te vroeg bediend", weight=Weight.SYMPTOM)
        yield Option(too_soon, (~relays.barred, ~relays.knob), _turn(lock, free=True))
    else:
        yield Option(obstacle, (~relays.barred,), _turn(lock, free=True))


def _restore(lock: Lock, state: State) -> Iterator[Option]:
    relays, points = LockRelays(lock.name), [state.box.points[name] for name in lock.points]
    back = all_of(point.ordered(Position.NORMAL) & point.lies(Position.NORMAL) for point in points)
    kept = lock.released_when.expr if lock.released_when else relays.knob
    yield Option(fact(_called(lock.name), "is released", "is ontgrendeld"), (back, ~kept))


def _wait(name: str, state: State) -> Iterator[Option]:
    relays = LockRelays(name)
    obstacle = fact(_called(name), "stays barred for a while after a route", "blijft na een rijweg nog even gesperd")
    task = await_time(Phrase("wait for its time", "wacht de tijd af"), seconds := state.seconds_left(relays.timed_out))
    coil = state.box.circuit.relays[relays.timed_out.name].coil
    yield Option(None if seconds is None else obstacle, (coil,), task)


def lock_goal(state: State, wish: Wish) -> Goal | None:
    if wish.kind != "lock" or wish.name not in state.box.station.all(Lock):
        return None
    relays, failure = LockRelays(wish.name), Phrase("cannot be released", "kan niet worden ontgrendeld")
    options = [Option(needs=(~relays.barred,))]
    if state[relays.released]:
        options = (
            [Option(fact(_called(wish.name), "is released already", "is al ontgrendeld"), task=NOTHING_NEEDED)]
            if state[relays.barred]
            else []
        )
    return Goal(_called(wish.name), failure, relays.released, options, may_be_held=True)
