"""A property never takes a name that the box lacks for a relay that is always down."""

from dataclasses import replace

import pytest

from interlocking.circuits.expression import ALWAYS, Contact
from interlocking.circuits.model import OutputRole
from interlocking.proof.properties.watch import UnknownName, Watch
from interlocking.proof.watched import watch_box
from tests.support.boxes import LOOP, box_of

EQUIPPED = """
lines.east.runs = "out"
crossings.road.delays = [{ begin = "2", time = "10s" }]
signals.2.stopped_when = "section.1.occupied"
"""


def equipped():
    return box_of(LOOP.replace("[1T]", "[1T] crossing:road"), EQUIPPED)


def renamed(box, old):
    """Gives the box as it would be if a rule gave this input or relay another name."""

    def with_new_name(parts):
        return {
            f"{name}_" if name == old else name: replace(part, name=f"{name}_") if name == old else part
            for name, part in parts.items()
        }

    circuit = box.circuit
    parts = map(with_new_name, (circuit.inputs, circuit.relays, circuit.outputs))
    return replace(box, circuit=type(circuit)(*parts))


@pytest.mark.parametrize(
    "name",
    [
        "signal.2.off",
        "signal.2.proceed",
        "signal.2.lit",
        "signal.2.lamp.red",
        "signal.2.lamp.green",
        "signal.2.declared_stopped",
        "section.1T.clear",
        "section.1T.readable",
        "section.1T.vacant",
        "point.1.locked",
        "button.emergency_release",
        "line.east.in.proceeds",
        "line.east.out.proceeds",
        "crossing.road.open",
        "crossing.road.warned.10000",
    ],
)
def test_a_renamed_contact_is_an_error(name):
    with pytest.raises(UnknownName, match=name):
        watch_box(renamed(equipped(), name))


def test_a_signals_lamp_with_another_role_is_an_error():
    box = equipped()
    green = replace(box.circuit.outputs["signal.2.lamp.green"], role=OutputRole.LAMP)
    circuit = replace(box.circuit, outputs={**box.circuit.outputs, green.name: green})
    with pytest.raises(UnknownName, match=green.name):
        watch_box(replace(box, circuit=circuit))


def test_a_misspelt_name_in_a_property_is_an_error():
    box = equipped()
    watch = Watch(box.station, box.circuit)
    with pytest.raises(UnknownName, match="geen"):
        watch.lamp("2", "geen")
    watch.forbid(watch.claim("new", "Words", ALWAYS), Contact("signal.2.of"), "it is off")
    with pytest.raises(UnknownName, match=r"signal\.2\.of"):
        watch.finish()
