"""Random moves around a station's routes. They show many a contact fault far sooner than the solver finds its test."""

from __future__ import annotations

import random

from interlocking.racktest.station_cases import Player
from interlocking.routes.model import Route
from interlocking.simulation import hands

MOST_MOVES = 12


def play_random_moves(player: Player, chance: random.Random) -> None:
    route = chance.choice(player.box.table.routes)
    for _ in range(chance.choice((0, 0, 1, 2))):
        _move(player, route, chance)
    player.set_route(route, on_sight=chance.random() < 0.3)
    for _ in range(chance.randint(1, MOST_MOVES)):
        _move(player, route, chance)
    player.composer.wait_out(player.box.station.times.vacancy)


def _move(player: Player, route: Route, chance: random.Random) -> None:
    """Makes one move.

    It is mostly of a track circuit along the route, and now and then another route, a cancel, a timer or any input.
    """
    box, composer = player.box, player.composer
    plan = box.station.plan
    along = (plan.section_before(plan.signals[route.begin]), *route.sections, route.beyond)
    tracks = [box.sections[name].clear.name for name in along if name and box.station.detected(name)]
    match chance.choices(("track", "route", "cancel", "timer", "input"), (10, 2, 2, 3, 3))[0]:
        case "route":
            player.set_route(chance.choice((route, *box.table.conflicts[route])), on_sight=chance.random() < 0.5)
        case "cancel":
            player.do(hands.cancel_route(player.world, route.begin))
        case "timer":
            for timer in chance.sample(timers := sorted(composer.scan.timers(composer.now)), min(len(timers), 1)):
                composer.wait_for(timer)
        case kind if names := tracks if kind == "track" else composer.reference.played:
            name = chance.choice(names)
            player.world.contacts[name] = not composer.scan[name]
            composer.change(name, not composer.scan[name], look=chance.random() < 0.5)
