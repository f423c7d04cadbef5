"""The names of the circuit's relays, and what each means.

A public contact is one that a station file or a wiring list may name, so its name and meaning are promises.
"""

from __future__ import annotations

from functools import cached_property
from typing import ClassVar

from interlocking.circuits.expression import Contact, Expr, Meaning, Owner, Restrictive
from interlocking.plan.model import Position

_NO_WORDS = Meaning()
OFF, ON = Restrictive.OFF, Restrictive.ON


class Named:
    """The relays of one thing, such as a signal. It only knows their names, so one may be made at any time."""

    kind: ClassVar[str]
    public: ClassVar[tuple[str, ...]] = ()

    def __init__(self, name: str) -> None:
        self.name = name
        self.owner = Owner(self.kind, name)
        self._contacts: dict[str, Contact] = {}

    def contact(
        self, suffix: str, up: str = "", down: str = "", restrictive: Restrictive = Restrictive.NEITHER
    ) -> Contact:
        if suffix not in self._contacts:
            subject = f"{self.kind} {self.name}"
            meaning = Meaning(up and f"{subject} {up}", down and f"{subject} {down}") if up or down else _NO_WORDS
            self._contacts[suffix] = Contact(f"{self.kind}.{self.name}.{suffix}", meaning, self.owner, restrictive)
        return self._contacts[suffix]

    def public_names(self) -> list[str]:
        return [f"{self.kind}.{self.name}.{suffix}" for suffix in self.public]


class relay(cached_property[Contact]):
    """A relay that every thing of a kind has, named after the attribute."""

    def __init__(self, up: str = "", down: str = "", restrictive: Restrictive = Restrictive.NEITHER) -> None:
        super().__init__(lambda owner: owner.contact(self.attrname, up, down, restrictive))


class SectionRelays(Named):
    kind = "section"
    public = ("vacant", "occupied", "locked", "lost", "rusty")

    clear = relay("reads clear", "is occupied")
    readable = relay("can be read", "cannot be read")
    occupied = relay("is occupied", "is not occupied", restrictive=ON)
    was_occupied = relay()
    struck = relay("has been entered", "has not been entered")
    dropped = relay()
    invaded = relay()
    sustained = relay("has been occupied for longer than a dip", "has not been occupied for longer than a dip")
    vacant = relay("is vacant", restrictive=OFF)
    claimed = relay()
    held = relay()
    locked = relay(restrictive=ON)
    lost = relay("has lost its train")
    rusty = relay("has had no train for so long that it may not detect one")

    def outlasts(self, left: str) -> Contact:
        return self.contact(f"outlasts.{left}")


class PointRelays(Named):
    kind = "point"
    public = (
        *(f"{stem}_{position}" for stem in ("lies", "ordered", "locked", "key") for position in Position),
        "locked",
        "free",
    )

    writable = relay(down="cannot be driven, as its device has failed or cannot reach it")
    free = relay("is free", restrictive=OFF)
    locked = relay(restrictive=ON)

    def detected(self, position: Position) -> Contact:
        return self.contact(f"detected_{position}", f"is detected {position}", f"is not detected {position}")

    def lies(self, position: Position) -> Contact:
        return self.contact(f"lies_{position}")

    def key(self, position: Position) -> Contact:
        return self.contact(f"key_{position}", f"has its key at {position}", f"has not been thrown {position}")

    def called(self, position: Position) -> Contact:
        return self.contact(f"called_{position}", f"is being set {position} for a route")

    def thrown(self, position: Position) -> Contact:
        return self.contact(f"thrown_{position}")

    def ordered(self, position: Position) -> Contact:
        return self.contact(f"ordered_{position}", f"is set {position}", f"is not set {position}")

    def may_run(self, position: Position) -> Contact:
        return self.contact(f"may_run_{position}")

    def held(self, position: Position) -> Contact:
        return self.contact(f"locked_{position}")

    def proved(self, position: Position) -> Contact:
        return self.contact(f"proved_{position}")


