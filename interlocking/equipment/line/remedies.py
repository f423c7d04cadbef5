"""What helps when an open line is in the way."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from interlocking.box import Box
from interlocking.circuits.expression import Expr, any_of
from interlocking.equipment.line.contacts import LineRelays
from interlocking.equipment.line.relays import CUT_OUT, routes_onto
from interlocking.equipment.line.table import Direction, Line
from interlocking.explain.advice import Phrase, Touch, say
from interlocking.explain.causes import State
from interlocking.explain.remedies import names
from interlocking.explain.remedies.controls import press, sealed
from interlocking.explain.remedies.model import (
    NO_HELP,
    Cost,
    Goal,
    Obstacle,
    Option,
    Remedy,
    Task,
    Weight,
    await_time,
    await_track,
    by_coil,
    fact,
    fixed,
)
from interlocking.rules.attempts import Wish
from interlocking.station.choices import Way


def line_name(name: str) -> Phrase:
    return say("line {0}", "lijn {0}", name)


def line_remedies(box: Box) -> Iterator[Remedy]:
    for name, line in box.station.all(Line).items():
        relays, called = LineRelays(name), line_name(name)
        yield by_coil(relays.unused, True, held=called)
        in_use = fact(called, "is in use at the far end", "is bij de buurpost in gebruik")
        await_clear = await_track(Phrase("wait until it is clear", "wacht tot hij vrij is"))
        yield from (fixed(relays.incoming(each), Option(in_use, task=await_clear)) for each in ("empty", "clear"))
        if line.two_way:
            yield from _direction_remedies(box, line)
        elif line.remembers and line.runs is Way.IN:
            yield from ((~each, partial(_report_in, line)) for each in (relays.occupied, relays.passed))
            none_in = fact(called, "has brought no train in", "heeft geen trein binnengebracht")
            yield fixed(relays.passed, Option(none_in, task=await_track(Phrase("wait for one", "wacht er een af"))))
        elif line.remembers:
            task = await_track(
                Phrase("wait until the next station reports it in", "wacht tot die daar is binnengemeld")
            )
            yield fixed(
                ~relays.occupied,
                Option(fact(called, "still has a train on it", "is nog bezet door een trein"), task=task),
            )


def _direction_remedies(box: Box, line: Line) -> Iterator[Remedy]:
    relays, called = LineRelays(line.name), line_name(line.name)
    for way, other in ((relays.outward, relays.inward), (relays.inward, relays.outward)):
        yield way, partial(_turn, line, way is relays.outward)
        yield fixed(~way, Option(needs=(other,)))
    wanted = fact(called, "is taken by the next station", "is door de buurpost genomen")
    yield fixed(~relays.incoming("asks"), Option(wanted, task=_await_turning(line, outward=True)))
    yield fixed(~relays.outgoing("gives"), Option(needs=(box.all_vacant(line.sections), ~relays.incoming("asks"))))


def _await_turning(line: Line, outward: bool) -> Task:
    words = Phrase("wait until the next station turns it", "wacht tot de buurpost de rijrichting keert")
    return await_track(words, f"neighbour {line.name} {'yields' if outward else 'takes'}")


def _knob_task(line: Line, left: bool) -> Task:
    words = say(
        "put the knob of {0} at {1}", "zet de rijrichtingknop van {0} op {1}", line.name, "Lsp" if left else "Rsp"
    )
    return Task(words, Touch(LineRelays(line.name).knob_left.name, left), Cost.ROUTE)


def _turn(line: Line, outward: bool, state: State) -> Iterator[Option]:
    relays, called = LineRelays(line.name), line_name(line.name)
    words = (
        ("is set for trains that come in", "staat op inrijden")
        if outward
        else ("is set for trains that leave", "staat op uitrijden")
    )
    obstacle = fact(called, *words)
    left = outward == (line.runs is Way.IN)
    if line.direction is Direction.OURS and state[relays.cut_out]:
        yield Option(
            fact(called, "is cut out", "is uitgeschakeld"),
            task=press(relays.in_button, say("IN of {0}", "IN van {0}", line.name)),
        )
    elif line.direction is Direction.OURS and state[relays.left] != left:
        task = None if state[relays.knob_left] == left else _knob_task(line, left)
        yield Option(replace(obstacle, weight=Weight.SYMPTOM), (relays.free,), task)
    elif line.direction is Direction.FIRST_COME and outward and not state[relays.outgoing("asks")]:
        routes = (
            route for route in routes_onto(state.box.table, line) if not state.box.station.signals[route.begin].block
        )
        untaken = fact(
            called, "has not been taken for a train", "is niet voor een trein genomen", weight=Weight.SYMPTOM
        )
        yield Option(untaken, (any_of(state.box.routes[route].set for route in routes),))
        yield Option(untaken, task=NO_HELP)
    elif (seconds := state.seconds_left(relays.outward if outward else relays.inward)) is not None:
        turning = fact(called, "is being turned", "wordt gekeerd")
        yield Option(turning, task=await_time(Phrase("wait a moment", "wacht even"), seconds))
    else:
        yield Option(
            replace(obstacle, weight=Weight.SYMPTOM),
            (relays.unused if not outward else state.box.all_vacant(line.sections),),
            _await_turning(line, outward),
        )


def report_task(line: Line) -> Task:
    return press(LineRelays(line.name).arrived_button, "TREIN BINNEN")


def unreported(line: Line) -> Obstacle:
    en, nl = "the train from line {0} has not been reported in", "de trein van lijn {0} is nog niet binnengemeld"
    return Obstacle(say(en, nl, line.name))


def _report_in(line: Line, state: State) -> Iterator[Option]:
    box, relays = state.box, LineRelays(line.name)
    if not state[relays.passed]:
        assert line.home
        coming = Obstacle(say("a train is on its way on line {0}", "er is een trein onderweg op lijn {0}", line.name))
        # It may still be in the neighbour's track, so the technician's button is never the next control.
        aside = say(
            'if it was taken off the track, press "clear {0}"', 'is hij weggenomen, druk dan op "clear {0}"', line.name
        )
        arrival = replace(await_track(Phrase("wait until it has come in", "wacht tot die binnen is")), aside=aside)
        yield Option(coming, (box.signals[line.home].lit, box.signals[line.home].off), arrival)
        yield Option(coming, task=replace(arrival, cost=Cost.SEAL))
    elif state[relays.confirmed]:
        yield Option(needs=(box.all_vacant(line.sections),))
    elif line.arrived_when:
        yield Option(unreported(line), (line.arrived_when.expr & _sure(box, line),))
    else:
        yield Option(unreported(line), task=report_task(line))


def _sure(box: Box, line: Line) -> Expr:
    names = (name for name, _ in line.arrived_when.mentions) if line.arrived_when else ()
    return ~any_of(doubt for name in names for doubt in box.doubts.get(name, ()))


def line_goal(state: State, wish: Wish) -> Goal | None:
    if not (line := state.box.station.all(Line).get(wish.name)):
        return None
    relays, called = LineRelays(line.name), line_name(line.name)
    cannot_turn = Phrase("cannot be turned", "kan niet worden gekeerd")
    if wish.kind == "line" and line.two_way:
        way = relays.inward if wish.way == "in" else relays.outward
        options = [] if state[way] else _turn(line, wish.way != "in", state)
        return Goal(called, cannot_turn, way, options, has_last_move=False)
    if wish.kind == "line" and line.remembers:
        return Goal(
            called,
            Phrase("is not free", "is niet vrij"),
            relays.occupied,
            [Option(needs=(~relays.occupied,))],
            has_last_move=False,
        )
    if wish.kind == "arrival" and line.remembers and line.runs is Way.IN:
        return Goal(Phrase("TREIN BINNEN", "TREIN BINNEN"), names.DOES_NOTHING, relays.confirmed, _arrival(state, line))
    if line.direction is not Direction.OURS:
        return None
    if wish.kind == "direction":
        has_turned = state[relays.left] == (wish.way == "left")
        return Goal(called, cannot_turn, relays.left, [] if has_turned else [Option(needs=(relays.free,))])
    if wish.kind == "cut-out":
        return Goal(called, Phrase("is not cut out", "wordt niet uitgeschakeld"), relays.cut_out, _cut_out(state, line))
    return None


def _arrival(state: State, line: Line) -> list[Option]:
    relays = LineRelays(line.name)
    if state[relays.confirmed | relays.passed]:
        return []
    is_there = relays.occupied & state.box.sections[line.sections[-1]].occupied
    return [Option(needs=(relays.passed,))] if line.arrived_when or not state[is_there] else []


def _cut_out(state: State, line: Line) -> list[Option]:
    relays = LineRelays(line.name)
    if not state[relays.left]:
        obstacle = fact(line_name(line.name), "can only be cut out at Lsp", "kan alleen op Lsp worden uitgeschakeld")
        return [Option(obstacle, (relays.free,), None if state[relays.knob_left] else _knob_task(line, left=True))]
    if state[relays.cut_out | CUT_OUT]:
        return []
    return [Option(task=sealed(press(CUT_OUT, "UITSCHAKELEN RIJRICHTING")))]
