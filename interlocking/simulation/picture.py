"""What there is to see of the simulated world, apart from the circuit."""

from __future__ import annotations

from dataclasses import dataclass

from interlocking.explain.advice import Phrase
from interlocking.plan.model import Heading
from interlocking.simulation.train import Train
from interlocking.simulation.world import World

ON_ITS_WAY = Phrase("it is on its way", "hij is onderweg")


@dataclass(frozen=True)
class TrainSeen:
    name: str
    doing: str
    wrecked: bool
    pieces: list[tuple[int, float, float]]
    """From tail to head: each track, and from and to which part of it, counted from its left end."""
    doing_words: Phrase
    accident: str
    """What has wrecked it; empty if nothing has."""
    body: list[Heading]
    """From tail to head."""
    sections: list[str]
    moving: bool
    on_sight: bool
    awaits_wave: bool
    without_route: bool
    """It has turned back, and no signal has yet let it go."""
    calls: bool
    """It stops at platforms."""


@dataclass(frozen=True)
class TrainOutside:
    name: str
    line: str
    reason: Phrase
    """Why it has not come in, as a clause."""


@dataclass(frozen=True)
class Picture:
    trains: list[TrainSeen]
    waiting: list[TrainOutside]
    faults: dict[str, str]
    """By subject, such as "point 1"."""
    actors: list[str]
    powered: bool
    failed_lamps: list[str]
    """The outputs that give no light."""
    senders: list[str]
    """The lines from which a train can be sent."""


def picture_of(world: World) -> Picture:
    faults = {f"section {name}": "occupied by hand" for name in sorted(world.occupied_by_hand)}
    faults |= {f"section {name}": str(fault) for name, fault in world.track_faults.items()}
    faults |= {f"point {name}": fault for name, fault in world.blades.faults().items()}
    faults |= {f"signal {name}": "dark" for name in sorted(world.lamps.darkened)}
    faults |= {f"lamp {name}": "blown" for name in sorted(world.lamps.blown)}
    trains = [_seen(train, world.trains.lengths) for train in world.trains.present.values()]
    traffic = world.traffic
    waiting = [TrainOutside(name, line, traffic.why_outside(line) or ON_ITS_WAY) for name, _, line in traffic.queued]
    failed_lamps = sorted(world.lamps.failed)
    return Picture(trains, waiting, faults, list(world.actors), world.powered, failed_lamps, traffic.senders)


def _seen(train: Train, lengths: list[float]) -> TrainSeen:
    pieces = []
    for heading, start, end in train.pieces(lengths):
        first, last = (start / whole, end / whole) if (whole := lengths[heading.track]) else (0, 1)
        if not whole and heading == train.heading:
            last = 0
        pieces.append((heading.track, *(round(each if heading.rightwards else 1 - each, 3) for each in (first, last))))
    return TrainSeen(
        name=train.name,
        doing=train.doing,
        wrecked=train.wrecked,
        pieces=[(int(track), a, b) for track, a, b in pieces],
        doing_words=train.doing_words,
        accident=train.accident,
        body=[passage.to for passage in train.body],
        sections=sorted(train.sections),
        moving=train.speed > 0,
        on_sight=train.on_sight,
        awaits_wave=train.awaits_wave,
        without_route=train.without_route,
        calls=train.kind.calls_at_platforms,
    )
