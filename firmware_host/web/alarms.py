"""All that the page's status line may have to say: what the circuit knows, and what only the host does."""

from __future__ import annotations

from collections.abc import Iterator

from firmware_host.processes.mirror import Mirror
from interlocking.explain.advice import Advice, Phrase
from interlocking.explain.banners import Banner, banners
from interlocking.explain.hindrances import Wish, hindrance
from interlocking.simulation.doings import Motion
from interlocking.simulation.world import DEMONSTRATION


def all_banners(mirror: Mirror) -> list[Banner]:
    """Gives what holds now, the most urgent first."""
    of_the_circuit = banners(mirror.state)
    return [*_accidents(mirror), *_failed_devices(mirror), *(of_the_circuit or _waiting_trains(mirror))]


def _accidents(mirror: Mirror) -> Iterator[Banner]:
    for train in mirror.picture.trains if mirror.picture else ():
        if train.wrecked:
            english = f"{train.accident[:1].upper()}{train.accident[1:]}; take train {train.name} off the track."
            dutch = f"Trein {train.name} is verongelukt; haal hem van de baan."
            yield Banner(f"wreck {train.name}", "alarm", Advice(Phrase(english, dutch), step=f"remove {train.name}"))


def _failed_devices(mirror: Mirror) -> Iterator[Banner]:
    for device, fault in mirror.report.devices.items():
        if fault:
            words = Phrase(f"{device} has failed: {fault}", f"{device} is gestoord: {fault}")
            yield Banner(f"device {device}", "alarm", Advice(words))


def _waiting_trains(mirror: Mirror) -> Iterator[Banner]:
    """Says what keeps each train that stands at a signal, unless the Demonstration is seeing to that."""
    picture = mirror.picture
    if not picture or DEMONSTRATION in picture.actors:
        return
    for train in picture.trains:
        signal = mirror.box.plan.signal_ahead.get(train.body[-1])
        if not signal or train.motion is not Motion.AT_SIGNAL:
            continue
        if found := hindrance(mirror.state, Wish("signal", signal.name)):
            yield Banner(f"train {train.name}", "note", found.advice)
