"""Steps that work the panel, and that hang collars and markers on it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from interlocking.circuits.expression import Contact
from interlocking.circuits.model import InputRole
from interlocking.explain.events import EventKind
from interlocking.plan.model import Position
from interlocking.rules.markers import collar_of, marker_of
from interlocking.scenario.model import Action, Desk
from interlocking.scenario.step_words import StepWords
from interlocking.scenario.steps.track import at_once
from interlocking.simulation import buttons, hands
from interlocking.simulation.hands import Hands, Manner
from interlocking.station.choices import Extra


def route(line: StepWords) -> Action:
    box, plan = line.box, line.box.station.plan
    begin = line.signal()
    end = line.name("route end", [*plan.signals, *plan.lines, *(each.end for each in box.table.routes)])
    routes = box.table.between(begin, end)
    if not routes and (onto := box.station.open_lines.get(end)):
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
                if routes and not box.one(Hands).can_stop_train(box, routes[0]):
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


def cancel(line: StepWords) -> Action:
    signal = line.signal()
    return lambda desk: hands.cancel_route(desk.world, signal)


def release(line: StepWords) -> Action:
    signal = line.signal()
    if line.box.station.signals[signal].by_lever:
        raise line.mistake('a frame has an emergency button on each lever; write "close lever.NAME.emergency"')
    return lambda desk: hands.release_route(desk.world, signal)


def throw(line: StepWords) -> Action:
    point, called = line.point()
    position = line.position(called)
    return lambda desk: hands.throw_point(desk.world, point, position)


def key(line: StepWords) -> Action:
    point, called = line.point()
    if line.box.points[point].key(Position.NORMAL).name not in line.box.circuit:
        raise line.mistake(f'point {point} has a lever, and no key; use "throw" or "lever"')
    position = None if line.takes("middle") else line.position(called, "middle")

    def action(desk: Desk) -> Iterator[int]:
        buttons.turn_key(desk.world, point, position)
        yield desk.world.press_time

    return action


def press(line: StepWords) -> Action:
    contacts = _contacts(line)
    return lambda desk: buttons.press(desk.world, contacts)


def close(line: StepWords) -> Action:
    contacts = _contacts(line)
    return lambda desk: buttons.switch(desk.world, contacts, True)


def open_(line: StepWords) -> Action:
    contacts = _contacts(line)
    return lambda desk: buttons.switch(desk.world, contacts, False)


def _contacts(line: StepWords) -> list[str]:
    known = [name for name, each in line.box.circuit.inputs.items() if each.role is not InputRole.READABLE]
    contacts = [line.name("contact", known)]
    while not line.done:
        contacts.append(line.name("contact", known))
    return contacts


def collar(line: StepWords) -> Action:
    if Extra.COLLARS not in line.box.station.extras:
        raise line.mistake('this station has no collars; add "collars" to its extras, or write "marker"')
    controls = [each for each in line.box.marked if collar_of(*each).name in line.box.circuit]
    return _hang(line, collar_of(*_control(line, controls)))


def marker(line: StepWords) -> Action:
    return _hang(line, marker_of(*_control(line, list(line.box.marked))))


def _control(line: StepWords, controls: list[tuple[str, str]]) -> tuple[str, str]:
    if not controls:
        raise line.mistake("this panel has no control to hang that on; leave this step out")
    kind = line.keyword(dict.fromkeys(kind for kind, _ in controls), "a kind of control of this panel")
    known = {name: name for each, name in controls if each == kind}
    if kind == "point":
        known |= {name: each.point for name, each in line.box.station.plan.machines.items() if each.point in known}
    return kind, known[line.name(f"control for {kind}", known)]


def _hang(line: StepWords, contact: Contact) -> Action:
    on = line.done or line.on_or_off()
    return lambda desk: buttons.switch(desk.world, [contact.name], on)
