"""What shows that a train has passed, and not a dip that made sections read occupied together."""

from __future__ import annotations

from itertools import takewhile

from interlocking.circuits.expression import ALWAYS, Contact, Expr, all_of, any_of
from interlocking.plan.model import NodeKind
from interlocking.proof.properties.stretches import Stretch
from interlocking.proof.properties.watch import Stopwatch, Watch
from interlocking.station.model import LONGEST_DIP


def vacant(watch: Watch, section: str) -> Expr:
    return watch.lasted(watch.contact(f"section.{section}.vacant"), watch.station.times.vacancy, watch.clear(section))


def sustained(watch: Watch, section: str) -> Expr:
    return watch.lasted(watch.contact(f"section.{section}.sustained"), LONGEST_DIP + 1, watch.occupied(section))


def _just_left(watch: Watch, section: str) -> Expr:
    return watch.clear(section) & ~vacant(watch, section)


def none_seen_before(watch: Watch, signal: str) -> Expr:
    """Conducts while a signal's approach is clear; or, if it has none, the plain track back to the signal before."""
    plan, approach = watch.plan, watch.station.signals[signal].approach
    own = plan.signals[signal].heading
    backwards = takewhile(lambda back: back.back == own or back.back not in plan.signal_ahead, plan.plain_way(own.back))
    sections = (*(approach or map(plan.section_of, backwards)), plan.section_before(plan.signals[signal]))
    return all_of(watch.clear(name) for name in dict.fromkeys(sections) if name and watch.station.detected(name))


def last_points(watch: Watch, stretch: Stretch) -> int:
    """Gives the index of the last section with points or a diamond; -1 if there is none."""
    return max((at for at, name in enumerate(stretch.sections) if not watch.plan.sections[name].plain), default=-1)


def in_sight(watch: Watch, stretch: Stretch, index: int) -> list[str]:
    """Gives the sections from this one on, up to the first without a track circuit."""
    return list(takewhile(watch.station.detected, stretch.sections[index:]))


def beyond(watch: Watch, stretch: Stretch) -> str | None:
    """Gives the section behind the signal at its end, if that has a track circuit."""
    section = watch.plan.section_behind(watch.plan.signals[stretch.end]) if stretch.end_kind is NodeKind.JOINT else None
    return section if watch.station.detected(section) else None


def has_room(watch: Watch, stretch: Stretch) -> Contact:
    """Names the relay that is up unless another train has stood beyond the first section since the signal was off."""
    return watch.name("room", stretch)


def lasting(watch: Watch, stretch: Stretch) -> Contact:
    return watch.name("lasting", stretch)


def is_train(watch: Watch, stretch: Stretch, under_way: Expr) -> Expr:
    """Conducts once what has entered a stretch counts as its train.

    With a train seen before the signal, what enters the stretch is that train only if it lasts longer than a dip.
    """
    seen, nobody = in_sight(watch, stretch, 0), none_seen_before(watch, stretch.signal)
    if not seen or nobody is ALWAYS:
        return ALWAYS
    lasts, room = sustained(watch, seen[0]), has_room(watch, stretch)
    if seen[1:]:
        watch.relay(room, all_of(map(watch.clear, seen[1:])) | room & ~watch.shown(stretch))
        lasts |= room & any_of(sustained(watch, name) for name in seen[1:])
    return watch.relay(lasting(watch, stretch), under_way & (lasts | lasting(watch, stretch))) | nobody


def moved(watch: Watch, stretch: Stretch, index: int) -> Contact:
    return watch.name("moved", stretch, index + len(in_sight(watch, stretch, index)) - 1)


def has_moved_on(watch: Watch, stretch: Stretch, index: int, under_way: Expr) -> Expr:
    """Conducts once a section's train has moved on.

    A train cannot vanish: once a section is vacant, its train shows further on, or was seen to move like one.
    """
    contact = moved(watch, stretch, index)
    if contact.name not in watch.circuit:
        watch.relay(contact, under_way & (_moves_like_a_train(watch, stretch, index) | contact))
    further = any_of(map(watch.occupied, in_sight(watch, stretch, index + 1)))
    return vacant(watch, stretch.sections[index]) & (further | contact)


def _moves_like_a_train(watch: Watch, stretch: Stretch, index: int) -> Expr:
    """Conducts while something moves as only a train does.

    It enters one section after it has left another; or it is alone in the last one, and runs out of sight.
    """
    last = index + len(in_sight(watch, stretch, index)) - 1
    before = watch.plan.section_before(watch.plan.signals[stretch.signal])
    way = [before, *stretch.sections, beyond(watch, stretch)][: last + 3]
    steps = any_of(
        _just_left(watch, left) & watch.occupied(under) & watch.strikes(entered)
        for left, under, entered in zip(way, way[1:], way[2:], strict=False)
        if left and under and entered and all(map(watch.station.detected, (left, under, entered)))
    )
    if last == len(stretch.sections) - 1 and stretch.end_kind is NodeKind.BUFFER:
        return steps
    left, alone, onward = *stretch.sections[last - 1 : last + 1], way[-1]
    outlasts = watch.lasted(
        watch.stopwatch(Stopwatch.OUTLASTS, (alone, left)), 1, watch.occupied(alone) & watch.clear(left)
    )
    return steps | outlasts & (watch.occupied(onward) if onward and watch.station.detected(onward) else ALWAYS)
