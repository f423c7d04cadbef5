"""STOP buttons, and the holds that keep a signal waiting for a stopping train."""

from interlocking.equipment.kind import Equipment
from interlocking.equipment.stop.checks import check_stops
from interlocking.equipment.stop.relays import hold_signals
from interlocking.equipment.stop.simulation import StopSimulation
from interlocking.equipment.stop.table import StopReader
from interlocking.rules.builder import Phase

STOP = Equipment(
    table=StopReader(),
    check_routes=check_stops,
    relays={Phase.ROUTES_SET: hold_signals},
    facets=(StopSimulation(),),
)
