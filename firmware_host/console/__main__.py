"""The console process. It reads the loop's messages from its standard input until they end."""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Iterator
from pathlib import Path

from firmware_host.console.display import LiveDisplay, PlainDisplay
from firmware_host.console.last_line import fault_of, last_line
from firmware_host.processes.child import start_as_child
from firmware_host.processes.messages import Ending, LoopMessage, MessageReader, Opening, Snapshot
from firmware_host.processes.mirror import Mirror
from firmware_host.storage.journal.recorder import Recorder
from interlocking.explain.events import Event, EventKind


def _messages() -> Iterator[LoopMessage]:
    reader = MessageReader()
    while data := os.read(sys.stdin.fileno(), 1 << 16):
        yield from reader.take(data)


def main() -> None:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # A service manager signals every process; this ends with the loop.
    settings = start_as_child()
    label = str(settings["label"])
    display = LiveDisplay(str(settings["address"])) if sys.stdout.isatty() and not label else PlainDisplay(label)
    recorder = Recorder(Path(str(settings["journal"]))) if settings["journal"] else None
    mirror, ending, has_state = None, None, False
    for message in _messages():
        if isinstance(message, Ending):
            ending = message
            break
        if isinstance(message, Opening):
            mirror, has_state = Mirror(message), False
            display.begin(mirror)
        assert mirror
        has_state |= isinstance(message, Snapshot)
        events = mirror.take(message)
        trouble = recorder.record(mirror, message, events) if recorder else []
        mirror.events += trouble
        display.show([*events, *trouble])
    fault = fault_of(ending)
    if mirror and recorder:
        if fault and has_state:
            event = Event(mirror.now, EventKind.FAULT, fault)
            display.show(recorder.record(mirror, event, [event]))
        display.show(recorder.close(mirror))
    display.end(last_line(ending, mirror))
    os._exit(0)  # The output may have no reader, and flushing it would then fail or hang.


if __name__ == "__main__":
    main()
