"""Steps for signals that go dark and lamps that fail."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from interlocking.explain.events import EventKind
from interlocking.explain.status import all_lamps
from interlocking.rules.lamp_proving import lit_signals
from interlocking.scenario.line import Line
from interlocking.scenario.model import Action, Desk
from interlocking.simulation.lamps import Lamps


def darken(line: Line) -> Action:
    signal = line.name("signal", lit_signals(line.box.rack))
    return _with_lamps(lambda lamps: lamps.darken(signal), f"every lamp of signal {signal} has failed")


def blow(line: Line) -> Action:
    line.takes("lamp")
    lamp = line.name("lamp", all_lamps(line.box))
    return _with_lamps(lambda lamps: lamps.blow(lamp), f"lamp {lamp} has failed")


def repair_signal(line: Line) -> Action:
    signal = line.name("signal", lit_signals(line.box.rack))
    return _with_lamps(lambda lamps: lamps.repair_signal(signal), f"signal {signal} is repaired")


def repair_lamp(line: Line) -> Action:
    lamp = line.name("lamp", all_lamps(line.box))
    return _with_lamps(lambda lamps: lamps.repair_lamp(lamp), f"lamp {lamp} is repaired")


def _with_lamps(change: Callable[[Lamps], None], told: str) -> Action:
    def action(desk: Desk) -> Iterator[int]:
        change(desk.world.lamps)
        desk.world.tell(EventKind.FAULT, told)
        yield desk.world.proving_time

    return action
