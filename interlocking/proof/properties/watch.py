"""The watching relays under construction, and what they can see of the box."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from interlocking.circuit.expression import ALWAYS, NEVER, Contact, Expr, all_of, any_of
from interlocking.circuit.model import Circuit
from interlocking.circuit.probes import fed
from interlocking.plan.model import Position
from interlocking.proof.properties.stretches import Stretch, stretches_from
from interlocking.station.model import Station


@dataclass(frozen=True, eq=False)
class Danger:
    """One way in which a property can fail. Its relay is up in a scan in which it does."""

    relay: Contact
    sentence: str
    about: str
    """The signal near which it lies, so that neighbours can be proved together; empty if there is none."""
    shown_by: Expr | None = None
    """Contacts whose state, put in words, completes the sentence."""

    @property
    def occurred(self) -> Contact:
        return Contact(f"{self.relay.name} occurred")


@dataclass(eq=False)
class Property:
    name: str
    claim: str
    premise: Contact
    """Up when the property has something to say. A proof means little if this can never be."""
    dangers: list[Danger] = field(default_factory=list)


class Watch:
    def __init__(self, station: Station, circuit: Circuit) -> None:
        """Adds relays to the end of `circuit`. None of its own hangs on them."""
        self.station = station
        self.plan = station.plan
        self.circuit = circuit
        self.properties: list[Property] = []
        self.stretches = {name: list(stretches_from(station, signal)) for name, signal in self.plan.signals.items()}
        self.all_stretches = [stretch for found in self.stretches.values() for stretch in found]
        self.route_names: dict[Stretch, str] = {}
        """What the box calls each stretch. This only serves to find stopwatches."""
        self.untrue_stopwatches: list[Contact] = []
        self._number = {stretch: number for number, stretch in enumerate(self.all_stretches)}
        self._remembered: dict[str, bool] = {}
        self._arms: dict[str, list[Contact]] = {}
        for name in circuit.outputs:
            if arm := re.fullmatch(r"signal\.(.+)\.arm(\.[^.]+)?", name):
                self._arms.setdefault(arm[1], []).append(Contact(name))
        self._near = {section: stretch.signal for stretch in self.all_stretches for section in stretch.sections}

    def name(self, *words: object) -> Contact:
        """A space keeps these names apart from a station's, and brackets a stretch's number from a section's."""
        return Contact(
            " ".join(["watch", *(f"({self._number[w]})" if isinstance(w, Stretch) else str(w) for w in words)])
        )

    def relay(self, contact: Contact, coil: Expr, latched: bool = False) -> Contact:
        self.circuit.relay(contact, coil, latched=latched)
        return contact

    def once(self, coil: Callable[[], Expr], *words: object) -> Contact:
        contact = self.name(*words)
        return contact if contact.name in self.circuit else self.relay(contact, coil())

    def before(self, contact: Contact, latched: bool = False) -> Contact:
        """The state that `contact` had in the scan before; if latched, even across a power cut."""
        self._remembered[contact.name] = latched
        return self.name("before", contact.name)

    def finish(self) -> None:
        for name, latched in self._remembered.items():
            self.relay(self.name("before", name), Contact(name), latched)

    def claim(self, name: str, words: str, premise: Expr) -> Property:
        self.properties.append(Property(name, words, self.relay(self.name("premise", len(self.properties)), premise)))
        return self.properties[-1]

    def forbid(
        self, claim: Property, danger: Expr, sentence: str, signal: str = "", section: str = "", own: bool = False
    ) -> None:
        if danger is not NEVER:
            relay = self.relay(self.name("danger", claim.premise.name, len(claim.dangers)), danger)
            claim.dangers.append(
                Danger(relay, sentence, signal or self._near.get(section, ""), danger if own else None)
            )

    def _box(self, name: str) -> Expr:
        return Contact(name) if name in self.circuit else NEVER

    def has_stopped(self, signal: str) -> Expr:
        """The station's own word that the train which has passed this signal stands."""
        return self._box(f"signal.{signal}.declared_stopped")

    def lasted(self, timer: str, time: int, condition: Expr) -> Expr:
        """Conducts only once `condition` has held for this time. A timed relay of the box serves as the stopwatch.

        It never does if that relay is missing, too quick, or fed without the condition.
        """
        if not time:
            return condition
        if timer not in self.circuit.relays or (self.circuit.relays[timer].delay or 0) < time:
            return NEVER
        if (untrue := self.name("untrue", timer)).name not in self.circuit:
            self.untrue_stopwatches.append(self.relay(untrue, fed(timer) & (~condition | untrue)))
        return Contact(timer) & ~untrue

    def route_timer(self, stretch: Stretch, name: str) -> str:
        """A wrong name can only make the proof fail."""
        return f"route.{self.route_names.get(stretch, '')}.{name}"

    def emergency_asked(self, signal: str) -> Contact:
        """The sealed button has been pressed since the signal was last off."""
        asked = self.name("emergency", signal)
        return self.once(
            lambda: (self._box("button.emergency_release") | asked) & ~self.is_off(signal), "emergency", signal
        )

    def given_up(self, signal: str) -> Expr:
        """The signal's emergency release has run for its cancel time."""
        if (timer := f"signal.{signal}.forced") not in self.circuit:
            return NEVER
        return self.lasted(timer, self.station.signals[signal].cancel, self.emergency_asked(signal)) & Contact(timer)

    def known_off(self, contact: Contact) -> Expr:
        """Never, for an input of which the box does not ask whether it can be read."""
        return ~contact & self._box(f"{contact.name}.readable")

    def clear(self, section: str) -> Contact:
        """Never, without a track circuit."""
        return self.once(lambda: self._readable(section) & self._box(f"section.{section}.clear"), "clear", section)

    def occupied(self, section: str) -> Contact:
        return self.once(lambda: self._readable(section) & ~self.clear(section), "occupied", section)

    def strikes(self, section: str) -> Expr:
        return self.occupied(section) & ~self.before(self.occupied(section))

    def _readable(self, section: str) -> Expr:
        return self._box(f"section.{section}.readable")

    def detected(self, point: str, position: Position) -> Contact:
        here, there = (Contact(f"point.{point}.detected_{each}") for each in (position, position.other))
        return self.once(lambda: here & ~there, "detected", point, position)

    def ordered(self, point: str, position: Position) -> Contact:
        return Contact(f"point.{point}.ordered_{position}")

    def locked(self, point: str) -> Contact:
        return Contact(f"point.{point}.locked")

    def held(self, point: str, position: Position) -> Expr:
        return self.ordered(point, position) & self.locked(point)

    def secured(self, point: str, position: Position) -> Expr:
        return self.detected(point, position) & self.held(point, position)

    def lamp(self, signal: str, lamp: str) -> Expr:
        return self._box(f"signal.{signal}.lamp.{lamp}")

    def lit(self, signal: str) -> Expr:
        return self._box(f"signal.{signal}.lit")

    def arm(self, signal: str) -> Expr:
        return any_of(self._arms.get(signal, ()))

    def flashing(self, signal: str, lamp: str) -> Expr:
        return self._box(f"signal.{signal}.lamp.{lamp}.flashing")

    def proceeds(self, signal: str) -> Contact:
        """By its lamps, or by the contact that can be wired in their place."""
        steady_yellow = self.lamp(signal, "yellow") & ~self.flashing(signal, "yellow")
        lit = self.lamp(signal, "green") | steady_yellow | self.arm(signal) | self._box(f"signal.{signal}.proceed")
        return self.once(lambda: lit, "proceeds", signal)

    def is_off(self, signal: str) -> Contact:
        """A shunt signal that only lets a train's route through gives no authority of its own."""
        white = NEVER if self.station.signals[signal].shunt else self.lamp(signal, "white")
        lit = self.proceeds(signal) | self.lamp(signal, "yellow") | white | self._box(f"signal.{signal}.off")
        return self.once(lambda: lit, "off", signal)

    def lies(self, stretch: Stretch) -> Contact:
        return self.once(lambda: all_of(self.detected(*each) for each in stretch.positions.items()), "lies", stretch)

    def shown(self, stretch: Stretch) -> Contact:
        """Its signal is off, and the points lead onto it."""
        return self.once(lambda: self.is_off(stretch.signal) & self.lies(stretch), "shown", stretch)

    def given_at_speed(self, section: str, through: list[Stretch]) -> Contact:
        return self.once(
            lambda: any_of(self.shown(each) & self.proceeds(each.signal) for each in through), "at speed", section
        )

    def through(self) -> dict[str, list[Stretch]]:
        found: dict[str, list[Stretch]] = {section: [] for section in self.plan.sections}
        for stretch in self.all_stretches:
            for section in dict.fromkeys(stretch.sections):
                found[section].append(stretch)
        return found

    def train_passes(self, signal: str) -> Contact:
        """It strikes the section behind the signal; or, where that would not show, leaves the one before it."""
        behind = self.plan.section_behind(self.plan.signals[signal])
        waiting_in = self.plan.section_before(self.plan.signals[signal])

        def coil() -> Expr:
            strikes, hidden, leaves = NEVER, ALWAYS, NEVER
            if behind and self.station.detected(behind):
                strikes, hidden = self.strikes(behind), self.occupied(behind)
            if waiting_in:
                leaves = self.before(self.occupied(waiting_in)) & self.clear(waiting_in)
            return strikes | self.before(self.is_off(signal)) & hidden & leaves

        return self.once(coil, "passes", signal)
