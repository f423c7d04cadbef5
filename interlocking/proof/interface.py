"""What a panel or a kind of equipment adds to the proof."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from interlocking.box import Box
from interlocking.circuits.expression import Expr
from interlocking.circuits.invariant import Invariant
from interlocking.proof.properties.stretches import Stretch
from interlocking.proof.properties.watch import Watch
from interlocking.routes.model import Route
from interlocking.station.model import Station

Routes = Mapping[Stretch, Route]
"""The box's route for each stretch that has one."""
Tie = tuple[str, Invariant]
"""An invariant, after the signal near which it lies. That may be empty."""


class Proof:
    """A part's share of the proof. It knows both the relays and the properties, but only to tie them together."""

    def add_properties(self, box: Box, watch: Watch, routes: Routes) -> None:
        pass

    def invariants(self, box: Box, watch: Watch, routes: Routes) -> Iterator[Tie]:
        return iter(())

    def assumptions(self, station: Station) -> Iterator[str]:
        """Gives what its properties take for granted."""
        return iter(())


class PanelProof(Proof):
    def overrides(self, box: Box) -> Mapping[str, Expr]:
        """Gives the sealed buttons that may break off a handshake, by how the boundary's contacts begin."""
        return {}


def signal_near(box: Box, point: str) -> str:
    return next((route.begin for route in reversed(box.table.routes) if point in route.needs), "")
