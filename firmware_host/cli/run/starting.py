"""The steps by which a box is started, whether it runs alone or with its whole line."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from dataclasses import replace

from firmware_host.cli.run.options import RunOptions
from firmware_host.iomap.model import FIELD_ROLES, NOTHING_WIRED, IoMap
from firmware_host.loop.main_loop import RunningBox
from firmware_host.loop.orders import NotAllowed
from firmware_host.processes.child import ChildProcess, Restarter
from firmware_host.processes.feed import Feed
from firmware_host.processes.messages import Opening
from firmware_host.storage.journal.store import open_for_writing
from firmware_host.storage.paths import default_journal
from firmware_host.web.address import PanelAddress, box_path
from interlocking.box import Box
from interlocking.circuits.expression import ALWAYS
from interlocking.explain.hindrances import remedy
from interlocking.scenario.model import Desk, Scenario, Step
from interlocking.simulation.rig import Rig
from interlocking.simulation.world import DEMONSTRATION, TRAFFIC
from interlocking.text.durations import duration_option
from interlocking.text.mistakes import Place, bad_input, counted, printable


class WatchedScript:
    """A scenario that notes when its last step is done, and then calls `at_end`."""

    def __init__(self, script: Scenario | None, at_end: Callable[[], None]) -> None:
        self.has_ended, self._at_end = False, at_end
        self.script = None
        if script:
            self.script = replace(script, steps=(*script.steps, Step(Place(script.name), "", self._end)))

    def _end(self, desk: Desk) -> Iterator[int]:
        self.has_ended = True
        self._at_end()
        yield from ()

    def has_failed(self, running: RunningBox) -> bool:
        """Tells whether it went wrong, or was cut short by anything but the user."""
        return bool(running.failed_expectation or (self.script and not self.has_ended and not running.stopping))


def check_options(options: RunOptions, in_a_line: bool) -> None:
    if (options.emulate or (options.state and not in_a_line)) and not options.io:
        option = "--emulate" if options.emulate else "--state"
        raise bad_input(Place("seinhuis run"), f'{option} needs --io MAP; "seinhuis wire" writes a map')


def duration_of(options: RunOptions) -> int | None:
    return None if options.run_for is None else duration_option("--for", options.run_for)


def check_relays(box: Box) -> None:
    """Finds a relay of the station's own that buzzes."""
    if box.station.relays:
        Rig(box).get_ready()


def get_ready(running: RunningBox, options: RunOptions, is_real: bool) -> bool:
    """Makes the outputs safe, and gives whether the box may run. On real hardware that takes a proof."""
    _start_actors(running, options)
    if options.journal:
        open_for_writing(options.journal).close()
    running.make_outputs_safe()
    if running.box.station.panel.has_levers:
        remedy(running.state, ALWAYS)  # The first takes longer than a period, so a refused lever must not be that one.
    for warning in (*running.box.warnings, *running.controller.io_map.warnings):
        print(warning, file=sys.stderr)
    if running.stopping or (is_real and not _may_drive(running, options.allow_unsafe)):
        running.controller.hardware.close()
        return False
    return True


def _may_drive(running: RunningBox, allow_unsafe: bool) -> bool:
    from firmware_host.proof.gate import may_drive

    return may_drive(running.box, allow_unsafe, lambda: running.stopping)


def _start_actors(running: RunningBox, options: RunOptions) -> None:
    try:
        running.clock.speed = running.rights.check_speed(options.speed) if options.speed != 1 else 1
    except NotAllowed as reason:
        raise bad_input(Place("--speed"), str(reason)) from None
    if options.demonstration and running.rights.wired:
        raise bad_input(
            Place("--demo"), "the demonstration cannot work wired buttons or track; leave out --io, or add --emulate"
        )
    if not options.play:
        open_to_visitors(running)
    if options.traffic and not options.play and running.rights.trains:
        running.take_step(f"{TRAFFIC} on")
    if options.demonstration:
        running.take_step(f"{DEMONSTRATION} on")


def open_to_visitors(running: RunningBox) -> None:
    """Lets a signal be seen to clear, and the demonstration mend faults. Not while a scenario is played."""
    running.world.has_visitors = True


def start_feed(
    running: RunningBox, options: RunOptions, address: PanelAddress, web: Restarter, name_in_line: str = ""
) -> Feed:
    """Says what runs and where, and starts the console. A name is for a box that shares this process and its port."""
    box, path = running.box, box_path(name_in_line) if name_in_line else "/"
    runs = printable(f"{box.station.name} runs {_mode(box, running.controller.io_map, options.emulate)}")
    print(f"{runs}\nIts panel is at {address.url(path)}\n", end="", flush=True)
    address.announce(box.source.name, path)
    label = f"{name_in_line}: " if name_in_line else ""
    settings = {"address": address.url(path), "journal": _journal(box, options), "label": label}
    return Feed(ChildProcess("firmware_host.console", settings, answers=False), web)


def opening_of(running: RunningBox, options: RunOptions) -> Opening:
    mode = _mode(running.box, running.controller.io_map, options.emulate)
    return Opening(running.box.source, mode, running.rights, journal=_journal(running.box, options))


def _journal(box: Box, options: RunOptions) -> str:
    return str(options.journal or default_journal(box.source.name)) if options.keep_journal else ""


def _mode(box: Box, io_map: IoMap, emulate: bool) -> str:
    if io_map is NOTHING_WIRED:
        return "on simulated track"
    wired = io_map.inputs
    simulated = sum(each.role in FIELD_ROLES and name not in wired for name, each in box.circuit.inputs.items())
    parts = []
    if simulated:
        parts.append(f"{simulated} track contacts simulated")
    if io_map.assumed:
        parts.append(f"the detection of {counted(len(io_map.assumed), 'point')} assumed")
    hardware = f"on {'emulated' if emulate else 'real'} hardware"
    return f"{hardware}, with {' and '.join(parts)}" if parts else hardware
