"""The property that a route holds for a driver who has seen its signal off."""

from __future__ import annotations

from collections.abc import Callable

from interlocking.circuits.expression import ALWAYS, NEVER, Contact, Expr, all_of, any_of
from interlocking.circuits.probes import fed
from interlocking.proof.properties import passages
from interlocking.proof.properties.flanks import Flanks
from interlocking.proof.properties.stretches import Stretch, StretchPart
from interlocking.proof.properties.watch import Property, Stopwatch, Watch


class Debt:
    """What the box owes a driver on one stretch."""

    def __init__(self, watch: Watch, stretch: Stretch) -> None:
        self.awaited = watch.name("awaited", stretch)
        """The signal has been off, and the train has yet to pass it."""
        self.timed_out = watch.name("timed out", stretch)
        """The time of a cancel, or of a release by hand or in an emergency, has run."""
        self.timer_too_early = watch.name("too early", stretch)
        """The stopwatch was running already while the signal was off."""
        self.at_speed = watch.name("at speed", stretch)
        """Kept only for a signal that may share its track: it has shown more than on sight."""
        self.reached = [watch.name("reached", stretch, index) for index in range(len(stretch.parts))]
        self.owed = [watch.name("owed", stretch, index) for index in range(len(stretch.parts))]

    def short_of(self, parts: int) -> Expr:
        """Conducts while the train may still come, and has not been seen beyond so many parts."""
        return self.owed[parts - 1] & ~(self.reached[parts] if parts < len(self.reached) else NEVER)


def owed_where(watch: Watch, stretch: Stretch, matters: Callable[[StretchPart], bool]) -> Expr:
    """Conducts from when the signal is off until the train has left the parts that matter, or is excused.

    A lever holds its route as a whole; and where no train releases it, only while the signal is off.
    """
    if stretch in watch.lever_stretches:
        return watch.in_use(stretch) if any(map(matters, stretch.parts)) else NEVER
    return any_of(owed for part, owed in zip(stretch.parts, Debt(watch, stretch).owed, strict=True) if matters(part))


def routes_hold(watch: Watch, name: str, whose: str) -> Property:
    """Claims it under this name for the routes that relays hold. `whose` is what it calls their signal."""
    debts = {stretch: Debt(watch, stretch) for stretch in watch.relay_stretches}
    for stretch, debt in debts.items():
        _keep_account(watch, stretch, debt)
    claim = watch.claim(
        name,
        f"Once {whose} has been off, its route holds until the train has passed each section in order, "
        "the approach was clear, or the cancel time has run; "
        "no power cut frees it, and no dip unless that moves like a train",
        any_of(debt.owed[-1] & ~watch.shown(stretch) for stretch, debt in debts.items() if debt.owed),
    )
    for stretch, debt in debts.items():
        flanks = Flanks(watch.station, stretch)
        for part, owed in zip(stretch.parts, debt.owed, strict=True):
            held = all_of(watch.held(lie.point, lie.position) for lie in part.lies)
            sentence = f"a point in or beside section {part.section} is freed too early from the route {stretch}"
            watch.forbid(claim, owed & ~(held & flanks.protected(part, watch.held, ALWAYS)), sentence, stretch.signal)

    for section, stretches in watch.through().items():
        owing = [each for each in stretches if each in debts]
        sharing = [each for each in owing if watch.station.signals[each.signal].on_sight_when]
        awaited = any_of(debts[each].awaited & ~watch.shown(each) for each in owing if each not in sharing)
        owed_here = any_of(
            owed & ~watch.shown(each)
            for each in owing
            for held, owed in zip(each.sections, debts[each].owed, strict=True)
            if held == section
        )
        given = awaited & any_of(map(watch.shown, stretches)) | owed_here & watch.given_at_speed(section, stretches)
        for each in sharing:
            shown = any_of(watch.shown(other) & _bars(watch, each, debts[each], other.signal) for other in stretches)
            given |= debts[each].awaited & ~watch.shown(each) & shown
        sentence = f"a signal is off into section {section}, which an earlier route should still hold"
        watch.forbid(claim, given, sentence, section=section)
    _on_sight_moves_keep_away(watch, claim, debts)
    return claim


