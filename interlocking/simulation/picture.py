"""What there is to see of the simulated world, apart from the circuit."""

from __future__ import annotations

from dataclasses import dataclass

from interlocking.explain.advice import Phrase
from interlocking.explain.causes import State
from interlocking.plan.model import Heading
from interlocking.simulation.doings import Motion
from interlocking.simulation.train import Train
from interlocking.simulation.world import World

BY_HAND = "occupied by hand"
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
    motion: Motion
    held_by: str
    """The train behind which it waits."""
    length: float
    origin: str
    """The line that it came from, or the signal before which it was put."""


@dataclass(frozen=True)
class TrainOutside:
    name: str
    line: str
    reason: Phrase
    """Why it has not come in, as a clause."""
    length: float


@dataclass(frozen=True)
class FarEndSeen:
    """What a signalman would learn of the next box by telephone."""

    told: str
    is_joined: bool
    has_been_rung: bool
    wants_to_send: bool
    has_train_on_its_way: bool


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
    departures: dict[str, str]
    """The lines by which the last trains have left, by train."""
    routes_taken: list[str]
    """Those on levers that a train has run into, and whose signal has not been put back."""
    far_ends: dict[str, FarEndSeen]
    """By line."""


def state_of(world: World) -> State:
    trains = [[passage.to for passage in train.body] for train in world.trains.present.values()]
    return State.of(world.box, world.scan, world.now, world.lamps.failed, trains)


def repair_step(subject: str, fault: str) -> str:
    """Gives the scenario step that undoes one of a picture's faults."""
    return f"vacate {subject.partition(' ')[2]}" if fault == BY_HAND else f"repair {subject}"


def picture_of(world: World) -> Picture:
    faults = {f"section {name}": BY_HAND for name in sorted(world.occupied_by_hand)}
    faults |= {f"section {name}": str(fault) for name, fault in world.track_faults.items()}
    faults |= {f"point {name}": fault for name, fault in world.blades.faults().items()}
    faults |= {f"signal {name}": "dark" for name in sorted(world.lamps.darkened)}
    faults |= {f"lamp {name}": "blown" for name in sorted(world.lamps.blown)}
    return Picture(
        trains=[_seen(train, world.trains.lengths) for train in world.trains.present.values()],
        waiting=[
            TrainOutside(name, line, world.traffic.why_outside(line) or ON_ITS_WAY, kind.length)
            for name, kind, line in world.traffic.queued
        ],
        faults=faults,
        actors=list(world.actors),
        powered=world.powered,
        failed_lamps=sorted(world.lamps.failed),
        senders=world.traffic.senders,
        departures=dict(world.trains.departures),
        routes_taken=sorted(route.id for route in world.trains.routes_taken),
        far_ends={
            line: FarEndSeen(
                each.told, each.is_joined, each.has_been_rung, each.wants_to_send, each.has_train_on_its_way
            )
            for line, each in world.far_ends.items()
        },
    )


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
        doing_words=train.activity.words,
        accident=train.accident,
        body=[passage.to for passage in train.body],
        sections=sorted(train.sections),
        motion=train.activity.motion,
        held_by=train.activity.held_by,
        length=train.kind.length,
        origin=train.origin,
    )
