"""Properties of level crossings, lines and locks. A station has each only if it has such equipment."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.circuit.expression import NEVER, Contact, Expr, all_of, any_of
from interlocking.circuit.probes import fed
from interlocking.plan.model import NodeKind
from interlocking.proof.properties.holding import Debt
from interlocking.proof.properties.power_cuts import Stranded
from interlocking.proof.properties.stretches import Stretch
from interlocking.proof.properties.trains import heads
from interlocking.proof.properties.watch import Property, Watch
from interlocking.station.choices import Way
from interlocking.station.equipment import Crossing, Line
from interlocking.text.durations import show_duration


def crossings_warn(watch: Watch) -> None:
    crossings = watch.station.equipment.crossings
    over = [
        (crossings[name], each, part)
        for each in watch.all_stretches
        for name, part in _crossed(watch, each)
        if name in crossings
    ]
    if not crossings:
        return
    claim = watch.claim(
        "crossings-warn",
        "A crossing warns while a train approaches or is on it, "
        "and has done so for its time before a signal over it clears",
        any_of(watch.shown(stretch) & ~_is_open(crossing) for crossing, stretch, _ in over),
    )
    for crossing in crossings.values():
        for section in crossing.sections:
            sentence = f"crossing {crossing.name} is open while section {section} is not known to be clear"
            may_be_on_it = ~watch.clear(section) & ~_is_led_past(watch, crossing, section)
            watch.forbid(claim, _is_open(crossing) & may_be_on_it, sentence, section=section)
        for line, section in crossing.line_approaches:
            ours = (
                all_of(Contact(f"line.{line.name}.{each}") for each in ("out.asks", "in.gives"))
                if line.two_way
                else NEVER
            )
            sentence = f"crossing {crossing.name} is open while a train may be coming in from line {line.name}"
            watch.forbid(claim, _is_open(crossing) & ~watch.clear(section) & ~ours, sentence, section=section)
    for crossing, stretch, part in over:
        signal, before = stretch.signal, watch.plan.section_before(watch.plan.signals[stretch.signal])
        invited = watch.shown(stretch) & ~(watch.clear(before) if before else NEVER)
        stranded, on_the_way = Stranded(watch, stretch), stretch.sections[: part + 1]
        may_come = stranded.coming & ~(watch.clear(before) if before else NEVER) | ~all_of(map(watch.clear, on_the_way))
        coming = invited | any_of(heads(watch, stretch)[: part + 1]) | stranded.owed & may_come
        sentence = f"crossing {crossing.name} is open to the road while a train runs {stretch}"
        watch.forbid(claim, coming & _is_open(crossing), sentence, signal)
        if time := crossing.delay_for(signal, stretch.end):
            too_soon = (
                invited & ~watch.before(watch.is_off(signal)) & ~_has_warned(watch, claim, crossing, time, signal)
            )
            sentence = f"signal {signal} clears before crossing {crossing.name} has warned for {show_duration(time)}"
            watch.forbid(claim, too_soon, sentence, signal)


def led_past(watch: Watch, crossing: str, section: str) -> Contact:
    return watch.name("led past", crossing, section)


def _is_led_past(watch: Watch, crossing: Crossing, section: str) -> Expr:
    """Ever since the section was clear, its points have been secured for a track that avoids the crossing."""
    avoiding = (each for each in watch.all_stretches if crossing.name not in dict(_crossed(watch, each)))
    ways = {part.lies: None for each in avoiding for part in each.parts if part.section == section and part.lies}
    if not ways or section in crossing.approach:
        return NEVER
    secured = any_of(all_of(watch.secured(lie.point, lie.position) for lie in lies) for lies in ways)
    past = led_past(watch, crossing.name, section)
    return watch.relay(past, secured & (watch.before(watch.clear(section)) | past))


def _is_open(crossing: Crossing) -> Contact:
    return Contact(f"crossing.{crossing.name}.open")


def _crossed(watch: Watch, stretch: Stretch) -> Iterator[tuple[str, int]]:
    """Each crossing with the index of its part."""
    part, section = -1, None
    for heading in stretch.way:
        if (here := watch.plan.section_of(heading)) and here != section:
            part, section = part + 1, here
        if (node := watch.plan.node_ahead[heading]).kind is NodeKind.CROSSING:
            yield node.name, part


def _has_warned(watch: Watch, claim: Property, crossing: Crossing, time: int, signal: str) -> Expr:
    """The box's own timer serves as the stopwatch, if it is long enough and runs only while the crossing warns."""
    timer = watch.circuit.relays.get(f"crossing.{crossing.name}.warned.{time}")
    if not timer or (timer.delay or 0) < time:
        return NEVER
    watch.forbid(
        claim,
        fed(timer.name) & _is_open(crossing),
        f"the time of crossing {crossing.name} runs while it is open",
        signal,
    )
    return Contact(timer.name)


