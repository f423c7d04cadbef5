"""Which of a neighbour's messages are believed. Only our own clock counts.

A message is believed if it is the newest of its sender, and answers one of ours that is younger than the time of
silence and has our handshakes as they stand now. `proof.boundaries` rests on that.
"""

from __future__ import annotations

from interlocking.lines.messages import BoundaryState, LinkMessage

REPEATS_IN_A_SILENCE = 5
MOST_STARTS_KEPT = 8


class Peer:
    """The exchange of messages with one neighbour."""

    def __init__(self, own: str, other: str, start: str, silence: int) -> None:
        self.own, self.other, self._start, self._silence = own, other, start, silence
        self._sequence = self._current_from = self._sent_when_believed = 0
        self._sent_at: dict[int, int] = {}
        self._said: dict[str, BoundaryState] | None = None
        self.next_repeat = 0
        self._newest: dict[str, LinkMessage] = {}
        """By start."""
        self._alive_until: dict[str, int] = {}
        self._believed: LinkMessage | None = None
        self._believed_start = ""
        self.believed_until = 0

    def handshake_has_changed(self) -> None:
        self._current_from, self.next_repeat = self._sequence + 1, 0

    def heard(self, now: int) -> dict[str, BoundaryState] | None:
        """Gives what the neighbour is believed to say, or None while nothing is known."""
        return self._believed.joins if self._believed and now < self.believed_until else None

    def has_a_twin(self, now: int) -> bool:
        """Tells whether two boxes answer to the neighbour's name.

        So it also seems for a moment after the neighbour has started again.
        """
        return len(self._alive_until) > 1 and sum(until > now for until in self._alive_until.values()) > 1

    def hear(self, message: LinkMessage, now: int) -> None:
        start, before = message.start, self._newest.get(message.start)
        if before and message.sequence <= before.sequence:
            return
        self._remember(message)
        if not before or before.joins != message.joins:
            self.next_repeat = 0  # It believes nothing of ours until we have answered this.
        answered = message.heard.get(self._start, 0)
        if start != self._believed_start or not answered:
            self._believed = None
        if answered not in self._sent_at:
            return
        until = self._sent_at[answered] + self._silence
        if until <= now:
            return
        self._alive_until = {each: time for each, time in self._alive_until.items() if time > now} | {start: until}
        if self.has_a_twin(now):
            self._believed = None
        elif answered >= self._current_from and (start == self._believed_start or answered > self._sent_when_believed):
            self._believed, self._believed_start, self.believed_until = message, start, until
            self._sent_when_believed = self._sequence

    def say(self, joins: dict[str, BoundaryState], now: int) -> LinkMessage | None:
        """Gives a message if there is news, or it is time to repeat it. Twins get no answer, so neither believes us."""
        if joins == self._said and now < self.next_repeat:
            return None
        self._said, self.next_repeat = joins, now + self._silence // REPEATS_IN_A_SILENCE
        self._sequence += 1
        self._sent_at = {number: time for number, time in self._sent_at.items() if time + self._silence > now}
        self._sent_at[self._sequence] = now
        heard = {} if self.has_a_twin(now) else {start: each.sequence for start, each in self._newest.items()}
        return LinkMessage(1, self.own, self.other, self._start, self._sequence, heard, joins)

    def _remember(self, message: LinkMessage) -> None:
        self._newest.pop(message.start, None)
        self._newest[message.start] = message
        if len(self._newest) > MOST_STARTS_KEPT:
            del self._newest[next(start for start in self._newest if start != self._believed_start)]
