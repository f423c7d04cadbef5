"""What a browser may ask of the loop. The web server checks each order, and the loop checks it again."""

from __future__ import annotations

from dataclasses import dataclass

from firmware_host.iomap.model import NOTHING_WIRED, IoMap
from interlocking.box import Box
from interlocking.circuits.model import InputRole
from interlocking.plan.model import Position
from interlocking.rules.contacts import SignalRelays
from interlocking.rules.lamp_proving import lit_signals
from interlocking.scenario.model import Step
from interlocking.scenario.reader import read_scenario
from interlocking.text.mistakes import BadInput
from interlocking.text.source import Source

Order = list[object]
CONTACT, STEP, SPEED, RELOAD, LET_GO = "contact", "step", "speed", "reload", "let go"
STRAIN = "strain"
"""A hand has met a lever's lock. It moves nothing, and only has the refusal told."""
SPEEDS = (0, 1, 2, 5, 10, 30)

_BY_HAND = (InputRole.BUTTON, InputRole.SWITCH, InputRole.FIELD, InputRole.COLLAR)
_ON_A_SECTION, _ON_A_POINT = ("occupy", "vacate", "stick", "deaden"), ("jam", "trail", "crank")
_ON_A_LAMP = ("darken", "blow")
_WITH_TRAINS = ("train", "reverse", "wave", "remove", "traffic")


class NotAllowed(Exception):
    """Refuses an order. Its text says why."""


@dataclass(frozen=True)
class Rights:
    """Says what a browser may work, given what is wired."""

    wired: frozenset[str]
    """The inputs that real hardware decides."""
    trains: bool
    """No track circuit or detection is real, so simulated trains can run."""
    free: bool
    """Nothing is wired, so the clock and the station file are the browser's too."""
    power: bool
    """No device is real, so a power cut can be simulated."""

    @staticmethod
    def on(io_map: IoMap, world_reaches_pins: bool = False) -> Rights:
        free = io_map is NOTHING_WIRED
        if free or world_reaches_pins:
            return Rights(frozenset(), trains=True, free=free, power=True)
        on_the_track = any(wire.role in (InputRole.TRACK, InputRole.DETECTION) for wire in io_map.wires)
        return Rights(io_map.inputs, trains=not on_the_track and not io_map.assumed, free=False, power=False)

    def check_contact(self, box: Box, name: object) -> str:
        if not isinstance(name, str) or name not in box.circuit.inputs or box.circuit.inputs[name].role not in _BY_HAND:
            raise NotAllowed("that is not a button or key of this panel")
        self._not_wired(name)
        return name

    def check_speed(self, speed: object) -> int:
        if not self.free:
            raise NotAllowed("with hardware, real or emulated, time cannot be stopped or hurried")
        if type(speed) is not int or speed not in SPEEDS:
            raise NotAllowed(f"a speed is one of {', '.join(map(str, SPEEDS))}")
        return speed

    def check_step(self, box: Box, text: object) -> Step:
        """One step of a scenario, of those that take no time."""
        try:
            steps = (
                read_scenario(box, Source("", text)).steps if isinstance(text, str) and self._may_begin(text) else ()
            )
        except BadInput as error:
            raise NotAllowed(error.mistakes[0].text) from None
        if len(steps) != 1:
            raise NotAllowed("that step cannot be taken here")
        words = steps[0].text.split()
        verb, name = words[0], words[1 if words[0] == "crank" else -1]
        repaired = words[1].lower() if verb == "repair" and len(words) > 2 else ""
        if verb in _ON_A_SECTION or repaired == "section":
            self._not_wired(box.sections[name].clear.name)
        elif verb == "darken" or repaired == "signal":
            self._not_wired(SignalRelays(name).lit.name)
        elif verb == "blow" or repaired == "lamp":
            signals = lit_signals(box).values()
            self._not_wired(*(each.lit.name for each in signals if name.startswith(each.lamp("").name)))
        elif verb in (*_ON_A_POINT, "repair") and (point := box.station.plan.point_named(name)):
            self._not_wired(*(box.points[point.name].detected(position).name for position in Position))
        return steps[0]

    def _may_begin(self, text: str) -> bool:
        verbs = [*_ON_A_SECTION, *_ON_A_POINT, *_ON_A_LAMP, "repair", "neighbour"]
        if self.trains:
            verbs += _WITH_TRAINS
        if not self.wired:
            verbs.append("demonstration")
        if self.power:
            verbs.append("power")
        return "\n" not in text and text.partition(" ")[0] in verbs

    def _not_wired(self, *names: str) -> None:
        for name in names:
            if name in self.wired:
                raise NotAllowed(f"{name} is wired to hardware, and cannot be worked from here")
