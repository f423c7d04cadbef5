"""Work that a second core can do beside the proof."""

from __future__ import annotations

import contextlib
import multiprocessing
from collections.abc import Callable, Iterator
from typing import TypeVar

Result = TypeVar("Result")


@contextlib.contextmanager
def in_background(work: Callable[[], Result]) -> Iterator[Callable[[], Result]]:
    """Does the work in a forked process, and gives a function that waits for the result.

    Work that failed is done again here, so that its error shows.
    """
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def work_and_send() -> None:
        receiver.close()
        with contextlib.suppress(BaseException):
            sender.send(work())

    def result() -> Result:
        try:
            sent: Result = receiver.recv()
        except EOFError:
            return work()
        return sent

    process = context.Process(target=work_and_send, daemon=True)
    process.start()
    sender.close()
    try:
        yield result
    finally:
        process.kill()
        process.join()
        receiver.close()
