"""`seinhuis routes` prints the control table."""

from __future__ import annotations

import sys
from dataclasses import replace
from typing import TYPE_CHECKING

from firmware_host.cli.arguments import Json, Station

if TYPE_CHECKING:
    from interlocking.box import Box
    from interlocking.exporting.tables import TextTable
    from interlocking.routes.model import Route

MOST_CONFLICTS_LISTED = 8


def command(station: Station, as_json: Json = False) -> None:
    """Show the control table: each route and what it locks."""
    import json

    from interlocking.build import load_box
    from interlocking.exporting.tables import Papers, control_table

    box = load_box(station)
    for warning in box.warnings:
        print(warning, file=sys.stderr)
    if as_json:
        print(json.dumps({"routes": [_as_data(box, route) for route in box.table.routes]}, indent=2))
        return
    table = control_table(box, MOST_CONFLICTS_LISTED)
    _print_table(replace(table, caption=f"{table.caption}; --json gives all in full"))
    if locking := box.one(Papers).locking_table():
        _print_table(locking)


def _as_data(box: Box, route: Route) -> dict[str, object]:
    from interlocking.exporting.tables import Papers, boards_on

    overlap = route.overlap
    data: dict[str, object] = {
        "id": route.id,
        "begin": route.begin,
        "end": route.end,
        "sections": route.sections,
        "points": route.points,
        "flank": route.flank,
        "conflicts": [other.id for other in box.table.conflicts[route]],
        "on_sight_only": route.on_sight_only,
        "preferred": route.preferred,
        "requested": route.requested,
        "overlap": {"sections": overlap.sections, "points": overlap.points} if overlap else None,
        "speed": route.speed,
    }
    if box.station.plan.boards:
        data["boards"] = boards_on(box, route)
    if box.station.panel.has_levers:
        data["levers"] = box.one(Papers).levers_of(route) if route.by_lever else []
    return data


def _print_table(given: TextTable) -> None:
    from rich import box as borders
    from rich.console import Console
    from rich.table import Table as ShownTable
    from rich.text import Text

    table = ShownTable(box=borders.SIMPLE_HEAD, pad_edge=False, caption=given.caption)
    for heading in given.headings:
        table.add_column(heading, overflow="fold", no_wrap=heading == given.headings[0])
    for row in given.rows:
        table.add_row(*map(Text, row))
    Console(width=None if sys.stdout.isatty() else 200).print(table)
