"""A frame in the simulation: its signalman, its neighbours and what lies along its track."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.box import Box
from interlocking.circuits.expression import Expr, none_of
from interlocking.panels.frame.contacts import BELL
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.model import LeverKind
from interlocking.panels.frame.simulation.lever_hands import LeverHands
from interlocking.panels.frame.simulation.lineside import Lineside
from interlocking.panels.frame.simulation.neighbours import BlockSignalman, OtherBox
from interlocking.plan.model import Position
from interlocking.routes.model import Route
from interlocking.simulation.hands import Hands, Manner, PointControls
from interlocking.simulation.world import LockWork, World

BRIDGED_LAMP = "panel.bridged"


class FrameHands(Hands):
    def __init__(self, frame: Frame) -> None:
        self._frame = frame

    def populate(self, world: World) -> None:
        frame = self._frame
        for line in frame.consents:
            world.add_far_end([line], OtherBox(world, frame, line))
        for block in frame.settings.blocks.values():
            world.add_far_end(filter(None, {block.line_in, block.line_out}), BlockSignalman(world, frame, block))
        world.residents.append(Lineside(world, frame))

    def set_route(self, world: World, route: Route, manner: Manner, insist: bool) -> Iterator[int]:
        return LeverHands(world, self._frame).set_route(route)

    def cancel_route(self, world: World, signal: str) -> Iterator[int]:
        return LeverHands(world, self._frame).put_back(signal)

    def throw_point(self, world: World, point: str, position: Position) -> Iterator[int]:
        return LeverHands(world, self._frame).throw_point(point, position)

    def work_lock(self, world: World, point: str, release: bool) -> LockWork | None:
        lever = self._frame.locking.point_levers[point]
        if lever.kind is not LeverKind.LOCK:
            return None
        action = LeverHands(world, self._frame).move(lever, lever.throws[0].side if release else 0)
        return LockWork(lever.name, f"lever.{lever.name}.", action, self._frame.locks[lever.name].released)

    def point_controls(self, box: Box, point: str) -> PointControls:
        frame, lever = self._frame, self._frame.locking.point_levers[point]
        lamps = {}
        for lying in Position:
            signs = {"agrees": True, "plus": lying is Position.NORMAL, "minus": lying is Position.REVERSE}
            named = {f"panel.lever.{lever.name}.{sign}": lit for sign, lit in signs.items()}
            lamps[lying] = {name: lit for name, lit in named.items() if name in box.circuit}
        bridge = (frame.rods[point].bridged.name, BRIDGED_LAMP) if frame.is_multi_row else None
        if lever.kind is LeverKind.LOCK:
            return PointControls(f"point.{point}.key_", lamps, None, bridge)
        return PointControls(f"lever.{lever.name}.reverse", lamps, BELL.name if frame.is_electric else None, bridge)

    def unbarred(self, box: Box, route: Route) -> Expr:
        """Conducts unless a lock or a permission bars the route. What a neighbour must give is asked for on the way."""
        return none_of(map(self._frame.at, self._frame.locking.barred_by(route)))

    def move_lever(self, world: World, lever: str, notch: str) -> Iterator[int]:
        return LeverHands(world, self._frame).move(self._frame.locking.levers[lever], notch)
