"""The locking between levers, both ways. After the manual of the electric frames, I(2) and II, and Emma's article 3."""

from __future__ import annotations

from interlocking.circuits.expression import ALWAYS, NEVER, Expr, all_of, any_of, none_of, noted
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.panels.frame.contacts import FULL, KEY_IN, NORMAL
from interlocking.panels.frame.locking import opposed
from interlocking.panels.frame.model import Lever, LeverKind, ReleasedBy, Throw
from interlocking.panels.frame.relays import shafts
from interlocking.panels.frame.relays.builder import FrameBuilder
from interlocking.panels.frame.relays.points import lever_lies, point_lies
from interlocking.plan.model import Position
from interlocking.routes.model import Route
from interlocking.rules.box_relays import condition
from interlocking.rules.doubts import doubt
from interlocking.rules.markers import absent


def work_key(frame: FrameBuilder, lever: Lever) -> None:
    """Adds the relays of a key. A key can always be put in, so one that is in at the start is not out of place."""
    relays = frame.levers[lever.name]
    closed, at = relays.closed(KEY_IN), relays.at(KEY_IN)
    shafts.sense_lever(frame, lever, [KEY_IN])
    may = shafts.gate(frame, lever, NORMAL, at, _not_needed(frame, lever.throws[0]))
    frame.box.circuit.relay(at, closed | at & ~(shafts.moves(frame, lever) & may), latched=True)
    shafts.report_forcing(frame, lever, NORMAL, at & ~closed)
    shafts.finish_lever(frame, lever, shafts.agree(relays, [KEY_IN]))


def work_lever(frame: FrameBuilder, lever: Lever) -> None:
    """Adds the relays of any lever but a key's or a point's."""
    circuit, relays = frame.box.circuit, frame.levers[lever.name]
    sides: list[str] = [throw.side for throw in lever.throws]
    ways = [*sides, FULL] if lever.is_signal_knob else sides
    shafts.sense_lever(frame, lever, ways)
    moves, thrown = shafts.moves(frame, lever), any_of(map(relays.at, sides))
    if not lever.is_signal_lever:
        returning = any_of([frame.at(throw) & may_return(frame, throw) for throw in lever.throws])
        shafts.gate(frame, lever, NORMAL, thrown, returning)
    for throw in lever.throws:
        closed, at = relays.closed(throw.side), frame.at(throw)
        goes = moves & closed & _gates(frame, throw, ~thrown)
        # Nothing may keep a signal from being put back to stop.
        returns = ~closed & (relays.readable if lever.is_signal_lever else moves & relays.may(NORMAL))
        if lever.is_signal_lever:
            circuit.relay(relays.clears, goes)
        circuit.relay(at, goes | at & ~returns, latched=True)
        if throw.gives or lever.kind is LeverKind.LOCK:
            doubt(frame.box, at, f"lever {lever.name}", closed | ~at, "throw it again")
        shafts.report_forcing(frame, lever, throw.side, closed & ~at)
        for route in frame.locking.serves[throw]:
            circuit.relay(frame.holds(throw, route), at & _chosen(frame, throw, route))
    if not lever.is_signal_lever:
        shafts.report_forcing(frame, lever, NORMAL, any_of(relays.at(side) & ~relays.closed(side) for side in sides))
    if lever.is_signal_knob:
        _turn_further(frame, lever)
    if lever.kind is LeverKind.LOCK:
        released = frame.locks[lever.name].released
        circuit.relay(released, thrown)
        circuit.output(released, OutputRole.MOTOR)
        frame.box.doubts[released.name] = [each for side in sides for each in frame.box.doubts[relays.at(side).name]]
    clearing = relays.at(frame.clearing_way(lever.throws[0])) if lever.clears_signals else NEVER
    shafts.finish_lever(frame, lever, shafts.agree(relays, ways), always_free=clearing)


def _gates(frame: FrameBuilder, throw: Throw, is_normal: Expr) -> Expr:
    """Adds the locks that a throw must pass, and gives the last.

    A knob meets the bars first, and some the coupling magnet at 30°. On the others that contact does nothing.
    """
    lever = frame.locking.lever_of(throw)
    stops, at_30 = frame.stops_at_30(lever), f"{throw.side}_30"
    if frame.has_coupling(lever):
        frame.box.circuit.input(frame.levers[lever.name].closed(at_30), InputRole.SWITCH, optional=not stops)
        shafts.gate(frame, lever, at_30, is_normal, may_go(frame, throw, coupled=False))
    return shafts.gate(frame, lever, throw.side, is_normal, may_go(frame, throw, stops or lever.is_signal_lever))


def _turn_further(frame: FrameBuilder, lever: Lever) -> None:
    circuit, relays = frame.box.circuit, frame.levers[lever.name]
    closed, at = relays.closed(FULL), relays.at(FULL)
    unbarred = all_of(~frame.at(throw) | _has_no_board(frame, throw) for throw in lever.throws)
    may = shafts.gate(frame, lever, FULL, ~at, unbarred & coupling(frame, lever))
    circuit.relay(relays.clears, shafts.moves(frame, lever) & closed & may)
    circuit.relay(at, relays.clears | at & ~(relays.readable & ~closed), latched=True)
    shafts.report_forcing(frame, lever, FULL, closed & ~at)


def coupling(frame: FrameBuilder, lever: Lever) -> Expr:
    """Conducts while the route for which it is thrown has all that its signal needs."""
    served = ((throw, route) for throw in lever.throws for route in frame.locking.serves[throw])
    return any_of(frame.holds(throw, route) & frame.coupling_current[route] for throw, route in served)


def _chosen(frame: FrameBuilder, throw: Throw, route: Route) -> Expr:
    if throw in frame.locking.holders(route):
        return all_of(frame.rods[point].put(position) for point, position in route.needs.items())
    return frame.held_by_levers(route)


