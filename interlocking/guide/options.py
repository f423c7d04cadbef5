"""The trains that can be shown the way, and where each can go."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from interlocking.box import Box, per_box
from interlocking.explain.advice import Phrase
from interlocking.explain.causes import State
from interlocking.guide.halts import halts_of
from interlocking.guide.interface import PanelGuidance
from interlocking.guide.scene import Movement, scene_of
from interlocking.guide.words import line_called, track_called
from interlocking.plan.model import Heading
from interlocking.simulation.lengths import room_before
from interlocking.simulation.picture import Picture
from interlocking.simulation.train import TrainKind
from interlocking.text.mistakes import natural_order

TRAIN, FROM, AT, LINE, TRACK = "train", "from", "at", "line", "track"
"""An option's id is one of these, a space and a name."""


@dataclass(frozen=True)
class Offer:
    id: str
    words: Phrase


@dataclass(frozen=True)
class OfferedTrain(Offer):
    goals: tuple[Offer, ...]


def starts(state: State, picture: Picture, has_trains: bool) -> list[OfferedTrain]:
    """Gives the trains to choose from. Without simulated ones, those are the signals at which a real one may stand."""
    box = state.box
    found = [*_trains(state, picture), *_new_trains(box, picture)] if has_trains else _real_trains(box)
    return [start for start in found if start.goals]


def _trains(state: State, picture: Picture) -> Iterator[OfferedTrain]:
    box = state.box
    for train in scene_of(state, picture).trains:
        if not any(each.wrecked for each in picture.trains if each.name == train.name):
            words = Phrase(f"Train {train.name}", f"Trein {train.name}")
            yield OfferedTrain(f"{TRAIN} {train.name}", words, _goals_of(box, train))
    for each in picture.waiting:
        line = line_called(box, each.line)
        words = Phrase(f"Train {each.name}, which waits on {line.en}", f"Trein {each.name}, die op {line.nl} wacht")
        yield OfferedTrain(
            f"{TRAIN} {each.name}", words, goals_from(box, halts_of(box).first_from(each.line), each.length)
        )


def _goals_of(box: Box, train: Movement) -> tuple[Offer, ...]:
    """Gives where a train can go. One that runs is taken to go as far as its routes are set."""
    halt, line = None if train.is_cut_off else train.halt, train.line
    if train.runs and train.routes:
        halt, line = halts_of(box).ends[train.routes[-1]], train.routes[-1].line
    places = _places_from(box, halt, train.length) | _places_from(
        box, None if train.runs else train.behind, train.length
    )
    if train.runs and not train.is_cut_off:
        kind, name = (TRACK, halts_of(box).track_at(halt)) if halt else (LINE, line)
        places |= {(kind, name)} if name else set()
    return _as_options(box, places - {(TRACK, name) for name in train.sections})


def _new_trains(box: Box, picture: Picture) -> Iterator[OfferedTrain]:
    from_lines = []
    for name in picture.senders:
        line = line_called(box, name)
        words = Phrase(f"A new train from {line.en}", f"Een nieuwe trein van {line.nl}")
        from_lines.append(OfferedTrain(f"{FROM} {name}", words, goals_from(box, halts_of(box).first_from(name))))
    yield from from_lines
    if not any(start.goals for start in from_lines):
        for name in _begins(box):
            if has_room(box, name):
                words = Phrase(f"A new train at signal {name}", f"Een nieuwe trein voor sein {name}")
                yield OfferedTrain(f"{AT} {name}", words, goals_from_signal(box, name))


def has_room(box: Box, signal: str) -> bool:
    return room_before(box.station, box.plan.signals[signal]) >= TrainKind().length


def _real_trains(box: Box) -> list[OfferedTrain]:
    return [
        OfferedTrain(f"{AT} {name}", Phrase(f"A train at signal {name}", f"Een trein voor sein {name}"), goals)
        for name in _begins(box)
        if (goals := goals_from_signal(box, name))
    ]


def _begins(box: Box) -> list[str]:
    return sorted((name for name, settings in box.station.signals.items() if not settings.block), key=natural_order)


@per_box
def goals_of_any(box: Box) -> tuple[Offer, ...]:
    """Gives all that some train may be offered."""
    tracks = map(halts_of(box).track_at, (halt for halt in box.plan.passages if halts_of(box).is_halt(halt)))
    return _as_options(box, {*((LINE, name) for name in box.plan.lines), *((TRACK, name) for name in tracks if name)})


def goals_from_signal(box: Box, signal: str) -> tuple[Offer, ...]:
    halt = box.plan.signals[signal].heading
    return tuple(goal for goal in goals_from(box, halt) if goal.id != f"{TRACK} {halts_of(box).section_at(halt)}")


@per_box
def goals_from(box: Box, halt: Heading | None, length: float = TrainKind().length) -> tuple[Offer, ...]:
    first = halt and halts_of(box).track_at(halt)
    return _as_options(box, _places_from(box, halt, length) | ({(TRACK, first)} if first else set()))


@per_box
def _places_from(box: Box, first: Heading | None, length: float) -> frozenset[tuple[str, str]]:
    halts, panel, places = halts_of(box), box.one(PanelGuidance), set()
    reached = [first] if first else []
    for halt in reached:
        routes = [route for route in halts.ways_on(halt) if panel.can_be_asked_for(box, route)]
        places |= {(LINE, route.line) for route in routes if route.line and not halts.ends[route]}
        tracks = (halts.track_at(end) for route in routes if (end := halts.ends[route]))
        places |= {(TRACK, track) for track in tracks if track}
        onward = dict.fromkeys([*(halts.ends[route] for route in routes), halts.after_turning(halt, length)])
        reached += [each for each in onward if each and each not in reached]
    return frozenset(places)


def _as_options(box: Box, places: Iterable[tuple[str, str]]) -> tuple[Offer, ...]:
    """Gives the lines first, and then the tracks."""
    return tuple(_option(box, *place) for place in sorted(places, key=lambda each: (each[0], natural_order(each[1]))))


@per_box
def _option(box: Box, kind: str, name: str) -> Offer:
    return Offer(f"{kind} {name}", line_called(box, name) if kind == LINE else track_called(box, name))
