"""What there is to say about a relay panel."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.box import Box
from interlocking.equipment.stop.table import StopButton
from interlocking.explain.causes import State
from interlocking.explain.words import ChangeWords, PanelWords
from interlocking.panels.relay.announcing import AnnouncerRelays
from interlocking.panels.relay.controls import Controls
from interlocking.plan.model import Position
from interlocking.station.choices import Extra


class RelayWords(PanelWords):
    def __init__(self, controls: Controls) -> None:
        self._controls = controls

    def changes(self, box: Box) -> Iterator[ChangeWords]:
        for name, settings in box.station.signals.items():
            if settings.announces:
                yield ChangeWords(AnnouncerRelays(name).announced, f"a train is announced for signal {name}")

    def key_holding(self, state: State, point: str) -> Position | None:
        return next((each for each in Position if state[state.box.key_turned(point, each)]), None)

    def instructions(self, box: Box) -> Iterator[str]:
        yield from self._controls.instructions
        if any(settings.announces for settings in box.station.signals.values()):
            yield "A buzzer and a yellow lamp beside a signal announce a train that needs a route."
        if buttons := box.station.all(StopButton):
            yield self._controls.how_to_stop(buttons)

    def last_instructions(self, box: Box) -> Iterator[str]:
        if Extra.COLLARS in box.station.extras:
            yield "Choose Collar and then a button or key, to bar it or to take the collar off."
        yield "Marker hangs a reminder on a button or key, or takes it off. It bars nothing."
        yield (
            "If a train cannot go on, as with wagons left on a point, break the seal of the emergency release and hold "
            f"its button. Then {self._controls.to_choose_for_release} the signal that the train came from. "
            "All that it holds frees after the cancel time."
        )
