"""The options of `seinhuis run`."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class RunOptions:
    io: str | None
    emulate: bool
    run_for: str | None
    play: str | None
    allow_unsafe: bool
    quick_start: bool
    state: Path | None
    host: str
    port: int | None
    allow_viewing: bool
    open_browser: bool
    traffic: bool
    demonstration: bool
    journal: Path | None
    keep_journal: bool
    speed: int
    box: str | None
    broker: str | None
    authority: Path | None
