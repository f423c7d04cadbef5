"""The interface behind which every panel and frame stands."""

from __future__ import annotations

from abc import abstractmethod
from typing import NamedTuple

from interlocking.drawing.interface import PanelDrawing
from interlocking.explain.words import PanelWords
from interlocking.exporting.tables import Papers
from interlocking.guide.interface import PanelGuidance
from interlocking.proof.interface import PanelProof
from interlocking.rules.builder import BoxBuilder
from interlocking.scenario.step_words import Steps
from interlocking.simulation.hands import Hands
from interlocking.station.table_reader import PanelReader
from interlocking.text.mistakes import Findings


class PanelFacets(NamedTuple):
    """How a finished panel is explained, worked, drawn, proved and put on paper."""

    words: PanelWords
    hands: Hands
    guidance: PanelGuidance
    drawing: PanelDrawing
    proof: PanelProof
    papers: Papers
    steps: Steps


class Panel(PanelReader):
    @abstractmethod
    def wire(self, box: BoxBuilder, findings: Findings) -> PanelFacets:
        """Adds all of the box's relays in the order of the scan, and the equipment's at each `Phase`."""