def may_go(frame: FrameBuilder, throw: Throw, coupled: bool) -> Expr:
    locking = frame.locking
    terms = [_has_no_board(frame, throw)]
    terms += (frame.at(other) & frame.levers[other.lever].in_step for other in locking.needs[throw])
    terms += (frame.at(other) for other in locking.signals_needed(throw) if other not in locking.needs[throw])
    terms += (~frame.at(other) for other in locking.excludes[throw])
    terms += (~frame.held_by_levers(route) for route in locking.bars[throw])
    for point, position in locking.points[throw].items():
        terms += [
            lever_lies(frame, point, position),
            _fit_for_consent(frame, point, position) if throw.gives else ALWAYS,
        ]
    if throw.gives:
        terms.append(frame.consents[throw.gives].incoming("asks"))
    if routes := locking.serves[throw]:
        frame.to_hold |= {(throw, each): all_of([*terms, route_allows(frame, throw, each, False)]) for each in routes}
        allowed, handled = any_of(route_allows(frame, throw, each, coupled) for each in routes), _handled(frame, throw)
        terms += [allowed] if handled is ALWAYS else [handled, ~handled | handled & allowed]
    return all_of(terms)


def _fit_for_consent(frame: FrameBuilder, point: str, position: Position) -> Expr:
    """Conducts while a point allows consent to be given.

    A knob only must not give it over a point that is being cranked. The other box's signal waits for detection.
    """
    return frame.rods[point].fed if frame.is_electric else point_lies(frame, point, position)


def _has_no_board(frame: FrameBuilder, throw: Throw) -> Expr:
    relays, has_two_sides = frame.levers[throw.lever], len(frame.locking.lever_of(throw).throws) > 1
    sides = ["", throw.side] if has_two_sides else [""]
    return all_of(absent(frame.box, relays.board(side)) for side in sides)


def _handled(frame: FrameBuilder, throw: Throw) -> Expr:
    """Conducts while a handle is thrown, for a signal whose routes all have one. Until then, that is the reason."""
    locking, routes = frame.locking, frame.locking.serves[throw]
    if any(throw in locking.holders(route) for route in routes):
        return ALWAYS
    handles = [(handle, route) for route in routes for handle in locking.handles(route)]
    names = " or ".join(dict.fromkeys(str(handle) for handle, _ in handles))
    handled = frame.levers[throw.lever].handled(throw.side, down=f"first needs lever {names}")
    if handled.name not in frame.box.circuit:
        frame.box.circuit.relay(handled, any_of(frame.holds(*each) for each in handles))
    return handled


def route_allows(frame: FrameBuilder, throw: Throw, route: Route, coupled: bool) -> Expr:
    box, locking, lever = frame.box, frame.locking, frame.locking.lever_of(throw)
    if throw in locking.holders(route):
        chosen = all_of(lever_lies(frame, *each) for each in route.needs.items())
        terms = [
            ~frame.held_by_levers(other) for other in frame.locking.table.conflicts[route] if not opposed(route, other)
        ]
        terms += (~frame.holds(other, route) for other in locking.holders(route) if other.lever != throw.lever)
        terms += (~frame.at(other) for other in locking.barred_by(route))
        terms += map(condition, (box.station.signals[route.begin].set_when, *route.set_when))
    else:
        chosen = frame.held_by_levers(route)
        terms = [~frame.holds(other, route) for other in locking.clearers(route) if other.lever != throw.lever]
        terms += (frame.levers[name].in_step for name in dict.fromkeys(each.lever for each in locking.handles(route)))
        terms += (
            ~noted(frame.holds(handle, route), closed=f"lever {handle} is thrown") | frame.at(signal)
            for handle in locking.handles(route)
            for signal in locking.signals_needed(handle)
        )
    if coupled and lever.clears_signals:
        terms += [frame.route_locks[route].coupled, *(box.to_set[route] if lever.is_signal_lever else ())]
    # As one contact, so that a refusal is explained by the route that the points lead onto.
    return all_of([noted(chosen, closed=f"route {route.id} lies ready"), *terms])


def may_return(frame: FrameBuilder, throw: Throw) -> Expr:
    locking, lever, relays = frame.locking, frame.locking.lever_of(throw), frame.levers[throw.lever]
    terms = [_not_needed(frame, throw), *([~relays.closed(FULL)] if lever.is_signal_knob else [])]
    for route in locking.serves[throw]:
        if throw in locking.handles(route):
            terms += (~frame.holds(clearer, route) for clearer in locking.clearers(route))
        if locking.release[route] is not ReleasedBy.LEVER:
            awaiting = frame.holds(throw, route) & frame.route_locks[route].awaiting
            terms.append(~noted(awaiting, closed=_awaiting(frame, route)) | shafts.emergency_button(frame, relays))
    if throw.gives:
        terms.append(relays.spent | shafts.emergency_button(frame, relays))
    if lever.kind is LeverKind.LOCK:
        terms += [frame.rods[lever.works].put(Position.NORMAL), point_lies(frame, lever.works, Position.NORMAL)]
    if lever.kind is LeverKind.BARRIER:
        terms += (~frame.held_by_levers(route) for route in locking.table.routes if lever in locking.barriers(route))
    return all_of(terms)


def _awaiting(frame: FrameBuilder, route: Route) -> str:
    by_train = frame.locking.release[route] is ReleasedBy.TRAIN
    return f"route {route.id} waits for {'its train to pass' if by_train else 'the other box to report its train in'}"


def _not_needed(frame: FrameBuilder, throw: Throw) -> Expr:
    return none_of(frame.at(other) for other, needed in frame.locking.needs.items() if throw in needed)