def _bars(watch: Watch, stretch: Stretch, debt: Debt, signal: str) -> Expr:
    """Conducts while a stretch's train bars a signal.

    A move on sight does not bar the signal that it is declared to share its track with.
    """
    shares = watch.station.signals[stretch.signal].on_sight_when and watch.station.shares_track(stretch.signal, signal)
    return debt.at_speed if shares else ALWAYS


def _on_sight_moves_keep_away(watch: Watch, claim: Property, debts: dict[Stretch, Debt]) -> None:
    """Claims that even on sight no move is sent to meet a train, or across points and diamonds kept for one."""
    through = watch.through()
    for stretch, debt in debts.items():
        for signal, before in stretch.backs:
            sentence = f"signal {signal} is off towards a train that is running {stretch}"
            meets = debt.short_of(before) & watch.is_off(signal) & _bars(watch, stretch, debt, signal)
            watch.forbid(claim, meets, sentence, signal)
        facing = dict(stretch.backs)
        # Sections are freed in order, so of each other stretch the last one in the way stands for them all.
        crossing = {
            other: owed
            for section, owed in zip(stretch.sections, debt.owed, strict=True)
            if not watch.plan.sections[section].plain
            for other in through[section]
            if other is not stretch and other.signal not in facing
        }
        crossed = any_of(
            owed & watch.shown(other) & _bars(watch, stretch, debt, other.signal) for other, owed in crossing.items()
        )
        watch.forbid(claim, crossed, f"a signal is off across points that the route {stretch} holds", stretch.signal)


def _keep_account(watch: Watch, stretch: Stretch, debt: Debt) -> None:
    shown, passes = watch.shown(stretch), watch.train_passes(stretch.signal)
    nobody_near = debt.awaited & ~passes & _approach_is_clear(watch, stretch.signal)
    stands = watch.has_stopped(stretch.signal) & ~debt.awaited
    watch.relay(debt.timed_out, _time_has_run(watch, stretch, debt) | watch.given_up(stretch.signal))
    excused = watch.relay(watch.name("excused", stretch), nobody_near | stands | debt.timed_out)
    watch.relay(debt.awaited, shown | debt.awaited & ~passes & ~excused)

    for section, reached, owed in zip(stretch.sections, debt.reached, debt.owed, strict=True):
        shows_train = ~watch.clear(section) if watch.station.detected(section) else NEVER
        watch.relay(reached, owed & (shows_train | reached))
    for index, owed in enumerate(debt.owed):
        earlier = debt.owed[index - 1] if index else debt.awaited
        needed = _train_needs(watch, stretch, debt, index) & ~_has_stood_beyond(watch, stretch, index)
        watch.relay(owed, shown | owed & ~excused & (earlier | needed))
    if watch.station.signals[stretch.signal].on_sight_when:
        owing = debt.owed[-1] if debt.owed else debt.awaited
        watch.relay(debt.at_speed, shown & watch.proceeds(stretch.signal) | debt.at_speed & owing)


def _approach_is_clear(watch: Watch, signal: str) -> Expr:
    """Conducts while a signal's approach is clear.

    Of a further condition, only one made of inputs is held against the box: relays may change within a scan.
    """
    settings = watch.station.signals[signal]
    further = settings.approach_clear_when
    is_reported = (
        further.expr if further and all(name in watch.circuit.inputs for name, _ in further.mentions) else ALWAYS
    )
    return all_of(map(watch.clear, settings.approach)) & is_reported if settings.approach else NEVER


