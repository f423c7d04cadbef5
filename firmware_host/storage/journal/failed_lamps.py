"""The lamps that had failed in a simulation. No contact tells of most, so it goes by what the events say."""

from __future__ import annotations

import re
from collections.abc import Iterable

from interlocking.box import Box
from interlocking.explain.events import Event, EventKind
from interlocking.explain.status import lamps_of

_FAILS = re.compile(r"(?:every lamp of )?(signal|lamp) (\S+) has failed")
_IS_REPAIRED = re.compile(r"(signal|lamp) (\S+) (?:is repaired|has lost its fault)")


def failed_lamps_in_time(box: Box, events: Iterable[Event]) -> list[tuple[int, frozenset[str]]]:
    """Gives each time at which a lamp failed or was repaired, with the outputs that then gave no light."""
    faults: dict[tuple[str, str], list[str]] = {}
    found = []
    for event in (each for each in events if each.kind is EventKind.FAULT):
        if told := _FAILS.fullmatch(event.text):
            faults[told[1], told[2]] = lamps_of(box, told[2]) if told[1] == "signal" else [told[2]]
        elif told := _IS_REPAIRED.match(event.text):
            faults.pop((told[1], told[2]), None)
            for lamp in lamps_of(box, told[2]) if told[1] == "signal" else ():
                faults.pop(("lamp", lamp), None)
        else:
            continue
        found.append((event.time, frozenset[str]().union(*faults.values())))
    return found
