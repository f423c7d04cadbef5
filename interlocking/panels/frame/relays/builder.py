"""A frame while it is being built: what each function here is handed."""

from __future__ import annotations

from types import MappingProxyType

from interlocking.circuits.expression import Expr
from interlocking.panels.frame.frame import Frame, FrameRelays, Indicator
from interlocking.panels.frame.locking import Locking
from interlocking.panels.frame.model import FrameSettings, Throw
from interlocking.routes.model import Route
from interlocking.rules.builder import BoxBuilder


class FrameBuilder(FrameRelays):
    def __init__(self, box: BoxBuilder, settings: FrameSettings, locking: Locking) -> None:
        self.box, self.station, self.settings, self.locking = box, box.station, settings, locking
        self.indicators: dict[str, list[Indicator]] = {name: [] for name in locking.levers}
        self.lever_needs: dict[tuple[str, str], Expr] = {}
        self.to_hold: dict[tuple[Throw, Route], Expr] = {}
        self.coupling_current: dict[Route, Expr] = {}

    def finish(self) -> Frame:
        return Frame(
            self.station,
            self.settings,
            self.locking,
            MappingProxyType({name: tuple(each) for name, each in self.indicators.items()}),
            MappingProxyType(self.lever_needs),
            MappingProxyType(self.to_hold),
            MappingProxyType(self.coupling_current),
        )
