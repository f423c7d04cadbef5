"""The property that a lock and the routes over its points exclude each other."""

from __future__ import annotations

from functools import partial

from interlocking.circuits.expression import NEVER, any_of
from interlocking.equipment.lock.table import Lock
from interlocking.proof.properties.holding import owed_where
from interlocking.proof.properties.power_cuts import Stranded
from interlocking.proof.properties.stretches import StretchPart
from interlocking.proof.properties.watch import Watch


def locks_exclude_routes(watch: Watch) -> None:
    locks = watch.station.all(Lock).values()
    released = {lock.name: watch.contact(f"lock.{lock.name}.released") for lock in locks}
    if not locks:
        return
    claim = watch.claim(
        "locks-exclude", "A lock is never released while a route over its points is in use", any_of(released.values())
    )
    for lock in locks:
        for stretch in watch.all_stretches:
            over = owed_where(watch, stretch, partial(_has_points_of, lock))
            if over is not NEVER:
                # It may have been released behind the train already.
                over |= Stranded(watch, stretch).owed & ~watch.before(released[lock.name], latched=True)
            sentence = f"lock {lock.name} is released while a train may run {stretch}"
            watch.forbid(claim, released[lock.name] & over, sentence, stretch.signal)
            if lock.routes and lock.routes.has(stretch.signal, stretch.end):
                watch.forbid(claim, released[lock.name] & watch.shown(stretch), sentence, stretch.signal)


def _has_points_of(lock: Lock, part: StretchPart) -> bool:
    return any(lie.point in lock.points for lie in part.lies)
