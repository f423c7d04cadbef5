"""What there is to see of the simulated world, apart from the circuit."""

from __future__ import annotations

from dataclasses import dataclass

from interlocking.simulation.train import Train
from interlocking.simulation.world import World


@dataclass(frozen=True)
class TrainSeen:
    name: str
    doing: str
    wrecked: bool
    pieces: list[tuple[int, float, float]]
    """From tail to head: each track, and from and to which part of it, counted from its left end."""


@dataclass(frozen=True)
class Picture:
    trains: list[TrainSeen]
    waiting: list[tuple[str, str]]
    """Trains that are still out on a line, each with that line."""
    faults: dict[str, str]
    """By subject, such as "point 1"."""
    actors: list[str]
    powered: bool
    failed_lamps: list[str]
    """The outputs that give no light."""


def picture_of(world: World) -> Picture:
    faults = {f"section {name}": "occupied by hand" for name in sorted(world.occupied_by_hand)}
    faults |= {f"section {name}": str(fault) for name, fault in world.track_faults.items()}
    faults |= {f"point {name}": fault for name, fault in world.blades.faults().items()}
    faults |= {f"signal {name}": "dark" for name in sorted(world.lamps.darkened)}
    faults |= {f"lamp {name}": "blown" for name in sorted(world.lamps.blown)}
    trains = [_seen(train, world.trains.lengths) for train in world.trains.present.values()]
    waiting = [(name, line) for name, _, line in world.traffic.queued]
    return Picture(trains, waiting, faults, list(world.actors), world.powered, sorted(world.lamps.failed))


def _seen(train: Train, lengths: list[float]) -> TrainSeen:
    pieces = []
    for heading, start, end in train.pieces(lengths):
        first, last = (start / whole, end / whole) if (whole := lengths[heading.track]) else (0, 1)
        if not whole and heading == train.heading:
            last = 0
        pieces.append((heading.track, *(round(each if heading.rightwards else 1 - each, 3) for each in (first, last))))
    return TrainSeen(train.name, train.doing, train.wrecked, [(int(track), a, b) for track, a, b in pieces])
