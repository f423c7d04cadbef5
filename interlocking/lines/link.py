"""One box's side of all its joins: from the neighbours' messages to its inputs, and from its outputs to messages."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from interlocking.explain.events import EventKind
from interlocking.lines.bells import BellStretcher
from interlocking.lines.handover import Handover
from interlocking.lines.messages import BoundaryState, LinkMessage
from interlocking.lines.model import Join
from interlocking.lines.peer import Peer
from interlocking.proof.properties.handshakes import roles
from interlocking.simulation.world import World
from interlocking.station.choices import Way

SILENT = "it is not heard"
TWINS = "two boxes go by its name; stop one"
OTHER_FILES = "its line file or station differs from ours"


class _JoinSide:
    """One box's contacts and trains at one join."""

    def __init__(self, world: World, join: Join, start: str, takes_trains: bool) -> None:
        index, own = world.scan.index, join.own
        self.key, self.their_key, self.scan = join.key, join.back.key, world.scan
        self.says = {name: index[f"{own.prefix}.out.{name}"] for name in own.says}
        self.hears = {name: index[f"{own.prefix}.in.{name}"] for name in own.hears}
        readable = {name: f"{own.prefix}.in.{name}.readable" for name in own.hears}
        self.readable = {name: index[contact] for name, contact in readable.items() if contact in index}
        self.optional = frozenset(own.optional)
        self.handover = Handover(world, own, start, takes_trains)
        parts = (
            each.sender if way is Way.OUT else each.receiver
            for at, each, way in roles(world.box.station)
            if at == own.prefix
        )
        self.handshakes = [self.says[part.contact] for part in parts]

    def fits(self, heard: dict[str, BoundaryState]) -> bool:
        """Tells whether the neighbour speaks of just the contacts that this side has."""
        said = heard.get(self.their_key)
        if not said:
            return False
        is_complete = self.hears.keys() <= {*said.contacts, *said.optional, *self.optional}
        return is_complete and said.contacts.keys() <= self.hears.keys()

    def hear(self, said: BoundaryState | None) -> bool:
        """Sets the inputs, and gives whether that changes anything. What is not known is off."""
        scan, known = self.scan, said.optional | said.contacts if said else {}
        values = {number: name in known for name, number in self.readable.items()}
        values |= {number: known.get(name, False) for name, number in self.hears.items()}
        changed = [number for number, value in values.items() if scan.state[number] != value]
        for number in changed:
            scan.set_input(number, values[number])
        return self.handover.hear(said.trains if said else None) or bool(changed)

    def say(self) -> BoundaryState:
        contacts = {name: self.scan.state[number] for name, number in self.says.items()}
        optional = {name: contacts.pop(name) for name in self.says if name in self.optional}
        return BoundaryState(contacts, self.handover.say(), optional)


class BoxLink:
    """Joins a box to its neighbours. Call `receive`, then `scanned` for at least one scan, and then `send`."""

    def __init__(
        self, world: World, joins: Iterable[Join], start: str, silence: int, takes_trains: bool = True
    ) -> None:
        self._world, self._start, self._silence = world, start, silence
        self.peers: dict[str, Peer] = {}
        self._sides: dict[str, list[_JoinSide]] = {}
        joins = list(joins)
        self._bells = BellStretcher(world.scan, joins)
        for join in joins:
            self.peers[join.other.box] = Peer(join.own.box, join.other.box, start, silence)
            self._sides.setdefault(join.other.box, []).append(_JoinSide(world, join, start, takes_trains))
        self._handshakes = {n: name for name, sides in self._sides.items() for side in sides for n in side.handshakes}
        self.troubles: dict[str, str | None] = dict.fromkeys(self.peers, SILENT)
        self._told: dict[str, str | None] = {}
        self._since: dict[str, int] = {}
        self._twin_heard: tuple[int, int] | None = None

    def receive(self, messages: Iterable[LinkMessage], now: int) -> bool:
        """Takes the messages that have come, and gives whether the box has anything new to scan."""
        for message in messages:
            sender, receiver = self.peers.get(message.sender), self.peers.get(message.receiver)
            if sender and message.receiver == sender.own:
                sender.hear(message, now)
            elif receiver and message.sender == receiver.own:
                self._hear_own_name(message, now)
        news = False
        for name, peer in self.peers.items():
            heard, sides = peer.heard(now), self._sides[name]
            fits = heard is not None and all(side.fits(heard) for side in sides)
            for side in sides:
                news |= side.hear(heard[side.their_key] if heard and fits else None)
            if fits:
                trouble = None
            elif peer.has_a_twin(now):
                trouble = TWINS
            else:
                trouble = SILENT if heard is None else OTHER_FILES
            self._tell(name, trouble, now)
        return news

    def scanned(self, changed: Collection[int]) -> None:
        self._bells.scanned(changed)
        for number in self._handshakes.keys() & changed:
            self.peers[self._handshakes[number]].handshake_has_changed()

    def send(self, now: int) -> list[LinkMessage]:
        if not self._world.scan.powered:
            return []
        said = (
            self.peers[name].say({each.key: self._bells.lengthened(each.key, each.say(), now) for each in sides}, now)
            for name, sides in self._sides.items()
        )
        return [message for message in said if message]

    def next_event(self, now: int) -> int:
        times = [time for peer in self.peers.values() for time in (peer.next_repeat, peer.believed_until) if time > now]
        times += (time for time in self._bells.until.values() if time > now)
        return min(times, default=now + self._silence)

    def _tell(self, name: str, trouble: str | None, now: int) -> None:
        """Notes a link's trouble, and tells the operator of a change.

        A first silence and twins are told only if they last, since any start looks like those.
        """
        if trouble != self.troubles[name] or name not in self._since:
            self.troubles[name], self._since[name] = trouble, now
        must_last = trouble == TWINS or (trouble and name not in self._told)
        if self._told.get(name, "") != trouble and (not must_last or now > self._since[name] + 2 * self._silence):
            if trouble:
                self._world.tell(EventKind.FAULT, f"the link with {name} is down: {trouble}")
            else:
                self._world.tell(EventKind.NOTE, f"the link with {name} works")
            self._told[name] = trouble

    def _hear_own_name(self, message: LinkMessage, now: int) -> None:
        """Reports a fault if another box keeps sending under our name."""
        if message.start != self._start:
            first = last = now
            if self._twin_heard and now < self._twin_heard[1] + self._silence:
                first, last = self._twin_heard
            self._twin_heard = first, now
            if last <= first + self._silence < now:
                self._world.tell(EventKind.FAULT, f"another box also calls itself {message.sender}; stop one")
