"""What a train is doing, in words that follow its name."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple

from interlocking.explain.advice import Phrase
from interlocking.plan.model import Board, Node, NodeKind


class Motion(StrEnum):
    UNDER_WAY = "under way"
    """It moves, or is about to."""
    CALLS = "calls"
    AT_SIGNAL = "at a signal"
    BEHIND_A_TRAIN = "behind a train"
    CUT_OFF = "cut off"
    """It stands where no signal can let it go on."""
    STANDS = "stands"


class Doing(NamedTuple):
    motion: Motion
    words: Phrase
    held_by: str = ""
    """The train behind which it waits."""


RUNS = Doing(Motion.UNDER_WAY, Phrase("runs", "rijdt"))
RUNS_ON_SIGHT = Doing(Motion.UNDER_WAY, Phrase("runs on sight", "rijdt op zicht"))
HANDED_OVER = Doing(Motion.UNDER_WAY, Phrase("is being handed over", "wordt overgegeven"))
WRECKED = Doing(Motion.CUT_OFF, Phrase("is wrecked", "is verongelukt"))
AWAITS_WAVE = Doing(Motion.CUT_OFF, Phrase("waits to be waved on", "wacht op een handsein"))
WITHOUT_POWER = Doing(Motion.STANDS, Phrase("has no power", "heeft geen stroom"))
AT_THE_PLATFORM = Doing(Motion.CALLS, Phrase("stands at the platform", "staat langs het perron"))
AT_THE_BUFFER = Doing(Motion.STANDS, Phrase("stands at the buffer", "staat bij het stootjuk"))

AT_STOP = Phrase("is at stop", "stop toont")
DARK = Phrase("is dark", "gedoofd is")
LEFT_OFF = Phrase("was left off behind the last train", "na de vorige trein niet is teruggezet")
"""These three are what a signal shows that may not be passed."""

_DUTCH_NODES = {NodeKind.DIAMOND: "kruising", NodeKind.DERAILER: "ontspoorinrichting"}


def at_lantern(lantern: Board) -> Doing:
    return Doing(Motion.STANDS, Phrase(f"stands at {lantern}", f"staat voor lantaarn {lantern.name}"))


def waits_at(signal: str, showing: Phrase) -> Doing:
    which = Phrase("", "") if showing == AT_STOP else Phrase(f", which {showing.en}", f", dat {showing.nl}")
    return Doing(Motion.AT_SIGNAL, Phrase(f"waits at signal {signal}{which.en}", f"wacht voor sein {signal}{which.nl}"))


def waits_for(signal: str) -> Doing:
    return Doing(Motion.STANDS, Phrase(f"waits for signal {signal}", f"wacht op sein {signal}"))


def about_to_start(signal: str) -> Doing:
    words = Phrase(
        f"is about to start, as signal {signal} has cleared", f"gaat zo rijden, want sein {signal} is veilig gekomen"
    )
    return Doing(Motion.UNDER_WAY, words)


def short_of_node(node: Node) -> Doing:
    dutch = _DUTCH_NODES.get(node.kind, "wissel")
    return Doing(Motion.CUT_OFF, Phrase(f"waits short of {node.kind} {node.name}", f"wacht voor {dutch} {node.name}"))


def short_of_section(section: str | None) -> Doing:
    return Doing(Motion.CUT_OFF, Phrase(f"waits short of section {section}", f"wacht voor sectie {section}"))


def behind(train: str) -> Doing:
    return Doing(Motion.BEHIND_A_TRAIN, Phrase(f"waits behind train {train}", f"wacht achter trein {train}"), train)
