"""A layout as a graph, with no rows and no directions yet."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from interlocking.plan.model import Hand, Position
from interlocking.plan.words import MOST_WORDS

TOE, NORMAL, REVERSE = 0, 1, 2
MOST_NAMED = 8
MOST_PIECES = MOST_WORDS


class Damaged(Exception):
    """The file cannot be imported. The text says what is wrong with it."""


def too_large(subject: str, things: str) -> Damaged:
    return Damaged(f"{subject} more than {MOST_PIECES:,} {things}; cut out the part that one box works")


class GraphNodeKind(Enum):
    """What a node is. The values are the plan's words."""

    BUFFER = "|"
    LINE = "line"
    JOIN = "join"
    PLAIN = ""
    POINT = "point"
    DIAMOND = "diamond"
    SLIP = "double-slip"
    DERAILER = "derailer"
    ROAD = "crossing"
    PLATFORM = "platform"


ENDS = (GraphNodeKind.BUFFER, GraphNodeKind.LINE, GraphNodeKind.JOIN)
JUNCTIONS = (GraphNodeKind.POINT, GraphNodeKind.DIAMOND, GraphNodeKind.SLIP)


@dataclass(eq=False)
class ImportedSignal:
    name: str
    key: str
    """The source's id, which serves where the name is missing or not unique."""
    fixed: bool = False
    shunt: bool = False


@dataclass(eq=False)
class GraphNode:
    """A place where tracks meet or end.

    A point has three legs, an end one, and all others two. A diamond or slip is a node on each of its tracks.
    """

    kind: GraphNodeKind = GraphNodeKind.PLAIN
    name: str = ""
    key: str = ""
    section: str | None = None
    hand: Hand | None = None
    """To which side its reverse leg leads."""
    height: float | None = None
    """In the source's drawing, from the top."""
    is_joint: bool = False
    is_assumed_joint: bool = False
    partner: GraphNode | None = None
    """A slip's two nodes have their legs 0 at the same end."""
    signals: dict[int, ImportedSignal] = field(default_factory=dict)
    """By the leg from which their trains come."""
    edges: dict[int, GraphEdge] = field(default_factory=dict)

    @property
    def legs(self) -> range:
        if self.kind in ENDS:
            return range(1)
        return range(3 if self.kind is GraphNodeKind.POINT else 2)

    def __getitem__(self, leg: int) -> GraphPort:
        return GraphPort(self, leg)


class GraphPort(NamedTuple):
    """One leg of a node."""

    node: GraphNode
    leg: int

    @property
    def edge(self) -> GraphEdge:
        return self.node.edges[self.leg]

    @property
    def far(self) -> GraphPort:
        """Gives the port at the other end of its edge."""
        one, other = self.edge.ends
        return other if one == self else one

    @property
    def opposite(self) -> GraphPort:
        """Gives the port at the other end of the normal way through its node."""
        return GraphPort(self.node, 0 if self.leg else 1)


@dataclass(eq=False)
class GraphEdge:
    ends: tuple[GraphPort, GraphPort]
    length: float
    """Metres, or about that. With 0, two things touch."""
    section: str | None = None
    eastwards: float = 0
    """How far its second end lies to the right of its first, in the source's drawing."""


class ImportedFlankRule(NamedTuple):
    over: tuple[GraphNode, Position]
    wants: tuple[GraphNode, Position]
    required: bool


class ImportedBus(Enum):
    CMRI = auto()
    MQTT = auto()
    DCC_EX = auto()


class ImportedDevice(NamedTuple):
    bus: ImportedBus
    connection: str
    """Tells two buses of one kind apart."""
    node: int | None = None


class ImportedPin(NamedTuple):
    device: ImportedDevice
    name: str
    """As in a wiring list."""
    active_low: bool
    is_pulsed: bool = False

    @property
    def inverse(self) -> ImportedPin:
        return self._replace(active_low=not self.active_low)


class ImportedAddress(NamedTuple):
    """Where the source has something wired."""

    thing: GraphNode | ImportedSignal | str
    """A point, a signal, or a section by the source's name."""
    contact: str
    pin: ImportedPin
    source: str
    """What the source calls it."""


