"""What the guide calls things, and the kinds of sentence that it makes."""

from __future__ import annotations

from dataclasses import replace

from interlocking.box import Box
from interlocking.explain.advice import Advice, Phrase, say
from interlocking.explain.remedies import names
from interlocking.explain.remedies.model import Task
from interlocking.explain.remedies.sentences import advice_of
from interlocking.plan.model import NodeKind
from interlocking.routes.model import Route


def train_called(name: str) -> Phrase:
    """Gives what a train is called. A real one has no name."""
    return say("train {0}", "trein {0}", name) if name else Phrase("the train", "de trein")


def line_called(box: Box, line: str) -> Phrase:
    label = box.station.line_label(line)
    return say("line {0}", "lijn {0}", line) if label == line else say('the line "{0}"', 'de lijn "{0}"', label)


def track_called(box: Box, section: str) -> Phrase:
    plan, track = box.plan, names.section(box, section)
    nodes = (node for heading, node in plan.node_ahead.items() if plan.section_of(heading) == section)
    platform = next((node.name for node in nodes if node.kind is NodeKind.PLATFORM), section)
    return track if platform == section else say("{0} (platform {1})", "{0} (perron {1})", track, platform)


def route_called(box: Box, route: Route) -> Phrase:
    if route.next_signal:
        end = names.signal(route.end)
    else:
        end = line_called(box, route.line) if route.line else names.section(box, route.end)
    return say("{0} to {1}", "{0} naar {1}", names.route(route), end)


def tell(words: Phrase, step: str = "", situation: Phrase | None = None) -> Advice:
    """Makes a sentence of some words. They name no control."""
    return advice_of(situation, Task(words, step=step))


def wait_until(en: str, nl: str, *parts: Phrase | str) -> Advice:
    return tell(say("wait until {0}", "wacht tot {0}", say(en, nl, *parts)))


def for_route(box: Box, route: Route, task: Task) -> Advice:
    return advice_of(say("for {0}", "voor {0}", route_called(box, route)), task)


def after(clause: Phrase, advice: Advice) -> Advice:
    """Puts a clause before an advice, in the same sentence."""
    rest = Phrase(*(f"{each[:1].lower()}{each[1:-1]}" for each in advice.words))
    return replace(advice, words=tell(say("{0}; {1}", "{0}; {1}", clause, rest)).words)
