"""The page that shows a whole line, when all its boxes run in this process."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Mapping
from pathlib import Path

from aiohttp import web

from firmware_host.link.joined_box import JoinedBox
from firmware_host.web.access import access_of
from firmware_host.web.address import PanelAddress
from firmware_host.web.handlers import HEADERS, error, file_server, guard
from firmware_host.web.server import PAGE as PANEL_PAGE
from interlocking.circuits.expression import NEVER
from interlocking.equipment.line.table import Line
from interlocking.lines.model import BoundaryEnd, LineOfBoxes

PAGE = Path(__file__).with_name("page")
LOOK_UP_EVERY = 0.1


def serve_overview(
    line_of_boxes: LineOfBoxes,
    boxes: Mapping[str, JoinedBox],
    ports: Mapping[str, int],
    address: PanelAddress,
    done: Callable[[], bool],
) -> None:
    """Serves the page until `done`. `ports` has the port of each box's own panel."""
    access = access_of(address.settings)

    async def state(request: web.Request) -> web.Response:
        if not access.may_view(request.headers.get("Authorization", "").removeprefix("Bearer ")):
            return error(401, "open the address with its token")
        return web.json_response(_described(line_of_boxes, boxes, ports), headers=HEADERS)

    async def serve() -> None:
        application = web.Application(middlewares=[guard(access)])
        files = file_server(PAGE, PANEL_PAGE / "icon.svg")
        application.add_routes([web.get("/state", state), web.get("/{name:[^/]*}", files)])
        runner = web.AppRunner(application, access_log=None, shutdown_timeout=0)
        await runner.setup()
        await web.SockSite(runner, address.socket.dup()).start()
        while not done():
            await asyncio.sleep(LOOK_UP_EVERY)
        await runner.cleanup()

    asyncio.run(serve())


def _described(
    line_of_boxes: LineOfBoxes, boxes: Mapping[str, JoinedBox], ports: Mapping[str, int]
) -> dict[str, object]:
    def says(end: BoundaryEnd, contact: str) -> bool:
        return contact in end.says and boxes[end.box].running.scan[f"{end.prefix}.out.{contact}"]

    def may_send(end: BoundaryEnd, other: BoundaryEnd) -> bool:
        if line := line_of_boxes.boxes[end.box].station.all(Line).get(end.name):
            return says(end, "asks") and says(other, "gives") if line.two_way else line.runs == "out"
        return says(other, "gives")

    def is_used(end: BoundaryEnd) -> bool:
        in_use = line_of_boxes.boxes[end.box].lines_in_use.get(end.name, NEVER)
        return boxes[end.box].running.world.is_up(in_use)

    joins = [
        {
            "boxes": [join.own.box, join.other.box],
            "names": [join.own.name, join.other.name],
            "sends": [may_send(join.own, join.other), may_send(join.other, join.own)],
            "used": is_used(join.own) or is_used(join.other),
            "trouble": boxes[join.own.box].link.troubles.get(join.other.box),
        }
        for join in line_of_boxes.joins
    ]
    return {
        "name": line_of_boxes.name,
        "boxes": [_box(each, ports[name]) for name, each in boxes.items()],
        "joins": joins,
    }


def _box(joined: JoinedBox, port: int) -> dict[str, object]:
    box, world = joined.running.box, joined.running.world
    trains = [(each.name, sorted(each.sections), each.doing) for each in list(world.trains.present.values())]
    off = [name for name, signal in box.worked_signals.items() if world.scan[signal.off.name]]
    return {"id": joined.name, "name": box.station.name, "port": port, "trains": trains, "off": off}
