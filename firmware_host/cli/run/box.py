"""Builds a box and runs it to the end, once its panel is served."""

from __future__ import annotations

import contextlib
import time
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from firmware_host.cli.run.options import RunOptions
from firmware_host.cli.run.starting import (
    WatchedScript,
    check_options,
    check_relays,
    duration_of,
    get_ready,
    open_to_visitors,
    opening_of,
    start_feed,
)
from firmware_host.devices.real_platform import RealPlatform
from firmware_host.iomap.model import NOTHING_WIRED, IoMap
from firmware_host.iomap.reader import load_io_map
from firmware_host.loop.main_loop import RunningBox
from firmware_host.processes.child import Restarter
from firmware_host.service.claims import claimed
from firmware_host.service.termination import on_termination
from firmware_host.storage.paths import default_state
from firmware_host.storage.state.store import StateStore
from firmware_host.web.address import PanelAddress
from interlocking.box import Box
from interlocking.build import build_box, load_box
from interlocking.explain.events import EventKind
from interlocking.rules.recovery import QUICK_START, SAVED
from interlocking.scenario.files import load_script
from interlocking.scenario.model import Scenario
from interlocking.simulation.world import DEMONSTRATION, TRAFFIC
from interlocking.text.durations import show_duration
from interlocking.text.mistakes import BadInput
from interlocking.text.source import read_source

if TYPE_CHECKING:  # A box that runs alone starts more quickly without the link.
    from firmware_host.link.joined_box import JoinedBox


@dataclass(frozen=True)
class LineMember:
    """A box that runs as one of a line, by way of a broker."""

    joined: JoinedBox
    script: Scenario | None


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


def _emulated(box: Box, io_map: IoMap, store: StateStore | None) -> RunningBox:
    """Gives a box on the emulated chips of a map. They are imported only when needed, for a quick start."""
    from firmware_host.emulation.platform import EmulatedPlatform
    from firmware_host.emulation.world_wires import emulated_box

    return emulated_box(box, EmulatedPlatform(io_map), store)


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
            open_to_visitors(running)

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


def _reloaded(before: RunningBox) -> RunningBox:
    """Builds the box anew from its file, which the web server has found sound.

    If a mistake has been saved since, the old station starts afresh.
    """
    box = before.box
    with contextlib.suppress(BadInput):
        box = build_box(read_source(Path(box.source.name)))
    running = RunningBox(box, NOTHING_WIRED, RealPlatform())
    open_to_visitors(running)
    running.clock.speed = before.clock.speed or 1
    running.world.tell(EventKind.NOTE, "the station file has been read again")
    for actor in {TRAFFIC, DEMONSTRATION} & before.world.actors.keys():
        running.take_step(f"{actor} on")
    return running
