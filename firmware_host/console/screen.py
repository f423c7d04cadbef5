"""The live status on a terminal."""

from __future__ import annotations

from collections.abc import Iterable

from rich.console import Console, ConsoleOptions, Group, RenderResult
from rich.rule import Rule
from rich.table import Table
from rich.text import Text

from firmware_host.processes.mirror import Mirror
from interlocking.explain.status import aspect_of, occupation_of, position_of
from interlocking.text.mistakes import printable


class Screen:
    def __init__(self, address: str) -> None:
        self.mirror: Mirror | None = None
        self._address = address

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        mirror = self.mirror
        if not mirror:
            return
        status = Table.grid(padding=(0, 2))
        status.add_column(style="bold", no_wrap=True)
        status.add_column()
        status.add_row("Panel", Text(self._address, "underline", overflow="fold"))
        status.add_row("Signals", _signals(mirror))
        status.add_row("Points", _points(mirror))
        status.add_row("Track", _track(mirror))
        status.add_row("Routes", _routes(mirror))
        status.add_row("Loop", Text(mirror.health, "red" if any(mirror.report.devices.values()) else ""))
        top = Group(
            Rule(Text(printable(f"{mirror.box.station.name}, {mirror.opening.mode}"))), status, Rule("Ctrl-C stops")
        )
        yield top
        room = max(console.height - len(console.render_lines(top, options)) - 1, 1)
        for event in list(mirror.events)[-room:]:
            yield Text(str(event), no_wrap=True, overflow="ellipsis")


def _signals(mirror: Mirror) -> Text:
    aspects = {name: aspect_of(mirror.box, mirror.is_up, name) for name in mirror.box.aspects}
    return _row(
        Text(f"{name}:{aspect}", next((each for each in ("red", "yellow", "green") if each in aspect), "white"))
        for name, aspect in aspects.items()
    )


def _points(mirror: Mirror) -> Text:
    box, is_up = mirror.box, mirror.is_up
    cells = []
    for name, point in box.points.items():
        position, locked = position_of(box, is_up, name), is_up(point.locked.name)
        style = "cyan" if locked else ""
        if not position:
            style = "red"
        cells.append(Text(f"{name}:{position or 'undetected'}{',locked' if locked else ''}", style))
    return _row(cells)


def _track(mirror: Mirror) -> Text:
    box = mirror.box
    states = {name: occupation_of(box, mirror.is_up, name) for name in box.station.sections}
    busy = {name: state for name, state in states.items() if state != "vacant" and box.station.detected(name)}
    return _row(Text(f"{name}:{state}", "yellow") for name, state in busy.items()) or Text("all vacant")


def _routes(mirror: Mirror) -> Text:
    is_up = mirror.is_up
    held = {route.id: relays for route, relays in mirror.box.routes.items() if is_up(relays.held.name)}
    cells = (Text(f"{name}:{'set' if is_up(relays.set.name) else 'held'}", "cyan") for name, relays in held.items())
    return _row(cells) or Text("none")


def _row(cells: Iterable[Text]) -> Text:
    return Text("  ").join(cells)
