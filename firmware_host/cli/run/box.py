"""Builds a box and runs it to the end, once its panel is served."""

from __future__ import annotations

import contextlib
import sys
import time
from collections.abc import Iterator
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
from firmware_host.web.address import PanelAddress
from interlocking.box import Box
from interlocking.build import build_box, load_box
from interlocking.explain.events import EventKind
from interlocking.rules.recovery import QUICK_START, SAVED
from interlocking.scenario.files import load_script
from interlocking.scenario.model import Desk, Scenario, Step
from interlocking.scenario.steps.trains import DEMONSTRATION, TRAFFIC
from interlocking.simulation.rig import Rig
from interlocking.text.durations import duration_option, show_duration
from interlocking.text.mistakes import BadInput, Place, bad_input, counted, printable
from interlocking.text.source import read_source

if TYPE_CHECKING:  # A box that runs alone starts more quickly without the link.
    from firmware_host.link.joined_box import JoinedBox


@dataclass
class LineMember:
    """A box that runs as one of a line."""

    joined: JoinedBox
    script: Scenario | None
    is_alone: bool = True
    """In its process, whose signals and terminal are then its own."""
    is_running: bool = False
    stopping: bool = False
    is_interrupted: bool = False
    """By a signal, and not because another box of its process has ended."""

    def attach(self, running: RunningBox) -> None:
        self.joined.attach(running)
        self.is_running = True
        running.stopping |= self.stopping

    def stop(self, interrupted: bool = False) -> None:
        self.stopping = True
        self.is_interrupted |= interrupted
        if self.is_running:
            self.joined.running.stop()


class _WatchedScript:
    """A scenario that notes when its last step is done."""

    def __init__(self, script: Scenario | None) -> None:
        self.has_ended = False
        self.script = None
        if script:
            self.script = replace(script, steps=(*script.steps, Step(Place(script.name), "", self._end)))

    def _end(self, desk: Desk) -> Iterator[int]:
        self.has_ended = True
        yield from ()


def run_station(
    station: str, options: RunOptions, address: PanelAddress, web: Restarter, member: LineMember | None = None
) -> int:
    """Runs one box, and gives the exit status."""
    if (options.emulate or (options.state and not member)) and not options.io:
        option = "--emulate" if options.emulate else "--state"
        raise bad_input(Place("seinhuis run"), f'{option} needs --io MAP; "seinhuis wire" writes a map')
    duration = None if options.run_for is None else duration_option("--for", options.run_for)
    box = member.joined.line_of_boxes.boxes[member.joined.name] if member else load_box(station)
    if box.station.relays:
        Rig(box).get_ready()  # Finds a relay of the station's own that buzzes.
    io_map = load_io_map(box, options.io) if options.io else NOTHING_WIRED
    script = member.script if member else load_script(box, options.play)
    is_real = bool(options.io) and not options.emulate
    state = options.state or (default_state(box.source.name) if is_real else None)
    with claimed(io_map if is_real else None, state):
        store = StateStore(box, options.state) if state else None
        running = _emulated(box, io_map, store) if options.emulate else RunningBox(box, io_map, RealPlatform(), store)
        if member:
            member.attach(running)
        if not member or member.is_alone:
            on_termination(running.stop)
        if not _get_ready(running, options, is_real):
            return 0 if running.stopping else 1
        if store:
            _restore_state(running, store, options.quick_start)
        status = None
        try:
            among_others = member if member and not member.is_alone else None
            status = _run(running, options, address, web, duration, script, among_others)
        finally:
            if store:
                store.close(None if status is None else running.scan)
        return status


def _emulated(box: Box, io_map: IoMap, store: StateStore | None) -> RunningBox:
    """Gives a box on the emulated chips of a map. They are imported only when needed, for a quick start."""
    from firmware_host.emulation.platform import EmulatedPlatform
    from firmware_host.emulation.world_wires import emulated_box

    return emulated_box(box, EmulatedPlatform(io_map), store)


def _may_drive(running: RunningBox, allow_unsafe: bool) -> bool:
    from firmware_host.proof.gate import may_drive

    return may_drive(running.box, allow_unsafe, lambda: running.stopping)


def _get_ready(running: RunningBox, options: RunOptions, is_real: bool) -> bool:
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
    among_others: LineMember | None,
) -> int:
    """Runs the loop, and again each time that the station file is saved, and gives the exit status."""
    box, io_map = running.box, running.controller.io_map
    runs = printable(f"{box.station.name} runs {_mode(box, io_map, options.emulate)}")
    print(f"{runs}\nIts panel is at {address.url}\n", end="", flush=True)
    address.announce(box.source.name)
    journal = (options.journal or default_journal(box.source.name)) if options.keep_journal else ""
    label = f"{among_others.joined.name}: " if among_others else ""
    settings = {"address": address.url, "journal": str(journal), "label": label}
    console = ChildProcess("firmware_host.console", settings, answers=False)
    with contextlib.closing(Feed(console, web)) as feed:
        end = None if duration is None else time.monotonic() + duration / 1000
        play, failed = _WatchedScript(script), False
        script = play.script
        while True:
            mode = _mode(running.box, io_map, options.emulate)
            feed.open(Opening(running.box.source, mode, running.rights, journal=str(journal)))
            running.run(feed, None if end is None else round((end - time.monotonic()) * 1000), script)
            failed |= bool(running.failed_expectation) or feed.told_of_unsafe_outputs
            if running.stopping or not running.reload_wanted:
                interrupted = among_others.is_interrupted if among_others else running.stopping
                return 1 if failed or (script and not play.has_ended and not interrupted) else 0
            before, script = running, None
            running = _reloaded(before)
            on_termination(running.stop)
            running.stopping |= before.stopping


def _start_actors(running: RunningBox, options: RunOptions) -> None:
    try:
        running.speed = running.rights.check_speed(options.speed) if options.speed != 1 else 1
    except NotAllowed as reason:
        raise bad_input(Place("--speed"), str(reason)) from None
    if options.demonstration and running.rights.wired:
        raise bad_input(Place("--demo"), "the demonstration cannot work wired buttons or track; leave out --io")
    if options.traffic and not options.play and running.rights.trains:
        running.take_step(f"{TRAFFIC} on")
    if options.demonstration:
        running.take_step(f"{DEMONSTRATION} on")


def _reloaded(before: RunningBox) -> RunningBox:
    """Builds the box anew from its file, which the web server has found sound.

    If a mistake has been saved since, the old station starts afresh.
    """
    box = before.box
    with contextlib.suppress(BadInput):
        box = build_box(read_source(Path(box.source.name)))
    running = RunningBox(box, NOTHING_WIRED, RealPlatform())
    running.speed = before.speed or 1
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
