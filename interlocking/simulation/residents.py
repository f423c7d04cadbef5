"""Whatever in the simulated world works a box's contacts by itself."""

from __future__ import annotations

from abc import ABC, abstractmethod

from interlocking.explain.advice import Phrase
from interlocking.plan.model import Heading


class Resident(ABC):
    next_event: int | None = None
    """When it next acts without anything having changed."""

    @abstractmethod
    def advance(self) -> None:
        """Acts on how things stand. It is called before every scan."""


class FarEnd(Resident):
    """The box at the other end of a line."""

    takes: bool | None = None
    """Whether it has been told to want the line. Otherwise it does as the trains need."""
    told = "rests"
    """What the step `neighbour` last said to it, for as long as that holds."""
    is_joined = False
    """It stands in for a real box."""
    has_been_rung = False
    """We have rung for its block, and it has yet to give that."""
    block_track: tuple[Heading, ...] = ()
    """Where its block only lets in one train at a time: the track that this guards."""

    @property
    @abstractmethod
    def may_send(self) -> bool:
        """It has all that it needs to let a train go."""

    @property
    @abstractmethod
    def lacks(self) -> Phrase:
        """Why it may not send its train yet."""

    @property
    @abstractmethod
    def sends_trains(self) -> bool:
        """It can be given a train to send, as the line is set now."""

    @property
    @abstractmethod
    def expects_trains(self) -> bool: ...

    @property
    @abstractmethod
    def wants_to_send(self) -> bool: ...

    @property
    @abstractmethod
    def has_train_on_its_way(self) -> bool:
        """One that has not yet reached our track. A signalman would ask this by telephone."""

    @abstractmethod
    def obey(self, verb: str) -> None:
        """Does as the scenario step `neighbour` says."""

    @abstractmethod
    def joined(self) -> FarEnd:
        """Gives what stands in for it once a real box is joined there."""

    def hear_of_train(self, may_be_coming: bool) -> None:
        """Tells such a stand-in what the real box says of its trains."""

    def train_is_withdrawn(self) -> None:
        """Tells it that it no longer has a train to send."""

    def train_has_left(self) -> None:
        """Tells it that the train which it let go has come onto our track."""
