"""The inputs, relays and lamps that a station adds for itself."""

from interlocking.circuits.expression import Contact, Meaning
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.rules.attempts import Attempt
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.doubts import doubt_own_latch, heed_own_latches, latches_beneath
from interlocking.rules.fittings import Button, Lamp, Selector
from interlocking.rules.lighting import lamp_under_test
from interlocking.station.model import OwnInput


def add_own_relays(box: BoxBuilder) -> None:
    """Adds the station's own inputs and relays.

    These come after the track and point detection and before the routes, so that they restrict in the same scan.
    """
    for name, given in box.station.inputs.items():
        box.circuit.input(Contact(name, _meaning(box, name, given)), given.kind, given.on_at_rest)
    latches = latches_beneath(box.station.relays)
    for relay in box.station.relays:
        if relay.latched:
            doubt_own_latch(box, relay, latches)
        box.circuit.relay(Contact(relay.name), relay.coil.expr, delay=relay.delay, latched=relay.latched)
    heed_own_latches(box, latches)


def _meaning(box: BoxBuilder, name: str, given: OwnInput) -> Meaning:
    """Gives the station's words for an input, or else says how its labelled control stands."""
    plain = ("is pressed", "is not pressed") if given.kind is InputRole.BUTTON else ("is on", "is off")
    words = (box.station.words.get((name, is_on)) for is_on in (True, False))
    return Meaning(*(own[0] if own else f'"{given.label}" {stands}' for own, stands in zip(words, plain, strict=True)))


def add_own_lamps(box: BoxBuilder) -> None:
    for name, given in box.station.inputs.items():
        if given.refused_unless:
            subject = f"{given.group} {given.label}".strip()
            box.attempts.append(
                Attempt(Contact(name), given.refused_unless.expr, subject, "does nothing", used_up=True)
            )
        if given.kind is InputRole.BUTTON:
            box.fittings.append(Button(given.group, given.label, Contact(name), outside=given.outside))
        else:
            positions = (("on", Contact(name)), ("off", None))
            box.fittings.append(Selector(given.group, given.label, positions, outside=given.outside))
    for lamp in box.station.lamps:
        output, flashing = Contact(f"lamp.{lamp.name}"), lamp.flashing.expr if lamp.flashing else None
        if lamp.sound or lamp.outside:
            box.circuit.lamp(output, OutputRole.SOUNDER if lamp.sound else OutputRole.LAMP, lamp.lit.expr, flashing)
        else:
            lamp_under_test(box, output, lamp.lit.expr, flashing)
        box.fittings.append(
            Lamp(lamp.group, lamp.label, output, lamp.colour, lamp.sound, section=lamp.section, outside=lamp.outside)
        )
