"""`seinhuis bench watch`, `set` and `lamps`: the user judges."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from firmware_host.bench.pins import DeviceFailed, Pins, Stopped
from firmware_host.bench.reports.record import Record
from firmware_host.bench.wording import Wording
from firmware_host.cli.benching import Given, leave
from firmware_host.iomap.drives import Steady
from interlocking.text.durations import duration_option, show_clock
from interlocking.text.mistakes import Place, bad_input, printable, suggest

_STATES = {True: "on", False: "off", None: "unknown"}
_STYLES = {True: "bold green", False: "dim", None: "red"}


@contextmanager
def _opened(given: Given) -> Iterator[tuple[Pins, Wording]]:
    setup = given.setup()
    record = Record(f"{setup.design.name}: the pins")
    try:
        with suppress(Stopped), setup.pins(live=True) as pins:
            record.trace = pins.trace
            yield pins, Wording(setup.design)
    except DeviceFailed as failure:
        setup.unsafe.append(str(failure))
    given.write_reports(record)
    leave(setup)


def _span(duration: str | None) -> float:
    return math.inf if duration is None else duration_option("--for", duration)


def watch(given: Given, parts: list[str], duration: str | None) -> None:
    span = _span(duration)
    with _opened(given) as (pins, _):
        if not (names := [name for name in pins.inputs if any(part in name for part in parts or [""])]):
            advice = suggest(" ".join(parts), pins.inputs)
            raise bad_input(Place("seinhuis bench watch"), f"no such input is wired; {advice}")
        if sys.stdout.isatty():
            _show_live(pins, names, span)
        else:
            _print_states(pins, names)
            _print_changes(pins, names, span)


def set_output(given: Given, name: str, state: str, duration: str | None) -> None:
    span = _span(duration)
    with _opened(given) as (pins, _):
        on = pins.state_named(name, state)
        pins.need([name])
        is_pulse = pins.has_coil(name)
        doing = "gets one pulse" if is_pulse and on else f"is {state}{'' if duration else ' until Ctrl-C'}"
        print(printable(f"{name} ({pins.where(name)}) {doing}"), flush=True)
        pins.switch(name, on)
        _print_changes(pins, list(pins.inputs), 0 if is_pulse and not duration else span)
        pins.need([name])


def light_lamps(given: Given, each: str, together: bool) -> None:
    time = duration_option("--each", each)
    with _opened(given) as (pins, wording):
        lamps = [
            name
            for name, wires in pins.outputs.items()
            if wording.is_lamp(name) and all(isinstance(wire.drive, Steady) for wire in wires)
        ]
        if not lamps:
            raise bad_input(Place(str(pins.io_map.wiring)), 'no lamp is wired; "bench set" works any output')
        pins.darken()
        for turn in [lamps] if together else [[name] for name in lamps]:
            told = f"{len(turn)} lamps" if together else f"{wording.label(turn[0])}: {pins.where(turn[0])}"
            print(printable(told), flush=True)
            pins.hold(turn, time)
            pins.need(turn)


def _print_states(pins: Pins, names: list[str]) -> None:
    for name in names:
        state = _STATES[pins.readings[name]]
        print(printable(f"{show_clock(round(pins.now))}  {state:3}  {name} ({pins.where(name)})"), flush=True)


def _print_changes(pins: Pins, names: list[str], span: float) -> None:
    for changed in pins.polls(span):
        _print_states(pins, [name for name in names if name in changed])


def _show_live(pins: Pins, names: list[str], span: float) -> None:
    """The latest changes stand first, since a large panel does not fit on a screen."""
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
