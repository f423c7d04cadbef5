"""A station's frame: its locking, the relays of its parts, and how those are moved and shown."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from interlocking.circuit.expression import ALWAYS, Contact, Expr, all_of, any_of
from interlocking.frames.contacts import (
    FULL,
    KEY_IN,
    KEY_OUT,
    NORMAL,
    BarrierRelays,
    BlockRelays,
    BoundaryRelays,
    LeverRelays,
    RodRelays,
    RouteLockRelays,
    TreadleRelays,
    WindowRelays,
)
from interlocking.frames.locking import Locking
from interlocking.plan.model import NodeKind
from interlocking.routes.model import Route
from interlocking.rules.contacts import Named
from interlocking.rules.rack import Rack
from interlocking.station.choices import Colour, LeverKind, PanelType, Side
from interlocking.station.frame import FrameSettings, Lever, Throw


@dataclass(frozen=True)
class Notch:
    """A position in which a lever can stand."""

    name: str
    angle: int
    """In degrees, clockwise from normal."""
    contacts: tuple[Contact, ...] = ()
    out: Contact | None = None
    """The lock that lets it come here from the side of normal; None if nothing bars that."""
    back: Contact | None = None
    """The lock that lets it go from here towards normal."""
    springs: bool = False

    @property
    def telling(self) -> tuple[Contact, ...]:
        """A home-built knob need not have the contact at 30°."""
        return tuple(each for each in self.contacts if not each.name.endswith("_30")) or self.contacts


@dataclass(frozen=True)
class Indicator:
    legend: str
    output: Contact
    lit: Colour
    unlit: Colour | None = None
    """A window has a colour here too; a lamp has none."""


class Frame:
    def __init__(self, rack: Rack, settings: FrameSettings, locking: Locking) -> None:
        self.rack, self.settings, self.locking = rack, settings, locking
        self.levers = {name: LeverRelays(name) for name in locking.levers}
        self.rods = {
            point: RodRelays(point, f"lever {lever.name}" if lever.kind is LeverKind.POINT else f"point {point}")
            for point, lever in locking.point_levers.items()
        }
        self.route_locks = {route: RouteLockRelays(route.id) for route in rack.table.routes}
        self.barriers = {lever.works: BarrierRelays(lever.works) for lever in locking.of_kind(LeverKind.BARRIER)}
        self.treadles = {name: TreadleRelays(name) for name in rack.plan.marked(NodeKind.TREADLE)}
        self.consents = {line: BoundaryRelays(line) for line in settings.consent_lines}
        self.blocks = {name: BlockRelays(name) for name in settings.blocks}
        self.windows: dict[str, WindowRelays] = {}
        self.indicators: dict[str, list[Indicator]] = defaultdict(list)
        self.to_move: dict[tuple[str, str], Expr] = {}
        """By lever and way: what the locking demands, apart from the catch and from where the lever stands."""
        self.to_hold: dict[tuple[Throw, Route], Expr] = {}

    @property
    def parts(self) -> list[Named]:
        groups = (self.levers, self.rods, self.route_locks, self.barriers, self.treadles, self.windows)
        return [part for group in groups for part in group.values()]

    @property
    def is_electric(self) -> bool:
        return self.rack.station.panel is not PanelType.MECHANICAL

    @property
    def is_multi_row(self) -> bool:
        """It has lamps where the other electric frames have windows, and is worked by a chapter of its own."""
        return self.rack.station.panel is PanelType.MULTI_ROW

    def way(self, throw: Throw) -> str:
        return KEY_IN if self.locking.lever_of(throw).kind is LeverKind.KEY else throw.side

    def at(self, throw: Throw) -> Contact:
        return self.levers[throw.lever].at(self.way(throw))

    def holds(self, throw: Throw, route: Route) -> Contact:
        return self.levers[throw.lever].holds(throw.side, route)

    def held_by_levers(self, route: Route) -> Expr:
        return any_of(self.holds(throw, route) for throw in self.locking.holders(route))

    def clearing_way(self, throw: Throw) -> str:
        return FULL if self.locking.lever_of(throw).is_signal_knob else throw.side

    def worked(self, route: Route) -> Expr:
        """Its signal's lever is right over, whatever the signal shows."""
        clearers = self.locking.clearers(route)
        return any_of(
            self.levers[each.lever].at(self.clearing_way(each)) & self.holds(each, route) for each in clearers
        )

    def coupling_current(self, route: Route) -> Expr:
        """It has all that its signal needs, from this box and from its neighbours."""
        return self.route_locks[route].coupled & all_of(self.rack.to_set[route])

    def has_catch(self, lever: Lever) -> bool:
        return self.settings.catches and lever.kind not in (LeverKind.KEY, LeverKind.LOCK) and not lever.buttons

    def caught_up(self, lever: Lever) -> Expr:
        return self.levers[lever.name].pulled if self.has_catch(lever) else ALWAYS

    def has_coupling(self, lever: Lever) -> bool:
        """A shunt knob has none if it locks no points."""
        routes = (route for throw in lever.throws for route in self.locking.serves[throw])
        return lever.is_signal_knob and (lever.kind is LeverKind.SIGNAL or any(route.needs for route in routes))

    def stops_at_30(self, lever: Lever) -> bool:
        """Without its coupling current, that is. Every other knob goes to 45°, and waits for it there."""
        return lever.is_signal_knob and lever.kind is LeverKind.SIGNAL and not self.is_multi_row

    def notches(self, lever: Lever) -> list[Notch]:
        """From left to right. Barriers that are worked by buttons have none."""
        found = [Notch(KEY_OUT if lever.kind is LeverKind.KEY else NORMAL, 0)]
        for throw in lever.throws:
            found += self._notches_of(lever, throw)
        return [] if lever.buttons else sorted(found, key=lambda notch: notch.angle)

    def notch_of(self, lever: Lever, is_closed: Callable[[str], bool]) -> Notch:
        """Where it stands, by its contacts."""
        reached = (each for each in self.notches(lever) if all(is_closed(contact.name) for contact in each.telling))
        return max(reached, key=lambda notch: abs(notch.angle))

    def _notches_of(self, lever: Lever, throw: Throw) -> list[Notch]:
        relays, way, sign = self.levers[lever.name], self.way(throw), 1 if throw.side is Side.RIGHT else -1
        closed: tuple[Contact, ...] = (relays.closed(way),)
        angle = 90 if throw.side is Side.REVERSE else 45
        if self.has_coupling(lever):
            closed = (relays.closed(f"{way}_30"), *closed)
        out = None if lever.kind is LeverKind.KEY else relays.may(way)
        found = [Notch(way, sign * angle, closed, out, None if lever.is_signal_lever else relays.may(NORMAL))]
        if self.has_coupling(lever):
            found.append(Notch(f"{way} 30", sign * 30, closed[:1], relays.may(f"{way}_30")))
        if lever.is_signal_knob:
            found.append(Notch(f"{way} 90", sign * 90, (*closed, relays.closed(FULL)), relays.may(FULL)))
        elif lever.kind is LeverKind.BARRIER:
            found.append(Notch(f"{way} 90", sign * 90, (*closed, relays.closed(FULL)), springs=True))
        return found
