"""The names of the relays of STOP buttons and holds."""

from __future__ import annotations

from interlocking.rules.contacts import (
    Named,
    RouteRelays,
    SignalRelays,
    relay,
)


class StopRelays(Named):
    kind = "stop"
    button = relay()
    through_button = relay()
    chosen = relay("is chosen")
    through = relay()


class HoldRelays(SignalRelays):
    """What a hold adds to a signal."""

    stopping_train = relay()
    hold_due = relay()
    hold_running = relay()
    hold_ending = relay(down="is held for its stopping train")
    hold_over = relay(down="waits for its crossing to close")
    held_back = relay()
    let_go = relay()
    conductor_key = relay()
    conductor_lamp = relay()
    key_turned = relay()


class StoppingRelays(RouteRelays):
    """What a STOP adds to a route."""

    stop_chosen = relay()
    stopping_train = relay()
