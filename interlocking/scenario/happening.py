"""Steps for what happens out on the track."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from interlocking.explain.events import EventKind
from interlocking.scenario.lamp_faults import repair_lamp, repair_signal
from interlocking.scenario.line import Line
from interlocking.scenario.model import Action, Desk
from interlocking.simulation.train import CannotBeDone
from interlocking.simulation.world import TrackFault, World


def wait(line: Line) -> Action:
    duration = line.duration()
    return lambda _: iter([duration])


def occupy(line: Line) -> Action:
    section = line.section()
    return at_once(lambda world: world.set_occupied(section, True))


def vacate(line: Line) -> Action:
    section = line.section()
    return at_once(lambda world: world.set_occupied(section, False))


def stick(line: Line) -> Action:
    section = line.section()
    told = f"the track circuit of section {section} is stuck, and reads occupied"
    return at_once(lambda world: world.set_track_fault(section, TrackFault.STUCK), told)


def deaden(line: Line) -> Action:
    section = line.section()
    told = f"the track circuit of section {section} is dead, and sees no train"
    return at_once(lambda world: world.set_track_fault(section, TrackFault.DEAD), told)


def jam(line: Line) -> Action:
    point, _ = line.point()
    return at_once(lambda world: world.blades.jam(point), f"point {point} is jammed")


def trail(line: Line) -> Action:
    point, _ = line.point()
    return at_once(lambda world: world.blades.break_detection(point), f"point {point} is trailed")


def force(line: Line) -> Action:
    point, called = line.point()
    position = line.position(called)
    return at_once(lambda world: world.blades.force(point, position), f"point {point} is forced {position} by hand")


def repair(line: Line) -> Action:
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


def power(line: Line) -> Action:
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
