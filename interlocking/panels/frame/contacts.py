"""The names of a frame's relays, and what each means."""

from __future__ import annotations

from typing import ClassVar

from interlocking.circuits.expression import Contact, Expr, Meaning
from interlocking.equipment.crossing.contacts import CrossingRelays
from interlocking.panels.frame.model import Side
from interlocking.plan.model import Position
from interlocking.routes.model import Route
from interlocking.rules.contacts import OFF, ON, Named, PointRelays, RouteRelays, relay

FULL, KEY_IN, KEY_OUT, NORMAL = "full", "in", "out", "normal"
CLOSE, OPEN = "close", "open"
_Words = dict[str, tuple[str, str]]

INDUCTOR = Contact("button.INDUCTOR")
RENEW_SEALS = Contact("seals.renew")
BELL, ALARM = Contact("panel.bell", restrictive=ON), Contact("panel.alarm")


class LeverRelays(Named):
    """A contact is closed by the lever itself. The shaft, "at", follows it only as far as the locking allows."""

    kind = "lever"
    public = ("astray", *(f"at_{way}" for way in (*Side, FULL, KEY_IN)))

    pulled = relay("has its catch lifted", "must first be pulled or pushed off its catch")
    emergency = relay("has its emergency button pressed", "has a sealed button for emergencies")
    silence = relay()
    silenced = relay()
    readable = relay(down="cannot be read")
    in_step = relay(down="is out of place, and must first be put back")
    astray = relay("is out of place")
    free = relay(restrictive=OFF)
    clears = relay()
    cleared = relay("has had its signal cleared")
    cut = relay("has had its coupling current cut")
    spent = relay(down="has its consent in use by the other box")

    def closed(self, way: str) -> Contact:
        return self.contact(way, f"stands {_WAYS.get(way, way)}", f"does not stand {_WAYS.get(way, way)}")

    def at(self, way: str) -> Contact:
        return self.contact(f"at_{way}", f"is {_WAYS.get(way, way)}", f"is not {_WAYS.get(way, way)}")

    def may(self, way: str) -> Contact:
        return self.contact(f"may_{way}")

    def forced(self, way: str) -> Contact:
        return self.contact(f"forced_{way}")

    def handled(self, side: Side, down: str = "") -> Contact:
        return self.contact(f"{side}.handled", down=down)

    def holds(self, side: Side, route: Route) -> Contact:
        return self.contact(
            f"{side}.holds.{route.id}", f"is thrown for route {route.id}", f"is not thrown {side} for route {route.id}"
        )

    def board(self, side: str = "") -> Contact:
        return self.contact(f"board_{side}" if side else "board", "has a danger board")


_WAYS = {FULL: "at 90°", "reverse": "reversed"}


class RodRelays(PointRelays):
    """What a frame adds to a point."""

    public = ("put_normal", "put_reverse")
    fuses_out = relay("has its fuses out")
    bridged = relay("has its detection bridged")
    fed = relay()

    def __init__(self, name: str, worked_by: str) -> None:
        super().__init__(name)
        self._worked_by = worked_by

    def put(self, position: Position) -> Contact:
        way = _WAYS.get(position, position)
        meaning = Meaning(f"{self._worked_by} is {way}", f"{self._worked_by} must first be {way}")
        return Contact(f"point.{self.name}.put_{position}", meaning, self.owner)

    def stood(self, position: Position) -> Contact:
        return self.contact(f"stood_{position}")


class RouteLockRelays(RouteRelays):
    """What a frame adds to a route."""

    public: ClassVar[tuple[str, ...]] = ("awaiting",)
    coupled = relay()
    bound = relay()
    shown = relay()
    reached = relay()
    beyond = relay()
    reached_points = relay()
    beyond_points = relay()
    past_points = relay()
    done = relay()
    used = relay("has had its train, and must first be put back")
    awaiting = relay("is locked until its train has passed")

    @property
    def struck(self) -> tuple[Contact, ...]:
        """The latches that a train picks up on its way. A route has only those that its track circuits allow."""
        return self.reached, self.beyond, self.reached_points, self.beyond_points


class BarrierRelays(CrossingRelays):
    down = relay(down="does not have its barriers down")
    up = relay("has its barriers up")
    raising = relay()
    shown_closed = relay()
    timed = relay(down="must first have flashed its lights")


class TreadleRelays(Named):
    kind = "treadle"
    public = ("struck",)
    pressed = relay("is under a train")
    struck = relay()


class BoundaryRelays(Named):
    """The contacts that a frame shares with the other box of its station."""

    kind = "consent"
    heard: ClassVar[_Words] = {
        "asks": ("is asked for by the other box", "is not asked for by the other box"),
        "gives": ("is given by the other box", "is not given by the other box"),
        "clear": ("", "is not clear at the other box"),
    }

    def incoming(self, name: str) -> Contact:
        return self.contact(f"in.{name}", *self.heard.get(name, ("", "")))

    def outgoing(self, name: str) -> Contact:
        up, down = _TO_THE_OTHER_END.get(name, ("", ""))
        return self.contact(f"out.{name}", up, down, ON if name == "bell" else OFF)

    @property
    def granted(self) -> Expr:
        """The other box has answered our present request, and not an earlier one."""
        return self.outgoing("asks") & self.incoming("gives")


_TO_THE_OTHER_END = {"asks": ("", "has not been asked for"), "gives": ("is given to the other box", "")}


class BlockRelays(BoundaryRelays):
    kind = "block"
    heard: ClassVar[_Words] = {
        "gives": ("", "has not been unblocked, so ring for it"),
        "sent": ("is still being blocked by the neighbour", ""),
    }
    bell_button = relay()
    emergency = relay("has its emergency button pressed")
    used = relay(down="has not had its signal off")
    call_in = relay()
    call_out = relay()
    answer_in = relay()
    answer_out = relay()
    rung = relay()
    just_given = relay()
    line_inductor = relay()
    line_bells = relay()

    @property
    def bell(self) -> Contact:
        """The one that the neighbour rings."""
        return Contact(f"panel.block.{self.name}.bell", restrictive=ON)


class WindowRelays(Named):
    kind = "window"
    public = ("free",)
    button = relay()
    worked = relay()
    acts = relay()
    may = relay()
    blocked = relay("is blocked", "is free")
    free = relay("is free", "is blocked", restrictive=OFF)
    unlocked = relay(down="has its button locked until a train has passed the treadle with the signal off")
