"""What helps a signal that is held for a stopping train."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from interlocking.box import Box
from interlocking.equipment.stop.contacts import HoldRelays
from interlocking.equipment.stop.table import Hold
from interlocking.explain.advice import Phrase, Touch, say
from interlocking.explain.causes import State
from interlocking.explain.remedies import names
from interlocking.explain.remedies.model import Option, Remedy, Task, await_time, await_track, fact


def hold_remedies(box: Box) -> Iterator[Remedy]:
    for name, hold in box.station.all(Hold).items():
        yield HoldRelays(name).let_go, partial(_let_go, hold)


def _let_go(hold: Hold, state: State) -> Iterator[Option]:
    signal, called = HoldRelays(hold.signal), names.signal(hold.signal)
    obstacle = fact(called, "is held for a stopping train", "wacht op een stoppende trein")
    if state[signal.hold_running]:
        seconds = state.seconds_left(signal.hold_ending, signal.hold_over)
        yield Option(
            obstacle, task=await_time(Phrase("wait until its stop is over", "wacht de halteertijd af"), seconds)
        )
    elif hold.conductor and not state[signal.key_turned]:
        words = say("press the conductor's key {0}", "druk op de conducteurssleutel {0}", hold.signal)
        obstacle = fact(called, "waits for the conductor", "wacht op de conducteur")
        yield Option(obstacle, task=Task(words, Touch(signal.conductor_key.name)))
    else:
        words = Phrase("wait until that has come to the platform", "wacht tot die aan het perron is")
        yield Option(obstacle, task=await_track(words))
