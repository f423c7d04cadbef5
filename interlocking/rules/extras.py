"""Collars, dimming, the lamp test, the rusty-rail mark and the crossings' fault annunciator.

After the appendix to the Uitgeest manual, articles 3, 4, 5(8) and 10(1).
"""

from interlocking.circuit.expression import Contact, Expr, Meaning, any_of
from interlocking.circuit.model import InputKind, OutputKind
from interlocking.rules.fittings import Button, Lamp, Selector
from interlocking.rules.panel_lamps import panel_lamp
from interlocking.rules.rack import LAMP_TEST, Rack
from interlocking.station.choices import Colour, Extra, Sound

LOW, DIMMED = Contact("lighting.switch_low"), Contact("lighting.dimmed")
SILENCE, ANNUNCIATOR_SOUND = Contact("annunciator.silence_button"), Contact("annunciator.sound")


def collar_of(kind: str, name: str) -> Contact:
    return Contact(f"{kind}.{name}.collar", Meaning(f"{kind} {name} has a danger collar"))


def absent(rack: Rack, contact: Contact) -> Expr:
    """For a collar, a board or the like, which is there when its contact is closed or cannot be read."""
    circuit, gone = rack.circuit, Contact(f"{contact.name}.off")
    if contact.name not in circuit:
        circuit.input(contact, InputKind.COLLAR)
        circuit.relay(gone, circuit.open_for_sure(contact))
    return gone


def hang_collars(rack: Rack, has_end_buttons: bool) -> None:
    """A collar bars setting and throwing, and never cancelling."""
    if Extra.COLLARS in rack.station.extras:
        for point in rack.points:
            rack.to_move[point].append(absent(rack, collar_of("point", point)))
        for route in (route for route in rack.table.routes if rack.station.signals[route.begin].worked):
            rack.to_set[route] += [
                absent(rack, collar_of("signal", route.begin)),
                *([absent(rack, collar_of("end", route.end))] if has_end_buttons else []),
            ]


def add_switches(rack: Rack) -> None:
    circuit = rack.circuit
    if Extra.LAMP_TEST in rack.station.extras:
        circuit.input(LAMP_TEST, InputKind.BUTTON)
        rack.fittings.append(Button("", "LAMPEN BEPROEVING", LAMP_TEST))
    if Extra.DIMMING in rack.station.extras:
        circuit.input(LOW, InputKind.SWITCH)
        circuit.lamp(DIMMED, OutputKind.SIGNAL, LOW)
        rack.fittings.append(Selector("", "SEIN VERLICHTING", (("HOOG", None), ("LAAG", LOW))))


def mark_rust(rack: Rack) -> None:
    """Rust may keep a track circuit from seeing a light train. This is advice, and locks nothing."""
    for name, section in rack.sections.items():
        if rack.station.times.rusty and rack.station.detected(name):
            rack.circuit.relay(section.rusty, ~section.occupied, delay=rack.station.times.rusty)
            rack.circuit.output(section.rusty, OutputKind.MARK)


def annunciate_faults(rack: Rack) -> None:
    """The silence button answers the faults that there are. A new one sounds the buzzer again."""
    if Extra.FAULT_ANNUNCIATOR not in rack.station.extras:
        return
    circuit, group, unanswered, answered = rack.circuit, "STORINGSMELDER", [], []
    circuit.input(SILENCE, InputKind.BUTTON)
    watched = [(f"crossing.{name}", name, crossing.sound, Colour.WHITE) for name, crossing in rack.crossings.items()]
    for stem, label, sound, colour in (*watched, ("annunciator", "melder", ANNUNCIATOR_SOUND, Colour.RED)):
        failed = Contact(f"{stem}.failed", Meaning(f"{stem.replace('.', ' ', 1)} reports a fault"))
        silenced = Contact(f"{stem}.silenced")
        circuit.input(sound, InputKind.FIELD, on_at_rest=True)
        circuit.relay(failed, ~sound)
        circuit.relay(silenced, failed & (SILENCE | silenced))
        unanswered.append(failed & ~silenced)
        answered.append(silenced)
        # An input that has not been read yet, as at the start, is no fault of the crossing.
        circuit.relay(reported := Contact(f"{stem}.reports_fault", failed.meaning), circuit.open_for_sure(sound))
        rack.faults.append(reported)
        rack.fittings.append(Lamp(group, label, panel_lamp(rack, f"{stem}.fault", failed), colour))
        rack.fittings.append(Selector("faults", label, (("sound", sound), ("fault", None)), outside=True))
    circuit.lamp(buzzer := Contact("panel.annunciator.buzzer"), OutputKind.LAMP, any_of(unanswered))
    rack.fittings += [
        Button(group, "zoemer uit", SILENCE, panel_lamp(rack, "annunciator.silenced", any_of(answered)), Colour.GREEN),
        Lamp(group, "zoemer", buzzer, Colour.YELLOW, Sound.BUZZER),
    ]