def _time_has_run(watch: Watch, stretch: Stretch, debt: Debt) -> Expr:
    settings, timer = watch.station.signals[stretch.signal], watch.stopwatch(Stopwatch.CANCEL, stretch)
    least = settings.cancel
    if settings.shares_timer:
        least -= watch.station.times.cancel_together or 0
    if not least:
        return ALWAYS
    if timer is None or watch.delay_of(timer) < least:
        return NEVER
    watch.relay(debt.timer_too_early, fed(timer.name) & (watch.shown(stretch) | debt.timer_too_early))
    return timer & ~debt.timer_too_early


def must_reach_next(watch: Watch, stretch: Stretch, index: int) -> bool:
    """Gives whether a train can only leave a section by the next.

    On plain track with no points to come, a train may also turn back.
    """
    onward = stretch.sections[index:]
    only_plain = all(watch.plan.sections[section].plain for section in onward)
    return len(onward) > 1 and watch.station.detected(onward[1]) and not only_plain


def _train_needs(watch: Watch, stretch: Stretch, debt: Debt, index: int) -> Expr:
    section = stretch.sections[index]
    if not watch.station.detected(section):
        return _may_be_on_unseen_points(watch, stretch, debt, index)
    is_train = ALWAYS if index else passages.is_train(watch, stretch, ~debt.awaited)
    is_berth = index == len(stretch.parts) - 1 and watch.plan.sections[section].plain
    if is_berth and not watch.station.sections[section].remembers:
        approach = watch.station.signals[stretch.signal].approach
        return ~is_train & ~(all_of(map(watch.clear, approach)) if approach else NEVER)
    has_left: Expr = watch.clear(section)
    if must_reach_next(watch, stretch, index):
        has_left = debt.reached[index + 1] & passages.has_moved_on(watch, stretch, index, ~debt.awaited)
    return debt.reached[index] & ~(has_left & is_train)


def beyond_unseen_points(watch: Watch, stretch: Stretch) -> int | None:
    """Gives the index of the plain section that first shows a train, where the last points have no track circuit."""
    sections, station = stretch.sections, watch.station
    last = passages.last_points(watch, stretch)
    if last < 0 or station.detected(sections[last]) or not station.detected(sections[-1]):
        return None
    return next(at for at in range(last, len(sections)) if station.detected(sections[at]))


def nearing(watch: Watch, stretch: Stretch) -> Contact:
    """Names the relay that is up once the train has been seen in the last place before those points."""
    return watch.name("nearing", stretch)


def seen_beyond(watch: Watch, stretch: Stretch) -> Contact:
    return watch.name("seen beyond", stretch)


def _may_be_on_unseen_points(watch: Watch, stretch: Stretch, debt: Debt, index: int) -> Expr:
    """Conducts while a train may be on points without a track circuit.

    The last points hold until the train has been through the section beyond them.
    """
    beyond = beyond_unseen_points(watch, stretch)
    if beyond is None or index != beyond - 1:
        return NEVER
    section, seen = stretch.sections[beyond], seen_beyond(watch, stretch)
    watch.relay(seen, ~passages.vacant(watch, section) | seen & ~debt.awaited)
    behind = [debt.reached[at] for at in range(index) if watch.station.detected(stretch.sections[at])]
    comes = behind[-1] if behind else watch.train_passes(stretch.signal)
    is_near = watch.relay(nearing(watch, stretch), debt.owed[index] & (comes | nearing(watch, stretch)))
    return is_near & ~(seen & watch.clear(section))


def _has_stood_beyond(watch: Watch, stretch: Stretch, index: int) -> Expr:
    """Conducts once a train has been at the route's end for the cancel time, and so counts as clear of such points."""
    beyond = beyond_unseen_points(watch, stretch)
    if beyond is None or index > beyond:
        return NEVER
    is_there = ~passages.vacant(watch, stretch.sections[-1])
    return watch.lasted(
        watch.stopwatch(Stopwatch.STOOD, stretch), watch.station.signals[stretch.signal].cancel, is_there
    )
