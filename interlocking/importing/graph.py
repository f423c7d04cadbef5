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
    """Its text says what is wrong with the file."""


def too_large(subject: str, things: str) -> Damaged:
    return Damaged(f"{subject} more than {MOST_PIECES:,} {things}; cut out the part that one box works")


class Kind(Enum):
    """The values are the plan's words."""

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


ENDS = (Kind.BUFFER, Kind.LINE, Kind.JOIN)
JUNCTIONS = (Kind.POINT, Kind.DIAMOND, Kind.SLIP)


@dataclass(eq=False)
class Signal:
    name: str
    key: str
    """The source's id, which serves where the name is missing or not unique."""
    fixed: bool = False
    shunt: bool = False


@dataclass(eq=False)
class Node:
    """A point has three legs, an end one, and all others two. A diamond or slip is a node on each of its tracks."""

    kind: Kind = Kind.PLAIN
    name: str = ""
    key: str = ""
    section: str | None = None
    hand: Hand | None = None
    """To which side its reverse leg leads."""
    height: float | None = None
    """In the source's drawing, from the top."""
    is_joint: bool = False
    is_assumed_joint: bool = False
    partner: Node | None = None
    """A slip's two nodes have their legs 0 at the same end."""
    signals: dict[int, Signal] = field(default_factory=dict)
    """By the leg from which their trains come."""
    edges: dict[int, Edge] = field(default_factory=dict)

    @property
    def legs(self) -> range:
        return range(1 if self.kind in ENDS else 3 if self.kind is Kind.POINT else 2)

    def __getitem__(self, leg: int) -> Port:
        return Port(self, leg)


class Port(NamedTuple):
    node: Node
    leg: int

    @property
    def edge(self) -> Edge:
        return self.node.edges[self.leg]

    @property
    def far(self) -> Port:
        one, other = self.edge.ends
        return other if one == self else one

    @property
    def opposite(self) -> Port:
        """By the normal way through its node."""
        return Port(self.node, 0 if self.leg else 1)


@dataclass(eq=False)
class Edge:
    ends: tuple[Port, Port]
    length: float
    """Metres, or about that. With 0, two things touch."""
    section: str | None = None
    eastwards: float = 0
    """How far its second end lies to the right of its first, in the source's drawing."""


class FlankRule(NamedTuple):
    over: tuple[Node, Position]
    wants: tuple[Node, Position]
    required: bool


class Bus(Enum):
    CMRI = auto()
    MQTT = auto()
    DCC_EX = auto()


class Device(NamedTuple):
    bus: Bus
    connection: str
    """Tells two buses of one kind apart."""
    node: int | None = None


class Pin(NamedTuple):
    device: Device
    name: str
    """As in a wiring list."""
    active_low: bool
    is_pulsed: bool = False

    @property
    def inverse(self) -> Pin:
        return self._replace(active_low=not self.active_low)


class Address(NamedTuple):
    """Where the source has something wired."""

    thing: Node | Signal | str
    """A point, a signal, or a section by the source's name."""
    contact: str
    pin: Pin
    source: str
    """What the source calls it."""


@dataclass
class Layout:
    name: str
    form: str
    nodes: list[Node] = field(default_factory=list)
    couples: list[list[Node]] = field(default_factory=list)
    together: list[list[Node]] = field(default_factory=list)
    """The parts of a slip, which lie in one section."""
    flank: list[FlankRule] = field(default_factory=list)
    addresses: list[Address] = field(default_factory=list)
    unwired: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    """The source's addresses that are not taken, by the reason."""
    on_when_unwired: list[str] = field(default_factory=list)
    """Those among them that are on at the level which a node gives its spare outputs."""
    unread_sections: set[str] = field(default_factory=set)
    """Those with a real detector whose address is not taken."""
    left_out: Counter[str] = field(default_factory=Counter)
    _assumed: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    def add(self, kind: Kind = Kind.PLAIN, name: str = "", key: str = "", section: str | None = None) -> Node:
        if len(self.nodes) >= MOST_PIECES:
            raise too_large("it has", "pieces of track")
        self.nodes.append(node := Node(kind, name, key or name, section))
        return node

    def add_crossed(self, kind: Kind, name: str, key: str = "", section: str | None = None) -> tuple[Node, Node]:
        one, other = self.add(kind, name, key, section), self.add(kind, name, key, section)
        one.partner, other.partner = other, one
        return one, other

    def connect(self, one: Port, other: Port, length: float = 0, section: str | None = None, east: float = 0) -> None:
        for port in (one, other):
            if port.leg in port.node.edges or one == other:
                raise Damaged(f"two tracks meet one end of {port.node.name or port.node.key or 'a track'}")
        one.node.edges[one.leg] = other.node.edges[other.leg] = Edge((one, other), length, section, east)

    def signal_before(self, port: Port, signal: Signal) -> Port:
        """For trains that come to that port. Gives the port that now stands in its place."""
        (node := self.add()).signals[0] = signal
        self.connect(node[1], port)
        return node[0]

    def close_ends(self) -> None:
        for node in list(self.nodes):
            for leg in (leg for leg in node.legs if leg not in node.edges):
                if node.kind in ENDS:
                    self.nodes.remove(node)
                    self.left_out["track ends without a track"] += 1
                else:
                    self.connect(node[leg], self.add(Kind.BUFFER)[0], length=30 * (node.kind is not Kind.PLAIN))
                    self.assume("a buffer stop where a track leads nowhere", node.name or node.key)

    @property
    def edges(self) -> list[Edge]:
        return list(dict.fromkeys(edge for node in self.nodes for edge in node.edges.values()))

    @property
    def pieces(self) -> list[Edge | Node]:
        return [*self.edges, *self.nodes]

    @property
    def signals(self) -> Iterator[Signal]:
        return (signal for node in self.nodes for signal in node.signals.values())

    def assume(self, what: str, where: str = "") -> None:
        self._assumed[what] += [where] if where else []

    @property
    def assumptions(self) -> list[str]:
        return [what + _listed(places) for what, places in self._assumed.items()]


def _listed(names: Iterable[str]) -> str:
    if not (names := list(dict.fromkeys(names))):
        return ""
    return f": {', '.join(names[:MOST_NAMED])}" + f" and {len(names) - MOST_NAMED} more" * (len(names) > MOST_NAMED)


Spot = tuple[float, float]
"""In a drawing whose y runs down."""


def hand_of(toe: Spot, normal: Spot, reverse: Spot) -> Hand | None:
    turn = (normal[0] - toe[0]) * (reverse[1] - toe[1]) - (normal[1] - toe[1]) * (reverse[0] - toe[0])
    return None if not turn else Hand.RIGHT if turn > 0 else Hand.LEFT
