"""Keeps a second copy off a map, its chips and its state file. A claim ends with its process, however that ends."""

from __future__ import annotations

import hashlib
import os
import socket
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from firmware_host.iomap.model import IoMap
from firmware_host.service.termination import never_suspended
from interlocking.text.mistakes import Place, bad_input

_ADVICE = 'stop that one first; if it is the service, with "sudo systemctl stop seinhuis"'


@contextmanager
def claimed(io_map: IoMap | None, state: Path | None = None) -> Iterator[None]:
    """Holds the map, its I2C chips and the state file, or refuses if another Seinhuis does.

    The kernel itself guards serial ports and GPIO lines.
    """
    wanted: dict[str, tuple[Place, str]] = {}
    if io_map:
        wanted[str(io_map.path.resolve())] = Place(str(io_map.path)), "this map"
        for device in io_map.devices:
            if key := device.transport.claim:
                wanted.setdefault(key, (io_map.device_places[device.name], str(device)))
    if state:
        wanted[os.path.realpath(state)] = Place(str(state)), "this state file"
    with ExitStack() as held:
        if io_map:
            held.enter_context(never_suspended())
        for key, (place, what) in wanted.items():
            try:
                held.enter_context(_hold(hashlib.sha256(key.encode(errors="replace")).hexdigest()))
            except OSError:
                raise bad_input(place, f"another Seinhuis is using {what}; {_ADVICE}") from None
        yield


@contextmanager
def _hold(digest: str) -> Iterator[None]:
    """Claims by binding a socket's name, which holds for all users and outlasts an edit of the file.

    Nothing listens on it.
    """
    on_linux = sys.platform == "linux"
    with socket.socket(socket.AF_UNIX if on_linux else socket.AF_INET) as holder:
        holder.bind(f"\0seinhuis-{digest}" if on_linux else ("127.0.0.1", 20_000 + int(digest, 16) % 10_000))
        yield
