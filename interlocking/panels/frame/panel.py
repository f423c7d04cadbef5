"""A lever frame as a panel."""

from __future__ import annotations

from interlocking.panels.frame.drawing.cabinets import FrameDrawing
from interlocking.panels.frame.guidance.frame import FrameGuidance
from interlocking.panels.frame.locking_reader import derive_locking
from interlocking.panels.frame.model import FrameSettings, FrameType
from interlocking.panels.frame.papers import FramePapers
from interlocking.panels.frame.proof import FrameProof
from interlocking.panels.frame.reader import read_frame
from interlocking.panels.frame.relays.builder import FrameBuilder
from interlocking.panels.frame.relays.wiring import wire_frame
from interlocking.panels.frame.simulation.hands import FrameHands
from interlocking.panels.frame.steps import frame_steps
from interlocking.panels.frame.table import FrameKeys
from interlocking.panels.frame.words import FrameWords
from interlocking.panels.panel import Panel, PanelFacets
from interlocking.rules.builder import BoxBuilder
from interlocking.station.checker import Checker
from interlocking.station.choices import Signalling
from interlocking.station.fitted import Fitted, PanelTraits
from interlocking.station.schema import StationFile
from interlocking.text.mistakes import Findings


class LeverFrame(Panel):
    keys = FrameKeys
    family = "a lever frame"

    def __init__(self, kind: FrameType) -> None:
        self.name, self._kind = str(kind), kind

    def traits(self, file: StationFile) -> PanelTraits:
        assert isinstance(file, FrameKeys)
        track_circuits = file.frame.track_circuits
        return PanelTraits(
            self.name,
            has_levers=True,
            keeps_locks=True,
            hand_signals=True,
            track_circuits=self._kind is not FrameType.MECHANICAL if track_circuits is None else track_circuits,
            signalling=Signalling.NS1954 if self._kind is FrameType.MULTI_ROW else Signalling.SEMAPHORE,
            one_way_advice='make it only the line_out of a block, or give it runs = "out"',
        )

    def read(self, checker: Checker) -> Fitted:
        return read_frame(checker, self._kind)

    def wire(self, box: BoxBuilder, findings: Findings) -> PanelFacets:
        (settings,) = box.station.all(FrameSettings).values()
        builder = FrameBuilder(box, settings, derive_locking(box.station, settings, box.table, findings))
        wire_frame(builder)
        frame = builder.finish()
        return PanelFacets(
            FrameWords(frame),
            FrameHands(frame),
            FrameGuidance(frame),
            FrameDrawing(frame),
            FrameProof(frame),
            FramePapers(frame),
            frame_steps(frame),
        )
