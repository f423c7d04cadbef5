"""The property that a power cut takes nothing from a train that a route was held for."""

from __future__ import annotations

from interlocking.circuits.expression import ALWAYS, NEVER, Contact, Expr, all_of, any_of
from interlocking.proof.properties import passages
from interlocking.proof.properties.flanks import Flanks
from interlocking.proof.properties.holding import Debt
from interlocking.proof.properties.points import moves
from interlocking.proof.properties.stretches import Stretch
from interlocking.proof.properties.watch import Property, Stopwatch, Watch


class Stranded:
    """What the box owes a driver on one stretch since a power cut."""

    def __init__(self, watch: Watch, stretch: Stretch) -> None:
        self.owed = watch.name("stranded", stretch)
        self.coming = watch.name("coming", stretch)
        """Latched: the signal has been off, and the train has yet to pass it."""
        self.on_it = watch.name("on it", stretch)
        """Latched: the train has passed the signal, and has yet to reach the end."""


def routes_outlast_power_cuts(watch: Watch, claim: Property) -> None:
    """Adds to the claim that routes hold."""
    has_had_power = watch.before(watch.relay(watch.name("powered"), ALWAYS))
    through = watch.through()
    for stretch in watch.relay_stretches:
        owed = _keep_account(watch, stretch, ~has_had_power)
        flanks, signal = Flanks(watch.station, stretch), stretch.signal

        def kept(point: str, *_: object) -> Expr:
            return watch.locked(point) & ~moves(watch, point)

        held = all_of(
            [*map(kept, stretch.positions), *(flanks.protected(part, kept, ALWAYS) for part in stretch.parts)]
        )
        watch.forbid(claim, owed & ~held, f"a power cut frees a point from a train that runs {stretch}", signal)
        others = dict.fromkeys(other for name in stretch.sections for other in through[name] if other is not stretch)
        sentence = f"after a power cut, a signal is off into the way of a train that runs {stretch}"
        watch.forbid(claim, owed & any_of(map(watch.shown, others)), sentence, signal)


def _keep_account(watch: Watch, stretch: Stretch, power_returns: Expr) -> Contact:
    debt, stranded, signal = Debt(watch, stretch), Stranded(watch, stretch), stretch.signal
    ends_plain = any(watch.plan.sections[name].plain for name in stretch.sections[-1:])
    way = stretch.sections[:-1] if ends_plain else stretch.sections
    is_empty = all_of(watch.clear(name) for name in way if watch.station.detected(name))
    ends = filter(None, (*stretch.sections[len(way) :], passages.beyond(watch, stretch)))
    at_end = any_of(map(watch.occupied, ends))
    in_sight = ALWAYS if all(map(watch.station.detected, way)) else NEVER
    nobody_near = passages.none_seen_before(watch, signal)
    accounted_for = (~stranded.on_it | in_sight & at_end) & (~stranded.coming | nobody_near)
    shows_nowhere = is_empty & (in_sight | ~stranded.on_it | at_end)
    overdue = watch.lasted(
        watch.stopwatch(Stopwatch.OVERDUE, stretch), watch.station.signals[signal].cancel, shows_nowhere
    )
    stands = watch.has_stopped(signal) & ~stranded.coming
    excused = is_empty & accounted_for | overdue | stands | debt.timed_out
    owed = watch.relay(stranded.owed, (power_returns & (stranded.coming | stranded.on_it) | stranded.owed) & ~excused)

    has_passed = any_of(debt.owed[-1:]) & ~debt.awaited
    is_only_a_berth = not way and not any(watch.station.sections[name].remembers for name in stretch.sections)
    comes = debt.awaited | has_passed if is_only_a_berth else debt.awaited
    watch.relay(stranded.coming, comes | stranded.coming & owed, latched=True)
    watch.relay(stranded.on_it, NEVER if is_only_a_berth else has_passed | stranded.on_it & owed, latched=True)
    return owed
