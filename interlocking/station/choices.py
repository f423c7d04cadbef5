"""The keywords that a station file chooses from."""

from enum import StrEnum


class PanelType(StrEnum):
    NX = "nx"
    DOMINO = "domino"
    AR = "ar"
    KEY_BOXES = "key-boxes"
    ONE_ROW = "one-row"
    TWO_ROW = "two-row"
    MULTI_ROW = "multi-row"
    MECHANICAL = "mechanical"

    @property
    def is_frame(self) -> bool:
        return self in (PanelType.ONE_ROW, PanelType.TWO_ROW, PanelType.MULTI_ROW, PanelType.MECHANICAL)


class LeverKind(StrEnum):
    """In the order of the scan: each kind comes after those that it needs."""

    KEY = "key"
    POINT = "point"
    LOCK = "lock"
    BARRIER = "barrier"
    PERMISSION = "permission"
    ROUTE = "route"
    SHUNT = "shunt"
    SIGNAL = "signal"


class Side(StrEnum):
    LEFT = "left"
    RIGHT = "right"
    REVERSE = "reverse"


class Release(StrEnum):
    """What frees a frame's route once its signal has been asked for."""

    TRAIN = "train"
    NEIGHBOUR = "neighbour"
    LEVER = "lever"


class Signalling(StrEnum):
    NS1954 = "ns1954"
    THREE_ASPECT = "three-aspect"
    TWO_ASPECT = "two-aspect"
    SEMAPHORE = "semaphore"

    @property
    def looks_ahead(self) -> bool:
        return self in (Signalling.NS1954, Signalling.THREE_ASPECT)


class RedUntil(StrEnum):
    """What a train must have left for the red light in a Domino signal symbol to go out."""

    FIRST_SECTION = "first section"
    SECOND_SECTION = "second section"
    FIRST_POINTS = "first points"


class Colour(StrEnum):
    WHITE = "white"
    RED = "red"
    YELLOW = "yellow"
    GREEN = "green"
    BLUE = "blue"


class Sound(StrEnum):
    BUZZER = "buzzer"
    BELL = "bell"


class Extra(StrEnum):
    COLLARS = "collars"
    DIMMING = "dimming"
    LAMP_TEST = "lamp test"
    FAULT_ANNUNCIATOR = "fault annunciator"
    YELLOW_POINT_LAMPS = "yellow point lamps"
    DISTANT_DIGITS = "digits on distants"


class Direction(StrEnum):
    """Who decides which way a line is run."""

    OURS = "ours"
    THEIRS = "theirs"
    FIRST_COME = "first-come"
    ONE_WAY = "one-way"


class Way(StrEnum):
    IN = "in"
    OUT = "out"


class Simulated(StrEnum):
    """What a simulated neighbour does with a contact."""

    ON = "on"
    OFF = "off"
    WHILE_SENDING = "while sending"
    UNLESS_SENDING = "unless sending"


class CrossingKind(StrEnum):
    AKI = "aki"
    AHOB = "ahob"
    AOB = "aob"
