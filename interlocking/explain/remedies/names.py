"""What things are called, in each language."""

from __future__ import annotations

from collections.abc import Sequence

from interlocking.box import Box
from interlocking.explain.advice import Phrase, say
from interlocking.routes.model import Route

GETS_NO_ROUTE = Phrase("gets no route", "krijgt geen rijweg")
DOES_NOTHING = Phrase("does nothing", "doet niets")


def signal(name: str) -> Phrase:
    return say("signal {0}", "sein {0}", name)


def point(name: str) -> Phrase:
    return say("point {0}", "wissel {0}", name)


def section(box: Box, name: str) -> Phrase:
    if box.plan.sections[name].plain:
        return say("track {0}", "spoor {0}", name)
    return say("section {0}", "sectie {0}", name)


def crossing(name: str) -> Phrase:
    return say("crossing {0}", "overweg {0}", name)


def route(which: Route) -> Phrase:
    return say("the route from signal {0}", "de rijweg vanaf sein {0}", which.begin)


def label(text: str) -> str:
    """Sets a label off from the sentence around it. Capitals do that by themselves."""
    return text if text.isupper() else f'"{text}"'


def listed(things: Sequence[Phrase], en: str, nl: str) -> Phrase:
    """Joins things with commas, and the last one with these words."""
    *others, last = things
    if not others:
        return last
    first = Phrase(", ".join(each.en for each in others), ", ".join(each.nl for each in others))
    return say(f"{{0}} {en} {{1}}", f"{{0}} {nl} {{1}}", first, last)


def end_button(name: str) -> Phrase:
    return say("end button {0}", "eindknop {0}", name)
