"""The panels and the kinds of equipment that a station can have. Each takes one line here."""

from interlocking.equipment.crossing import CROSSING
from interlocking.equipment.kind import Equipment
from interlocking.equipment.line import LINE
from interlocking.equipment.lock import LOCK
from interlocking.equipment.stop import STOP
from interlocking.panels.frame.model import FrameType
from interlocking.panels.frame.panel import LeverFrame
from interlocking.panels.panel import Panel
from interlocking.panels.relay.ar import Ar
from interlocking.panels.relay.domino import Domino
from interlocking.panels.relay.key_boxes import KeyBoxes
from interlocking.panels.relay.nx import Nx

PANELS: tuple[Panel, ...] = (
    Nx(),
    Domino(),
    Ar(),
    KeyBoxes(),
    LeverFrame(FrameType.ONE_ROW),
    LeverFrame(FrameType.TWO_ROW),
    LeverFrame(FrameType.MULTI_ROW),
    LeverFrame(FrameType.MECHANICAL),
)
"""The first is the default."""

EQUIPMENT: tuple[Equipment, ...] = (
    CROSSING,
    LINE,
    LOCK,
    STOP,
)
"""Within a phase, their relays are scanned in this order."""
