"""The watching relays under construction, and what they can see of the box."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto

from interlocking.circuits.builder import CircuitBuilder
from interlocking.circuits.expression import ALWAYS, NEVER, Contact, Expr, Owner, all_of, any_of, contacts_in
from interlocking.circuits.model import Circuit, OutputRole
from interlocking.circuits.probes import fed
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


class UnknownName(LookupError):
    """A property names something that the box lacks. Were that taken as off, the property could hold for nothing."""


class Stopwatch(Enum):
    """What a timed relay of the box can be offered for. A wrong offer can only make a proof fail."""

    CANCEL = auto()
    """For a stretch: its cancel time has run."""
    STOOD = auto()
    """For a stretch: its train has been at the end for the cancel time."""
    OVERDUE = auto()
    """For a stretch: its train has shown nowhere for the cancel time since a power cut."""
    EMERGENCY = auto()
    """For a signal: its emergency release has run."""
    UNSEEN = auto()
    """For a crossing and a stretch on a lever: no train has shown on the way there for the cancel time."""
    OUTLASTS = auto()
    """For two sections: the first is still occupied a moment after the second has cleared."""


_COLOURS = ("red", "yellow", "green", "white")
DIGITS = {speed: f"digit_{speed // 10}" for speed in range(40, 170, 10)}
_LAMPS = (*_COLOURS, *DIGITS.values(), "departure")


class Watch:
    def __init__(self, station: Station, circuit: Circuit) -> None:
        """Adds relays to the end of `circuit`. None of its own hangs on them."""
        self.station = station
        self.plan = station.plan
        self._box = circuit
        self.circuit = CircuitBuilder(circuit)
        self.properties: list[Property] = []
        self.stretches = {name: list(stretches_from(station, signal)) for name, signal in self.plan.signals.items()}
        self.all_stretches = [stretch for found in self.stretches.values() for stretch in found]
        self.lever_stretches = {each: None for each in self.all_stretches if station.signals[each.signal].by_lever}
        self.relay_stretches = [each for each in self.all_stretches if each not in self.lever_stretches]
        self.held_for_train: dict[Stretch, Contact] = {}
        """For a stretch on a lever that only its train releases: the signal has been off, and that has yet to pass."""
        self._stopwatches: dict[tuple[Stopwatch, object], Contact] = {}
        self.untrue_stopwatches: list[Contact] = []
        self._number = {stretch: number for number, stretch in enumerate(self.all_stretches)}
        self._remembered: dict[str, bool] = {}
        self._lamps = {name: self._lamps_of(name) for name in (*station.signals, *station.distants)}
        self._readers = {each.watches: Contact(name) for name, each in circuit.inputs.items() if each.watches}
        self._near = {section: stretch.signal for stretch in self.all_stretches for section in stretch.sections}

    def name(self, *words: object) -> Contact:
        """Gives a watching relay's name. A space keeps it apart from a station's, and brackets mark a stretch."""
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
        """Gives the state that `contact` had in the scan before; if latched, even across a power cut."""
        self._remembered[contact.name] = latched
        return self.name("before", contact.name)

    def finish(self) -> Circuit:
        """Gives the box's circuit with all the watching relays."""
        for name, latched in self._remembered.items():
            self.relay(self.name("before", name), Contact(name), latched)
        for name, relay in self.circuit.relays.items():
            if name not in self._box:
                for contact in contacts_in(relay.coil):
                    if contact.name not in self.circuit:
                        raise UnknownName(contact.name)
        return self.circuit.finish()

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

    def contact(self, name: str) -> Contact:
        """Gives an input or relay of the box, which must have it."""
        if name not in self._box:
            raise UnknownName(name)
        return Contact(name)

    def _lamps_of(self, signal: str) -> dict[str, Contact]:
        """Gives a signal's lamps by their names. One that no property would look at is an error."""
        settings, prefix = self.station.signals.get(signal), f"signal.{signal}.lamp."
        known = {prefix + lamp: lamp for lamp in (*_LAMPS, *(settings.lamps if settings else ()))}
        found = {}
        for name in self._box.outputs_of(Owner("signal", signal), OutputRole.SIGNAL_LAMP):
            if name not in known:
                raise UnknownName(name)
            found[known[name]] = Contact(name)
        for name, lamp in known.items():
            must_have = lamp == ("red" if settings else "yellow") or name in self._box
            if must_have and lamp not in found:
                raise UnknownName(name)
        return found

    def offer(self, purpose: Stopwatch, subject: object, timer: Contact) -> None:
        self._stopwatches[purpose, subject] = self.contact(timer.name)

    def stopwatch(self, purpose: Stopwatch, subject: object) -> Contact | None:
        """Gives the timer that the box has offered. Without one, the time counts as never having run."""
        return self._stopwatches.get((purpose, subject))

    def delay_of(self, timer: Contact) -> int:
        return self._box.relays[timer.name].delay or 0

    def has_stopped(self, signal: str) -> Expr:
        """Conducts on the station's own word that the train which has passed this signal stands."""
        return self.contact(f"signal.{signal}.declared_stopped") if self.station.signals[signal].stopped_when else NEVER

    def lasted(self, timer: Contact | None, time: int, condition: Expr) -> Expr:
        """Conducts only once `condition` has held for this time. A timed relay of the box serves as the stopwatch.

        It never does if there is none, or if that is too quick or is fed without the condition.
        """
        if not time:
            return condition
        if timer is None or self.delay_of(timer) < time:
            return NEVER
        untrue = self.name("untrue", timer.name)
        if untrue.name not in self.circuit:
            self.untrue_stopwatches.append(self.relay(untrue, fed(timer.name) & (~condition | untrue)))
        return timer & ~untrue

    def emergency_asked(self, signal: str) -> Contact:
        """Gives a relay that is up if the sealed button has been pressed since the signal was last off."""
        asked = self.name("emergency", signal)
        return self.once(
            lambda: (self.contact("button.emergency_release") | asked) & ~self.is_off(signal), "emergency", signal
        )

    def given_up(self, signal: str) -> Expr:
        """Conducts once the signal's emergency release has run for its cancel time."""
        timer = self.stopwatch(Stopwatch.EMERGENCY, signal)
        if timer is None:
            return NEVER
        return self.lasted(timer, self.station.signals[signal].cancel, self.emergency_asked(signal)) & timer

    def known_off(self, contact: Contact) -> Expr:
        """Conducts while an input is off and can be read; so never, if the box does not ask whether it can."""
        return ~self.contact(contact.name) & self._readers.get(contact.name, NEVER)

    def clear(self, section: str) -> Contact:
        """Gives a relay that is up while a section is known to be clear; so never, without a track circuit."""
        return self.once(lambda: self._track(section, "readable") & self._track(section, "clear"), "clear", section)

    def occupied(self, section: str) -> Contact:
        return self.once(lambda: self._track(section, "readable") & ~self.clear(section), "occupied", section)

    def strikes(self, section: str) -> Expr:
        return self.occupied(section) & ~self.before(self.occupied(section))

    def _track(self, section: str, contact: str) -> Expr:
        return self.contact(f"section.{section}.{contact}") if self.station.detected(section) else NEVER

    def detected(self, point: str, position: Position) -> Contact:
        here, there = (self.contact(f"point.{point}.detected_{each}") for each in (position, position.other))
        return self.once(lambda: here & ~there, "detected", point, position)

    def ordered(self, point: str, position: Position) -> Contact:
        return self.contact(f"point.{point}.ordered_{position}")

    def locked(self, point: str) -> Contact:
        return self.contact(f"point.{point}.locked")

    def held(self, point: str, position: Position) -> Expr:
        return self.ordered(point, position) & self.locked(point)

    def secured(self, point: str, position: Position) -> Expr:
        return self.detected(point, position) & self.held(point, position)

    def lamp(self, signal: str, lamp: str) -> Expr:
        """Conducts while a lamp of a signal is fed. A signal need not have every lamp that there is."""
        if lamp not in _LAMPS:
            raise UnknownName(lamp)
        return self._lamps[signal].get(lamp, NEVER)

    def lit(self, signal: str) -> Expr:
        return self.contact(f"signal.{signal}.lit")

    def arm(self, signal: str) -> Expr:
        return any_of(map(Contact, self._box.outputs_of(Owner("signal", signal), OutputRole.ARM)))

    def flashing(self, signal: str, lamp: str) -> Expr:
        output = self.lamp(signal, lamp)
        flasher = self._box.outputs[output.name].flasher if isinstance(output, Contact) else None
        return self.contact(flasher) if flasher else NEVER

    def proceeds(self, signal: str) -> Contact:
        """Gives a relay that is up while a signal shows proceed, by its lamps or by the contact for that."""
        steady_yellow = self.lamp(signal, "yellow") & ~self.flashing(signal, "yellow")
        lit = self.lamp(signal, "green") | steady_yellow | self.arm(signal) | self.contact(f"signal.{signal}.proceed")
        return self.once(lambda: lit, "proceeds", signal)

    def is_off(self, signal: str) -> Contact:
        """Gives a relay that is up while a signal gives authority. A preset shunt signal gives none of its own."""
        white = NEVER if self.station.signals[signal].shunt else self.lamp(signal, "white")
        lit = self.proceeds(signal) | self.lamp(signal, "yellow") | white | self.contact(f"signal.{signal}.off")
        return self.once(lambda: lit, "off", signal)

    def lies(self, stretch: Stretch) -> Contact:
        return self.once(lambda: all_of(self.detected(*each) for each in stretch.positions.items()), "lies", stretch)

    def shown(self, stretch: Stretch) -> Contact:
        """Gives a relay that is up while a stretch's signal is off, and the points lead onto it."""
        return self.once(lambda: self.is_off(stretch.signal) & self.lies(stretch), "shown", stretch)

    def in_use(self, stretch: Stretch) -> Contact:
        """Gives a relay that is up while a train may run a stretch on a lever, as far as the box must know."""
        return self.held_for_train[stretch] if stretch in self.held_for_train else self.shown(stretch)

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
        """Gives a relay that is up as a train passes a signal.

        It strikes the section behind the signal; or, where that would not show, leaves the one before it.
        """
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
