"""Turning a line for a train, and reporting trains in."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from interlocking.box import Box
from interlocking.circuits.expression import Contact
from interlocking.equipment.line.contacts import LineRelays
from interlocking.equipment.line.remedies import report_task, unreported
from interlocking.equipment.line.table import Direction, Line
from interlocking.explain.advice import Advice, Phrase, say
from interlocking.explain.remedies import names
from interlocking.explain.remedies.controls import press
from interlocking.explain.remedies.sentences import advice_of
from interlocking.guide.chores import is_waiting, let_rest, withdraw
from interlocking.guide.interface import Chore, Guidance, When
from interlocking.guide.scene import Scene
from interlocking.guide.words import line_called, tell, wait_until
from interlocking.routes.model import Route
from interlocking.station.choices import Way


class LineGuidance(Guidance):
    def last_resorts(self, box: Box) -> Collection[Contact]:
        return [LineRelays(name).reset_button for name in box.station.all(Line)]

    def chores(self, scene: Scene) -> Iterator[Chore]:
        for line in scene.box.station.all(Line).values():
            if line.two_way and (advice := _turn_back(scene, line)) and not _is_needed(scene, line):
                yield Chore(When.AFTER_A_JOURNEY, advice)
            if line.remembers and line.runs is Way.IN and (advice := _report(scene, line)):
                yield Chore(When.BEHIND_A_TRAIN, advice)

    def admit(self, scene: Scene, line: str) -> Advice | None:
        found = scene.box.station.all(Line).get(line)
        if not found or not found.two_way or scene[LineRelays(line).inward]:
            return None
        if scene.picture.far_ends[line].told == "yields":
            return let_rest(scene, line)
        return _turn(scene, found, Way.IN)

    def needs_empty(self, scene: Scene, route: Route) -> Collection[str]:
        return [name for line in _to_be_turned(scene, route) for name in line.sections]

    def make_way(self, scene: Scene, route: Route) -> Advice | None:
        return next(filter(None, (_turn_outward(scene, line) for line in _to_be_turned(scene, route))), None)


def _to_be_turned(scene: Scene, route: Route) -> list[Line]:
    lines = (line for line in scene.box.station.all(Line).values() if line.two_way and line.leads_out(route.headings))
    return [line for line in lines if not scene[LineRelays(line.name).outward]]


def _turn_outward(scene: Scene, line: Line) -> Advice | None:
    far_end, relays, called = (
        scene.picture.far_ends[line.name],
        LineRelays(line.name),
        line_called(scene.box, line.name),
    )
    if far_end.told == "takes":
        return let_rest(scene, line.name)
    if advice := withdraw(scene, line.name) or _turn(scene, line, Way.OUT):
        return advice
    if line.direction is Direction.FIRST_COME and scene[~relays.outgoing("gives") & ~relays.incoming("asks")]:
        return None  # The route itself asks for it.
    if line.direction is Direction.THEIRS and line.runs is Way.IN and not far_end.is_joined and far_end.told == "rests":
        words = say(
            "ask the next box to turn {0} for your train", "vraag de buurpost om {0} voor uw trein te keren", called
        )
        return tell(words, f"neighbour {line.name} yields")
    return scene.towards(relays.outward) or wait_until("{0} has turned", "{0} gekeerd is", called)


def _is_needed(scene: Scene, line: Line) -> bool:
    """Gives whether a train is on a line or will be, so that its direction is best left alone."""
    routes = (route for route in (*scene.held, *scene.wanted) if not scene.box.station.signals[route.begin].block)
    return (
        any(line.leads_out(route.headings) for route in routes)
        or not scene.is_empty(line.sections)
        or scene.picture.far_ends[line.name].wants_to_send
        or (scene[LineRelays(line.name).outward] and _train_faces(scene, line))
    )


def _train_faces(scene: Scene, line: Line) -> bool:
    """Gives whether a train's next route could take it out over a line."""
    signals = filter(None, (scene.halts.signal_at(train.halt) for train in scene.trains))
    return any(line.leads_out(route.headings) for name in signals for route in scene.box.table.starting_at(name))


def _turn_back(scene: Scene, line: Line) -> Advice | None:
    if scene.picture.far_ends[line.name].told == "yields":
        return let_rest(scene, line.name)
    return _turn(scene, line, line.runs) if line.runs else None


def _turn(scene: Scene, line: Line, way: Way) -> Advice | None:
    """Gives what our own hand must do for a line to run one way."""
    if line.direction is not Direction.OURS:
        return None
    relays, left = LineRelays(line.name), way is not line.runs
    if scene[relays.cut_out]:
        return scene.towards(relays.inward if way is Way.IN else relays.outward)
    trains = Phrase("come in", "inrijden") if way is Way.IN else Phrase("leave", "uitrijden")
    purpose = say(
        "for trains to {1} by {0}", "om treinen over {0} te laten {1}", line_called(scene.box, line.name), trains
    )
    knob = relays.knob_left if left else ~relays.knob_left
    would_turn_it = not scene[knob] and scene[relays.left] is not left
    if would_turn_it and (until_free := scene.towards(relays.free)) and is_waiting(until_free):
        return until_free
    return scene.towards(knob, purpose)


def _report(scene: Scene, line: Line) -> Advice | None:
    relays = LineRelays(line.name)
    if scene[relays.passed & ~relays.confirmed]:
        entered = (route for route in scene.held if route.begin == line.home)
        if any(train.runs for route in entered for train in scene.trains_in(route.sections)):
            return None
        if line.arrived_when and all(name != relays.arrived_button.name for name, _ in line.arrived_when.mentions):
            return scene.towards(line.arrived_when.expr)
        return advice_of(unreported(line).words, report_task(line))
    is_due = scene.picture.far_ends[line.name].has_train_on_its_way or scene.trains_in(line.sections)
    if scene.sees_trains and scene[relays.occupied & relays.unused & ~relays.passed] and not is_due:
        situation = say("no train is coming on {0}", "er komt geen trein over {0}", line_called(scene.box, line.name))
        return advice_of(situation, press(relays.reset_button, names.label(f"clear {line.name}")))
    return None
