"""Steps for what happens out on the track: vehicles, faults and power."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from interlocking.explain.events import EventKind
from interlocking.explain.status import all_lamps
from interlocking.rules.lamp_proving import lit_signals
from interlocking.scenario.model import Action, Desk
from interlocking.scenario.step_words import StepWords
from interlocking.simulation.lamps import Lamps
from interlocking.simulation.train import CannotBeDone
from interlocking.simulation.world import TrackFault, World


def wait(line: StepWords) -> Action:
    duration = line.duration()
    return lambda _: iter([duration])


def occupy(line: StepWords) -> Action:
    section = line.section()
    return at_once(lambda world: world.set_occupied(section, True))


def vacate(line: StepWords) -> Action:
    section = line.section()
    return at_once(lambda world: world.set_occupied(section, False))


def stick(line: StepWords) -> Action:
    section = line.section()
    told = f"the track circuit of section {section} is stuck, and reads occupied"
    return at_once(lambda world: world.set_track_fault(section, TrackFault.STUCK), told)


def deaden(line: StepWords) -> Action:
    section = line.section()
    told = f"the track circuit of section {section} is dead, and sees no train"
    return at_once(lambda world: world.set_track_fault(section, TrackFault.DEAD), told)


def jam(line: StepWords) -> Action:
    point, _ = line.point()
    return at_once(lambda world: world.blades.jam(point), f"point {point} is jammed")


def trail(line: StepWords) -> Action:
    point, _ = line.point()
    return at_once(lambda world: world.blades.break_detection(point), f"point {point} is trailed")


def force(line: StepWords) -> Action:
    point, called = line.point()
    position = line.position(called)
    return at_once(lambda world: world.blades.force(point, position), f"point {point} is forced {position} by hand")


def repair(line: StepWords) -> Action:
    if line.takes("section"):
        section = line.section()
        return at_once(lambda world: world.set_track_fault(section, None), f"section {section} is repaired")
    if line.takes("signal"):
        return repair_signal(line)
    if line.takes("lamp"):
        return repair_lamp(line)
    line.takes("point")
    point, _ = line.point()
    return at_once(lambda world: world.blades.repair(point, world.now), f"point {point} is repaired")


def power(line: StepWords) -> Action:
    on = line.on_or_off()

    def change(world: World) -> None:
        world.powered = on

    return at_once(change, "the power is back" if on else "the power has failed")


def at_once(change: Callable[[World], None], fault: str = "") -> Action:
    def action(desk: Desk) -> Iterator[int]:
        try:
            change(desk.world)
        except CannotBeDone as reason:
            desk.world.tell(EventKind.REFUSAL, str(reason))
        if fault:
            desk.world.tell(EventKind.FAULT, fault)
        yield 0

    return action


def darken(line: StepWords) -> Action:
    signal = line.name("signal", lit_signals(line.box))
    return _with_lamps(lambda lamps: lamps.darken(signal), f"every lamp of signal {signal} has failed")


def blow(line: StepWords) -> Action:
    line.takes("lamp")
    lamp = line.name("lamp", all_lamps(line.box))
    return _with_lamps(lambda lamps: lamps.blow(lamp), f"lamp {lamp} has failed")


def repair_signal(line: StepWords) -> Action:
    signal = line.name("signal", lit_signals(line.box))
    return _with_lamps(lambda lamps: lamps.repair_signal(signal), f"signal {signal} is repaired")


def repair_lamp(line: StepWords) -> Action:
    lamp = line.name("lamp", all_lamps(line.box))
    return _with_lamps(lambda lamps: lamps.repair_lamp(lamp), f"lamp {lamp} is repaired")


def _with_lamps(change: Callable[[Lamps], None], told: str) -> Action:
    def action(desk: Desk) -> Iterator[int]:
        change(desk.world.lamps)
        desk.world.tell(EventKind.FAULT, told)
        yield desk.world.proving_time

    return action
