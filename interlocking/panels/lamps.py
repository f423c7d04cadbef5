"""The lamps and keys that panels and frames share."""

from collections.abc import Callable, Iterable

from interlocking.circuits.expression import ALWAYS, Expr
from interlocking.plan.model import Position
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.contacts import ON
from interlocking.rules.fittings import Selector
from interlocking.rules.lighting import panel_lamp
from interlocking.rules.markers import collar_of, marker_of
from interlocking.station.choices import Extra


def add_signal_symbols(
    box: BoxBuilder, in_use: Callable[[str], Expr], flashes: Callable[[str], Expr] | None = None
) -> None:
    """Adds the lamps of the signals' symbols. A signal that works by itself shows red whenever it is at stop."""
    for name, signal in box.signals.items():
        worked = box.station.signals[name].worked
        red = (in_use(name) | box.all_symbols_red if worked else ALWAYS) & ~signal.off
        flashing = flashes(name) if flashes and worked else None
        is_board = box.station.signals[name].fixed
        panel_lamp(box, f"signal.{name}.red", red, flashing, optional=is_board)
        panel_lamp(box, f"signal.{name}.yellow", signal.proceed, signal.on_sight, optional=is_board)


def add_track_lamps(box: BoxBuilder) -> None:
    """Adds a lamp for each section: lit while that is not vacant, and flashing where it has lost its train."""
    for name, section in box.sections.items():
        if box.station.detected(name):
            lost = section.lost if section.lost.name in box.circuit else None
            panel_lamp(box, f"section.{name}.occupied", ~section.vacant, lost, restrictive=ON)


def add_point_lamps(box: BoxBuilder) -> None:
    """Adds two lamps for each point: steady where it lies, and flashing while it runs or has lost detection.

    Both flash while nothing is known.
    """
    for name, point in box.points.items():
        for position in Position:
            shown = ~point.ordered(position.other)
            panel_lamp(box, f"point.{name}.{position}", shown & point.lies(position), shown & ~point.lies(position))
    if Extra.YELLOW_POINT_LAMPS in box.station.extras:
        _add_yellow_point_lamps(box)


def _add_yellow_point_lamps(box: BoxBuilder) -> None:
    """Adds the lamps of occupied points. The two ends of a crossover lie in different sections, so each has its own."""
    for name, machine in box.plan.machines.items():
        point, occupied = box.points[machine.point], ~box.all_vacant((machine.section,))
        for position in Position:
            panel_lamp(box, f"point.{name}.occupied_{position}", occupied & ~point.lies(position.other))


def add_point_keys(box: BoxBuilder, outside: bool = False, only: Iterable[str] | None = None) -> None:
    """Puts the point keys on the panel.

    Up is reverse. The letters say which way the point then leads. A hand-worked point's is its lever.
    """
    for name in box.points if only is None else only:
        if not box.station.points[name].has_key:
            continue
        point = box.points[name]
        up, down = ((box.plan.hand(name, each) or "")[:1].upper() for each in (Position.REVERSE, Position.NORMAL))
        positions = (
            (up or "\N{EN DASH}", point.key(Position.REVERSE)),
            ("", None),
            (down or "+", point.key(Position.NORMAL)),
        )
        by_hand, collar = outside or name in box.station.locked_points, collar_of("point", name)
        box.fittings.append(
            Selector(
                "hand levers" if by_hand else "point keys",
                name,
                positions,
                collar=collar,
                marker=marker_of("point", name),
                outside=by_hand,
                foremost=True,
            )
        )