class SignalRelays(Named):
    kind = "signal"
    public = ("off", "proceed", "on_sight", "active", "entered")

    writable = relay(down="cannot be driven, as its device has failed or cannot reach it")
    button = relay("has its button pressed", "does not have its button pressed")
    sight_button = relay()
    cancel_button = relay()
    dot_down = relay("has its dot down", "does not have its dot down")
    dot_up = relay("has its dot up", "does not have its dot up")
    pressed = relay()
    pulled = relay()
    selected = relay("is selected")
    from_panel = relay("is asked for from the panel")
    cancel_from_panel = relay()
    from_afar = relay()
    cancelled_from_afar = relay()
    by_hand = relay("is being asked for")
    by_itself = relay()
    unwanted = relay()
    withdrawn = relay("was cancelled by hand")
    asked_on_sight = relay("is asked for on sight", "is not asked for on sight")
    cancel = relay("is being cancelled")
    alone = relay()
    opposed = relay()
    entered = relay("is being passed by a train")
    granted = relay()
    refused = relay()
    active = relay("has a route", "has no route")
    sight_chosen = relay("has its route set on sight", "does not have its route set on sight")
    secured = relay()
    ready = relay()
    tripped = relay("went back to stop when a condition failed, and stays there until its route is set again")
    off = relay("is off", "is at stop", restrictive=OFF)
    proceed = relay("shows proceed", restrictive=OFF)
    on_sight = relay("shows on sight", restrictive=OFF)
    preset = relay("is cleared for a train's route")
    lit = relay("is lit", "is dark")
    dark = relay("is dark")

    release_button = relay()
    release_pressed = relay()
    emergency = relay("is being released with the sealed emergency button")
    called_off = relay()
    forced = relay()

    declared_stopped = relay()
    stopped = relay()

    @property
    def seen_to_proceed(self) -> Expr:
        """Gives the network by which whatever looks ahead sees the signal off. A dark one is at stop."""
        return self.proceed & self.lit

    def limit(self, speed: int) -> Contact:
        return self.contact(f"limit.{speed}")

    def aspect(self, name: str) -> Contact:
        return self.contact(f"aspect.{name}", f"shows {name}", f"does not show {name}")

    def lamp(self, name: str) -> Contact:
        return self.contact(f"lamp.{name}", restrictive=ON if name == "red" else OFF)

    def arm(self, name: str = "") -> Contact:
        return self.contact(f"arm.{name}" if name else "arm")


class RouteRelays(Named):
    kind = "route"
    public: ClassVar[tuple[str, ...]] = ("set", "cancelled", "held", "automatic")

    wanted = relay()
    granted = relay()
    committed = relay()
    released = relay()
    cancelled = relay("is held for its cancel time")
    releasing = relay("is being released by hand")
    timed = relay()
    set = relay("is set", "is not set")
    active = relay()
    held = relay("is held", "is free", restrictive=ON)
    ready = relay()
    clear_ahead = relay()
    believed = relay("has a train on it", "has seen nothing that lasted longer than a dip")
    doubted = relay("waits to see that what entered it is a train")
    at_end = relay()
    stood = relay()

    awaited = relay("has had its signal off, and its train has yet to come")
    on_disk = relay(down="is not yet in the state file")
    travelled = relay("has a train on it")
    stranded = relay("is kept for its train since the box was off")
    overdue = relay()
    recalled = relay("remembers a train at its end since the box was off")

    automatic = relay("works automatically")
    shared = relay()

    def lock(self, stage: int) -> Contact:
        return self.contact(f"lock.{stage + 1}")

    def entered(self, stage: int) -> Contact:
        return self.contact(f"entered.{stage + 1}")

    def passed(self, stage: int) -> Contact:
        return self.contact(f"passed.{stage + 1}")

    def turned_back(self, stage: int) -> Contact:
        return self.contact(f"turned_back.{stage + 1}")

    def moved(self, visit: int) -> Contact:
        return self.contact(f"moved.{visit + 1}")


class OverlapRelays(Named):
    kind = "overlap"

    used = relay()
    timed_out = relay()

    @cached_property
    def held(self) -> Contact:
        return Contact(
            f"overlap.{self.name}.held", Meaning(f"the overlap beyond signal {self.name} is held"), self.owner
        )
