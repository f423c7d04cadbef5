"""Shows the states of inputs, for `bench watch` and `bench set`."""

from __future__ import annotations

from firmware_host.bench.pins import Pins
from interlocking.text.durations import show_clock
from interlocking.text.mistakes import printable

_STATES = {True: "on", False: "off", None: "unknown"}
_STYLES = {True: "bold green", False: "dim", None: "red"}


def print_states(pins: Pins, names: list[str]) -> None:
    for name in names:
        state = _STATES[pins.readings[name]]
        print(printable(f"{show_clock(round(pins.now))}  {state:3}  {name} ({pins.where(name)})"), flush=True)


def print_changes(pins: Pins, names: list[str], span: float) -> None:
    for changed in pins.polls(span):
        print_states(pins, [name for name in names if name in changed])


def show_live(pins: Pins, names: list[str], span: float) -> None:
    """Keeps the inputs on the screen. The latest changes stand first, since a large panel does not fit."""
    from rich.columns import Columns
    from rich.console import Group
    from rich.live import Live
    from rich.text import Text

    def line(name: str) -> Text:
        level = pins.readings[name]
        return Text(printable(f"{_STATES[level]:3} {name} ({pins.where(name)})"), _STYLES[level])

    def picture() -> Group:
        latest = sorted(names, key=lambda name: -pins.trace.edges[name][-1][0])[:3]
        moved = [line(name) for name in latest if len(pins.trace.edges[name]) > 1]
        faults = [Text(printable(f"{each}: {link.fault}"), "red") for each, link in pins.links.items() if link.fault]
        heading = Text("Ctrl-C stops. Changed last:", "bold")
        return Group(heading, *moved, *faults, Text(), Columns(map(line, names), column_first=True, padding=(0, 3)))

    with Live(get_renderable=picture, refresh_per_second=8):
        pins.wait(span)
