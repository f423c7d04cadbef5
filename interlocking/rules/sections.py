"""Track circuits."""

from collections.abc import Iterable

from interlocking.circuits.expression import NEVER, Expr, all_of, any_of, noted
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.routes.model import Route
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.passages import sections_ahead
from interlocking.station.model import LONGEST_DIP

LONGER_THAN_A_DIP = LONGEST_DIP + 250
"""Milliseconds. A slow bus may make a dip seem longer than it was."""


def sense_sections(box: BoxBuilder) -> None:
    """Adds the track circuits and their relays.

    Occupation counts at once, and vacancy only after a delay, because dirty wheels break contact.

    A section that cannot be read is neither vacant nor occupied: it holds everything, and is never taken for a train.
    """
    circuit = box.circuit
    for section in box.sections.values():
        if not box.station.detected(section.name):
            continue
        circuit.input(section.clear, InputRole.TRACK, on_at_rest=True)
        circuit.readable(section.clear, section.readable)
        circuit.relay(section.occupied, section.readable & ~section.clear)
        circuit.relay(section.struck, section.occupied & ~section.was_occupied)
        circuit.relay(section.dropped, section.readable & section.clear & section.was_occupied)
        circuit.relay(section.was_occupied, section.occupied)
        circuit.relay(section.invaded, section.occupied & section.vacant)
        circuit.relay(section.sustained, section.occupied, delay=LONGER_THAN_A_DIP)
        reads_clear = noted(section.readable & section.clear, closed=f"section {section.name} has only just cleared")
        circuit.relay(section.vacant, reads_clear, delay=box.station.times.vacancy)


def lock_sections(box: BoxBuilder) -> None:
    """Adds each section's locks.

    A section is claimed while a train may still be sent into it, and locked until that train has left.
    """
    for name, section in box.sections.items():
        claims, locks, kept = [], [], []
        for route, stage in box.locks_on[name]:
            relays, words = box.routes[route], f"section {name} is locked by route {route.id}"
            claims.append(noted(relays.active, closed=words))
            locks.append(noted(box.holds(route, stage, name), closed=words))
            kept.append(box.stranded(route))
        box.circuit.relay(section.claimed, any_of(claims))
        box.circuit.relay(section.held, any_of(locks))
        box.circuit.relay(section.locked, section.held | any_of(kept))


def report_lost_detection(box: BoxBuilder, sections: Iterable[str]) -> None:
    """Reports a section whose train has vanished, until it is freed."""
    for name in sections:
        if box.station.detected(name):
            section = box.sections[name]
            watching = (each for each in box.locks_on[name] if box.stages[each[0]][each[1]].detector == name)
            vanished = any_of(_has_vanished(box, route, index) for route, index in watching)
            box.circuit.relay(section.lost, (vanished | section.lost) & section.held)


def _has_vanished(box: BoxBuilder, route: Route, index: int) -> Expr:
    """Conducts once a stage's train has vanished.

    It drops out with the next section not reached; or it is vacant and stays locked, and no train is on the move.
    """
    relays, stage = box.routes[route], box.stages[route][index]
    assert stage.detector
    section = box.sections[stage.detector]
    unpassed = section.dropped & ~relays.passed(index) & ~(relays.turned_back(index) if stage.way_back else NEVER)
    ahead = (box.sections[name] for name in sections_ahead(box, route, stage.last_visit))
    unbelieved = (
        box.is_first_lock(route, index) & section.vacant & all_of(each.vacant | each.sustained for each in ahead)
    )
    return relays.entered(index) & ~relays.active & (unpassed | (NEVER if stage.begins_unseen else unbelieved))


def mark_rust(box: BoxBuilder) -> None:
    """Marks each section that has long had no train.

    Rust may keep a track circuit from seeing a light train. This is advice, and locks nothing.
    """
    for name, section in box.sections.items():
        if box.station.times.rusty and box.station.detected(name):
            box.circuit.relay(section.rusty, ~section.occupied, delay=box.station.times.rusty)
            box.circuit.output(section.rusty, OutputRole.MARK)
