"""A station without a signaller, where drivers work key boxes. After the manual of IJmuiden, "Bediening"."""

from typing import ClassVar

from interlocking.circuits.expression import Contact, all_of, any_of
from interlocking.circuits.model import InputRole
from interlocking.explain.advice import Phrase
from interlocking.panels.lamps import add_point_keys, add_point_lamps, add_signal_symbols, add_track_lamps
from interlocking.panels.relay.controls import Instructions, Press
from interlocking.panels.relay.panel import RelayPanel
from interlocking.rules.box_relays import BoxRelays, condition
from interlocking.rules.builder import BoxBuilder, RouteRequest
from interlocking.rules.cancelling import cancelling_nothing
from interlocking.rules.fittings import Button
from interlocking.rules.lighting import panel_lamp
from interlocking.simulation.hands import Manner


class KeyBoxes(RelayPanel):
    name = "key-boxes"
    instructions: ClassVar[Instructions] = (
        Phrase(
            "There is no signaller here: you are the driver, and the buttons beneath the diagram are the key boxes by "
            "the track. A box works only while its white lamp burns.",
            "Hier is geen treindienstleider: u bent de machinist, en de knoppen onder het sporenplan zijn de "
            "sleutelkastjes langs het spoor. Een kastje werkt alleen als zijn witte lampje brandt.",
        ),
        Phrase(
            "The diagram shows what no driver can see all at once: a yellow lamp in the track is a train, and "
            "the green lamps show how the points lie.",
            "Het sporenplan toont wat geen machinist in één keer ziet: een geel lampje in het spoor is een "
            "trein, en de groene lampjes tonen hoe de wissels liggen.",
        ),
        Phrase(
            "To leave, first report a train that has come in, if a lamp asks for that. Then press Sein in the signal's "
            "box, which sets its route as the points lie.",
            "Meld voor vertrek eerst een aangekomen trein binnen, als een lampje daarom vraagt. Druk dan op Sein in "
            "het kastje van het sein; dat stelt de rijweg in zoals de wissels liggen.",
        ),
        Phrase(
            "Herroepen takes that route back, and a new one must then wait for the cancel time.",
            "Herroepen neemt die rijweg terug, en een nieuwe moet dan de herroeptijd afwachten.",
        ),
    )

    def add_controls(self, box: BoxBuilder) -> None:
        add_point_keys(box, outside=True)
        circuit = box.circuit
        for name, signal in box.worked_signals.items():
            for key, pulse in ((signal.button, signal.from_panel), (signal.cancel_button, signal.cancel_from_panel)):
                circuit.input(key, InputRole.BUTTON)
                circuit.pulse(pulse, key)
            box.requests[name].append(RouteRequest(signal.from_panel, box.only_on_sight(name)))
            box.cancels[name].append(signal.cancel_from_panel)
            box.attempts.append(cancelling_nothing(box, name))
            for route in box.table.starting_at(name):
                box.to_set[route].append(~any_of(relays.cancelled | relays.set for relays in box.routes_from(name)))
            box.fittings += [
                Button(f"signal {name}", f"Sein {name}", signal.button, Contact(f"panel.signal.{name}.box")),
                Button(f"signal {name}", f"Herroepen sein {name}", signal.cancel_button),
            ]

    def add_lamps(self, box: BoxBuilder) -> None:
        add_track_lamps(box)
        add_point_lamps(box)
        add_signal_symbols(box, lambda name: box.signals[name].active)
        for name in box.worked_signals:
            unused = all_of(~relays.set for relays in box.routes_from(name))
            panel_lamp(box, f"signal.{name}.box", unused & condition(box.station.signals[name].set_when))

    def signal_actions(self, box: BoxRelays, signal: str) -> dict[str, Contact]:
        return {}

    def presses_to_set(self, box: BoxRelays, begin: str, end: str, manner: Manner) -> list[Press]:
        stops = [(button,) for button in self.stop_buttons(box, begin, end, manner)]
        return [*stops, (box.signals[begin].button,)]

    def press_to_cancel(self, box: BoxRelays, signal: str) -> Press:
        return (box.signals[signal].cancel_button,)
