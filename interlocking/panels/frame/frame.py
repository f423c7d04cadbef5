"""A station's frame: its locking, the relays of its parts, and how those are moved and shown."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType

from interlocking.circuits.expression import ALWAYS, Contact, Expr, any_of
from interlocking.equipment.lock.contacts import LockRelays
from interlocking.panels.frame.contacts import (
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
from interlocking.panels.frame.locking import Locking
from interlocking.panels.frame.model import Block, FrameSettings, FrameType, Lever, LeverKind, Side, Throw
from interlocking.plan.model import NodeKind
from interlocking.routes.model import Route
from interlocking.rules.contacts import Named
from interlocking.station.choices import Colour
from interlocking.station.model import Station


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
        """The contacts that tell it from the others. A home-built knob need not have the contact at 30°."""
        return tuple(each for each in self.contacts if not each.name.endswith("_30")) or self.contacts


@dataclass(frozen=True)
class Indicator:
    legend: str
    output: Contact
    lit: Colour
    unlit: Colour | None = None
    """A window has a colour here too; a lamp has none."""


class FrameRelays:
    """What a frame that is being built and a finished one have in common."""

    station: Station
    settings: FrameSettings
    locking: Locking

    @cached_property
    def levers(self) -> Mapping[str, LeverRelays]:
        return MappingProxyType({name: LeverRelays(name) for name in self.locking.levers})

    @cached_property
    def rods(self) -> Mapping[str, RodRelays]:
        found = {}
        for point, lever in self.locking.point_levers.items():
            found[point] = RodRelays(
                point, f"lever {lever.name}" if lever.kind is LeverKind.POINT else f"point {point}"
            )
        return MappingProxyType(found)

    @cached_property
    def route_locks(self) -> Mapping[Route, RouteLockRelays]:
        return MappingProxyType({route: RouteLockRelays(route.id) for route in self.locking.table.routes})

    @cached_property
    def barriers(self) -> Mapping[str, BarrierRelays]:
        levers = self.locking.of_kind(LeverKind.BARRIER)
        return MappingProxyType({lever.works: BarrierRelays(lever.works) for lever in levers})

    @cached_property
    def locks(self) -> Mapping[str, LockRelays]:
        return MappingProxyType({lever.name: LockRelays(lever.name) for lever in self.locking.of_kind(LeverKind.LOCK)})

    @cached_property
    def treadles(self) -> Mapping[str, TreadleRelays]:
        return MappingProxyType({name: TreadleRelays(name) for name in self.station.plan.marked(NodeKind.TREADLE)})

    @cached_property
    def consents(self) -> Mapping[str, BoundaryRelays]:
        return MappingProxyType({line: BoundaryRelays(line) for line in self.settings.consent_lines})

    @cached_property
    def blocks(self) -> Mapping[str, BlockRelays]:
        return MappingProxyType({name: BlockRelays(name) for name in self.settings.blocks})

    @cached_property
    def windows(self) -> Mapping[str, WindowRelays]:
        """All windows, in the order of the scan."""
        names = []
        for block in self.settings.blocks.values():
            if block.line_in:
                names += [block.unblock_window, block.passing_window]
            if block.line_in == block.line_out:
                names.append(block.block_window)
            names += (each.window for each in block.arrivals if each.window)
            if block.line_out:
                names.append(block.block_window)
        return MappingProxyType({name: WindowRelays(name) for name in names})

    @property
    def parts(self) -> list[Named]:
        groups = (self.levers, self.rods, self.route_locks, self.barriers, self.locks, self.treadles, self.windows)
        return [part for group in groups for part in group.values()]

    @property
    def is_electric(self) -> bool:
        return self.settings.kind is not FrameType.MECHANICAL

    @property
    def is_multi_row(self) -> bool:
        """It has lamps where the other electric frames have windows, and is worked by a chapter of its own."""
        return self.settings.kind is FrameType.MULTI_ROW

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
        """Conducts while the lever of a route's signal is right over, whatever the signal shows."""
        clearers = self.locking.clearers(route)
        return any_of(
            self.levers[each.lever].at(self.clearing_way(each)) & self.holds(each, route) for each in clearers
        )

    def exit_routes(self, block: Block) -> list[Route]:
        return [route for route in self.locking.table.routes if route.line and route.line == block.line_out]

    def train_is_due(self, block: Block) -> Expr:
        """Conducts while the neighbour has blocked behind a train that has not been reported in."""
        return self.windows[block.unblock_window].blocked & self.windows[block.passing_window].free

    def train_has_come(self, block: Block) -> Expr:
        """Conducts while a train has struck a treadle, and its entry window has yet to be worked."""
        return any_of(self.windows[each.window].unlocked for each in block.arrivals if each.window)

    def has_catch(self, lever: Lever) -> bool:
        return self.settings.catches and lever.kind not in (LeverKind.KEY, LeverKind.LOCK) and not lever.buttons

    def caught_up(self, lever: Lever) -> Expr:
        return self.levers[lever.name].pulled if self.has_catch(lever) else ALWAYS

    def has_coupling(self, lever: Lever) -> bool:
        """Gives whether a knob has a coupling magnet. A shunt knob has none if it locks no points."""
        routes = (route for throw in lever.throws for route in self.locking.serves[throw])
        return lever.is_signal_knob and (lever.kind is LeverKind.SIGNAL or any(route.needs for route in routes))

    def stops_at_30(self, lever: Lever) -> bool:
        """Gives whether a knob stops at 30° without its coupling current. Every other goes to 45°, and waits there."""
        return lever.is_signal_knob and lever.kind is LeverKind.SIGNAL and not self.is_multi_row

    def notches(self, lever: Lever) -> list[Notch]:
        """Gives a lever's notches from left to right. Barriers that are worked by buttons have none."""
        found = [Notch(KEY_OUT if lever.kind is LeverKind.KEY else NORMAL, 0)]
        for throw in lever.throws:
            found += self._notches_of(lever, throw)
        return [] if lever.buttons else sorted(found, key=lambda notch: notch.angle)

    def notch_of(self, lever: Lever, is_closed: Callable[[str], bool]) -> Notch:
        """Gives where it stands, by its contacts."""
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


@dataclass(frozen=True, eq=False)
class Frame(FrameRelays):
    """A finished frame."""

    station: Station
    settings: FrameSettings
    locking: Locking
    indicators: Mapping[str, tuple[Indicator, ...]]
    """By lever."""
    lever_needs: Mapping[tuple[str, str], Expr]
    """By lever and way: what the locking demands, apart from the catch and from where the lever stands."""
    to_hold: Mapping[tuple[Throw, Route], Expr]
    coupling_current: Mapping[Route, Expr]
    """The route has all that its signal needs, from this box and from its neighbours."""
