"""Latched permissions after a crash. One may have been withdrawn too late for the disk to know."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

from interlocking.circuits.expression import ALWAYS, NEVER, Contact, Expr, Meaning, with_contacts
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.fittings import Button
from interlocking.rules.recovery import AWAKE, SAVED
from interlocking.station.model import OwnRelay

CONFIRM = Contact("button.confirm_latches")

Latches = Mapping[str, list[str]]
"""For each relay of the station's own, the latched ones on which it hangs, itself included."""


def doubt(box: BoxBuilder, permission: Contact, title: str, is_known: Expr, remedy: str) -> Contact:
    """Adds a relay that is up from a start after a crash until the permission is known again."""
    words = f"{title} is in doubt since the box started ({remedy})"
    in_doubt = Contact(f"doubt.{permission.name}", Meaning(words))
    box.circuit.relay(in_doubt, (~AWAKE & ~SAVED | in_doubt) & ~is_known)
    box.faults.append(in_doubt)
    box.doubts[permission.name] = [in_doubt]
    return in_doubt


def latches_beneath(relays: Sequence[OwnRelay]) -> Latches:
    readers = defaultdict(list)
    for relay in relays:
        for name, _ in relay.coil.mentions:
            readers[name].append(relay.name)
    found = defaultdict(list)
    for latch in (relay.name for relay in relays if relay.latched):
        pending, reached = [latch], {latch}
        for name in pending:
            found[name].append(latch)
            new = [reader for reader in dict.fromkeys(readers[name]) if reader not in reached]
            pending += new
            reached.update(new)
    return dict(found)


def doubt_own_latch(box: BoxBuilder, relay: OwnRelay, latches: Latches) -> None:
    """Adds the doubt about one of the station's latched relays.

    It is known once its coil decides it whatever it was before, or once somebody has checked it.
    """
    if CONFIRM.name not in box.circuit:
        box.circuit.screen_button(CONFIRM)
        box.fittings.append(Button("technician", "confirm latches", CONFIRM, outside=True))
    others = (name for name, _ in relay.coil.mentions if name != relay.name)
    holds_through_others = any(relay.name in latches.get(name, ()) for name in others)
    if_up, if_down = (with_contacts(relay.coil.expr, {relay.name: state}) for state in (ALWAYS, NEVER))
    is_decided = NEVER if holds_through_others else if_up & if_down | ~if_up & ~if_down
    remedy = 'work it anew, or check it and press "confirm latches"'
    doubt(box, Contact(relay.name), f"relay {relay.name}", is_decided | CONFIRM, remedy)


def heed_own_latches(box: BoxBuilder, latches: Latches) -> None:
    """Keeps a condition from holding while it hangs on a latched relay that is in doubt, be that up or down."""
    box.doubts |= {name: [box.doubts[latch][0] for latch in beneath] for name, beneath in latches.items()}
    for route in box.table.routes:
        signal = box.station.signals[route.begin]
        asking = (signal.set_when, signal.asked_when, signal.on_sight_when, *route.set_when)
        box.to_set[route].append(box.sure_of(*asking))
        box.to_clear[route].append(box.sure_of(signal.clear_when, *route.clear_when))
    for name, point in box.station.points.items():
        box.to_move[name].append(box.sure_of(point.free_when))
