"""What each signal, point and section is doing."""

from interlocking.box import Box
from interlocking.circuit.model import OutputKind
from interlocking.explain.causes import IsUp
from interlocking.plan.model import Position
from interlocking.rules.contacts import SignalRelays
from interlocking.rules.fittings import Lamp


def aspect_of(box: Box, is_up: IsUp, signal: str) -> str:
    relays = box.rack.signals[signal]
    shown = [aspect.name for aspect in box.aspects[signal] if is_up(relays.aspect(aspect.name).name)]
    return shown[-1] if shown and is_up(relays.lit.name) else "dark"


def lamps_of(box: Box, signal: str) -> list[str]:
    """The outputs of a signal's lamps."""
    prefix = SignalRelays(signal).lamp("").name
    return [name for name in box.circuit.outputs if name.startswith(prefix)]


def all_lamps(box: Box) -> list[str]:
    """The outputs of the panel's lamps, and of those in signals and at crossings."""
    sounds = {each.output.name for each in box.rack.fittings if isinstance(each, Lamp) and each.sound}
    sounds |= {f"panel.block.{name}.bell" for name in (box.frame.blocks if box.frame else ())}
    lamps = (name for name, each in box.circuit.outputs.items() if each.kind is OutputKind.LAMP or ".lamp." in name)
    return [name for name in lamps if name not in sounds]


def position_of(box: Box, is_up: IsUp, point: str) -> Position | None:
    return next((position for position in Position if is_up(box.rack.points[point].lies(position).name)), None)


def occupation_of(box: Box, is_up: IsUp, section: str) -> str:
    relays = box.rack.sections[section]
    if not box.station.detected(section):
        return "without track circuit"
    if not is_up(relays.readable.name):
        return "unreadable"
    if is_up(relays.occupied.name):
        return "occupied"
    return (
        "lost" if not box.frame and is_up(relays.lost.name) else "vacant" if is_up(relays.vacant.name) else "clearing"
    )
