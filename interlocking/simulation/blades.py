"""Point machines: they take time, and they can fail."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from interlocking.box import Box
from interlocking.plan.model import Lie, Position
from interlocking.simulation.train import CannotBeDone


@dataclass
class _Machine:
    lying: Position | None = Position.NORMAL
    fed: Position | None = None
    stuck: bool = False
    detection_broken: bool = False


class Blades:
    def __init__(self, box: Box, set_contact: Callable[[str, bool], None]) -> None:
        self._box = box
        self._set_contact = set_contact
        self._machines = {name: _Machine() for name in box.points}
        self._arrivals: dict[str, int] = {}
        self.motors = {
            point.ordered(position).name: (name, position)
            for name, point in box.points.items()
            for position in Position
        }
        self.have_moved = False
        """Is set here, and cleared by whoever checks the trains on them."""
        for name in self._machines:
            self._show_detection(name)

    def first_wrong(self, needs: Iterable[Lie]) -> Lie | None:
        return next((lie for lie in needs if self._machines[lie.point].lying is not lie.position), None)

    def feed_motor(self, output: str, fed: bool, now: int) -> None:
        point, position = self.motors[output]
        machine = self._machines[point]
        if fed != (machine.fed is position):
            machine.fed = position if fed else None
            self._start_running(point, now)

    def jam(self, point: str) -> None:
        """Jams a point. The blades will leave their position when driven, but arrive nowhere."""
        self._machines[point].stuck = True
        self._arrivals.pop(point, None)

    def break_detection(self, point: str) -> None:
        self._machines[point].detection_broken = True
        self._show_detection(point)

    def force(self, point: str, position: Position) -> None:
        """Moves the blades by hand, against the motor."""
        self.jam(point)
        self._machines[point].lying = position
        self._show_detection(point)

    def crank(self, point: str, position: Position) -> None:
        if self._machines[point].fed:
            raise CannotBeDone(f"point {point} cannot be cranked against its motor; take its fuses out first")
        self._machines[point].lying = position
        self._show_detection(point)

    def repair(self, point: str, now: int) -> None:
        machine = self._machines[point]
        machine.stuck = machine.detection_broken = False
        self._start_running(point, now)

    def faults(self) -> dict[str, str]:
        return {
            name: "trailed" if machine.detection_broken else "jammed"
            for name, machine in self._machines.items()
            if machine.stuck or machine.detection_broken
        }

    def advance(self, now: int) -> None:
        for point in [point for point, arrival in self._arrivals.items() if arrival <= now]:
            del self._arrivals[point]
            self._machines[point].lying = self._machines[point].fed
            self._show_detection(point)

    @property
    def next_event(self) -> int | None:
        return min(self._arrivals.values(), default=None)

    def _start_running(self, point: str, now: int) -> None:
        machine = self._machines[point]
        self._arrivals.pop(point, None)
        if machine.fed and machine.fed is not machine.lying:
            machine.lying = None
            if not machine.stuck:
                self._arrivals[point] = now + self._box.station.times.point_travel
        self._show_detection(point)

    def _show_detection(self, point: str) -> None:
        machine = self._machines[point]
        self.have_moved = True
        for position in Position:
            detected = machine.lying is position and not machine.detection_broken
            self._set_contact(self._box.points[point].detected(position).name, detected)
