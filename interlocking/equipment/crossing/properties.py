"""The property that a level crossing warns in time."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.circuits.expression import NEVER, Contact, Expr, all_of, any_of
from interlocking.circuits.probes import fed
from interlocking.equipment.crossing.table import Crossing, line_approaches
from interlocking.plan.model import NodeKind
from interlocking.proof.properties.power_cuts import Stranded
from interlocking.proof.properties.stretches import Stretch
from interlocking.proof.properties.trains import heads
from interlocking.proof.properties.watch import Property, Watch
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


def on_its_way(watch: Watch, crossing: str, stretch: Stretch) -> Contact:
    return watch.name("on its way", crossing, stretch)


def _is_on_its_way(watch: Watch, crossing: Crossing, stretch: Stretch, part: int) -> Expr:
    """Conducts while a train may be between its signal and the crossing, also across a power cut."""
    way = stretch.sections[: part + 1]
    if stretch in watch.lever_stretches:
        seen = ~all_of(watch.clear(name) for name in way if watch.station.detected(name))
        running = on_its_way(watch, crossing.name, stretch)
        if running.name not in watch.circuit:
            watch.relay(running, (watch.before(watch.shown(stretch)) | running) & seen, latched=True)
        return running if all(map(watch.station.detected, way)) else running | watch.in_use(stretch)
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
