"""Shows how far a proof is, on the error stream."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

SECONDS_BETWEEN_LINES = 5


@contextmanager
def shown_progress() -> Iterator[Callable[[str, int, int], None]]:
    """Gives a function that shows progress: as a bar on a terminal, and otherwise as a line now and then."""
    if not sys.stderr.isatty():
        yield _plain_lines()
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Preparing", total=None)
        yield lambda doing, done, total: bar.update(task, description=doing, completed=done, total=total)


def _plain_lines() -> Callable[[str, int, int], None]:
    last = time.monotonic()

    def tell(doing: str, done: int, total: int) -> None:
        nonlocal last
        if time.monotonic() >= last + SECONDS_BETWEEN_LINES:
            last = time.monotonic()
            print(f"{doing}: {done} of {total}", file=sys.stderr, flush=True)

    return tell
