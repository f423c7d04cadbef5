"""The keywords that a station file chooses from."""

from enum import StrEnum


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


class Way(StrEnum):
    IN = "in"
    OUT = "out"
