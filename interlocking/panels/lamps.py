"""The lamps and keys that all relay panels have."""

from collections.abc import Callable, Iterable

from interlocking.circuit.expression import ALWAYS, Expr
from interlocking.circuit.model import OutputKind
from interlocking.plan.model import Position
from interlocking.rules.extras import collar_of
from interlocking.rules.fittings import Selector
from interlocking.rules.markers import marker_of
from interlocking.rules.panel_lamps import panel_lamp
from interlocking.rules.rack import Rack
from interlocking.station.choices import Extra


def add_signal_symbols(rack: Rack, in_use: Callable[[str], Expr], flashes: Callable[[str], Expr] | None = None) -> None:
    """A signal that works by itself shows red whenever it is at stop."""
    for name, signal in rack.signals.items():
        worked = rack.station.signals[name].worked
        red = (in_use(name) | rack.all_symbols_red if worked else ALWAYS) & ~signal.off
        lamps = (
            panel_lamp(rack, f"signal.{name}.red", red, flashes(name) if flashes and worked else None),
            panel_lamp(rack, f"signal.{name}.yellow", signal.proceed, signal.on_sight),
        )
        # A fixed signal is drawn as a board, so no panel has these lamps.
        for lamp in lamps if rack.station.signals[name].fixed else ():
            rack.circuit.output(lamp, OutputKind.MARK)


def add_track_lamps(rack: Rack) -> None:
    """Lit while the section is not vacant; flashing where it has lost its train."""
    for name, section in rack.sections.items():
        if rack.station.detected(name):
            lost = section.lost if section.lost.name in rack.circuit else None
            panel_lamp(rack, f"section.{name}.occupied", ~section.vacant, lost)


def add_point_lamps(rack: Rack) -> None:
    """Steady where the point lies, flashing while it runs or has lost detection. Both flash while nothing is known."""
    for name, point in rack.points.items():
        for position in Position:
            shown = ~point.ordered(position.other)
            panel_lamp(rack, f"point.{name}.{position}", shown & point.lies(position), shown & ~point.lies(position))
    if Extra.YELLOW_POINT_LAMPS in rack.station.extras:
        _add_yellow_point_lamps(rack)


def _add_yellow_point_lamps(rack: Rack) -> None:
    """The two ends of a crossover lie in different sections, so each has its own."""
    for name, machine in rack.plan.machines.items():
        point, occupied = rack.points[machine.point], ~rack.all_vacant((machine.section,))
        for position in Position:
            panel_lamp(rack, f"point.{name}.occupied_{position}", occupied & ~point.lies(position.other))


def add_point_keys(rack: Rack, outside: bool = False, only: Iterable[str] | None = None) -> None:
    """Up is reverse. The letters say which way the point then leads. A hand-worked point's is its lever."""
    for name in rack.points if only is None else only:
        if not rack.station.points[name].has_key:
            continue
        point = rack.points[name]
        up, down = ((rack.plan.hand(name, each) or "")[:1].upper() for each in (Position.REVERSE, Position.NORMAL))
        positions = (
            (up or "+", point.key(Position.REVERSE)),
            ("", None),
            (down or "\N{EN DASH}", point.key(Position.NORMAL)),
        )
        by_hand, collar = outside or rack.station.equipment.lock_of(name) is not None, collar_of("point", name)
        rack.fittings.append(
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
