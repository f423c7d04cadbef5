"""Locks on points that are worked by hand."""

from interlocking.equipment.kind import Equipment
from interlocking.equipment.lock.guidance import LockGuidance
from interlocking.equipment.lock.proof import LockProof
from interlocking.equipment.lock.relays import check_locks, work_locks
from interlocking.equipment.lock.simulation import LockSimulation
from interlocking.equipment.lock.table import LockReader
from interlocking.equipment.lock.words import LockWords
from interlocking.rules.builder import Phase

LOCK = Equipment(
    table=LockReader(),
    check_routes=check_locks,
    relays={Phase.BEFORE_POINTS: work_locks},
    facets=(LockWords(), LockSimulation(), LockGuidance(), LockProof()),
)
