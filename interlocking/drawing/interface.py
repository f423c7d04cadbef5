"""What a panel or a kind of equipment draws. Buttons, keys and lamps that are fittings need nothing here."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import NamedTuple
from xml.etree.ElementTree import Element

from interlocking.box import Box
from interlocking.circuits.expression import Contact
from interlocking.circuits.model import OutputRole
from interlocking.drawing.canvas import Canvas
from interlocking.plan.model import Node
from interlocking.rules.contacts import SignalRelays


class Drawing:
    def room_beside(self, box: Box, node: Node) -> float:
        """Gives the length that it needs along each track that ends at this node."""
        return 0

    def draw(self, box: Box, canvas: Canvas) -> None:
        """Draws its own parts of the diagram, after the tracks and signals."""


class SymbolLamps(NamedTuple):
    """The outputs that light a signal's symbol."""

    red: str
    others: Mapping[str, str]
    """By colour."""


class PanelDrawing(Drawing, ABC):
    def style(self, box: Box) -> str:
        """Gives the classes of the whole face."""
        return box.station.panel.name

    @abstractmethod
    def symbol_lamps(self, signal: str) -> SymbolLamps: ...

    def arms(self, box: Box, signal: str) -> list[str]:
        """Gives the outputs that raise the arms of a signal's symbol. A colour light has none."""
        return box.circuit.outputs_of(SignalRelays(signal).owner, OutputRole.ARM)

    def signal_actions(self, box: Box, signal: str) -> Mapping[str, Contact]:
        """Gives the contacts of a worked signal's button in the diagram, by what the hand does."""
        return {}

    def end_button(self, end: str) -> Contact | None:
        return None

    def lights_keys(self, box: Box) -> bool:
        """Gives whether a point's red lamp is inside its key, and not in the diagram."""
        return False

    def buttons_take_a_key(self, box: Box) -> bool:
        return False

    def width_beneath(self, box: Box) -> float:
        """Gives the width of what it draws between the diagram and the fittings."""
        return 0

    def draw_beneath(self, box: Box, parent: Element, top: float, middle: float) -> float:
        """Draws that, and gives where the next thing can begin."""
        return top
