"""Builds a box and runs it to the end, once its panel is served."""

from __future__ import annotations

import contextlib
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from firmware_host.cli.run.options import RunOptions
from firmware_host.devices.real_platform import RealPlatform
from firmware_host.iomap.model import FIELD_ROLES, NOTHING_WIRED, IoMap
from firmware_host.iomap.reader import load_io_map
from firmware_host.loop.main_loop import RunningBox
from firmware_host.loop.orders import NotAllowed
from firmware_host.processes.child import ChildProcess, Restarter
from firmware_host.processes.feed import Feed
from firmware_host.processes.messages import Opening
from firmware_host.service.claims import claimed
from firmware_host.service.termination import on_termination
from firmware_host.storage.journal.store import open_for_writing
from firmware_host.storage.paths import default_journal, default_state
from firmware_host.storage.state.store import StateStore
from firmware_host.web.address import PanelAddress, box_path
from interlocking.box import Box
from interlocking.build import build_box, load_box
from interlocking.explain.events import EventKind
from interlocking.rules.recovery import QUICK_START, SAVED
from interlocking.scenario.files import load_script
from interlocking.scenario.model import Desk, Scenario, Step
from interlocking.scenario.steps.trains import DEMONSTRATION, TRAFFIC
from interlocking.simulation.rig import Rig
from interlocking.simulation.world import DRIVERS_REACT_IN
from interlocking.text.durations import duration_option, show_duration
from interlocking.text.mistakes import BadInput, Place, bad_input, counted, printable
from interlocking.text.source import read_source

if TYPE_CHECKING:  # A box that runs alone starts more quickly without the link.
    from firmware_host.link.joined_box import JoinedBox


@dataclass(frozen=True)
class LineMember:
    """A box that runs as one of a line, by way of a broker."""

    joined: JoinedBox
    script: Scenario | None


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


def run_station(
    station: str, options: RunOptions, address: PanelAddress, web: Restarter, member: LineMember | None = None
) -> int:
    """Runs one box, and gives the exit status."""
    check_options(options, in_a_line=bool(member))
    duration = duration_of(options)
    box = member.joined.line_of_boxes.boxes[member.joined.name] if member else load_box(station)
    check_relays(box)
    io_map = load_io_map(box, options.io) if options.io else NOTHING_WIRED
    script = member.script if member else load_script(box, options.play)
    is_real = bool(options.io) and not options.emulate
    state = options.state or (default_state(box.source.name) if is_real else None)
    with claimed(io_map if is_real else None, state):
        store = StateStore(box, options.state) if state else None
        running = _emulated(box, io_map, store) if options.emulate else RunningBox(box, io_map, RealPlatform(), store)
        if member:
            member.joined.attach(running)
        on_termination(running.stop)
        if not get_ready(running, options, is_real):
            return 0 if running.stopping else 1
        if store:
            _restore_state(running, store, options.quick_start)
        status = None
        try:
            status = _run(running, options, address, web, duration, script)
        finally:
            if store:
                store.close(None if status is None else running.scan)
        return status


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


def _emulated(box: Box, io_map: IoMap, store: StateStore | None) -> RunningBox:
    """Gives a box on the emulated chips of a map. They are imported only when needed, for a quick start."""
    from firmware_host.emulation.platform import EmulatedPlatform
    from firmware_host.emulation.world_wires import emulated_box

    return emulated_box(box, EmulatedPlatform(io_map), store)


def _may_drive(running: RunningBox, allow_unsafe: bool) -> bool:
    from firmware_host.proof.gate import may_drive

    return may_drive(running.box, allow_unsafe, lambda: running.stopping)


def get_ready(running: RunningBox, options: RunOptions, is_real: bool) -> bool:
    """Makes the outputs safe, and gives whether the box may run. On real hardware that takes a proof."""
    _start_actors(running, options)
    if options.journal:
        open_for_writing(options.journal).close()
    running.make_outputs_safe()
    for warning in (*running.box.warnings, *running.controller.io_map.warnings):
        print(warning, file=sys.stderr)
    if running.stopping or (is_real and not _may_drive(running, options.allow_unsafe)):
        running.controller.hardware.close()
        return False
    return True


def _restore_state(running: RunningBox, store: StateStore, quick_start: bool) -> None:
    """Begins the state file, and makes the box wait if a train may still be on a route."""
    store.begin()
    if store.message:
        running.world.tell(EventKind.FAULT, store.message)
    if store.note:
        running.world.tell(EventKind.NOTE, store.note)
    running.world.set(SAVED.name, not store.is_in_doubt)
    times = running.box.station.times
    if quick_start or not (store.needs_recovery or times.recovery is not None):
        return
    running.world.set(QUICK_START.name, False)
    until = (
        f"for {show_duration(times.cancel)}" if times.recovery is None else "until WISSELS VRIJMAKEN has run its time"
    )
    running.world.tell(
        EventKind.NOTE, f"a train may still be on a route, so nothing moves {until}; --quick-start skips this"
    )


def _run(
    running: RunningBox,
    options: RunOptions,
    address: PanelAddress,
    web: Restarter,
    duration: int | None,
    script: Scenario | None,
) -> int:
    """Runs the loop, and again each time that the station file is saved, and gives the exit status."""

    def after_scenario() -> None:
        if not running.neighbours:  # They may still be playing theirs.
            give_drivers_time(running)

    with contextlib.closing(start_feed(running, options, address, web)) as feed:
        end = None if duration is None else time.monotonic() + duration / 1000
        play, failed = WatchedScript(script, after_scenario), False
        script = play.script
        while True:
            feed.open(opening_of(running, options))
            running.run(feed, None if end is None else round((end - time.monotonic()) * 1000), script)
            failed |= bool(running.failed_expectation) or feed.told_of_unsafe_outputs
            if running.stopping or not running.reload_wanted:
                return 1 if failed or play.has_failed(running) else 0
            before, script = running, None
            running = _reloaded(before)
            on_termination(running.stop)
            running.stopping |= before.stopping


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
        give_drivers_time(running)
    if options.traffic and not options.play and running.rights.trains:
        running.take_step(f"{TRAFFIC} on")
    if options.demonstration:
        running.take_step(f"{DEMONSTRATION} on")


def give_drivers_time(running: RunningBox) -> None:
    """Lets a signal be seen to clear. Not while a scenario is played, which has its own timing."""
    running.world.reaction_time = DRIVERS_REACT_IN


def _reloaded(before: RunningBox) -> RunningBox:
    """Builds the box anew from its file, which the web server has found sound.

    If a mistake has been saved since, the old station starts afresh.
    """
    box = before.box
    with contextlib.suppress(BadInput):
        box = build_box(read_source(Path(box.source.name)))
    running = RunningBox(box, NOTHING_WIRED, RealPlatform())
    give_drivers_time(running)
    running.clock.speed = before.clock.speed or 1
    running.world.tell(EventKind.NOTE, "the station file has been read again")
    for actor in {TRAFFIC, DEMONSTRATION} & before.world.actors.keys():
        running.take_step(f"{actor} on")
    return running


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
