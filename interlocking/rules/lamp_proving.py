"""Lamp proving. After "Storing IJmuiden", article 5, in the manual of Santpoort Noord.

A dark signal counts as at stop for all that looks ahead to it, so a train is still let up to it, at caution. Its own
relays and lamps take no notice: a lamp that is not fed could never be proved again, and another aspect may be sound.
"""

from interlocking.circuits.expression import Expr, all_of
from interlocking.circuits.model import InputRole
from interlocking.routes.model import Route
from interlocking.rules.box_relays import BoxRelays
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.contacts import SignalRelays

REPORTED_AFTER = 1000
"""No lamp burns yet when the box starts, and that is no fault."""


def lit_signals(box: BoxRelays) -> dict[str, SignalRelays]:
    """Gives the signals that have lamp proving, which the distants have too."""
    return {**box.signals, **{name: SignalRelays(name) for name in box.station.distants}}


def prove_lamps(box: BoxBuilder) -> None:
    for signal in lit_signals(box).values():
        box.circuit.input(signal.lit, InputRole.PROVING, on_at_rest=True)
        box.circuit.relay(signal.dark, ~signal.lit, delay=REPORTED_AFTER)
        box.faults.append(signal.dark)


def shunt_signals_lit(box: BoxBuilder, route: Route) -> Expr:
    """Conducts while the route's shunt signals are lit.

    A driver stops at a dark shunt signal within the route, as at any other.
    """
    return all_of(box.signals[name].lit for name in route.shunt_signals)