@dataclass
class ImportedLayout:
    """All that a reader has found in a file, with what it has assumed and left out."""

    name: str
    form: str
    nodes: list[GraphNode] = field(default_factory=list)
    couples: list[list[GraphNode]] = field(default_factory=list)
    together: list[list[GraphNode]] = field(default_factory=list)
    """The parts of a slip, which lie in one section."""
    flank: list[ImportedFlankRule] = field(default_factory=list)
    addresses: list[ImportedAddress] = field(default_factory=list)
    unwired: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    """The source's addresses that are not taken, by the reason."""
    on_when_unwired: list[str] = field(default_factory=list)
    """Those among them that are on at the level which a node gives its spare outputs."""
    unread_sections: set[str] = field(default_factory=set)
    """Those with a real detector whose address is not taken."""
    left_out: Counter[str] = field(default_factory=Counter)
    _assumed: dict[str, list[str]] = field(default_factory=dict)

    def add(
        self, kind: GraphNodeKind = GraphNodeKind.PLAIN, name: str = "", key: str = "", section: str | None = None
    ) -> GraphNode:
        if len(self.nodes) >= MOST_PIECES:
            raise too_large("it has", "pieces of track")
        node = GraphNode(kind, name, key or name, section)
        self.nodes.append(node)
        return node

    def add_crossed(
        self, kind: GraphNodeKind, name: str, key: str = "", section: str | None = None
    ) -> tuple[GraphNode, GraphNode]:
        one, other = self.add(kind, name, key, section), self.add(kind, name, key, section)
        one.partner, other.partner = other, one
        return one, other

    def connect(
        self, one: GraphPort, other: GraphPort, length: float = 0, section: str | None = None, east: float = 0
    ) -> None:
        for port in (one, other):
            if port.leg in port.node.edges or one == other:
                raise Damaged(f"two tracks meet one end of {port.node.name or port.node.key or 'a track'}")
        one.node.edges[one.leg] = other.node.edges[other.leg] = GraphEdge((one, other), length, section, east)

    def signal_before(self, port: GraphPort, signal: ImportedSignal) -> GraphPort:
        """Puts a signal for trains that come to that port, and gives the port that now stands in its place."""
        node = self.add()
        node.signals[0] = signal
        self.connect(node[1], port)
        return node[0]

    def close_ends(self) -> None:
        """Puts a buffer stop on each leg that leads nowhere."""
        for node in list(self.nodes):
            for leg in node.legs:
                if leg in node.edges:
                    continue
                if node.kind in ENDS:
                    self.nodes.remove(node)
                    self.left_out["track ends without a track"] += 1
                else:
                    self.connect(
                        node[leg],
                        self.add(GraphNodeKind.BUFFER)[0],
                        length=0 if node.kind is GraphNodeKind.PLAIN else 30,
                    )
                    self.assume("a buffer stop where a track leads nowhere", node.name or node.key)

    @property
    def edges(self) -> list[GraphEdge]:
        return list(dict.fromkeys(edge for node in self.nodes for edge in node.edges.values()))

    @property
    def pieces(self) -> list[GraphEdge | GraphNode]:
        return [*self.edges, *self.nodes]

    @property
    def signals(self) -> Iterator[ImportedSignal]:
        return (signal for node in self.nodes for signal in node.signals.values())

    def assume(self, what: str, where: str = "") -> None:
        places = self._assumed.setdefault(what, [])
        if where:
            places.append(where)

    @property
    def assumptions(self) -> list[str]:
        return [what + _listed(places) for what, places in self._assumed.items()]


def _listed(names: Iterable[str]) -> str:
    names = list(dict.fromkeys(names))
    if not names:
        return ""
    more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    return f": {', '.join(names[:MOST_NAMED])}{more}"


Spot = tuple[float, float]
"""In a drawing whose y runs down."""


def hand_of(toe: Spot, normal: Spot, reverse: Spot) -> Hand | None:
    turn = (normal[0] - toe[0]) * (reverse[1] - toe[1]) - (normal[1] - toe[1]) * (reverse[0] - toe[0])
    if not turn:
        return None
    return Hand.RIGHT if turn > 0 else Hand.LEFT
