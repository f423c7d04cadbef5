"""The names of an open line's relays."""

from __future__ import annotations

from interlocking.circuits.expression import Contact
from interlocking.rules.contacts import (
    ON,
    Named,
    relay,
)


class LineRelays(Named):
    kind = "line"
    public = ("inward", "outward", "occupied", "passed")
    unused = relay()
    free = relay()
    knob_left = relay()
    knob_right = relay()
    left = relay()
    out_button = relay()
    in_button = relay()
    cut_out = relay("is cut out")
    inward = relay("is set for trains that come in", "is not set for trains that come in")
    outward = relay("is set for trains that leave", "is not set for trains that leave")
    occupied = relay("has a train on it that has not been reported in", "has no train on it", restrictive=ON)
    arrived_button = relay()
    reset_button = relay()
    passed = relay("has had its train pass the home signal", "has had no train pass the home signal")
    lasted = relay()
    routed = relay()
    confirmed = relay()

    def incoming(self, name: str) -> Contact:
        return self.contact(f"in.{name}", *_FROM_THE_NEIGHBOUR.get(name, (f"has {name} on", f"has {name} off")))

    def outgoing(self, name: str) -> Contact:
        return self.contact(f"out.{name}", "is given to the neighbour" if name == "gives" else "")


_FROM_THE_NEIGHBOUR = {
    "clear": ("is clear beyond the boundary", "is not clear beyond the boundary"),
    "empty": ("is empty at the neighbour's end", "is in use at the neighbour's end"),
    "asks": ("is wanted by the neighbour", "is not wanted by the neighbour"),
    "gives": ("is given by the neighbour", "is not given by the neighbour"),
    "arrived": ("is still being reported clear", "is not being reported clear"),
}
