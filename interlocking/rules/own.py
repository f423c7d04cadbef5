"""The inputs, relays and lamps that a station adds for itself."""

from interlocking.circuit.expression import Contact, Meaning
from interlocking.circuit.model import InputKind, OutputKind
from interlocking.rules.doubting import doubt_own_latch, heed_own_latches, latches_beneath
from interlocking.rules.fittings import Button, Lamp, Selector
from interlocking.rules.panel_lamps import tested_lamp
from interlocking.rules.rack import Attempt, Rack


def add_own_relays(rack: Rack) -> None:
    """These come after the track and point detection and before the routes, so that they restrict in the same scan."""
    for name, given in rack.station.inputs.items():
        rack.circuit.input(Contact(name, Meaning(f"{name} is on", f"{name} is off")), given.kind, given.on_at_rest)
    latches = latches_beneath(rack.station.relays)
    for relay in rack.station.relays:
        if relay.latched:
            doubt_own_latch(rack, relay, latches)
        rack.circuit.relay(Contact(relay.name), relay.coil.expr, delay=relay.delay, latched=relay.latched)
    heed_own_latches(rack, latches)


def add_own_lamps(rack: Rack) -> None:
    for name, given in rack.station.inputs.items():
        if given.refused_unless:
            subject = f"{given.group} {given.label}".strip()
            rack.attempts.append(
                Attempt(Contact(name), given.refused_unless.expr, subject, "does nothing", used_up=True)
            )
        if given.kind is InputKind.BUTTON:
            rack.fittings.append(Button(given.group, given.label, Contact(name), outside=given.outside))
        else:
            positions = (("on", Contact(name)), ("off", None))
            rack.fittings.append(Selector(given.group, given.label, positions, outside=given.outside))
    for lamp in rack.station.lamps:
        output, flashing = Contact(f"lamp.{lamp.name}"), lamp.flashing.expr if lamp.flashing else None
        if lamp.sound or lamp.outside:
            rack.circuit.lamp(output, OutputKind.LAMP, lamp.lit.expr, flashing)
        else:
            tested_lamp(rack, output, lamp.lit.expr, flashing)
        rack.fittings.append(Lamp(lamp.group, lamp.label, output, lamp.colour, lamp.sound, outside=lamp.outside))
