"""The property of what points are ordered to do."""

from collections.abc import Callable

from interlocking.circuits.expression import Expr, all_of, any_of
from interlocking.plan.model import Position
from interlocking.proof.properties.watch import Watch


def points_stay_put(watch: Watch, emergency: Callable[[str], Expr]) -> None:
    """Claims that no point is ordered to move while it may not.

    `emergency` is the button, if any, that overrides a point's track circuit.
    """
    moving = {name: moves(watch, name) for name in watch.plan.points}
    claim = watch.claim(
        "points-stay-put", "No point is ordered to move while occupied or locked", any_of(moving.values())
    )
    for name, point in watch.plan.points.items():
        near = point.sections[0]
        for section in filter(watch.station.detected, point.sections):
            sentence = f"point {name} is ordered to move while section {section} is not known to be clear"
            watch.forbid(claim, moving[name] & ~watch.clear(section) & ~emergency(name), sentence, section=near)
        locked = watch.before(watch.locked(name))
        watch.forbid(claim, moving[name] & locked, f"point {name} is ordered to move while it is locked", section=near)
        both_ways = all_of(watch.ordered(name, position) for position in Position)
        watch.forbid(claim, both_ways, f"point {name} is ordered both ways at once", section=near)


def moves(watch: Watch, point: str) -> Expr:
    return watch.once(lambda: any_of(_ordered_to_move(watch, point, each) for each in Position), "moves", point)


def _ordered_to_move(watch: Watch, point: str, position: Position) -> Expr:
    """Conducts as a point is ordered to move.

    A first order that only keeps the point where it is found moves nothing.
    """
    order = watch.ordered(point, position)
    elsewhere = watch.before(watch.ordered(point, position.other)) | ~watch.detected(point, position)
    return order & ~watch.before(order) & elsewhere
