"""What each signal, point and section is doing."""

from interlocking.box import Box
from interlocking.circuits.model import OutputRole
from interlocking.explain.causes import IsUp
from interlocking.plan.model import Position
from interlocking.rules.contacts import SignalRelays


def aspect_of(box: Box, is_up: IsUp, signal: str) -> str:
    relays = box.signals[signal]
    shown = [aspect.name for aspect in box.aspects[signal] if is_up(relays.aspect(aspect.name).name)]
    return shown[-1] if shown and is_up(relays.lit.name) else "dark"


def lamps_of(box: Box, signal: str) -> list[str]:
    """Gives the outputs of a signal's lamps."""
    return box.circuit.outputs_of(SignalRelays(signal).owner, OutputRole.SIGNAL_LAMP)


def all_lamps(box: Box) -> list[str]:
    """Gives the outputs of the panel's lamps, and of those in signals and at crossings."""
    roles = OutputRole.LAMP, OutputRole.SIGNAL_LAMP
    return [name for name, each in box.circuit.outputs.items() if each.role in roles and not each.optional]


def position_of(box: Box, is_up: IsUp, point: str) -> Position | None:
    return next((position for position in Position if is_up(box.points[point].lies(position).name)), None)


def occupation_of(box: Box, is_up: IsUp, section: str) -> str:
    relays = box.sections[section]
    if not box.station.detected(section):
        return "without track circuit"
    if not is_up(relays.readable.name):
        return "unreadable"
    if is_up(relays.occupied.name):
        return "occupied"
    if relays.lost.name in box.circuit and is_up(relays.lost.name):
        return "lost"
    return "vacant" if is_up(relays.vacant.name) else "clearing"
