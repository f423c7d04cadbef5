"""The journal and the register, for the page. Every call may wait for the disk, so they run in a thread."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import replace
from functools import lru_cache
from operator import attrgetter
from pathlib import Path

from firmware_host.loop.orders import Rights
from firmware_host.processes.messages import Opening
from firmware_host.storage.journal.past import Moment, PastRun, recorded_runs
from firmware_host.storage.journal.register import add_remark, register_of
from firmware_host.storage.journal.runs import RecordedRun
from firmware_host.web import descriptions
from firmware_host.web.descriptions import Data
from interlocking.explain.banners import banners
from interlocking.text.mistakes import Place, bad_input

RUNS_KEPT_OPEN, EVENTS_SHOWN, ENTRIES_SHOWN = 2, 12, 200
_NO_RIGHTS = Rights(frozenset(), trains=False, free=False, power=False)
_time_of = attrgetter("time")


class History:
    def __init__(self, opening: Opening) -> None:
        self._opening = opening
        self._past_run = lru_cache(RUNS_KEPT_OPEN)(lambda run: PastRun(self._path, run))

    def runs(self, up_to_now: bool) -> Data:
        """Lists the runs. With `up_to_now`, the box first writes what it has not yet."""
        if up_to_now and (kept := recorded_runs(self._path)):
            self._past_run(kept[-1].id).catch_up()
        return {"type": "runs", "runs": [_run(run) for run in recorded_runs(self._path)]}

    def moment(self, run: int, time: int, before: Moment | None) -> tuple[Moment, Data]:
        """Gives a moment, and its message for a browser that shows the moment `before`, or else the present."""
        past: PastRun = self._past_run(run)
        if time > past.run.last:
            past.refresh()
        moment, events = past.at(time), past.events
        is_same_station = before is not None and before.state.box is past.box
        then = replace(self._opening, mode=past.run.mode, rights=_NO_RIGHTS)
        told = bisect_right(events, moment.time, key=_time_of)
        earlier = bisect_left(events, events[told - 1].time, key=_time_of) if told else 0
        return moment, {
            "type": "moment",
            "run": _run(past.run),
            "station": None if is_same_station else descriptions.station(past.box, then),
            "time": descriptions.whole_seconds(moment.time),
            "up": descriptions.numbers_up(moment.relays),
            "status": descriptions.status(moment.state, banners(moment.state)),
            "events": [descriptions.event(each) for each in events[max(told - EVENTS_SHOWN, 0) : told]],
            "earlier": events[earlier - 1].time if earlier else None,
            "later": events[told].time if told < len(events) else None,
            "caveat": moment.missing or past.caveat,
        }

    def register(self) -> Data:
        entries = [entry._asdict() for entry in register_of(self._path)[-ENTRIES_SHOWN:]]
        return {"type": "register", "entries": entries, "added": False}

    def remark(self, text: str) -> Data:
        add_remark(self._path, text)
        return self.register() | {"added": True}

    @property
    def _path(self) -> Path:
        if not self._opening.journal:
            raise bad_input(Place("seinhuis run"), "this run keeps no journal; start it without --no-journal")
        return Path(self._opening.journal)


def _run(run: RecordedRun) -> Data:
    return {"id": run.id, "started": run.started, "first": run.first, "last": run.last}
