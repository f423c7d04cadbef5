"""A relay panel's own parts of the diagram: its buttons, and the lamps of its signal symbols."""

from __future__ import annotations

from collections.abc import Mapping

from interlocking.box import Box
from interlocking.circuits.expression import Contact
from interlocking.drawing.interface import PanelDrawing, SymbolLamps
from interlocking.panels.relay.controls import Controls


class RelayDrawing(PanelDrawing):
    def __init__(self, controls: Controls) -> None:
        self._controls = controls

    def symbol_lamps(self, signal: str) -> SymbolLamps:
        return SymbolLamps(f"panel.signal.{signal}.red", {"yellow": f"panel.signal.{signal}.yellow"})

    def signal_actions(self, box: Box, signal: str) -> Mapping[str, Contact]:
        return self._controls.signal_actions(box, signal)

    def lights_keys(self, box: Box) -> bool:
        return self.style(box) == "ar"

    def buttons_take_a_key(self, box: Box) -> bool:
        return self.style(box) == "key-boxes"

    def end_button(self, end: str) -> Contact | None:
        return self._controls.end_button(end)
