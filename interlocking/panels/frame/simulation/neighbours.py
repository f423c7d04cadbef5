"""The signalmen in a frame's neighbouring boxes. They work only the contacts that real ones would."""

from __future__ import annotations

from interlocking.explain.advice import Phrase
from interlocking.panels.frame.contacts import BoundaryRelays
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.model import Block
from interlocking.simulation.residents import FarEnd
from interlocking.simulation.speaker import BoundarySpeaker
from interlocking.simulation.world import World

ANSWERS_AFTER, RINGS_FOR, RINGS_EVERY = 3_000, 1_000, 30_000


class Signalman(BoundarySpeaker):
    expects_trains = True
    may_send = False

    def __init__(self, world: World, relays: BoundaryRelays, line_in: str | None) -> None:
        super().__init__(world, relays.incoming, relays.outgoing)
        self._relays, self._line_in = relays, line_in
        self._since: dict[str, int] = {}

    @property
    def lacks(self) -> Phrase:
        return Phrase("the next box has not let it go yet", "de buurpost heeft hem nog niet laten gaan")

    @property
    def sends_trains(self) -> bool:
        return not self.wants_to_send

    @property
    def refuses(self) -> bool:
        return self.told == "refuses"

    @property
    def wants_to_send(self) -> bool:
        return bool(self.takes) or self._world.traffic.waits_on(self._line_in)

    @property
    def has_train_on_its_way(self) -> bool:
        return self.may_send

    def advance(self) -> None:
        self.next_event = None
        self._say(self._decide())

    def train_has_left(self) -> None:
        self.may_send = False

    def train_is_withdrawn(self) -> None:
        self.may_send = False

    def obey(self, verb: str) -> None:
        """Takes an order. With "takes", it has a train to send that the simulator does not run."""
        self.takes = True if verb == "takes" else None
        self.told = verb

    def joined(self) -> FarEnd:
        return _JoinedSignalman(self._world, self._relays, self._line_in)

    def _decide(self) -> dict[str, bool]:
        """Gives the state of each contact that it works."""
        return {}

    def _has_lasted(self, what: str, is_so: bool, time: int) -> bool:
        if not is_so:
            self._since.pop(what, None)
            return False
        if (due := self._since.setdefault(what, self._world.now) + time) > self._world.now:
            self.next_event = min(self.next_event or due, due)
        return due <= self._world.now


class BlockSignalman(Signalman):
    """The signalman at the other end of a block.

    It unblocks when it is rung, rings when it has a train, and blocks behind that once it is unblocked.

    On a single line, it hands back an unblocking for which it has no train, when it is rung.
    """

    def __init__(self, world: World, frame: Frame, block: Block) -> None:
        super().__init__(world, frame.blocks[block.name], block.line_in)
        self._is_single = block.line_in == block.line_out
        self._receives = block.line_out is not None

    @property
    def lacks(self) -> Phrase:
        if self._hears("gives"):
            return super().lacks
        return Phrase("the next box waits to be unblocked", "de buurpost wacht op ontblokking")

    @property
    def _has_train(self) -> bool:
        return self.wants_to_send or self.may_send

    def _decide(self) -> dict[str, bool]:
        unblocked, blocked = self._hears("gives"), self._hears("sent")
        gives = self._says("gives") and not blocked
        self.has_been_rung = (self.has_been_rung or self._hears("bell")) and self._receives and not gives
        coming = self._is_single and (unblocked or self.may_send)
        willing = self.has_been_rung and not (blocked or coming or self.refuses)
        gives |= self._has_lasted("asked", willing, ANSWERS_AFTER)

        waiting = (
            self.wants_to_send and not self.may_send and not self._says("sent") and not (self._is_single and gives)
        )
        sent = self._says("sent") and (unblocked or not self._world.powered)
        if self._has_lasted("unblocked", waiting and unblocked, ANSWERS_AFTER):
            sent, self.may_send, self.takes = True, not self.takes, None
            self.told = "refuses" if self.refuses else "rests"
        sent |= self._has_lasted("in vain", coming and self.has_been_rung and not self._has_train, ANSWERS_AFTER)
        asking = waiting and not unblocked
        if self._has_lasted("unanswered", asking, RINGS_EVERY):
            self._since.pop("unanswered")
            self._since.pop("ringing")
        asks = not self._has_lasted("ringing", asking, RINGS_FOR) and asking
        answers = not self._has_lasted("answering", gives, RINGS_FOR) and gives
        return {"gives": gives, "sent": sent, "bell": asks or answers}


class OtherBox(Signalman):
    """The station's other box, which gives consent when it is asked, and lets our trains go first."""

    def __init__(self, world: World, frame: Frame, line: str) -> None:
        super().__init__(world, frame.consents[line], line)
        self._way_in = world.box.station.plan.ways_in[line]
        self._has_sent = False

    @property
    def lacks(self) -> Phrase:
        if self._hears("gives"):
            return super().lacks
        return Phrase("the other box waits for your consent", "de andere post wacht op uw toestemming")

    def train_has_left(self) -> None:
        self.may_send, self._has_sent = False, True

    def _decide(self) -> dict[str, bool]:
        asked, given, trains = self._hears("asks"), self._hears("gives"), self._world.trains.present.values()
        entering = any(train.body[0].to == self._way_in for train in trains)
        if self._has_lasted("sent", self._has_sent and not entering, ANSWERS_AFTER):
            self._has_sent, asks = False, False
        elif self._says("asks"):
            asks = self._has_sent or bool(self.takes) or (self.wants_to_send and (given or not asked))
        else:
            asks = self.wants_to_send and not (given or asked or self._says("gives"))
        self.may_send = asks and given and self._hears("clear") and not self._has_sent

        withdrawn = self._has_lasted("withdrawn", not asked and self._world.powered, ANSWERS_AFTER)
        gives = self._has_lasted("asked", asked and not asks and not self.refuses, ANSWERS_AFTER)
        gives |= self._says("gives") and not withdrawn
        arrived = gives and (self._says("arrived") or any(train.heading == self._way_in.back for train in trains))
        return {"asks": asks, "gives": gives, "clear": gives and not arrived, "arrived": arrived}


class _JoinedSignalman(Signalman):
    """Stands in for a real box, whose contacts come over the link."""

    sends_trains = False
    is_joined = True
    _may_have_train = True

    @property
    def has_train_on_its_way(self) -> bool:
        return self._may_have_train

    def hear_of_train(self, may_be_coming: bool) -> None:
        self._may_have_train = may_be_coming

    def advance(self) -> None:
        """Takes a ring as asking for the block, until that is given."""
        bell, asks = self._input_for("bell"), self._input_for("asks")
        if asks in self._world.contacts:
            self.takes = self._world.scan[asks]
        elif bell in self._world.contacts:
            self.takes = (self.takes or self._world.scan[bell]) and not self._hears("gives")
            is_given = self._world.scan[self._input_for("gives")]
            self.has_been_rung = (self.has_been_rung or self._hears("bell")) and not is_given
