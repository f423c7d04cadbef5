"""The signals by which a user, a closed terminal or systemd ends a program."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT")


def on_termination(stop: Callable[[], None]) -> dict[int, Any]:
    """Calls `stop` at any of those signals, and gives the handlers that they had.

    One that is ignored, as under nohup, stays so.
    """
    numbers = (getattr(signal, name) for name in _NAMES if hasattr(signal, name))
    heeded = [number for number in numbers if signal.getsignal(number) is not signal.SIG_IGN]
    return {number: signal.signal(number, lambda *_: stop()) for number in heeded}


def termination_handler(stop: Callable[[], None]) -> AbstractContextManager[None]:
    """Calls `stop` at any of those signals, but only within the `with`."""
    return _temporary_handlers(lambda: on_termination(stop))


def never_suspended() -> AbstractContextManager[None]:
    """Ignores Ctrl-Z within the `with`, since that would leave a coil fed, or a signal off."""
    numbers = [signal.SIGTSTP] if hasattr(signal, "SIGTSTP") else []
    return _temporary_handlers(lambda: {number: signal.signal(number, signal.SIG_IGN) for number in numbers})


@contextmanager
def _temporary_handlers(change_handlers: Callable[[], dict[int, Any]]) -> Iterator[None]:
    before = change_handlers() if threading.current_thread() is threading.main_thread() else {}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler or signal.SIG_DFL)
