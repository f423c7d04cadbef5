"""Steps that work the panel."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from interlocking.circuit.model import InputKind
from interlocking.explain.events import EventKind
from interlocking.panels.panel import Manner
from interlocking.plan.model import Position
from interlocking.scenario.happening import at_once
from interlocking.scenario.line import Line
from interlocking.scenario.model import Action, Desk
from interlocking.simulation import fingers, hands


def route(line: Line) -> Action:
    box, plan = line.box, line.box.station.plan
    begin = line.signal()
    end = line.name("route end", [*plan.signals, *plan.lines, *(each.end for each in box.table.routes)])
    routes = box.table.between(begin, end)
    if not routes and (onto := box.station.equipment.lines.get(end)):
        routes = [each for each in box.table.starting_at(begin) if onto.leads_out(each.headings)]
    manner, insist = Manner(), False
    while not line.done:
        match line.keyword(("on-sight", "via", "automatic", "stop"), "a way to set a route"):
            case "on-sight":
                manner = replace(manner, on_sight=True)
            case "automatic":
                if not box.station.signals[begin].automatic:
                    raise line.mistake(f"signal {begin} cannot work automatically; give it automatic = true")
                manner = replace(manner, automatic=True)
            case "stop":
                if routes and not box.rack.stops_for(begin, routes[0].end):
                    raise line.mistake("this route has no STOP button; add one to [stop_buttons]")
                manner = replace(manner, stop=True)
            case _:
                via, insist = line.section(), True
                if not (routes := [each for each in routes if via in each.sections]):
                    raise line.mistake(
                        f'no route from {begin} to {end} runs through {via}; "seinhuis routes" lists them'
                    )
    if routes:
        return lambda desk: hands.set_route(desk.world, routes[0], manner, insist)
    # A scenario may check that a route does not exist, so this is no mistake.
    ends = ", ".join(dict.fromkeys(each.end for each in box.table.starting_at(begin))) or "none"
    told = f"route {begin}-{end} is refused: there is no such route; the ends from signal {begin} are {ends}"
    return at_once(lambda world: world.tell(EventKind.REFUSAL, told, f"signal {begin}"))


def cancel(line: Line) -> Action:
    signal = line.signal()
    return lambda desk: hands.cancel_route(desk.world, signal)


def release(line: Line) -> Action:
    signal = line.signal()
    if line.box.frame:
        raise line.mistake('a frame has an emergency button on each lever; write "close lever.NAME.emergency"')
    return lambda desk: hands.release_route(desk.world, signal)


def throw(line: Line) -> Action:
    point, called = line.point()
    position = line.position(called)
    return lambda desk: hands.throw_point(desk.world, point, position)


def key(line: Line) -> Action:
    point, called = line.point()
    if line.box.rack.points[point].key(Position.NORMAL).name not in line.box.circuit:
        raise line.mistake(f'point {point} has a lever, and no key; use "throw" or "lever"')
    position = None if line.takes("middle") else line.position(called, "middle")

    def action(desk: Desk) -> Iterator[int]:
        fingers.turn_key(desk.world, point, position)
        yield desk.world.press_time

    return action


def press(line: Line) -> Action:
    contacts = _contacts(line)
    return lambda desk: fingers.press(desk.world, contacts)


def close(line: Line) -> Action:
    contacts = _contacts(line)
    return lambda desk: fingers.switch(desk.world, contacts, True)


def open_(line: Line) -> Action:
    contacts = _contacts(line)
    return lambda desk: fingers.switch(desk.world, contacts, False)


def _contacts(line: Line) -> list[str]:
    known = [name for name, each in line.box.circuit.inputs.items() if each.kind is not InputKind.READABLE]
    contacts = [line.name("contact", known)]
    while not line.done:
        contacts.append(line.name("contact", known))
    return contacts
