"""Steps for what happens out on the track: vehicles, faults and power."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from interlocking.explain.events import EventKind
from interlocking.explain.status import all_lamps, lamps_of
from interlocking.rules.lamp_proving import lit_signals
from interlocking.scenario.model import Action, Desk
from interlocking.scenario.step_words import StepWords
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
    return _break_track_circuit(line.section(), TrackFault.STUCK, "is stuck, and reads occupied")


def deaden(line: StepWords) -> Action:
    return _break_track_circuit(line.section(), TrackFault.DEAD, "is dead, and sees no train")


def _break_track_circuit(section: str, fault: TrackFault, words: str) -> Action:
    def change(world: World) -> None:
        if world.box.station.detected(section):
            world.set_track_fault(section, fault)
            world.tell(EventKind.FAULT, f"the track circuit of section {section} {words}")
        else:
            world.tell(EventKind.NOTE, f"section {section} has no track circuit that could fail")

    return at_once(change)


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
        return _repair_section(line.section())
    if line.takes("signal"):
        return repair_signal(line)
    if line.takes("lamp"):
        return repair_lamp(line)
    line.takes("point")
    point, _ = line.point()

    def change(world: World) -> None:
        _tell_repair(world, f"point {point}", point in world.blades.faults())
        world.blades.repair(point, world.now)

    return at_once(change)


def _repair_section(section: str) -> Action:
    def change(world: World) -> None:
        occupants = [f"train {train.name}" for train in world.trains.in_section(section)]
        if section in world.occupied_by_hand:
            occupants.append("a vehicle that was put there by hand")
        still = f"it is occupied by {' and '.join(occupants)}" if occupants else ""
        _tell_repair(world, f"section {section}", section in world.track_faults, still)
        world.set_track_fault(section, None)

    return at_once(change)


def _tell_repair(world: World, subject: str, was_faulty: bool, still: str = "") -> None:
    """Tells what a repair has come to. `still` is what keeps the thing from looking repaired."""
    if not was_faulty:
        world.tell(EventKind.NOTE, f"{subject} has no fault to repair" + (f"; {still}" if still else ""))
    else:
        world.tell(EventKind.FAULT, f"{subject} has lost its fault, but {still}" if still else f"{subject} is repaired")


def power(line: StepWords) -> Action:
    on = line.on_or_off()

    def change(world: World) -> None:
        if world.powered != on:
            world.tell(EventKind.FAULT, "the power is back" if on else "the power has failed")
        world.powered = on

    return at_once(change)


def at_once(change: Callable[[World], None], fault: str = "") -> Action:
    def action(desk: Desk) -> Iterator[int]:
        try:
            change(desk.world)
        except CannotBeDone as reason:
            desk.world.tell(EventKind.REFUSAL, str(reason))
        else:
            if fault:
                desk.world.tell(EventKind.FAULT, fault)
        yield 0

    return action


def darken(line: StepWords) -> Action:
    signal = line.name("signal", lit_signals(line.box))
    return _with_lamps(lambda world: world.lamps.darken(signal), f"every lamp of signal {signal} has failed")


def blow(line: StepWords) -> Action:
    line.takes("lamp")
    lamp = line.name("lamp", all_lamps(line.box))
    return _with_lamps(lambda world: world.lamps.blow(lamp), f"lamp {lamp} has failed")


def repair_signal(line: StepWords) -> Action:
    signal = line.name("signal", lit_signals(line.box))

    def change(world: World) -> None:
        _tell_repair(world, f"signal {signal}", not world.lamps.failed.isdisjoint(lamps_of(world.box, signal)))
        world.lamps.repair_signal(signal)

    return _with_lamps(change)


def repair_lamp(line: StepWords) -> Action:
    lamp = line.name("lamp", all_lamps(line.box))

    def change(world: World) -> None:
        was_blown = lamp in world.lamps.blown
        world.lamps.repair_lamp(lamp)
        _tell_repair(world, f"lamp {lamp}", was_blown, "its whole signal is dark" if lamp in world.lamps.failed else "")

    return _with_lamps(change)


def _with_lamps(change: Callable[[World], None], fault: str = "") -> Action:
    def action(desk: Desk) -> Iterator[int]:
        change(desk.world)
        if fault:
            desk.world.tell(EventKind.FAULT, fault)
        yield desk.world.proving_time

    return action
