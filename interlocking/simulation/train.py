"""One train, and the track that it covers."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from interlocking.plan.model import Heading, Passage, Signal
from interlocking.simulation.doings import RUNS, Doing

SHORTEST, LONGEST = 5, 1000
SLOWEST, FASTEST = 5, 200


class CannotBeDone(Exception):
    """Something that the simulation refuses to do. Its text says why."""


@dataclass(frozen=True)
class TrainKind:
    length: float = 80
    """Metres."""
    speed: float = 60
    """Kilometres an hour."""
    calls_at_platforms: bool = True


@dataclass(eq=False)
class Train:
    name: str
    kind: TrainKind
    body: deque[Passage]
    """From tail to head: each track, with the points by which the train came onto it."""
    head: float
    """Metres along its last track."""
    tail: float
    """Metres along its first; less than nothing while it is coming in from a line."""
    speed: float = 0
    """Metres a millisecond."""
    limit: float | None = None
    on_sight: bool = False
    without_route: bool = False
    """It has turned back, and no signal has yet let it go."""
    awaits_wave: bool = False
    """It has turned back with no signal before the points."""
    waved_past: Heading | None = None
    order_for: Signal | None = None
    """The signal at which it stands, once it has a written order to pass that."""
    taken_over: bool = False
    """By the next box of a line."""
    accident: str = ""
    """What has wrecked it."""
    calling: bool = False
    """It has passed a platform, and will stop at the end of that section."""
    run_since_call: float = float("inf")
    leaves_at: int = 0
    standing_since: int | None = None
    reacts_at: int = 0
    """When its driver will have taken in that the signal ahead has cleared."""
    activity: Doing = RUNS
    origin: str = ""
    """The line that it came from, or the signal before which it was put."""
    sections: frozenset[str] = field(default_factory=frozenset)

    @property
    def heading(self) -> Heading:
        return self.body[-1].to

    @property
    def doing(self) -> str:
        return self.activity.words.en

    @property
    def wrecked(self) -> bool:
        return bool(self.accident)

    def pieces(self, lengths: Sequence[float]) -> Iterator[tuple[Heading, float, float]]:
        """Gives each track with the metres along it from and to which the train covers it."""
        last = len(self.body) - 1
        for index, passage in enumerate(self.body):
            whole = lengths[passage.to.track]
            yield passage.to, max(self.tail, 0) if index == 0 else 0, min(self.head, whole) if index == last else whole

    def turn_round(self, lengths: Sequence[float]) -> None:
        old = list(self.body)
        self.head, self.tail = lengths[old[0].to.track] - self.tail, lengths[old[-1].to.track] - self.head
        came_by = [passage.needs for passage in old[1:]] + [()]
        self.body = deque(Passage(each.to.back, needs) for each, needs in zip(old[::-1], came_by[::-1], strict=True))
