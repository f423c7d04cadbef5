"""The property that trains come to no harm.

For each stretch and section, a relay is up if a train's head *could* be there, given all that the signal and the track
circuits have shown. That covers every train at once, whatever its length and speed, and however it stops.
"""

from __future__ import annotations

from itertools import takewhile

from interlocking.circuits.expression import Contact, all_of, any_of
from interlocking.proof.properties.stretches import Stretch
from interlocking.proof.properties.watch import Watch


def heads(watch: Watch, stretch: Stretch) -> list[Contact]:
    """Names a relay for each section in which a train's head may be.

    A train is followed as far as there are track circuits.
    """
    followed = takewhile(watch.station.detected, stretch.sections)
    return [watch.name("head", stretch, index) for index, _ in enumerate(followed)]


def trains_are_safe(watch: Watch, name: str, which: str) -> None:
    """Claims it under this name for the routes that relays hold. `which` is what it calls their trains."""
    heads_of = {stretch: heads(watch, stretch) for stretch in watch.relay_stretches}
    for stretch, found in heads_of.items():
        # Last first, so that a head moves at most one section in a scan.
        for index in reversed(range(len(found))):
            comes = found[index - 1] if index else watch.before(watch.shown(stretch))
            goes_on = (
                ~watch.clear(stretch.sections[index])
                & ~watch.has_stopped(stretch.signal)
                & ~watch.given_up(stretch.signal)
            )
            watch.relay(found[index], (comes | found[index]) & goes_on)
    claim = watch.claim(
        name,
        f"{which} do not collide (on sight aside), and no point moves under one or is run through",
        any_of(head for found in heads_of.values() for head in found),
    )
    for stretch, found in heads_of.items():
        for index, part in enumerate(stretch.parts):
            wrong = ~all_of(watch.ordered(lie.point, lie.position) for lie in part.lies)
            sentence = f"a point in section {part.section} moves under or ahead of a train running {stretch}"
            watch.forbid(claim, any_of(found[: index + 1]) & wrong, sentence, stretch.signal)
    for section, stretches in watch.through().items():
        in_or_before = any_of(
            head
            for each in stretches
            if each in heads_of
            for index, ahead in enumerate(each.sections)
            if ahead == section
            for head in heads_of[each][: index + 1]
        )
        sentence = f"a signal shows proceed into section {section}, which another train is in or is running into"
        watch.forbid(claim, in_or_before & watch.given_at_speed(section, stretches), sentence, section=section)
