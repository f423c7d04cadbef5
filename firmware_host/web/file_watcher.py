"""Reads a station file again when it is saved, while the track is simulated. So the plan editor is any text editor."""

from __future__ import annotations

import asyncio
from pathlib import Path

from firmware_host.loop import orders
from firmware_host.processes.mirror import cached_box
from firmware_host.web.hub import Hub
from interlocking.simulation.rig import Rig
from interlocking.text.mistakes import MOST_SHOWN, BadInput, Remark
from interlocking.text.source import Source, read_source

LOOK_EVERY = 0.3
_NOT_A_FILE = (0,)


async def watch_station_file(hub: Hub) -> None:
    await hub.ready.wait()
    path = Path(hub.mirror.opening.source.name)
    seen = checked = None
    while hub.mirror.opening.rights.free:
        before, seen = seen, _stamp(path)
        # An editor may save in several steps, so the file must first stay the same for a while.
        if seen == before and seen != checked:
            checked = seen
            await _check_and_reload(hub, path)
        await asyncio.sleep(LOOK_EVERY)


def _stamp(path: Path) -> tuple[int, ...]:
    """Gives what changes when the file is saved: nothing if it is missing, and `_NOT_A_FILE` for a pipe or the like."""
    try:
        facts = path.stat()
    except OSError:
        return ()
    return (facts.st_mtime_ns, facts.st_size, facts.st_ino) if path.is_file() else _NOT_A_FILE


async def _check_and_reload(hub: Hub, path: Path) -> None:
    source, mistakes = hub.mirror.opening.source, []
    try:
        if _stamp(path) != _NOT_A_FILE:
            source = read_source(path)
        if source != hub.mirror.opening.source:
            await asyncio.to_thread(lambda: Rig(cached_box(source)).get_ready())
            hub.order([orders.RELOAD])
    except BadInput as error:
        mistakes = [_with_its_line(source, mistake) for mistake in error.mistakes[:MOST_SHOWN]]
    hub.broadcast(
        {"type": "file", "mistakes": mistakes, "warnings": list(map(str, hub.mirror.box.warnings))}, keep=True
    )


def _with_its_line(source: Source, mistake: Remark) -> str:
    place, lines = mistake.place, source.text.split("\n")
    if not place.line or place.line > len(lines):
        return str(mistake)
    start = max(place.column - 60, 0)
    shown = lines[place.line - 1].replace("\t", " ")[start : start + 110]
    return f"{mistake}\n    {shown}\n    {' ' * (place.column - 1 - start)}^"
