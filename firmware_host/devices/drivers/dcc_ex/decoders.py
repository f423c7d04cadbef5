"""Sees that commands reach their decoders. DCC-EX accepts them with dead rails too, and repeats none."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Set

from firmware_host.devices.drivers.dcc_ex.power import OFF, TrackPower
from firmware_host.devices.interface import PinSetup, Reasons, Values

PACKET_TIME = 30
"""Milliseconds on the rails, with its repeats. An accessory takes two."""
SHORT_IS_TOLD_WITHIN = 150
REPEAT_EVERY, HURRIED_EVERY = 500, 100
"""One aspect in turn, as a booster's short or a decoder's restart is told by nobody."""
AWAKE_AFTER = 1000
"""A decoder that is fed from the rails may miss what comes sooner after a cut."""
AGAIN_AFTER = (2000, 12_000)
"""From a cut: for slow decoders, and for the longest pause after a short. Aspects hurry until then."""
_THROUGH_THE_RAILS = ("aspect", "accessory", "turnout")


class Decoders:
    """Follows which commands have arrived, and which are to be sent again."""

    def __init__(self, setup: PinSetup, power: TrackPower, clock: Callable[[], int]) -> None:
        self._setup, self._power, self._clock = setup, power, clock
        self.pins = {pin for pin in setup.safe if setup.names[pin].kind in _THROUGH_THE_RAILS}
        self._turns = deque(sorted(setup.aspects))
        self._owed: list[int] = []
        self._arrives_at: dict[int, int] = {}
        self._doubted: dict[int, str] = {}
        self._unconfirmed: set[int] = set()
        """Those whose latest value has never been known to arrive."""
        self.unproven: set[int] = set()
        """Those whose value was sent on the word of a station that may be hiding a short."""
        self._again_at: list[int] = []
        self._ordered_early: set[int] = set()
        self._rails_free_at = self._repeat_at = self._awake_at = 0
        power.take_cut()

    @property
    def all_arrived_at(self) -> int:
        return max(self._arrives_at.values(), default=0)

    @property
    def rails_are_free(self) -> bool:
        return self._clock() >= self._rails_free_at

    @property
    def unconfirmed(self) -> set[int]:
        return self._unconfirmed & self.pins

    def changed(self, pin: int, is_sent: bool) -> None:
        """Notes that an output has a new value; or, if that is not sent, that it is to be left alone."""
        self._owed = [each for each in self._owed if each != pin]
        self._arrives_at.pop(pin, None)
        self._unconfirmed.discard(pin)
        self._ordered_early.discard(pin)
        if is_sent and pin in self.pins:
            if pin in self._setup.motors and self._clock() < self._awake_at:
                self._ordered_early.add(pin)
            self._unconfirmed.add(pin)
            self._arrives_at[pin] = self.queue(pin)
        if pin in self._turns:
            self._turns.remove(pin)
            self._turns.appendleft(pin)

    def update(self, heard_until: int) -> Reasons:
        """Follows the power. Gives the outputs that are out of reach, or have been and still wait for their value."""
        now, is_shaken = self._clock(), self._power.take_shaken()
        if cut := self._power.take_cut():
            self._owed, self._arrives_at = sorted(self.pins - self._setup.motors), {}
            self._doubted = dict.fromkeys(self._owed, cut)
            self._again_at = [now + time for time in AGAIN_AFTER]
            self._ordered_early, self._awake_at = set(), now + AWAKE_AFTER
            return dict.fromkeys(self.pins, cut)
        self.unproven = self.unproven | self.unconfirmed if self._power.may_hide_a_short else set()
        if now >= self._awake_at:
            self._owed, self._ordered_early = [*self._owed, *sorted(self._ordered_early)], set()
        if is_shaken:
            self._owed, self._arrives_at = [*self._owed, *self._arrives_at], {}
        for pin in [pin for pin, time in self._arrives_at.items() if time <= heard_until]:
            del self._arrives_at[pin]
            self._doubted.pop(pin, None)
            self._unconfirmed.discard(pin)
        if self._again_at and now >= self._again_at[0]:
            del self._again_at[0]
            self._owed += sorted(self.pins - self._setup.motors - {*self._turns, *self._owed})
        return dict(self._doubted)

    def take_owed(self) -> int | None:
        """Takes the next that may have been lost, to be sent at once.

        A coil that shakes the power gets no third pulse.
        """
        if not self._owed or self._power.trouble or self._power.is_shaky:
            return None
        pin = self._owed.pop(0)
        arrives_at = self.queue(pin)
        if pin in self._turns or pin in self._doubted:
            self._arrives_at[pin] = arrives_at
        else:
            self._unconfirmed.discard(pin)
        return pin

    def take_repeat(self) -> int | None:
        """Takes the next to be sent again, if the rails have time for it."""
        if not self.rails_are_free:
            return None
        now = self._clock()
        pin = self.take_owed()
        if pin is not None or not self._turns or now < self._repeat_at:
            return pin
        is_hurried = self._again_at and self._power.trouble != OFF
        self._repeat_at = now + (HURRIED_EVERY if is_hurried else REPEAT_EVERY)
        self._turns.rotate(-1)
        self.queue(self._turns[-1])
        return self._turns[-1]

    def queue(self, pin: int) -> int:
        """Books time on the rails. Gives when the command will have arrived, unless a short is told before that."""
        self._rails_free_at = max(self._rails_free_at, self._clock()) + PACKET_TIME * (1 if pin in self._turns else 2)
        return self._rails_free_at + SHORT_IS_TOLD_WITHIN


REST = 2000
"""Milliseconds between rounds. Each repeat may be a pulse through a solenoid."""


class Rounds:
    """Repeats orders while the rails may be dead without a word: first the points, and then the signals over them."""

    def __init__(self, setup: PinSetup, clock: Callable[[], int]) -> None:
        self._setup, self._clock = setup, clock
        self.points: frozenset[int] = frozenset()
        """Those that may be sent their order again."""
        self.is_last = False
        """Whether the round that follows a short's certain end is under way."""
        self._done: set[int] = set()
        self._next_at = 0

    def waits_for_points(self, pin: int, value: int | None) -> bool:
        return pin not in self._setup.motors and value != self._setup.safe[pin]

    def begin(self, is_last: bool = False) -> None:
        self._done = set()
        self.is_last |= is_last

    def sent(self, pin: int) -> None:
        if not self._done:
            self._next_at = self._clock() + REST
        self._done.add(pin)

    def take(self, pins: Set[int], values: Values, with_stops: bool) -> int | None:
        """Takes the next of these pins in this round. An `aspect` at stop is left out, as it is repeated anyway."""
        others = sorted(pins - self._setup.motors)
        signals = [pin for pin in others if self.waits_for_points(pin, values.get(pin))]
        stops = [pin for pin in others if with_stops and pin not in signals and pin not in self._setup.aspects]
        for pin in (*stops, *sorted(self.points & pins), *signals):
            if pin not in self._done:
                self.sent(pin)
                return pin
        self.is_last = False
        if self._clock() >= self._next_at:
            self.begin()
        return None
