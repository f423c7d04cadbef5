"""The mistakes in STOP buttons and holds that show once the routes are known."""

from __future__ import annotations

from interlocking.equipment.stop.table import Hold, StopButton
from interlocking.routes.model import ControlTable
from interlocking.routes.table import check_matches
from interlocking.station.model import Station
from interlocking.text.mistakes import Findings


def check_stops(station: Station, table: ControlTable, findings: Findings) -> None:
    holds, served = station.all(Hold), set[str]()
    for button in station.all(StopButton).values():
        between = button.routes
        check_matches(between, table, findings)
        routes = [route for route in table.routes if between.has(route.begin, route.end)]
        ahead = [route.next_signal for route in routes if route.next_signal]
        for signal in ahead:
            ahead += {each.next_signal for each in table.starting_at(signal) if each.next_signal} - set(ahead)
        held = holds.keys() & {
            *(route.begin for route in routes),
            *(name for name in ahead if station.signals[name].block),
        }
        served |= held
        if not held:
            findings.warn(
                between.place, "this STOP holds no signal; add its signal, or a block signal ahead, to [holds]"
            )
    for name in (name for name, hold in holds.items() if not hold.always and name not in served):
        text = f"no STOP button holds signal {name}; add one to [stop_buttons], or give the hold always = true"
        findings.warn(station.plan.signals[name].place, text)
