"""The annunciator of the crossings' faults. After the appendix to the Uitgeest manual, article 10(1)."""

from interlocking.circuits.expression import Contact, Meaning, any_of
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.equipment.crossing.contacts import CrossingRelays
from interlocking.equipment.crossing.table import Crossing
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.fittings import Button, Lamp, Selector
from interlocking.rules.lighting import panel_lamp
from interlocking.station.choices import Colour, Extra, Sound

SILENCE, ANNUNCIATOR_SOUND = Contact("annunciator.silence_button"), Contact("annunciator.sound")


def annunciate_faults(box: BoxBuilder) -> None:
    """Adds the annunciator, if the station has one.

    The silence button answers the faults that there are. A new one sounds the buzzer again.
    """
    if Extra.FAULT_ANNUNCIATOR not in box.station.extras:
        return
    circuit, group, unanswered, answered = box.circuit, "STORINGSMELDER", [], []
    circuit.input(SILENCE, InputRole.BUTTON)
    watched = [
        (f"crossing.{name}", name, CrossingRelays(name).sound, Colour.WHITE) for name in box.station.all(Crossing)
    ]
    for stem, label, sound, colour in (*watched, ("annunciator", "melder", ANNUNCIATOR_SOUND, Colour.RED)):
        failed = Contact(f"{stem}.failed", Meaning(f"{stem.replace('.', ' ', 1)} reports a fault"))
        silenced = Contact(f"{stem}.silenced")
        circuit.input(sound, InputRole.FIELD, on_at_rest=True)
        circuit.relay(failed, ~sound)
        circuit.relay(silenced, failed & (SILENCE | silenced))
        unanswered.append(failed & ~silenced)
        answered.append(silenced)
        # An input that has not been read yet, as at the start, is no fault of the crossing.
        reported = Contact(f"{stem}.reports_fault", failed.meaning)
        circuit.relay(reported, circuit.open_for_sure(sound))
        box.faults.append(reported)
        box.fittings.append(Lamp(group, label, panel_lamp(box, f"{stem}.fault", failed), colour))
        box.fittings.append(Selector("faults", label, (("sound", sound), ("fault", None)), outside=True))
    buzzer = Contact("panel.annunciator.buzzer")
    circuit.lamp(buzzer, OutputRole.SOUNDER, any_of(unanswered))
    box.fittings += [
        Button(group, "zoemer uit", SILENCE, panel_lamp(box, "annunciator.silenced", any_of(answered)), Colour.GREEN),
        Lamp(group, "zoemer", buzzer, Colour.YELLOW, Sound.BUZZER),
    ]
