"""Kills a box at a random moment, and compares the state that it left with what its pins had shown."""

from __future__ import annotations

import multiprocessing
import os
import random
import tempfile
import time
from functools import cache
from pathlib import Path

from firmware_host.devices.drivers import susic
from firmware_host.devices.interface import Pin
from firmware_host.devices.model import Device
from firmware_host.emulation.rig import EmulatedRig
from firmware_host.iomap.model import IoMap, Wire
from firmware_host.storage.state.store import StateStore
from interlocking.box import Box
from interlocking.build import load_box
from interlocking.scenario.reader import read_scenario
from interlocking.scenario.runner import run_scenario
from interlocking.text.mistakes import Place
from interlocking.text.source import Source

STATIONS = ("emma-b", "stelknop-1", "santpoort-noord")
_box = cache(load_box)


def _latched(box: Box) -> list[str]:
    """Those that outputs wait for. A route's own two make its signal wait instead."""
    of_routes = {each.name for relays in box.routes.values() for each in (relays.awaited, relays.travelled)}
    return [relay.name for relay in box.circuit.relays.values() if relay.latched and relay.name not in of_routes]


def _live(box: Box, folder: Path, seed: int) -> None:
    """Runs a box with its latched relays on pins. It logs each state before saving, and the pins after a change."""
    names, log = _latched(box), os.open(folder / "log", os.O_WRONLY | os.O_CREAT)
    node = Device("node", susic.KIND, susic.SusicSettings(driver="susic", cards=["out"] * 4))
    pins = ((name, pin, Pin("output", str(pin + 1))) for pin, name in enumerate(names))
    wires = [Wire(name, node, pin, None, False, False, 0, False, Place(""), named) for name, pin, named in pins]

    class LoggingStore(StateStore):
        def save(self, up: frozenset[str]) -> None:
            os.write(log, f"asked {''.join(f'{name in up:d}' for name in names)}\n".encode())
            super().save(up)

    class LoggingRig(EmulatedRig):
        shown = "0" * len(names)

        def cycle(self) -> list[int]:
            changed, before = super().cycle(), self.shown
            self.shown = "".join(f"{self.platform.is_on(wire):d}" for wire in wires)
            if self.shown != before:
                os.write(log, f"shown {self.shown}\n".encode())
            return changed

    (store := LoggingStore(box, folder / "state")).begin()
    rig = LoggingRig(box, IoMap((node,), {}, tuple(wires)), store)
    rig.world.random.seed(seed)
    run_scenario(read_scenario(box, Source("", "traffic on\ndemonstration on\nwait 10h")), rig)


def kill_once(station: str, seed: int) -> str | None:
    """Gives what was lost."""
    box, chance = _box(station), random.Random(seed)
    with tempfile.TemporaryDirectory() as name:
        folder, log = Path(name), Path(name) / "log"
        (victim := multiprocessing.get_context("fork").Process(target=_live, args=(box, folder, seed))).start()
        changes = chance.randrange(1, 12)
        while victim.is_alive() and not (log.exists() and log.read_text().count("asked") > changes):
            time.sleep(0.0005)
        time.sleep(chance.choice((0.002, 0.01, 0.2)) * chance.random())
        victim.kill()
        victim.join()
        store, lines = StateStore(box, folder / "state"), log.read_text().splitlines()
    if store.message or not (box.station.panel.keeps_locks or store.needs_recovery) or victim.exitcode != -9:
        return store.message or f"the next start is quick, after exit {victim.exitcode}"
    lines = [f"{word} {'0' * len(_latched(box))}" for word in ("asked", "shown")] + lines
    last = max(at for at, line in enumerate(lines) if line.startswith("shown"))
    acted_on = max((at for at in range(last) if lines[at] == lines[last].replace("shown", "asked")), default=None)
    found = f"asked {''.join(f'{name in store.found:d}' for name in _latched(box))}"
    return None if acted_on is not None and found in lines[acted_on:] else f"{station}: the pins were ahead of the disk"
