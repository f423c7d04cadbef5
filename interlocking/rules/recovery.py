"""After a power cut. After the appendix to the Uitgeest manual, chapter V(11) and V(12)."""

from interlocking.circuits.expression import ALWAYS, Contact, Meaning
from interlocking.circuits.model import InputRole
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.fittings import Button
from interlocking.rules.lighting import panel_lamp
from interlocking.station.choices import Colour

QUICK_START = Contact("power.quick_start")
SAVED = Contact("power.latches_saved")
"""Off at a start after a crash, when the latched relays may lack their last change."""
AWAKE = Contact("power.awake")
"""Comes last in the scan, so it is down in the first one, when later relays do not yet show what they hold."""
FREE_POINTS = Contact("button.WISSELS_VRIJMAKEN")
RECOVERED = Contact("power.recovered", Meaning("the box has recovered from its last power cut"))
FREEING = Contact("power.freeing", Meaning(down="WISSELS VRIJMAKEN has not been pressed since the power came back"))
FREED = Contact("power.freed", Meaning(down="WISSELS VRIJMAKEN is running its time"))
WAITED = Contact(
    "power.waited", Meaning(down="the box waits for trains to stop, as one may still be on a route from its last run")
)


def sense_start(box: BoxBuilder) -> None:
    for contact in (QUICK_START, SAVED):
        box.circuit.input(contact, InputRole.START)


def wake_up(box: BoxBuilder) -> None:
    box.circuit.relay(AWAKE, ALWAYS)


def recover(box: BoxBuilder) -> None:
    """Adds the wait after a power cut.

    A train may still be running towards a signal that went dark. So nothing moves until it must have stopped.

    A station without a recovery time has no button for it, and waits its cancel time.
    """
    circuit, times = box.circuit, box.station.times
    box.published.append(RECOVERED.name)
    if times.recovery is None:
        circuit.relay(WAITED, ~RECOVERED, delay=times.cancel)
        circuit.relay(RECOVERED, RECOVERED | WAITED | QUICK_START)
        box.comes_about[RECOVERED.name] = WAITED
    else:
        _recover_by_button(box, times.recovery)
    box.all_symbols_red = ~RECOVERED
    for point in box.points:
        box.to_move[point].append(RECOVERED)
    for route in (route for route in box.table.routes if not box.station.signals[route.begin].block):
        box.to_set[route].append(RECOVERED)


def _recover_by_button(box: BoxBuilder, time: int) -> None:
    circuit = box.circuit
    circuit.input(FREE_POINTS, InputRole.BUTTON)
    circuit.relay(FREEING, ~RECOVERED & (FREE_POINTS | FREEING))
    circuit.relay(FREED, FREEING, delay=time)
    circuit.relay(RECOVERED, RECOVERED | FREED | QUICK_START)
    box.comes_about[RECOVERED.name] = FREEING & FREED
    lamp = panel_lamp(box, "free_points", ~RECOVERED)
    box.fittings.append(Button("", "WISSELS VRIJMAKEN", FREE_POINTS, lamp, Colour.GREEN))
