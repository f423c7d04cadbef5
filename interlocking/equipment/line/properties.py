"""The properties of open lines: one direction at a time, and one train in a block."""

from __future__ import annotations

from interlocking.circuits.expression import Contact, all_of, any_of
from interlocking.equipment.line.table import Line
from interlocking.proof.properties.holding import Debt
from interlocking.proof.properties.power_cuts import Stranded
from interlocking.proof.properties.stretches import Stretch
from interlocking.proof.properties.watch import Watch
from interlocking.station.choices import Way


def onto(watch: Watch, line: Line) -> list[Stretch]:
    return [stretch for stretch in watch.all_stretches if line.leads_out(frozenset(stretch.way))]


def lines_have_one_direction(watch: Watch) -> None:
    lines = [line for line in watch.station.all(Line).values() if line.two_way]
    if not lines:
        return
    claim = watch.claim(
        "one-direction",
        "A line is never given to both ends: a signal leads onto it only with the neighbour's consent, "
        "and we give ours only while it is clear and no train of ours may be on its way there",
        any_of(watch.shown(stretch) for line in lines for stretch in onto(watch, line)),
    )
    for line in lines:
        gives, given, asks = (
            watch.contact(f"line.{line.name}.{each}") for each in ("out.gives", "in.gives", "out.asks")
        )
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


def in_block(watch: Watch, line: str) -> Contact:
    return watch.name("in block", line)


def remembering_lines(watch: Watch) -> list[Line]:
    return [line for line in watch.station.all(Line).values() if line.remembers and line.runs is Way.OUT]


def blocks_hold_one_train(watch: Watch) -> None:
    if not (lines := remembering_lines(watch)):
        return
    for line in lines:
        inside, reported = in_block(watch, line.name), watch.contact(f"line.{line.name}.in.arrived")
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
            has_ended = watch.known_off(watch.contact(f"line.{line.name}.in.arrived"))
            sentence = f"signal {stretch.signal} is off towards line {line.name}, whose last report may still stand"
            watch.forbid(claim, watch.shown(stretch) & ~has_ended, sentence, stretch.signal)
