"""What every relay panel is. A type of panel adds its `Controls`."""

from __future__ import annotations

from interlocking.exporting.tables import Papers
from interlocking.panels.panel import Panel, PanelFacets
from interlocking.panels.relay.controls import Controls
from interlocking.panels.relay.drawing import RelayDrawing
from interlocking.panels.relay.guidance import RelayGuidance
from interlocking.panels.relay.hands import RelayHands
from interlocking.panels.relay.proof import RelayProof
from interlocking.panels.relay.wiring import wire_relay_panel
from interlocking.panels.relay.words import RelayWords
from interlocking.rules.builder import BoxBuilder
from interlocking.scenario.step_words import Steps, refusing
from interlocking.station.checker import Checker
from interlocking.station.fitted import Fitted, PanelTraits
from interlocking.station.schema import PointTable, StationFile
from interlocking.text.mistakes import Findings

_FOR_A_FRAME = refusing("this is for a lever frame, and this station has a relay panel")
_STEPS = Steps(
    dict.fromkeys(("lever", "work", "ring", "crank"), _FOR_A_FRAME), dict.fromkeys(("lever", "window"), _FOR_A_FRAME)
)


class RelayPanel(Panel, Controls):
    def traits(self, file: StationFile) -> PanelTraits:
        return PanelTraits(
            self.name, points_run_by_themselves=self.points_run_by_themselves, has_end_buttons=self.has_end_buttons
        )

    def read(self, checker: Checker) -> Fitted:
        for name, section in checker.plan.sections.items():
            if not section.plain and not checker.has_track_circuit(name):
                checker.findings.warn(
                    checker.toml.key_place("sections", name),
                    f"section {name} has no track circuit, so nothing keeps its points still under a standing vehicle",
                )
        for name, table in checker.file.points.items():
            if name in checker.plan.points and not table.key:
                self._check_keyless(checker, name, table)
        return Fitted()

    def _check_keyless(self, checker: Checker, name: str, table: PointTable) -> None:
        path = ("points", name, "key")
        if any(name in each.locked_points for each in checker.fitted):
            checker.wrong_key(f'point {name} has a lock, so its key is its hand lever; leave out "key"', *path)
        elif not (table.prefers or checker.file.remote_control or self.points_run_by_themselves):
            advice = 'add "prefers" and "unless"'
            checker.wrong_key(f"without a key nothing moves point {name} on this panel; {advice}", *path)

    def wire(self, box: BoxBuilder, findings: Findings) -> PanelFacets:
        wire_relay_panel(box, self)
        return PanelFacets(
            RelayWords(self),
            RelayHands(self),
            RelayGuidance(self),
            RelayDrawing(self),
            RelayProof(self),
            Papers(),
            _STEPS,
        )
