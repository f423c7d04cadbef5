"""What a train is doing, in words that follow its name."""

from __future__ import annotations

from interlocking.explain.advice import Phrase
from interlocking.plan.model import Board, Node, NodeKind

RUNS = Phrase("runs", "rijdt")
RUNS_ON_SIGHT = Phrase("runs on sight", "rijdt op zicht")
WRECKED = Phrase("is wrecked", "is verongelukt")
WITHOUT_POWER = Phrase("has no power", "heeft geen stroom")
AWAITS_WAVE = Phrase("waits to be waved on", "wacht op een handsein")
HANDED_OVER = Phrase("is being handed over", "wordt overgegeven")
AT_THE_PLATFORM = Phrase("stands at the platform", "staat langs het perron")
AT_THE_BUFFER = Phrase("stands at the buffer", "staat bij het stootjuk")

AT_STOP = Phrase("is at stop", "stop toont")
DARK = Phrase("is dark", "gedoofd is")
LEFT_OFF = Phrase("was left off behind the last train", "na de vorige trein niet is teruggezet")
"""These three are what a signal shows that may not be passed."""

_DUTCH_NODES = {NodeKind.DIAMOND: "kruising", NodeKind.DERAILER: "ontspoorinrichting"}


def at_lantern(lantern: Board) -> Phrase:
    return Phrase(f"stands at {lantern}", f"staat voor lantaarn {lantern.name}")


def waits_at(signal: str, showing: Phrase) -> Phrase:
    if showing == AT_STOP:
        return Phrase(f"waits at signal {signal}", f"wacht voor sein {signal}")
    return Phrase(f"waits at signal {signal}, which {showing.en}", f"wacht voor sein {signal}, dat {showing.nl}")


def waits_for(signal: str) -> Phrase:
    return Phrase(f"waits for signal {signal}", f"wacht op sein {signal}")


def about_to_start(signal: str) -> Phrase:
    return Phrase(
        f"is about to start, as signal {signal} has cleared", f"gaat zo rijden, want sein {signal} is veilig gekomen"
    )


def short_of_node(node: Node) -> Phrase:
    dutch = _DUTCH_NODES.get(node.kind, "wissel")
    return Phrase(f"waits short of {node.kind} {node.name}", f"wacht voor {dutch} {node.name}")


def short_of_section(section: str | None) -> Phrase:
    return Phrase(f"waits short of section {section}", f"wacht voor sectie {section}")


def behind(train: str) -> Phrase:
    return Phrase(f"waits behind train {train}", f"wacht achter trein {train}")
