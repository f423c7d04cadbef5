"""Points that are worked from a lever, or by hand under a lock. After the manual of the electric frames, II and V."""

from __future__ import annotations

from collections.abc import Mapping

from interlocking.circuits.expression import ALWAYS, NEVER, Expr, all_of, any_of
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.equipment.lock.contacts import LockRelays
from interlocking.panels.frame.model import Lever, LeverKind, Side
from interlocking.panels.frame.relays import shafts
from interlocking.panels.frame.relays.builder import FrameBuilder
from interlocking.plan.model import Position
from interlocking.rules.attempts import Attempt, Wish
from interlocking.rules.box_relays import condition
from interlocking.rules.markers import absent
from interlocking.rules.recovery import AWAKE


def sense_points(frame: FrameBuilder) -> None:
    """Adds the points' detection.

    Without fuses there is no detection current, and bridged detection says nothing about the blades.
    """
    circuit = frame.box.circuit
    for name, point in frame.box.points.items():
        rod = frame.rods[name]
        circuit.relay(rod.fed, absent(frame.box, rod.fuses_out))
        honest = absent(frame.box, rod.bridged)
        frame.box.faults += [rod.fuses_out, rod.bridged]
        for position in Position:
            circuit.input(point.detected(position), InputRole.DETECTION)
        for position in Position:
            detected = point.detected(position) & ~point.detected(position.other)
            circuit.relay(point.lies(position), rod.fed & honest & detected)


def has_occupancy_lock(frame: FrameBuilder, point: str) -> bool:
    return any(map(frame.box.station.detected, frame.box.plan.points[point].sections))


def work_point(frame: FrameBuilder, lever: Lever) -> None:
    box, name, relays = frame.box, lever.works, frame.levers[lever.name]
    point, rod = box.points[name], frame.rods[name]
    shafts.sense_lever(frame, lever, [Side.REVERSE])
    overriding = shafts.emergency_button(frame, relays) if has_occupancy_lock(frame, name) else NEVER
    _free_point(frame, name, overriding)
    stands = {Position.REVERSE: relays.closed(Side.REVERSE), Position.NORMAL: ~relays.closed(Side.REVERSE)}
    allowed = point.free & absent(frame.box, relays.board())
    # A point that was found lying neither way has no position to agree with, and follows the lever's first move.
    follows = relays.in_step | ~rod.put(Position.NORMAL) & ~rod.put(Position.REVERSE)
    may = {each: follows & shafts.gate(frame, lever, each, ~rod.put(each), allowed) for each in Position}
    _drive(frame, name, {position: relays.readable & stands[position] for position in Position}, may, allowed)
    box.circuit.relay(relays.at(Side.REVERSE), rod.put(Position.REVERSE))
    for position in Position:
        shafts.report_forcing(frame, lever, position, stands[position] & ~rod.put(position))
    shafts.finish_lever(frame, lever, any_of(stands[position] & rod.put(position) for position in Position))


def work_hand_point(frame: FrameBuilder, lock: Lever) -> None:
    box, name = frame.box, lock.works
    point = box.points[name]
    box.to_move[name].append(LockRelays(lock.name).released)
    _free_point(frame, name, NEVER)
    for position in Position:
        box.circuit.input(point.key(position), InputRole.SWITCH)
        needs = point.free | point.ordered(position) & frame.rods[name].put(position)
        box.attempts.append(
            Attempt(
                point.key(position),
                needs,
                f"point {name}",
                "cannot be thrown by hand",
                wish=Wish("point", name, position.value),
            )
        )
    stands = {position: point.key(position) & ~point.key(position.other) for position in Position}
    _drive(frame, name, stands, dict.fromkeys(Position, point.free), point.free, from_anywhere=True)


def _free_point(frame: FrameBuilder, name: str, overriding: Expr) -> None:
    box, locking = frame.box, frame.locking
    needed = any_of(frame.at(throw) for throw, points in locking.points.items() if name in points)
    vacant = box.all_vacant(box.plan.points[name].sections)
    allowed = all_of(box.to_move[name]) & condition(box.station.points[name].free_when)
    box.circuit.relay(box.points[name].free, ~box.points[name].locked & ~needed & (vacant | overriding) & allowed)


def _drive(
    frame: FrameBuilder,
    name: str,
    stands: Mapping[Position, Expr],
    may: Mapping[Position, Expr],
    free: Expr,
    from_anywhere: bool = False,
) -> None:
    """Adds the relays that order a point's motor.

    At the start a point is left as it is found. A motor that has lost its feed gets it back only where harmless.
    """
    circuit, point, rod = frame.box.circuit, frame.box.points[name], frame.rods[name]
    for position in Position:
        came = AWAKE & ~rod.stood(position) if from_anywhere else rod.stood(position.other)
        circuit.relay(point.thrown(position), stands[position] & came & may[position])
    for position in Position:
        found = point.lies(position) & ~rod.put(position.other)
        put = (point.thrown(position) | rod.put(position) | found) & ~point.thrown(position.other)
        circuit.relay(rod.put(position), put, latched=True)
        circuit.relay(rod.stood(position), stands[position])
    for position in Position:
        harmless = point.ordered(position) | point.lies(position) | free & AWAKE
        circuit.relay(point.ordered(position), rod.put(position) & rod.fed & harmless)
        circuit.output(point.ordered(position), OutputRole.MOTOR, opposite=point.ordered(position.other))


def lever_lies(frame: FrameBuilder, point: str, position: Position) -> Expr:
    """Conducts while a point lies so as the locking sees it: by the lever, and not by the blades."""
    lever = frame.locking.point_levers[point]
    in_step = frame.levers[lever.name].in_step if lever.kind is LeverKind.POINT else ALWAYS
    return frame.rods[point].put(position) & in_step


def point_lies(frame: FrameBuilder, point: str, position: Position) -> Expr:
    return frame.box.points[point].ordered(position) & frame.box.points[point].lies(position)
