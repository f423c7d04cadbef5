"""What must be worked out for a run of the first release, which kept no list of its contacts."""

from __future__ import annotations

import sqlite3
from fnmatch import fnmatchcase

from firmware_host.storage.journal.runs import RecordedRelease, RecordedRun, scans_of, stretches_of
from firmware_host.storage.journal.store import output_names
from interlocking.box import Box

_ON_AT_REST = (
    *("power.quick_start", "annunciator.sound", "crossing.*.sound", "crossing.*.up", "lever.*.in"),
    *("section.*.clear", "section.*.readable", "signal.*.writable", "point.*.writable", "crossing.*.writable"),
    *("*.collar.readable", "signal.*.dot_up.readable", "signal.*.dot_down.readable", "remote.switch.readable"),
    *("point.*.bridged.readable", "point.*.fuses_out.readable", "line.*.knob_left.readable"),
    *(f"lever.*.{way}.readable" for way in ("left", "right", "full", "reverse", "in", "board*")),
    *("line.*.in.arrived.readable", "line.*.in.asks.readable", "line.*.in.empty.readable"),
    *("block.*.in.gives.readable", "block.*.in.sent.readable"),
    *("consent.*.in.asks.readable", "consent.*.in.gives.readable"),
)
"""Its inputs that are normally on. If a run never names one of these, it was off all along, and is not new."""


def inferred_release(journal: sqlite3.Connection, run: RecordedRun, box: Box) -> RecordedRelease:
    """Gives the contacts that the run is known to have had. An output that was never on is not among them."""
    named = set[str]()
    for stretch in stretches_of(journal, run):
        named |= stretch.up
        for scan in scans_of(journal, stretch):
            named.update(scan.inputs, scan.outputs)
    inputs = (
        name
        for name in box.circuit.inputs
        if name in named or name in box.station.inputs or any(fnmatchcase(name, shape) for shape in _ON_AT_REST)
    )
    return RecordedRelease("", frozenset(inputs), frozenset(named & output_names(box.circuit)))
