"""The table [locks] of a station file."""

from __future__ import annotations

from dataclasses import dataclass

from pydantic import Field

from interlocking.circuits.language import Formula
from interlocking.station.checker import Checker
from interlocking.station.fitted import Fitted
from interlocking.station.model import Between, Station
from interlocking.station.schema import (
    BetweenTable,
)
from interlocking.station.table_reader import TableReader
from interlocking.text.toml_file import Duration, Names, Table


class LockTable(BetweenTable):
    points: Names = Field(default_factory=list)
    time: Duration = 0
    only_after_a_train: bool = False
    key: bool = False
    free_when: str | None = None
    released_when: str | None = None


class LockKeys(Table):
    locks: dict[str, LockTable] = Field(default_factory=dict)


@dataclass(frozen=True)
class Lock:
    name: str
    points: tuple[str, ...]
    routes: Between | None
    time: int
    """For which it stays barred after the signal of one of those routes has gone back."""
    has_key: bool
    free_when: Formula | None
    released_when: Formula | None
    only_after_a_train: bool
    """A cancel does not start that time."""


class LockReader(TableReader):
    keys = LockKeys

    def read(self, checker: Checker) -> Fitted:
        locks = _locks(checker)
        return Fitted({Lock: locks}, locked_points=tuple(point for lock in locks.values() for point in lock.points))


def lock_of(station: Station, point: str) -> Lock | None:
    return next((lock for lock in station.all(Lock).values() if point in lock.points), None)


def _locks(checker: Checker) -> dict[str, Lock]:
    plan, locks = checker.plan, dict[str, Lock]()
    for name, table in checker.keys(LockKeys).locks.items():
        path = ("locks", name)
        checker.is_one_word(name, *path)
        given = checker.names("point", table.points or [name], [*plan.points, *plan.machines], *path, "points")
        points = tuple(dict.fromkeys(point.name for each in given if (point := plan.point_named(each))))
        for other in (other for other in locks.values() if set(other.points) & set(points)):
            checker.wrong_key(f"lock {other.name} has one of these points already; give a point one lock", *path)
        if table.key and table.released_when:
            checker.wrong_key('a lock is released by its key or by "released_when"; keep one', *path, "key")
        if table.time and not (table.begin or table.end):
            checker.wrong_key('after which routes does this time run? Add "begin" or "end"', *path, "time")
        if table.only_after_a_train and not table.time:
            checker.wrong_key('for how long is it barred after a train? Add "time"', *path, "only_after_a_train")
        locks[name] = Lock(
            name=name,
            points=points,
            routes=checker.between(table, *path) if table.begin or table.end else None,
            time=checker.scaled(table.time),
            has_key=table.key,
            free_when=checker.condition(table.free_when, *path, "free_when"),
            released_when=checker.condition(table.released_when, *path, "released_when"),
            only_after_a_train=table.only_after_a_train,
        )
    return locks
