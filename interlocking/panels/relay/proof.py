"""The properties of a box with a relay panel, and its invariants."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from interlocking.box import Box
from interlocking.circuits.expression import NEVER, Contact, Expr
from interlocking.panels.relay.controls import Controls
from interlocking.panels.relay.remote import remote_buttons
from interlocking.proof.interface import PanelProof, Routes, Tie, signal_near
from interlocking.proof.invariants.routes import point_invariants, relay_route_ties
from interlocking.proof.properties import holding, points, power_cuts, signals, trains
from interlocking.proof.properties.assumptions import relay_route_assumptions
from interlocking.proof.properties.stretches import Stretch
from interlocking.proof.properties.watch import Watch
from interlocking.simulation.hands import Manner
from interlocking.station.model import Station


class RelayProof(PanelProof):
    def __init__(self, controls: Controls) -> None:
        self._controls = controls

    def add_properties(self, box: Box, watch: Watch, routes: Routes) -> None:
        def cancelled(signal: str) -> Expr:
            return signals.pressed_anew(watch, self._controls.press_to_cancel(box, signal))

        signals.track_is_whole(watch)
        signals.authority_is_sole(watch)
        points.points_stay_put(watch, lambda _: NEVER)
        signals.signals_stay_back(watch, partial(self._asking, box), cancelled)
        power_cuts.routes_outlast_power_cuts(watch, holding.routes_hold(watch, "route-holds", "a signal"))
        signals.aspects_are_honest(watch)
        trains.trains_are_safe(watch, "trains-safe", "Trains that obey signals")

    def _asking(self, box: Box, stretch: Stretch) -> list[list[Contact]]:
        """Gives each set of buttons that asks for a stretch once all of them are pressed."""
        if stretch.signal not in box.worked_signals:
            return []
        found = []
        for on_sight in (False, True):
            if presses := self._controls.presses_to_set(box, stretch.signal, stretch.end, Manner(on_sight)):
                found.append(list(presses[-1]))
        found += ([button] for button in remote_buttons(stretch.signal)[:2])
        return [buttons for buttons in found if all(button.name in box.circuit for button in buttons)]

    def invariants(self, box: Box, watch: Watch, routes: Routes) -> Iterator[Tie]:
        for point in box.points:
            yield from ((signal_near(box, point), each) for each in point_invariants(box, point))
        yield from relay_route_ties(box, watch, routes)

    def assumptions(self, station: Station) -> Iterator[str]:
        yield from relay_route_assumptions(station)
        dark = [name for name in station.sections if not station.detected(name)]
        if any(not station.plan.sections[name].plain for name in dark):
            yield (
                "A train that has been at its route's end for the cancel time is clear of points without a track "
                "circuit."
            )
        if dark:
            yield f"Trains are not followed into sections without a track circuit: {', '.join(dark)}."
