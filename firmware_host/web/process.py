"""What the processes that serve browsers have in common."""

from __future__ import annotations

import asyncio
import logging
import signal
import sys

from firmware_host.processes.child import MOST_BYTES_WAITING, start_as_child


def start_as_web_server() -> dict[str, object]:
    """Sets the process up, and gives its settings."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # A service manager signals every process; this ends with the loop.
    logging.getLogger("aiohttp").setLevel(logging.CRITICAL)  # A malformed request is no news for the operator.
    return start_as_child()


async def loop_messages() -> asyncio.StreamReader:
    """Gives what the loop writes to this process."""
    messages = asyncio.StreamReader(limit=MOST_BYTES_WAITING)
    await asyncio.get_running_loop().connect_read_pipe(lambda: asyncio.StreamReaderProtocol(messages), sys.stdin)
    return messages
