"""Automatic level crossings, and the annunciator of their faults."""

from interlocking.equipment.crossing.annunciator import annunciate_faults
from interlocking.equipment.crossing.approaches import check_crossings
from interlocking.equipment.crossing.drawing import CrossingDrawing
from interlocking.equipment.crossing.proof import CrossingProof
from interlocking.equipment.crossing.relays import sense_crossings, work_crossings
from interlocking.equipment.crossing.table import CrossingReader
from interlocking.equipment.crossing.words import CrossingWords
from interlocking.equipment.kind import Equipment
from interlocking.rules.builder import Phase

CROSSING = Equipment(
    table=CrossingReader(),
    check_routes=check_crossings,
    relays={Phase.SENSING: sense_crossings, Phase.BEFORE_SIGNALS: work_crossings, Phase.LAMPS: annunciate_faults},
    facets=(CrossingWords(), CrossingDrawing(), CrossingProof()),
)
