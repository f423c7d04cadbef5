"""Levers, with the points, routes and barriers that they work."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from interlocking.box import Box
from interlocking.circuits.expression import ALWAYS, NEVER, Contact, Expr, all_of, any_of, with_contacts
from interlocking.explain.advice import Phrase, Touch, say
from interlocking.explain.causes import State
from interlocking.explain.remedies import names
from interlocking.explain.remedies.controls import sealed
from interlocking.explain.remedies.model import (
    Cost,
    Obstacle,
    Option,
    Precedence,
    Remedy,
    Task,
    Weight,
    await_track,
    by_coil,
    fact,
    fixed,
    holder,
)
from interlocking.explain.remedies.routes import let_leave, let_pass
from interlocking.explain.remedies.track import key_task, not_detected
from interlocking.explain.remedies.trains import first_with_train, is_train_before
from interlocking.panels.frame.contacts import CLOSE, FULL, NORMAL, OPEN
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.locking import last_to_protect
from interlocking.panels.frame.model import Lever, LeverKind, ReleasedBy, Throw
from interlocking.panels.frame.remedies.moves import lever_name, move, move_back_to_45, rest_of, shaft_notch
from interlocking.plan.model import Position
from interlocking.routes.model import Route


def _as_they_stand(state: State, network: Expr, relays: Iterable[Contact]) -> Expr:
    """Gives a network in which these relays cannot be changed, as they say what the hand is about."""
    known = (each for each in relays if each.name in state.box.circuit)
    return with_contacts(network, {each.name: ALWAYS if state[each] else NEVER for each in known})


def _awaits_train(lever: Phrase) -> Obstacle:
    return fact(
        lever, "is locked until its train has passed", "ligt vast tot zijn trein voorbij is", weight=Weight.ROOT
    )


class LeverRemedies:
    def __init__(self, frame: Frame) -> None:
        self._frame, self._locking = frame, frame.locking

    def remedies(self, box: Box) -> Iterator[Remedy]:
        for lever in self._locking.levers.values():
            yield from self._of_any_lever(box, lever)
            if lever.kind is not LeverKind.POINT:
                yield from self._of_throws(lever)
        for point in self._frame.rods:
            yield from self._of_point(box, point)
        for route in self._frame.route_locks:
            yield from self._of_route(box, route)
        for lever in self._locking.of_kind(LeverKind.BARRIER):
            yield self._frame.barriers[lever.works].closed, partial(self._lower, lever)

    def _of_any_lever(self, box: Box, lever: Lever) -> Iterator[Remedy]:
        relays, called = self._frame.levers[lever.name], lever_name(self._frame, lever)
        yield relays.in_step, partial(self.put_in_place, lever)
        for board in (relays.board(side) for side in ("", "left", "right")):
            task = Task(
                say("choose Board and then {0}", "kies Bord en dan {0}", called), Touch(board.name, closed=False)
            )
            yield fixed(~board, Option(fact(called, "has a danger board", "heeft een gevaarbord"), task=task))
        words = say("press the emergency button of {0}", "druk op de noodknop van {0}", called)
        task = replace(sealed(Task(words, Touch(relays.emergency.name))), precedence=Precedence.LAST)
        obstacle = _awaits_train(called)
        aside = Phrase(
            "only if no train is to come; this breaks its seal",
            "alleen als er geen trein komt; dit verbreekt het zegel",
        )
        is_point = lever.kind is LeverKind.POINT
        yield fixed(
            relays.emergency, Option(task=task) if is_point else Option(obstacle, task=replace(task, aside=aside))
        )
        yield relays.spent, partial(self._await_use, lever)

    def _await_use(self, lever: Lever, state: State) -> Iterator[Option]:
        called = lever_name(self._frame, lever)
        given = fact(called, "has given its consent to the other box", "heeft de andere post toestemming gegeven")
        words = Phrase("wait until that has finished with it", "wacht tot die ermee klaar is")
        for throw in (each for each in lever.throws if each.gives and state[self._frame.at(each)]):
            yield Option(given, task=await_track(words, f"neighbour {throw.gives} rests"))

    def put_in_place(self, lever: Lever, state: State) -> Iterator[Option]:
        frame, relays = self._frame, self._frame.levers[lever.name]
        if not state[relays.readable]:
            yield Option(needs=(relays.readable,))
        elif notch := shaft_notch(frame, state, lever):
            task = move(frame, lever, notch)
            if notch != rest_of(lever) and abs(frame.notch_of(lever, state.is_up).angle) == 90 and lever.is_signal_knob:
                task = task if notch.endswith(" 90") else move_back_to_45(frame, lever, notch)
            yield Option(fact(lever_name(frame, lever), "is out of place", "staat niet op zijn plaats"), task=task)
        else:
            yield not_detected(lever.works)

    def _of_throws(self, lever: Lever) -> Iterator[Remedy]:
        frame, relays = self._frame, self._frame.levers[lever.name]
        for throw in lever.throws:
            at = frame.at(throw)
            yield at, partial(self._throw, throw)
            yield ~at, partial(self._put_back, throw)
            yield fixed(relays.closed(frame.way(throw)), Option(needs=(relays.in_step, at)))
            yield fixed(~relays.closed(frame.way(throw)), Option(needs=(relays.in_step, ~at)))
            yield fixed(~Contact(f"doubt.{at.name}"), Option(needs=(relays.in_step,)))
            for route in self._locking.serves[throw]:
                yield frame.holds(throw, route), partial(self._throw_for, throw, route)
                yield fixed(~frame.holds(throw, route), Option(needs=(~at,)))
        if lever.is_signal_knob:
            yield relays.at(FULL), partial(self._turn_on, lever)
            yield from ((~each, partial(self._turn_back, lever)) for each in (relays.at(FULL), relays.closed(FULL)))
            spent = fact(lever_name(frame, lever), "has had its signal cleared already", "heeft zijn sein al bediend")
            yield fixed(~relays.cut, Option(spent, (~any_of(map(frame.at, lever.throws)),)))

    def before_throw(self, throw: Throw, state: State) -> tuple[Expr, ...]:
        """Gives what a throw needs. A signal's lever is meant for the route whose handle is thrown, if one is."""
        frame, lever = self._frame, self._locking.lever_of(throw)
        needs = frame.lever_needs.get((lever.name, throw.side), ALWAYS)
        routes = self._locking.serves.get(throw, ())
        handled = {
            frame.holds(each, route) for route in routes for each in self._locking.handles(route) if each is not throw
        }
        if any(state[each] for each in handled):
            needs = _as_they_stand(state, needs, [*handled, frame.levers[lever.name].handled(throw.side)])
        return (
            frame.levers[lever.name].in_step,
            ~any_of(frame.at(each) for each in lever.throws if each is not throw),
            needs,
        )

    def _not_thrown(self, throw: Throw) -> Obstacle:
        lever = self._locking.lever_of(throw)
        words = ("is out", "is eruit") if lever.kind is LeverKind.KEY else ("is not thrown", "ligt niet om")
        return fact(lever_name(self._frame, lever), *words, weight=Weight.SYMPTOM)

    def _throw(self, throw: Throw, state: State) -> Iterator[Option]:
        frame, lever = self._frame, self._locking.lever_of(throw)
        if lever.buttons:
            yield from self._lower(lever, state)
        else:
            task = move(frame, lever, str(frame.way(throw)))
            yield Option(self._not_thrown(throw), self.before_throw(throw, state), task)

    def before_throw_for(self, throw: Throw, route: Route, state: State) -> tuple[Expr, ...]:
        frame, lever = self._frame, self._locking.lever_of(throw)
        needs = [frame.levers[lever.name].in_step, ~any_of(map(frame.at, lever.throws))]
        needs += self._motors_fed(route, state), frame.to_hold[throw, route]
        # A knob that is thrown too soon may bind its route, and then only a seal frees it.
        if lever.clears_signals:
            needs.append(frame.coupling_current[route] if lever.is_signal_lever else frame.route_locks[route].coupled)
        return tuple(needs)

    def _motors_fed(self, route: Route, state: State) -> Expr:
        """Conducts while its points are fed. A motor that has lost its feed gets it back only while it is free."""
        put = ((name, lie) for name, lie in route.needs.items() if state[self._frame.rods[name].put(lie)])
        return all_of(state.box.points[name].ordered(lie) for name, lie in put)

    def _throw_for(self, throw: Throw, route: Route, state: State) -> Iterator[Option]:
        task = move(self._frame, self._locking.lever_of(throw), throw.side.value)
        yield Option(self._not_thrown(throw), self.before_throw_for(throw, route, state), task)

    def before_turning_on(self, throw: Throw, state: State) -> tuple[Expr, ...]:
        """Gives what a knob needs to go on to 90°, for the route that it holds."""
        frame, relays = self._frame, self._frame.levers[throw.lever]
        if not state[frame.at(throw)]:
            held = (route for route in self._locking.serves[throw] if state[frame.held_by_levers(route)])
            return *(self._motors_fed(route, state) for route in held), frame.at(throw)
        served = (
            (each, route) for each in self._locking.lever_of(throw).throws for route in self._locking.serves[each]
        )
        own = [*(frame.holds(*each) for each in served), *map(frame.at, self._locking.lever_of(throw).throws)]
        return relays.in_step, _as_they_stand(state, frame.lever_needs[throw.lever, FULL], own)

    def _turn_on(self, lever: Lever, state: State) -> Iterator[Option]:
        frame = self._frame
        obstacle = fact(lever_name(frame, lever), "is not at 90°", "staat niet op 90°", weight=Weight.SYMPTOM)
        for throw in [each for each in lever.throws if state[frame.at(each)]] or lever.throws:
            yield Option(obstacle, self.before_turning_on(throw, state), move(frame, lever, f"{throw.side} 90"))

    def _turn_back(self, lever: Lever, state: State) -> Iterator[Option]:
        frame = self._frame
        throw = next((each for each in lever.throws if state[frame.at(each)]), lever.throws[0])
        obstacle = holder(lever_name(frame, lever), "stands at 90°", "staat op 90°")
        task = self._await_train(throw, state) or move_back_to_45(frame, lever, throw.side.value)
        yield Option(obstacle, (frame.levers[lever.name].in_step,), task)

    def _put_back(self, throw: Throw, state: State) -> Iterator[Option]:
        frame, lever = self._frame, self._locking.lever_of(throw)
        relays, task = frame.levers[lever.name], move(frame, lever, rest_of(lever))
        if lever.buttons:
            task = Task(
                say("press Openen at {0}", "druk op Openen bij {0}", lever.works), Touch(relays.contact(OPEN).name)
            )
        obstacle = holder(lever_name(frame, lever), "is thrown", "ligt om")
        if waiting := self._await_train(throw, state):
            yield Option(obstacle, task=waiting)
        else:
            yield Option(obstacle, self.before_going_back(lever, state), task)

    def before_going_back(self, lever: Lever, state: State) -> tuple[Expr, ...]:
        frame, relays = self._frame, self._frame.levers[lever.name]
        own = [frame.holds(each, route) for each in lever.throws for route in self._locking.serves.get(each, ())]
        own += map(frame.at, lever.throws)
        locks = _as_they_stand(state, frame.lever_needs.get((lever.name, NORMAL), ALWAYS), own)
        return relays.in_step, ~relays.at(FULL) if lever.is_signal_knob else ALWAYS, locks

    def _await_train(self, throw: Throw, state: State) -> Task | None:
        """Gives the wait for a train that putting this back would leave without its signal or its route."""
        frame, box = self._frame, state.box
        for route in (route for route in self._locking.serves.get(throw, ()) if state[frame.holds(throw, route)]):
            if state[
                box.routes[route].set & box.signals[route.begin].off & box.signals[route.begin].lit
            ] and is_train_before(state, route.begin):
                return let_pass(route.begin)
            has_been_let_in = state[frame.worked(route)] or throw in self._locking.holders(route)
            to_protect = route.sections[: last_to_protect(box.station, route) + 1]
            moving_on = [body for body in state.trains or () if body[-1] in route.headings or body[0] in route.headings]
            section = first_with_train(replace(state, trains=moving_on), to_protect)
            if has_been_let_in and section and not box.station.detected(section):
                return let_leave(box, section)
        return None

    def _of_point(self, box: Box, name: str) -> Iterator[Remedy]:
        point, rod, lever = box.points[name], self._frame.rods[name], self._locking.point_levers[name]
        called = lever_name(self._frame, lever) if lever.kind is LeverKind.POINT else names.point(name)
        yield by_coil(point.locked, False)
        yield by_coil(point.free, True, held=called)
        for position in Position:
            yield rod.put(position), partial(self._put, name, position)
            yield fixed(~rod.put(position), Option(needs=(rod.put(position.other),)))
            free = self.before_putting(name, position, box)
            yield fixed(point.ordered(position), Option(needs=(rod.put(position), rod.fed, *free)))
            yield point.lies(position), partial(self._detect, name, position)
        for contact, obstacle, words in (
            (
                rod.fuses_out,
                ("has its fuses out", "heeft geen zekeringen"),
                say("have the fuses of point {0} put back", "laat de zekeringen van wissel {0} terugzetten", name),
            ),
            (
                rod.bridged,
                ("has its detection bridged", "heeft een opzetplaat"),
                say("have the bridge taken off point {0}", "laat de opzetplaat van wissel {0} weghalen", name),
            ),
        ):
            yield fixed(
                ~contact,
                Option(fact(names.point(name), *obstacle), task=Task(words, Touch(contact.name, closed=False))),
            )
        if lever.kind is LeverKind.POINT:
            at = self._frame.at(lever.throws[0])
            yield fixed(at, Option(needs=(rod.put(Position.REVERSE),)))
            yield fixed(~at, Option(needs=(rod.put(Position.NORMAL),)))

    def before_putting(self, name: str, position: Position, box: Box) -> tuple[Expr, ...]:
        frame, lever = self._frame, self._locking.point_levers[name]
        if lever.kind is LeverKind.POINT:
            return frame.levers[lever.name].in_step, frame.lever_needs[lever.name, position]
        return (box.points[name].free,)

    def _put(self, name: str, position: Position, state: State) -> Iterator[Option]:
        box, lever = state.box, self._locking.point_levers[name]
        if lever.kind is LeverKind.POINT:
            task = move(self._frame, lever, position.value)
        else:
            # A hand lever counts only as it comes to its position.
            task = key_task(box, name, position, closed=not state[box.points[name].key(position)])
        obstacle = fact(names.point(name), "lies the wrong way", "ligt verkeerd", weight=Weight.SYMPTOM)
        yield Option(obstacle, self.before_putting(name, position, box), task)

    def _detect(self, name: str, position: Position, state: State) -> Iterator[Option]:
        rod = self._frame.rods[name]
        needs = rod.fed, ~rod.bridged, state.box.points[name].ordered(position)
        yield not_detected(name) if all(state[each] for each in needs) else Option(needs=needs)

    def _of_route(self, box: Box, route: Route) -> Iterator[Remedy]:
        frame, relays, lock = self._frame, box.routes[route], self._frame.route_locks[route]
        yield relays.granted, partial(self._clear, route)
        yield fixed(relays.set, Option(needs=(relays.granted,)))
        yield fixed(~relays.set, Option(needs=(~frame.worked(route),)))
        had_train = Obstacle(say("{0} has had its train", "{0} is al bereden", names.route(route)))
        yield fixed(~lock.used, Option(had_train, (~frame.held_by_levers(route),)))
        yield ~lock.awaiting, partial(self._await_passage, route)

    def clearing(self, route: Route, state: State) -> Iterator[tuple[tuple[Expr, ...], Task]]:
        """Gives each last move that would clear a route's signal, with what it needs."""
        frame, locking = self._frame, self._locking
        for throw in locking.clearers(route):
            lever, relays = locking.lever_of(throw), frame.levers[throw.lever]
            handled = frame.held_by_levers(route) if locking.handles(route) else ALWAYS
            if lever.is_signal_lever:
                yield (handled, *self.before_throw_for(throw, route, state)), move(frame, lever, throw.side.value)
                continue
            further = self.before_turning_on(throw, state) if state[frame.holds(throw, route)] else ()
            again = ~relays.at(FULL) if state[frame.holds(throw, route)] else ALWAYS
            yield (handled, frame.holds(throw, route), again, *further), move(frame, lever, f"{throw.side} 90")

    def _clear(self, route: Route, state: State) -> Iterator[Option]:
        return (Option(None, needs, task) for needs, task in self.clearing(route, state))

    def _await_passage(self, route: Route, state: State) -> Iterator[Option]:
        """Gives nothing if no train is to be seen, which leaves the emergency button."""
        box, lock = state.box, self._frame.route_locks[route]
        holding = next(each for each in self._locking.holders(route) if state[self._frame.holds(each, route)])
        called = lever_name(self._frame, self._locking.lever_of(holding))
        obstacle = _awaits_train(called)
        by_neighbour = self._locking.release[route] is ReleasedBy.NEIGHBOUR
        sections = route.sections if by_neighbour else route.sections[: last_to_protect(box.station, route) + 1]
        if not state[lock.used]:
            if is_train_before(state, route.begin):
                yield Option(
                    obstacle,
                    (box.signals[route.begin].lit, box.routes[route].set, box.signals[route.begin].off),
                    let_pass(route.begin),
                )
        elif section := first_with_train(state, sections):
            yield Option(obstacle, task=let_leave(box, section))
        elif not state[vacant := box.all_vacant(sections)]:
            yield Option(obstacle, (vacant,))

    def _lower(self, lever: Lever, state: State) -> Iterator[Option]:
        frame, relays = self._frame, self._frame.levers[lever.name]
        obstacle = fact(names.crossing(lever.works), "is not closed", "is niet gesloten")
        if lever.buttons:
            en, nl = (
                "hold Sluiten at {0} until the barriers are down",
                "houd Sluiten bij {0} vast tot de bomen dicht zijn",
            )
            yield Option(obstacle, task=Task(say(en, nl, lever.works), Touch(relays.contact(CLOSE).name), Cost.ROUTE))
        else:
            throw = lever.throws[0]
            en, nl = "hold {0} at 90° until the barriers are down", "houd {0} op 90° tot de bomen dicht zijn"
            task = replace(
                move(frame, lever, f"{throw.side} 90"), words=say(en, nl, lever_name(frame, lever)), cost=Cost.ROUTE
            )
            yield Option(obstacle, () if state[frame.at(throw)] else self.before_throw(throw, state), task)
