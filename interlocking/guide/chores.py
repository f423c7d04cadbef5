"""All that keeps a box from being at rest, and the way out of that."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.box import Box, per_box
from interlocking.circuits.expression import Contact
from interlocking.circuits.model import InputRole
from interlocking.explain.advice import Advice, Phrase, Touch, say
from interlocking.explain.causes import State
from interlocking.explain.hindrances import remedy
from interlocking.explain.remedies import names
from interlocking.explain.remedies.controls import contacts_of
from interlocking.guide.interface import Chore, Guidance, When
from interlocking.guide.relay_routes import left_behind
from interlocking.guide.scene import Scene, scene_of
from interlocking.guide.words import line_called, tell
from interlocking.rules.markers import marker_of
from interlocking.rules.recovery import AWAKE, RECOVERED
from interlocking.simulation.picture import BY_HAND, Picture, repair_step


def way_out(state: State, picture: Picture, has_trains: bool = True) -> Advice | None:
    """Gives the next step that brings a jammed or untidy box back to rest; None when there is nothing to do."""
    return next((chore.advice for chore in chores_of(scene_of(state, picture, has_trains))), None)


def chores_of(scene: Scene) -> list[Chore]:
    """Gives them in the order in which they are best done: seals come after all else, and waiting after those."""
    if scene.state.powered and not scene[AWAKE]:
        return []  # Before its first scan, the relays do not yet show what they hold.
    recovery = None if scene[RECOVERED] else remedy(scene.state, RECOVERED)
    if recovery and not scene.state.powered:
        return [Chore(When.AT_ONCE, recovery)]
    found = [Chore(When.AT_ONCE, advice) for advice in (*_repairs(scene), recovery) if advice]
    found += left_behind(scene)
    for guidance in scene.box.each(Guidance):
        found += guidance.chores(scene)
    at_leisure = (*_out_of_place(scene), *_own_conditions(scene), *_neighbours(scene))
    found += (Chore(When.TO_COME_TO_REST, advice) for advice in at_leisure if advice)

    def rank(chore: Chore) -> tuple[bool, bool, bool, int]:
        when, advice = chore
        return when is not When.AT_ONCE, is_waiting(advice), is_last_resort(scene.box, advice), when.value

    return sorted(found, key=rank)


def is_waiting(advice: Advice) -> bool:
    return not (advice.control or advice.step)


def is_last_resort(box: Box, advice: Advice) -> bool:
    return isinstance(advice.control, Touch) and advice.control.contact in _last_resorts(box)


@per_box
def _last_resorts(box: Box) -> set[str]:
    with_seal = (contact for each in box.fittings if each.seal is not None for contact in contacts_of(each))
    others = (contact for guidance in box.each(Guidance) for contact in guidance.last_resorts(box))
    return {contact.name for contact in (*with_seal, *others)}


def _repairs(scene: Scene) -> Iterator[Advice]:
    for name in (train.name for train in scene.picture.trains if train.wrecked):
        wrecked = say("train {0} is wrecked", "trein {0} is verongelukt", name)
        yield tell(Phrase("take it off the track", "haal hem van het spoor"), f"remove {name}", wrecked)
    for subject, fault in scene.picture.faults.items():
        kind, _, name = subject.partition(" ")
        step = repair_step(subject, fault)
        if fault == BY_HAND:
            section = names.section(scene.box, name)
            yield tell(say("take the vehicle off {0}", "haal het voertuig van {0}", section), step)
        elif called := _faulty(scene.box, kind, name):
            failed = say("{0} has a fault", "{0} is gestoord", called)
            yield tell(Phrase("have it repaired", "laat de storing verhelpen"), step, failed)


def _faulty(box: Box, kind: str, name: str) -> Phrase | None:
    """Gives what a thing with a fault is called. A lamp on the panel hinders nothing."""
    if kind == "section":
        return say("the track circuit of {0}", "de spoorstroomloop van {0}", names.section(box, name))
    if kind == "lamp":
        owner = box.circuit[name].owner
        return say("a lamp of {0}", "een lamp van {0}", names.signal(owner.name)) if owner.kind == "signal" else None
    return names.point(name) if kind == "point" else names.signal(name)


def _out_of_place(scene: Scene) -> Iterator[Advice | None]:
    for contact, on_at_rest in _with_a_place(scene.box):
        if scene.state.is_up(contact.name) != on_at_rest:
            yield scene.towards(contact if on_at_rest else ~contact)


@per_box
def _with_a_place(box: Box) -> list[tuple[Contact, bool]]:
    """Gives the collars and their like, and what the station has of its own out on the track. A marker bars nothing."""
    markers = {marker_of(*control).name for control in box.marked}
    return [
        (Contact(name), each.on_at_rest)
        for name, each in box.circuit.inputs.items()
        if (each.role is InputRole.COLLAR and name not in markers)
        or (each.role is InputRole.FIELD and name in box.station.inputs)
    ]


def _own_conditions(scene: Scene) -> Iterator[Advice]:
    """Works the station's own controls, where its conditions hold up a train."""
    station = scene.box.station
    for signal in filter(None, (scene.halts.signal_at(train.halt) for train in scene.trains if not train.runs)):
        settings = station.signals[signal]
        for formula in filter(None, (settings.set_when, settings.asked_when, settings.clear_when)):
            advice = scene.towards(formula.expr)
            if advice and isinstance(advice.control, Touch) and advice.control.contact in station.inputs:
                yield advice


def _neighbours(scene: Scene) -> Iterator[Advice]:
    for line, far_end in scene.picture.far_ends.items():
        if far_end.told in ("takes", "refuses"):
            yield let_rest(scene, line)


def let_rest(scene: Scene, line: str) -> Advice:
    en, nl = "let the next box on {0} do as the trains need again", "laat de buurpost aan {0} de treinen weer volgen"
    return tell(say(en, nl, line_called(scene.box, line)), f"neighbour {line} rests")


def withdraw(scene: Scene, line: str) -> Advice | None:
    """Withdraws the first train that waits on a line, if there is one."""
    if not (name := next((train.name for train in scene.picture.waiting if train.line == line), None)):
        return None
    en, nl = "train {0} waits on {1} and is in the way", "trein {0} wacht op {1} en staat in de weg"
    return tell(Phrase("withdraw it", "trek hem in"), f"remove {name}", say(en, nl, name, line_called(scene.box, line)))
