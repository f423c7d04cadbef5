"""Windows, lamps and bells. After the manual of the electric frames, chapters I to IV."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from interlocking.circuits.expression import ALWAYS, NEVER, Expr, Restrictive, any_of
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.panels.frame.contacts import ALARM, BELL, NORMAL
from interlocking.panels.frame.frame import Indicator
from interlocking.panels.frame.model import Lever, LeverKind, Throw
from interlocking.panels.frame.relays.builder import FrameBuilder
from interlocking.panels.frame.relays.levers import coupling
from interlocking.panels.frame.relays.points import has_occupancy_lock, point_lies
from interlocking.plan.model import Position
from interlocking.rules.contacts import OFF, ON
from interlocking.rules.fittings import Lamp
from interlocking.rules.lighting import panel_lamp
from interlocking.station.choices import Colour, Sound

WHITE, RED, YELLOW, GREEN, BLUE = Colour.WHITE, Colour.RED, Colour.YELLOW, Colour.GREEN, Colour.BLUE


class _Sign(NamedTuple):
    name: str
    legend: str
    lit: Expr
    colour: Colour
    unlit: Colour | None = None
    flashing: Expr | None = None
    restrictive: Restrictive = Restrictive.NEITHER


def indicate(frame: FrameBuilder) -> None:
    box, levers = frame.box, frame.locking.levers
    for name, lever in levers.items():
        for sign in _signs(frame, lever):
            output = panel_lamp(box, f"lever.{name}.{sign.name}", sign.lit, sign.flashing, sign.restrictive)
            frame.indicators[name].append(Indicator(sign.legend, output, sign.colour, sign.unlit))
    for name, window in frame.windows.items():
        panel_lamp(box, f"window.{name}.free", window.free, restrictive=OFF)
        if window.unlocked.name in box.circuit:
            panel_lamp(box, f"window.{name}.unlocked", window.unlocked)
    for block in frame.blocks.values():
        box.circuit.lamp(block.bell, OutputRole.SOUNDER, block.incoming("bell"))

    astray = any_of(frame.levers[name].astray for name, lever in levers.items() if not lever.buttons)
    box.circuit.lamp(ALARM, OutputRole.SOUNDER, astray)
    box.fittings.append(Lamp("", "out of place", ALARM, RED, Sound.BUZZER))
    _show_bridging(frame)
    if frame.is_electric:
        box.circuit.lamp(BELL, OutputRole.SOUNDER, any_of([_rings(frame, lever) for lever in levers.values()]))
        box.fittings.append(Lamp("", "schel", BELL, YELLOW, Sound.BELL))


def _show_bridging(frame: FrameBuilder) -> None:
    """Adds the output that shows a bridged detection.

    Only a multi-row frame has a red lamp for it (chapter V(3)). On the others it is an output without a lamp.
    """
    is_bridged = any_of(rod.bridged for rod in frame.rods.values())
    bridged = panel_lamp(frame.box, "bridged", is_bridged, optional=not frame.is_multi_row)
    if frame.is_multi_row:
        frame.box.fittings.append(Lamp("", "opzetplaat", bridged, RED))


def _signs(frame: FrameBuilder, lever: Lever) -> Iterator[_Sign]:
    if lever.kind is LeverKind.BARRIER:
        crossing = frame.barriers[lever.works]
        yield _Sign("lights", "lichten", NEVER, RED, flashing=crossing.warning)
        if lever.remote:
            yield _Sign("time_relay", "tijdrelais", crossing.timed, WHITE)
        yield _Sign("closed", "gesloten", crossing.shown_closed, WHITE)
    elif lever.kind is LeverKind.LOCK:
        home = ~frame.at(lever.throws[0]) & point_lies(frame, lever.works, Position.NORMAL)
        yield _Sign("locked", "grendel", home, WHITE, BLUE, restrictive=ON)
    elif not frame.is_electric:
        yield from _mechanical(frame, lever)
    elif lever.kind is LeverKind.POINT:
        yield from _point_signs(frame, lever, has_lamps=frame.is_multi_row)
    elif lever.kind is not LeverKind.KEY:
        yield from (_knob_lamps if frame.is_multi_row else _knob_windows)(frame, lever)


def _mechanical(frame: FrameBuilder, lever: Lever) -> Iterator[_Sign]:
    if lever.clears_signals:
        yield _Sign("repeater", "sein", _shows_off(frame, lever), WHITE, RED)
    for throw in (throw for throw in lever.throws if throw.gives):
        yield _Sign(f"asked_{throw.side}", "vraag", _asked(frame, throw), BLUE)


def _agrees(frame: FrameBuilder, lever: Lever) -> Expr:
    """Conducts while a point lies as it should.

    A window compares the point with its knob. A multi-row frame's lamps follow the shaft (chapter III(2)).
    """
    lies = any_of(point_lies(frame, lever.works, position) for position in Position)
    return lies if frame.is_multi_row else lies & frame.levers[lever.name].in_step


def _point_signs(frame: FrameBuilder, lever: Lever, has_lamps: bool) -> Iterator[_Sign]:
    box, name = frame.box, lever.works
    if has_lamps:
        yield _Sign("plus", "+", point_lies(frame, name, Position.NORMAL), RED)
        yield _Sign("minus", "\N{EN DASH}", point_lies(frame, name, Position.REVERSE), RED)
    else:
        yield _Sign("agrees", "wissel", _agrees(frame, lever), WHITE, RED)
    if has_occupancy_lock(frame, name):
        vacant = box.all_vacant(box.plan.points[name].sections) | frame.levers[lever.name].emergency
        lit, unlit = (YELLOW, None) if has_lamps else (WHITE, BLUE)
        yield _Sign("vacant", "vrij", frame.caught_up(lever) & vacant, lit, unlit, restrictive=OFF)
    if lever.announced_when:
        yield _Sign("announced", "aank.", lever.announced_when.expr, WHITE, None if has_lamps else BLUE)


def _asked(frame: FrameBuilder, throw: Throw) -> Expr:
    return frame.consents[throw.gives].incoming("asks") if throw.gives else NEVER


def _shows_off(frame: FrameBuilder, lever: Lever) -> Expr:
    box, served = frame.box, ((throw, route) for throw in lever.throws for route in frame.locking.serves[throw])
    return any_of(frame.holds(throw, route) & box.signals[route.begin].off for throw, route in served)


def _coupled(frame: FrameBuilder, lever: Lever) -> Expr:
    """Conducts while the coupling window is white.

    The knob can go right over. One that stops at 30° shows that there already, unless a neighbour has yet to act.
    """
    relays = frame.levers[lever.name]
    trying = any_of(
        relays.closed(f"{throw.side}_30")
        & ~frame.at(throw)
        & frame.to_hold[throw, route]
        & frame.coupling_current[route]
        for throw in (lever.throws if frame.stops_at_30(lever) else ())
        for route in frame.locking.serves[throw]
    )
    return trying | coupling(frame, lever)


def _may_go_back(frame: FrameBuilder, throw: Throw) -> Expr:
    return frame.at(throw) & frame.lever_needs[throw.lever, NORMAL]


def _knob_windows(frame: FrameBuilder, lever: Lever) -> Iterator[_Sign]:
    if frame.has_coupling(lever):
        yield _Sign("coupling", "koppel", _coupled(frame, lever), WHITE, BLUE)
    for throw in lever.throws:
        at_rest = ~frame.at(throw) & (_asked(frame, throw) if throw.gives else ALWAYS)
        legend = "sper" if len(lever.throws) == 1 else f"sper {throw.side[0].upper()}"
        yield _Sign(f"unlocked_{throw.side}", legend, at_rest | _may_go_back(frame, throw), WHITE, BLUE)
    if lever.clears_signals:
        thrown = any_of(map(frame.at, lever.throws))
        yield _Sign("repeater", "sein", ~thrown | _shows_off(frame, lever), WHITE, RED)


def _knob_lamps(frame: FrameBuilder, lever: Lever) -> Iterator[_Sign]:
    for throw in lever.throws:
        lines = {route.line for route in frame.locking.serves[throw]} & frame.consents.keys()
        given = any_of(frame.consents[line].granted for line in sorted(filter(None, lines)))
        if lines or throw.gives:
            lit = _asked(frame, throw) | frame.at(throw) & given
            yield _Sign(f"consent_{throw.side}", f"tst. {throw.side[0].upper()}", lit, BLUE)
    # It lights as the knob comes back from 90°. On the way there, it only answers a hand that pushes the knob.
    is_due = frame.levers[lever.name].cleared | frame.caught_up(lever) if lever.clears_signals else ALWAYS
    yield _Sign("unlocked", "sper", is_due & any_of(_may_go_back(frame, throw) for throw in lever.throws), RED)
    if frame.has_coupling(lever):
        yield _Sign("coupling", "koppel", _coupled(frame, lever), YELLOW)
    if lever.kind is LeverKind.SIGNAL:
        off = _shows_off(frame, lever)
        yield _Sign("red", "stop", any_of(map(frame.at, lever.throws)) & ~off, RED)
        yield _Sign("green", "veilig", off, GREEN)


def _rings(frame: FrameBuilder, lever: Lever) -> Expr:
    """Conducts while a knob wants a hand: to be thrown, or to be put back as its work is done."""
    locking, relays = frame.locking, frame.levers[lever.name]
    if lever.kind is LeverKind.POINT:
        return _point_rings(frame, lever) | (lever.announced_when.expr if lever.announced_when else NEVER)
    terms: list[Expr] = []
    for throw in lever.throws:
        if throw.gives:
            given = any_of(frame.at(each) for each in locking.serves if each.gives == throw.gives)
            terms += [_asked(frame, throw) & ~given, relays.spent]
        # Chapter II gives a shunt knob no bell; chapter IV gives one to every red lock lamp.
        elif locking.serves[throw] and (lever.kind is not LeverKind.SHUNT or frame.is_multi_row):
            terms.append(relays.cleared & _may_go_back(frame, throw))
    return any_of(terms)


def _point_rings(frame: FrameBuilder, lever: Lever) -> Expr:
    circuit, relays, wrong = frame.box.circuit, frame.levers[lever.name], ~_agrees(frame, lever)
    if not frame.is_multi_row:
        return wrong
    circuit.input(relays.silence, InputRole.BUTTON)
    circuit.relay(relays.silenced, wrong & (relays.silence | relays.silenced))
    return wrong & ~relays.silenced & ~relays.board()
