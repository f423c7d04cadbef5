"""The property that a level crossing warns in time."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.circuits.expression import ALWAYS, NEVER, Contact, Expr, all_of, any_of
from interlocking.circuits.probes import fed
from interlocking.equipment.crossing.table import Crossing, line_approaches
from interlocking.plan.model import NodeKind
from interlocking.proof.properties.passages import sustained
from interlocking.proof.properties.power_cuts import Stranded
from interlocking.proof.properties.stretches import Stretch
from interlocking.proof.properties.trains import heads
from interlocking.proof.properties.watch import Property, Stopwatch, Watch
from interlocking.text.durations import show_duration


def crossings_warn(watch: Watch) -> None:
    crossings = watch.station.all(Crossing)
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
        any_of(watch.shown(stretch) & ~_is_open(watch, crossing) for crossing, stretch, _ in over),
    )
    for crossing in crossings.values():
        for section in crossing.sections:
            sentence = f"crossing {crossing.name} is open while section {section} is not known to be clear"
            may_be_on_it = ~watch.clear(section) & ~_is_led_past(watch, crossing, section)
            watch.forbid(claim, _is_open(watch, crossing) & may_be_on_it, sentence, section=section)
        for line, section in line_approaches(watch.station, crossing):
            ours = (
                all_of(watch.contact(f"line.{line.name}.{each}") for each in ("out.asks", "in.gives"))
                if line.two_way
                else NEVER
            )
            sentence = f"crossing {crossing.name} is open while a train may be coming in from line {line.name}"
            watch.forbid(claim, _is_open(watch, crossing) & ~watch.clear(section) & ~ours, sentence, section=section)
    for crossing, stretch, part in over:
        signal, before = stretch.signal, watch.plan.section_before(watch.plan.signals[stretch.signal])
        invited = watch.shown(stretch) & ~(watch.clear(before) if before else NEVER)
        coming = invited | _is_on_its_way(watch, crossing, stretch, part)
        sentence = f"crossing {crossing.name} is open to the road while a train runs {stretch}"
        watch.forbid(claim, coming & _is_open(watch, crossing), sentence, signal)
        if time := crossing.delay_for(signal, stretch.end):
            too_soon = (
                invited & ~watch.before(watch.is_off(signal)) & ~_has_warned(watch, claim, crossing, time, signal)
            )
            sentence = f"signal {signal} clears before crossing {crossing.name} has warned for {show_duration(time)}"
            watch.forbid(claim, too_soon, sentence, signal)


class Traveller:
    """Names what is known of a train that a signal on a lever has sent towards a crossing."""

    def __init__(self, watch: Watch, crossing: str, stretch: Stretch) -> None:
        self.may_come = watch.name("may come", crossing, stretch)
        """It has seen the signal off, and has yet to show beyond it."""
        self.on_its_way = watch.name("on its way", crossing, stretch)
        self.has_crossed = watch.name("has crossed", crossing, stretch)


def _travels(watch: Watch, crossing: Crossing, stretch: Stretch, part: int) -> Expr:
    """Conducts until the train has been seen over the crossing, or has shown nowhere for the cancel time."""
    train, way = Traveller(watch, crossing.name, stretch), stretch.sections[: part + 1]
    unseen = NEVER if all(map(watch.station.detected, way)) else ALWAYS
    if train.may_come.name not in watch.circuit:
        clear = all_of(watch.clear(name) for name in way if watch.station.detected(name))
        timer = watch.stopwatch(Stopwatch.UNSEEN, (crossing.name, stretch))
        lost = watch.lasted(timer, watch.station.signals[stretch.signal].cancel, clear & ~watch.shown(stretch))
        was_shown = watch.before(watch.shown(stretch))
        before = watch.plan.section_before(watch.plan.signals[stretch.signal])
        waits = ~watch.clear(before) if before else ALWAYS
        onward = all_of(
            watch.occupied(name) for name in stretch.sections[part + 1 : part + 2] if watch.station.detected(name)
        )
        leaves = sustained(watch, way[-1]) & onward
        watch.relay(train.has_crossed, ~was_shown & (leaves | train.has_crossed))
        stays = train.on_its_way & ~(clear & train.has_crossed) & ~lost
        watch.relay(train.on_its_way, (was_shown | train.may_come) & ~clear | stays, latched=True)
        expected = train.may_come & (waits | unseen) & ~train.on_its_way & ~lost
        watch.relay(train.may_come, was_shown & waits | expected, latched=True)
    return train.may_come | train.on_its_way | unseen & watch.in_use(stretch)


def _is_on_its_way(watch: Watch, crossing: Crossing, stretch: Stretch, part: int) -> Expr:
    """Conducts while a train may be between its signal and the crossing, also across a power cut."""
    if stretch in watch.lever_stretches:
        return _travels(watch, crossing, stretch, part)
    way = stretch.sections[: part + 1]
    before, stranded = watch.plan.section_before(watch.plan.signals[stretch.signal]), Stranded(watch, stretch)
    may_come = stranded.coming & ~(watch.clear(before) if before else NEVER) | ~all_of(map(watch.clear, way))
    return any_of(heads(watch, stretch)[: part + 1]) | stranded.owed & may_come


def led_past(watch: Watch, crossing: str, section: str) -> Contact:
    return watch.name("led past", crossing, section)


def _is_led_past(watch: Watch, crossing: Crossing, section: str) -> Expr:
    """Conducts if, ever since the section was clear, its points were secured for a track that avoids the crossing."""
    avoiding = (each for each in watch.all_stretches if crossing.name not in dict(_crossed(watch, each)))
    ways = {part.lies: None for each in avoiding for part in each.parts if part.section == section and part.lies}
    if not ways or section in crossing.approach:
        return NEVER
    secured = any_of(all_of(watch.secured(lie.point, lie.position) for lie in lies) for lies in ways)
    past = led_past(watch, crossing.name, section)
    return watch.relay(past, secured & (watch.before(watch.clear(section)) | past))


def _is_open(watch: Watch, crossing: Crossing) -> Contact:
    return watch.contact(f"crossing.{crossing.name}.open")


def _crossed(watch: Watch, stretch: Stretch) -> Iterator[tuple[str, int]]:
    """Gives each crossing with the index of its part."""
    part, section = -1, None
    for heading in stretch.way:
        if (here := watch.plan.section_of(heading)) and here != section:
            part, section = part + 1, here
        if (node := watch.plan.node_ahead[heading]).kind is NodeKind.CROSSING:
            yield node.name, part


def _has_warned(watch: Watch, claim: Property, crossing: Crossing, time: int, signal: str) -> Expr:
    """Conducts once the crossing has warned for this time.

    The box's own timer serves as the stopwatch, if it is long enough and runs only while the crossing warns.
    """
    timer = watch.contact(f"crossing.{crossing.name}.warned.{time}")
    if watch.delay_of(timer) < time:
        return NEVER
    watch.forbid(
        claim,
        fed(timer.name) & _is_open(watch, crossing),
        f"the time of crossing {crossing.name} runs while it is open",
        signal,
    )
    return timer
