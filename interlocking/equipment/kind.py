"""What a kind of equipment provides."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from interlocking.drawing.interface import Drawing
from interlocking.explain.words import Words
from interlocking.guide.interface import Guidance
from interlocking.proof.interface import Proof
from interlocking.routes.model import ControlTable
from interlocking.rules.builder import BoxBuilder, Phase
from interlocking.scenario.step_words import Steps
from interlocking.simulation.world import Simulation
from interlocking.station.model import Station
from interlocking.station.table_reader import TableReader
from interlocking.text.mistakes import Findings


@dataclass(frozen=True)
class Equipment:
    table: TableReader
    relays: Mapping[Phase, Callable[[BoxBuilder], None]]
    """By their place in the scan: the functions that add its relays. Each is called for every station."""
    facets: tuple[Words | Simulation | Guidance | Drawing | Proof | Steps, ...]
    check_routes: Callable[[Station, ControlTable, Findings], None] | None = None
    """Finds the mistakes that show only once the routes are known."""
