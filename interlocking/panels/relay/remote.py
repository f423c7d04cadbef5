"""Remote control, and the changeover to the panel. After the appendix to the Uitgeest manual, article 1(2)."""

from interlocking.circuits.expression import Contact, Meaning, all_of, none_of
from interlocking.circuits.model import InputRole
from interlocking.plan.model import Position
from interlocking.rules.attempts import Attempt, Wish
from interlocking.rules.builder import BoxBuilder, RouteRequest
from interlocking.rules.fittings import Lamp, Selector
from interlocking.rules.lighting import panel_lamp
from interlocking.rules.seals import seal
from interlocking.station.choices import Colour

SWITCH = Contact("remote.switch")
SWITCHED_TO_PANEL = Contact("remote.switched_off")
IN_CONTROL = Contact("remote.in_control")
PLACING = Contact("remote.placing_keys", Meaning("every point key must first be placed after the changeover"))
KEYS_PLACED = ~IN_CONTROL & ~PLACING


def change_over(box: BoxBuilder, keys_are_placed: bool) -> None:
    """Adds remote control, if the station has it.

    With every key in the middle, no point moves at the changeover. No route is set until all are placed.
    """
    if not (centre := box.station.remote_control):
        return
    circuit = box.circuit
    in_control = Contact(IN_CONTROL.name, Meaning(f"{centre} has control", "the panel has control"))
    worked = [point for name, point in box.points.items() if name not in box.station.locked_points]
    keyed = [point for point in worked if box.station.points[point.name].has_key]
    in_the_middle = none_of(point.key(position) for point in keyed for position in Position)
    box.published.append(IN_CONTROL.name)
    circuit.input(SWITCH, InputRole.SWITCH)
    circuit.relay(SWITCHED_TO_PANEL, ~SWITCH & circuit.readable(SWITCH))
    broken = seal(box, in_control & SWITCHED_TO_PANEL, "NOODBEDIENING")
    circuit.relay(in_control, SWITCH | in_control & ~(SWITCHED_TO_PANEL & in_the_middle))
    placed = all_of(point.key(Position.NORMAL) | point.key(Position.REVERSE) for point in keyed)
    circuit.relay(PLACING, (in_control | PLACING & ~placed) if keys_are_placed else in_control)
    box.attempts.append(
        Attempt(
            SWITCHED_TO_PANEL,
            ~in_control | in_the_middle,
            "the panel",
            "does not get control",
            "put every point key in the middle",
            wish=Wish("changeover", centre),
        )
    )
    positions = ("paneel", None), (centre, SWITCH)
    box.fittings += [
        Selector("changeover", "INSCHAKELEN NOODBEDIENING", positions, seal=broken),
        Lamp(
            "changeover",
            "SLEUTELS NEUTRAAL",
            panel_lamp(box, "keys_to_middle", in_control & ~in_the_middle),
            Colour.RED,
        ),
    ]
    for point in worked:
        box.key_works[point.name] = ~in_control
        for position in Position:
            order = Contact(f"remote.point.{point.name}.{position}")
            circuit.input(order, InputRole.BOUNDARY)
            box.wishes[point.name, position].append(order & in_control)
    for name, signal in box.signals.items():
        if box.station.signals[name].worked:
            normal, on_sight, cancel = remote_buttons(name)
            for button in (normal, on_sight, cancel):
                circuit.input(button, InputRole.BOUNDARY)
            circuit.pulse(signal.from_afar, normal | on_sight)
            circuit.pulse(signal.cancelled_from_afar, cancel)
            box.requests[name].append(RouteRequest(signal.from_afar & in_control, on_sight | box.always_on_sight(name)))
            box.cancels[name].append(signal.cancelled_from_afar & in_control)
            for route in box.table.starting_at(name):
                box.to_set[route].append(KEYS_PLACED | signal.from_afar & ~signal.from_panel)


def remote_buttons(signal: str) -> list[Contact]:
    return [Contact(f"remote.signal.{signal}.{order}") for order in ("set", "on_sight", "cancel")]
