"""Open lines: the boundary with the neighbour, the direction, and the block that remembers its train."""

from interlocking.equipment.kind import Equipment
from interlocking.equipment.line.drawing import LineDrawing
from interlocking.equipment.line.guidance import LineGuidance
from interlocking.equipment.line.proof import LineProof
from interlocking.equipment.line.relays import show_lines, work_lines
from interlocking.equipment.line.simulation import LineSimulation
from interlocking.equipment.line.table import LineReader
from interlocking.equipment.line.words import LineWords
from interlocking.rules.builder import Phase

LINE = Equipment(
    table=LineReader(),
    relays={Phase.BEFORE_ROUTES: work_lines, Phase.AFTER_SIGNALS: show_lines},
    facets=(LineWords(), LineSimulation(), LineGuidance(), LineDrawing(), LineProof()),
)
