"""The names of a lock's relays."""

from __future__ import annotations

from interlocking.rules.contacts import (
    OFF,
    Named,
    relay,
)


class LockRelays(Named):
    kind = "lock"
    public = ("barred", "released")
    knob = relay()
    asked = relay()
    used = relay()
    timed_out = relay(down="waits after a train")
    barred = relay()
    released = relay("is released", "is not released", restrictive=OFF)
