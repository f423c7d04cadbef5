"""Making the feed of each timed relay visible."""

from dataclasses import replace

from interlocking.circuits.expression import Contact
from interlocking.circuits.model import Circuit, Relay


def fed(timer: str) -> Contact:
    return Contact(f"{timer} fed")


def with_probes(circuit: Circuit) -> Circuit:
    """Gives a copy that behaves the same, in which each timed relay hangs on a plain one just before it."""
    relays = {}
    for name, relay in circuit.relays.items():
        if relay.delay:
            feed = fed(name)
            relays[feed.name] = Relay(feed.name, relay.coil, feed.meaning)
            relay = replace(relay, coil=feed)
        relays[name] = relay
    return replace(circuit, relays=relays)
