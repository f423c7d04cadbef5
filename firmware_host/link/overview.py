"""Describes a whole line for its overview, when all its boxes run in this process."""

from __future__ import annotations

import json
from collections.abc import Mapping

from firmware_host.link.joined_box import JoinedBox
from firmware_host.loop.railway_clock import RailwayClock
from firmware_host.processes.child import Restarter
from firmware_host.web.address import box_path
from interlocking.circuits.expression import NEVER
from interlocking.equipment.line.table import Line
from interlocking.lines.model import BoundaryEnd, LineOfBoxes
from interlocking.text.durations import show_clock

DESCRIBE_EVERY = 250


class Overview:
    """Keeps the overview's server up to date. One that stalls misses descriptions, and never delays a scan."""

    def __init__(
        self,
        line_of_boxes: LineOfBoxes,
        boxes: Mapping[str, JoinedBox],
        clock: RailwayClock,
        server: Restarter,
        port: int,
    ) -> None:
        self._line_of_boxes, self._boxes, self._clock, self._port = line_of_boxes, boxes, clock, port
        self._restarter, self._server = server, server.process
        self._due = 0

    def update(self) -> None:
        if self._server is not self._restarter.process:
            self._server.close(0)
            self._server = self._restarter.process
        if self._clock.real_now >= self._due and self._server.has_caught_up:
            self._due, self._server.up_to_date = self._clock.real_now + DESCRIBE_EVERY, True
            self._server.send(json.dumps(self._described()).encode() + b"\n")
        self._server.flush()

    def _described(self) -> dict[str, object]:
        names = shown_names(self._line_of_boxes)
        return {
            "name": self._line_of_boxes.name,
            "time": show_clock(self._clock.now)[:-3],
            "speed": self._clock.speed,
            "boxes": [_box(each, names[name], self._port) for name, each in self._boxes.items()],
            "joins": _joins(self._line_of_boxes, self._boxes),
        }


def shown_names(line_of_boxes: LineOfBoxes) -> dict[str, str]:
    """Gives for each box its station's name, with its own if that alone does not tell it from another."""
    stations = {name: box.station.name for name, box in line_of_boxes.boxes.items()}
    all_names = list(stations.values())
    return {name: each if all_names.count(each) == 1 else f"{each} ({name})" for name, each in stations.items()}


def links_from_a_box(line_of_boxes: LineOfBoxes) -> tuple[tuple[str, str], ...]:
    """Gives the name and address of the overview and of each box, as seen from any box's page."""
    boxes = ((shown, f"../{name}/") for name, shown in shown_names(line_of_boxes).items())
    return (line_of_boxes.name, "../../"), *boxes


def _joins(line_of_boxes: LineOfBoxes, boxes: Mapping[str, JoinedBox]) -> list[dict[str, object]]:
    def says(end: BoundaryEnd, contact: str) -> bool:
        return contact in end.says and boxes[end.box].running.scan[f"{end.prefix}.out.{contact}"]

    def may_send(end: BoundaryEnd, other: BoundaryEnd) -> bool:
        if line := line_of_boxes.boxes[end.box].station.all(Line).get(end.name):
            return says(end, "asks") and says(other, "gives") if line.two_way else line.runs == "out"
        return says(other, "gives")

    def is_used(end: BoundaryEnd) -> bool:
        in_use = line_of_boxes.boxes[end.box].lines_in_use.get(end.name, NEVER)
        return boxes[end.box].running.world.is_up(in_use)

    return [
        {
            "boxes": [join.own.box, join.other.box],
            "names": [join.own.name, join.other.name],
            "sends": [may_send(join.own, join.other), may_send(join.other, join.own)],
            "used": is_used(join.own) or is_used(join.other),
            "trouble": boxes[join.own.box].link.troubles.get(join.other.box),
        }
        for join in line_of_boxes.joins
    ]


def _box(joined: JoinedBox, name: str, port: int) -> dict[str, object]:
    box, world = joined.running.box, joined.running.world
    return {
        "id": joined.name,
        "name": name,
        "port": port,
        "address": f".{box_path(joined.name)}",
        "powered": world.powered,
        "trains": [
            (each.name, sorted(each.sections), each.doing, each.activity.words.nl)
            for each in world.trains.present.values()
        ],
        "off": [each for each in box.station.signals if world.scan[box.signals[each].off.name]],
    }
