"""What a block instrument is waiting for, beyond the state of a window."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.explain.causes import State
from interlocking.frames.blocks import train_has_come
from interlocking.frames.frame import Frame


def what_window_awaits(state: State, frame: Frame, window: str) -> Iterator[str]:
    for name, block in frame.settings.blocks.items():
        relays, entries = frame.blocks[name], [each.window for each in block.arrivals if each.window]
        if window == block.block_window and block.calls and state[relays.call_out]:
            yield f"{name} has been asked for an unblocking, and has not answered"
        if not block.line_in or window not in (block.unblock_window, *entries):
            continue
        if block.calls and state[relays.call_in]:
            yield f"{name} has asked to be unblocked"
        if state[frame.windows[block.unblock_window].blocked] and not state[train_has_come(frame, block)]:
            yield (
                f"a train is expected from {name}; if none is coming, or the treadle has missed it, "
                f"press the sealed button of block {name}"
            )
