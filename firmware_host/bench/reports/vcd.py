"""A record's trace as a value change dump, for GTKWave or PulseView."""

from __future__ import annotations

import io
import re

from vcd import VCDWriter

from firmware_host.bench.reports.record import Record

TICKS_A_MILLISECOND = 10
"""PulseView makes a sample of every tick, so hours must not have too many."""


def as_vcd(record: Record) -> str:
    text, edges = io.StringIO(), record.trace.edges
    with VCDWriter(text, timescale="100 us", date=f"{record.began:%Y-%m-%d %H:%M:%S}", version="Seinhuis") as writer:
        wires = [writer.register_var("bench", _one_word(name), "wire", size=1) for name in edges]
        changes = [(time, place, level) for place, each in enumerate(edges.values()) for time, level in each]
        for time, place, level in sorted(changes, key=lambda change: change[0]):
            writer.change(wires[place], round(time * TICKS_A_MILLISECOND), "x" if level is None else int(level))
        writer.flush(round(max((time for time, _, _ in changes), default=0) * TICKS_A_MILLISECOND) + 1000)
    return text.getvalue()


def _one_word(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9_./-]", lambda match: f"%{ord(match[0]):x}%", name)
