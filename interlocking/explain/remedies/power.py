"""What holds for the whole box after a power cut or a crash."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.box import Box
from interlocking.circuits.expression import Contact
from interlocking.explain.advice import Phrase, say
from interlocking.explain.causes import State
from interlocking.explain.remedies.controls import press
from interlocking.explain.remedies.model import Obstacle, Option, Remedy, Task, Weight, await_time, fixed
from interlocking.rules.doubts import CONFIRM
from interlocking.rules.recovery import FREE_POINTS, FREED, FREEING, RECOVERED, WAITED

NO_POWER = Obstacle(Phrase("the box has no power", "de stroom is uitgevallen"), Weight.WHOLE_BOX)
SWITCH_ON = Task(Phrase("switch the power back on", "schakel de stroom weer in"), step="power on")
_HELD = Obstacle(Phrase("all is held since the box was off", "alles ligt vast sinds de post uit was"), Weight.WHOLE_BOX)


def power_remedies(box: Box) -> Iterator[Remedy]:
    yield RECOVERED, _recover
    words = "what the box remembers from its last run is in doubt"
    in_doubt = Obstacle(Phrase(words, "wat de post van zijn vorige dienst weet is onzeker"), Weight.WHOLE_BOX)
    task = press(CONFIRM, '"confirm latches"')
    task = Task(say("check the track and {0}", "controleer het spoor en {0}", task.words), task.control)
    for relay in box.station.relays:
        if relay.latched:
            yield fixed(~Contact(f"doubt.{relay.name}"), Option(in_doubt, task=task))


def _recover(state: State) -> Iterator[Option]:
    has_button = FREE_POINTS.name in state.box.circuit
    if has_button and not state[FREEING]:
        yield Option(_HELD, task=press(FREE_POINTS, "WISSELS VRIJMAKEN"))
    else:
        words = Phrase("wait until every train must have stopped", "wacht tot elke trein zeker stilstaat")
        yield Option(_HELD, task=await_time(words, state.seconds_left(FREED if has_button else WAITED)))
