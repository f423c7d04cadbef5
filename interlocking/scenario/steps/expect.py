"""The `expect` step."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from interlocking.explain.causes import State
from interlocking.explain.distants import aspect_of_distant
from interlocking.explain.questions import Question, answer
from interlocking.explain.status import aspect_of, occupation_of, position_of
from interlocking.proof.watched import watch_box
from interlocking.rules.aspects import is_aspect_name
from interlocking.scenario.model import Action, Check, Desk, Need, Unmet
from interlocking.scenario.step_words import Expectation, Steps, StepWords
from interlocking.scenario.steps.trains import expect_accident, expect_order, expect_train
from interlocking.text.mistakes import suggest

LONGEST_AWAITED, LOOK_EVERY = 3_600_000, 500


def expect(line: StepWords) -> Action:
    others = {"safe": _safe, "train": expect_train, "accident": expect_accident, "order": expect_order}
    subjects = dict(_SUBJECTS)
    for own in line.box.each(Steps):
        subjects.update(own.expectations)
    subject = line.keyword([*subjects, *others], "something to expect")
    checking = others[subject](line) if subject in others else _explained(line, *subjects[subject](line))

    def action(desk: Desk) -> Iterator[int]:
        yield from checking(desk)
        if wrong := desk.wrong_outputs():
            raise Unmet(f"the circuit agrees, but the pin of {wrong[0]} does not")

    return action


def _explained(line: StepWords, question: Question, check: Check) -> Action:
    def action(desk: Desk) -> Iterator[int]:
        if not line.follows_scan:
            yield 0
        if instead := check(desk):
            state = State.of(line.box, desk.scan, desk.now, desk.world.lamps.failed)
            raise Unmet(f"but {instead}", answer(state, question, ())[0])

    return action


def await_(line: StepWords) -> Action:
    """Reads a step that waits until an expectation is met."""
    expecting = expect(line)

    def action(desk: Desk) -> Iterator[int]:
        give_up = desk.now + LONGEST_AWAITED
        while desk.now < give_up:
            with suppress(Unmet):
                yield from expecting(desk)
                return
            yield LOOK_EVERY
        yield from expecting(desk)

    return action


def _safe(line: StepWords) -> Action:
    """Expects that no property, or not the one that is named, has failed in any scan so far."""
    line.needs.add(Need.PROPERTIES)
    properties = watch_box(line.box).properties
    name = None if line.done else line.name("property", [each.name for each in properties])
    dangers = [danger for each in properties if name in (None, each.name) for danger in each.dangers]

    def action(desk: Desk) -> Iterator[int]:
        for danger in dangers:
            if desk.scan[danger.occurred.name]:
                raise Unmet(f"but {danger.sentence}")
        yield from ()

    return action


def _signal(line: StepWords) -> tuple[Question, Check]:
    box, distants = line.box, line.box.station.distants
    if (name := line.name("signal", [*box.station.signals, *distants])) in distants:
        return _distant(line, name)
    relays = box.signals[name]
    wanted = line.rest("stop, on-sight, proceed or an aspect").lower().replace(" ", "-")
    known = ["stop", "on-sight", "proceed", "dark", *(aspect.name for aspect in box.aspects[name])]
    if wanted not in known and not is_aspect_name(wanted):
        raise line.mistake(f'"{wanted}" is not an aspect; {suggest(wanted, known)}')

    def check(desk: Desk) -> str | None:
        aspect = aspect_of(box, desk.scan.__getitem__, name)
        meaning = "on-sight" if desk.scan[relays.on_sight.name] else "proceed"
        if aspect in ("red", "dark"):
            meaning = "stop"
        return None if wanted in (aspect, meaning) else f"signal {name} shows {aspect} ({meaning})"

    return Question("signal", name), check


def _distant(line: StepWords, name: str) -> tuple[Question, Check]:
    wanted = line.rest("an aspect").lower().replace(" ", "-")
    if wanted != "dark" and not is_aspect_name(wanted):
        raise line.mistake(f'{name} is a distant signal, and cannot show "{wanted}"; write yellow, green or dark')

    def check(desk: Desk) -> str | None:
        aspect = aspect_of_distant(line.box, desk.scan.__getitem__, name)
        return None if wanted == aspect else f"signal {name} shows {aspect}"

    return Question("signal", name), check


def _point(line: StepWords) -> tuple[Question, Check]:
    box, (name, called) = line.box, line.point()
    for wanted in ("locked", "free"):
        if line.takes(wanted):
            return Question("point", name), _state(
                f"point {name} is", wanted, box.points[name].free.name, "free", "locked"
            )
    position = None if line.takes("undetected") else line.position(called, "locked", "free", "undetected")

    def check(desk: Desk) -> str | None:
        lying = position_of(box, desk.scan.__getitem__, name)
        if lying is position:
            return None
        return f"point {name} lies {lying}" if lying else f"point {name} is undetected"

    return Question("point", name), check


def _section(line: StepWords) -> tuple[Question, Check]:
    box, name = line.box, line.section()
    relays = box.sections[name]
    wanted = line.keyword(("locked", "free", "occupied", "vacant", "lost"), "a state of a section")
    if wanted in ("locked", "free"):
        return Question("section", name), _state(f"section {name} is", wanted, relays.locked.name, "locked", "free")

    def check(desk: Desk) -> str | None:
        state = occupation_of(box, desk.scan.__getitem__, name)
        return None if state == wanted else f"section {name} is {state}"

    return Question("section", name), check


def _route(line: StepWords) -> tuple[Question, Check]:
    routes = {route.id: relays for route, relays in line.box.routes.items()}
    name = line.name("route", routes)
    wanted = line.keyword(("set", "held", "free"), "a state of a route")

    def check(desk: Desk) -> str | None:
        state = "held" if desk.scan[routes[name].held.name] else "free"
        if desk.scan[routes[name].set.name]:
            state = "set"
        return None if state == wanted else f"route {name} is {state}"

    return Question("route", name), check


def _lamp(line: StepWords) -> tuple[Question, Check]:
    outputs = line.box.circuit.outputs
    lamp = outputs[line.name("lamp", outputs)]
    wanted = line.keyword(("on", "off", "flashing"), "a state of a lamp")

    def check(desk: Desk) -> str | None:
        if lamp.name in desk.world.lamps.failed:
            state = "off"
        elif lamp.flasher and desk.scan[lamp.flasher]:
            state = "flashing"
        else:
            state = "on" if desk.scan[lamp.name] else "off"
        return None if state == wanted else f"{lamp.name} is {state}"

    return Question("relay", lamp.name), check


def _relay(line: StepWords) -> tuple[Question, Check]:
    name = line.name("relay", line.box.public_names)
    return Question("relay", name), _state(
        f"{name} is", line.keyword(("on", "off"), "a state of a relay"), name, "on", "off"
    )


def _state(subject: str, wanted: str, relay: str, up: str, down: str) -> Check:
    def check(desk: Desk) -> str | None:
        state = up if desk.scan[relay] else down
        return None if state == wanted else f"{subject} {state}"

    return check


_SUBJECTS: dict[str, Expectation] = {
    "signal": _signal,
    "point": _point,
    "section": _section,
    "route": _route,
    "lamp": _lamp,
    "relay": _relay,
}
