"""The plan editor is any text editor: while the track is simulated, a station file that is saved is read again."""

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


async def watch_station_file(hub: Hub) -> None:
    await hub.ready.wait()
    path = Path(hub.mirror.opening.source.name)
    seen = judged = None
    while hub.mirror.opening.rights.free:
        before, seen = seen, _stamp(path)
        # An editor may save in several steps, so the file must first stay the same for a while.
        if seen == before and seen != judged:
            judged = seen
            await _judge(hub, path)
        await asyncio.sleep(LOOK_EVERY)


def _stamp(path: Path) -> tuple[int, ...]:
    try:
        facts = path.stat()
    except OSError:
        return ()
    return (facts.st_mtime_ns, facts.st_size, facts.st_ino) if path.is_file() else (0,)


async def _judge(hub: Hub, path: Path) -> None:
    source, mistakes = hub.mirror.opening.source, []
    try:
        source = source if _stamp(path) == (0,) else read_source(path)
        if source != hub.mirror.opening.source:
            await asyncio.to_thread(lambda: Rig(cached_box(source)).get_ready())
            hub.order([orders.RELOAD])
    except BadInput as error:
        mistakes = [_with_its_line(source, mistake) for mistake in error.mistakes[:MOST_SHOWN]]
    hub.announce({"type": "file", "mistakes": mistakes, "warnings": list(map(str, hub.mirror.box.warnings))}, keep=True)


def _with_its_line(source: Source, mistake: Remark) -> str:
    place = mistake.place
    if not place.line or place.line > len(lines := source.text.split("\n")):
        return str(mistake)
    start = max(place.column - 60, 0)
    shown = lines[place.line - 1].replace("\t", " ")[start : start + 110]
    return f"{mistake}\n    {shown}\n    {' ' * (place.column - 1 - start)}^"
