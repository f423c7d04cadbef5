"""What one box tells a neighbour. Each message has all that there is to say."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cache
from typing import Annotated, Literal

from pydantic import Field, TypeAdapter

from interlocking.simulation.train import FASTEST, LONGEST, SHORTEST, SLOWEST

MOST_BYTES = 65_536
_Token = Annotated[str, Field(max_length=64)]
_Number = Annotated[int, Field(ge=0, lt=2**53)]


@dataclass(frozen=True)
class TrainOffer:
    token: _Token
    length: Annotated[float, Field(ge=SHORTEST, le=LONGEST)]
    speed: Annotated[float, Field(ge=SLOWEST, le=FASTEST)]
    calls: bool
    on_sight: bool


@dataclass(frozen=True)
class BoundaryTrains:
    """The simulated trains at a boundary. No relay hangs on this."""

    offer: TrainOffer | None = None
    taken: _Token = ""
    near: bool = False


@dataclass(frozen=True)
class BoundaryState:
    """What a box says of one boundary."""

    contacts: dict[str, bool]
    trains: BoundaryTrains
    optional: dict[str, bool] = field(default_factory=dict)
    """Contacts that the receiver need not have. A box that knows nothing of these overlooks them."""


@dataclass(frozen=True)
class LinkMessage:
    format: Literal[1]
    sender: str
    receiver: str
    start: _Token
    """New each time that the sender starts."""
    sequence: _Number
    heard: dict[_Token, _Number]
    """For each start of the receiver, the last of its messages that the sender has had."""
    joins: dict[str, BoundaryState]


@cache
def _adapter() -> TypeAdapter[LinkMessage]:
    return TypeAdapter(LinkMessage)


def encoded(message: LinkMessage) -> bytes:
    return _adapter().dump_json(message)


def decoded(data: bytes) -> LinkMessage | None:
    try:
        return _adapter().validate_json(data, strict=True) if len(data) <= MOST_BYTES else None
    except ValueError:
        return None
