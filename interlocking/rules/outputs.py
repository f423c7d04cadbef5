"""What the circuit does about outputs that cannot be written, and about motors that start late."""

from interlocking.plan.model import Position
from interlocking.rules.builder import BoxBuilder


def sense_outputs(box: BoxBuilder) -> None:
    """Adds an input for each signal and point that says whether it can be driven.

    A signal that cannot be written may be stuck at proceed, so no train is let up to it.
    """
    for signal in box.signals.values():
        box.supervise(signal, signal.writable)
    for name, point in box.points.items():
        box.supervise(point, point.writable)
        box.to_move[name].append(point.writable)
    for route in box.table.routes:
        signals = filter(None, (route.begin, *route.shunt_signals, route.next_signal))
        box.to_clear[route] += (box.signals[name].writable for name in signals)
        box.to_clear[route] += (box.points[name].writable for name in route.needs)


def let_motors_run(box: BoxBuilder, may_be_overridden: bool = False) -> None:
    """Adds the relays that let a motor start. It may have had to wait, and must then not start under a vehicle.

    `may_be_overridden` is for a panel that can throw an occupied point in an emergency.
    """
    for name, point in box.points.items():
        vacant = box.all_vacant(box.plan.points[name].sections)
        for position in Position:
            may_run = vacant | point.lies(position)
            if may_be_overridden:
                overridden = point.contact(f"overridden_{position}")
                box.circuit.relay(overridden, point.thrown(position) & ~vacant | overridden & point.ordered(position))
                may_run |= overridden
            box.circuit.relay(point.may_run(position), may_run)