def onto(watch: Watch, line: Line) -> list[Stretch]:
    return [stretch for stretch in watch.all_stretches if line.leads_out(frozenset(stretch.way))]


def lines_have_one_direction(watch: Watch) -> None:
    lines = [line for line in watch.station.equipment.lines.values() if line.two_way]
    if not lines:
        return
    claim = watch.claim(
        "one-direction",
        "A line is never given to both ends: a signal leads onto it only with the neighbour's consent, "
        "and we give ours only while it is clear and no train of ours may be on its way there",
        any_of(watch.shown(stretch) for line in lines for stretch in onto(watch, line)),
    )
    for line in lines:
        gives, given, asks = (Contact(f"line.{line.name}.{each}") for each in ("out.gives", "in.gives", "out.asks"))
        for stretch in onto(watch, line):
            sentence = f"signal {stretch.signal} is off towards line {line.name} without the neighbour's consent"
            watch.forbid(claim, watch.shown(stretch) & ~(asks & given), sentence, stretch.signal)
            debt = Debt(watch, stretch)
            sentence = f"line {line.name} is given up while a train may run {stretch}"
            # What may come to a block signal is on the line already, or on a route to it.
            given_up = gives if watch.station.signals[stretch.signal].block else gives | ~asks
            may_run = any_of([debt.awaited, *debt.owed[-1:], Stranded(watch, stretch).owed])
            watch.forbid(claim, given_up & may_run, sentence, stretch.signal)
        occupied = ~all_of(map(watch.clear, line.sections))
        sentence = f"line {line.name} is given up while it is not known to be clear"
        lets_go = gives & ~watch.before(gives, latched=True) | ~asks & watch.before(asks, latched=True)
        watch.forbid(claim, lets_go & occupied, sentence, section=line.sections[0])


def locks_exclude_routes(watch: Watch) -> None:
    locks = watch.station.equipment.locks.values()
    released = {lock.name: Contact(f"lock.{lock.name}.released") for lock in locks}
    if not locks:
        return
    claim = watch.claim(
        "locks-exclude", "A lock is never released while a route over its points is in use", any_of(released.values())
    )
    for lock in locks:
        for stretch in watch.all_stretches:
            debt = Debt(watch, stretch)
            over: list[Expr] = [
                owed
                for part, owed in zip(stretch.parts, debt.owed, strict=True)
                if any(lie.point in lock.points for lie in part.lies)
            ]
            if over:
                # It may have been released behind the train already.
                over.append(Stranded(watch, stretch).owed & ~watch.before(released[lock.name], latched=True))
            sentence = f"lock {lock.name} is released while a train may run {stretch}"
            watch.forbid(claim, released[lock.name] & any_of(over), sentence, stretch.signal)
            if lock.routes and lock.routes.has(stretch.signal, stretch.end):
                watch.forbid(claim, released[lock.name] & watch.shown(stretch), sentence, stretch.signal)


def in_block(watch: Watch, line: str) -> Contact:
    return watch.name("in block", line)


def remembering_lines(watch: Watch) -> list[Line]:
    return [line for line in watch.station.equipment.lines.values() if line.remembers and line.runs is Way.OUT]


def blocks_hold_one_train(watch: Watch) -> None:
    if not (lines := remembering_lines(watch)):
        return
    for line in lines:
        inside, reported = in_block(watch, line.name), Contact(f"line.{line.name}.in.arrived")
        watch.relay(inside, watch.occupied(line.sections[-1]) | inside & ~reported, latched=True)
    claim = watch.claim(
        "one-train-a-block",
        "No train is let into a block that remembers one, until that has been reported in",
        any_of(in_block(watch, line.name) for line in lines),
    )
    for line in lines:
        for stretch in (each for each in onto(watch, line) if not watch.station.signals[each.signal].block):
            sentence = f"signal {stretch.signal} is off towards line {line.name}, whose train has not been reported in"
            watch.forbid(claim, watch.shown(stretch) & in_block(watch, line.name), sentence, stretch.signal)
            has_ended = watch.known_off(Contact(f"line.{line.name}.in.arrived"))
            sentence = f"signal {stretch.signal} is off towards line {line.name}, whose last report may still stand"
            watch.forbid(claim, watch.shown(stretch) & ~has_ended, sentence, stretch.signal)
