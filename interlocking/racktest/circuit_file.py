"""A circuit that is written only as relays, with no track plan."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import Annotated

from pydantic import Field

from interlocking.build import build_box
from interlocking.circuits.builder import CircuitBuilder
from interlocking.circuits.expression import Contact
from interlocking.circuits.language import name_advice, parse_formula
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.racktest.reference import Design, design_of
from interlocking.station.files import find_station, shipped_names
from interlocking.station.schema import TIMED_OR_LATCHED, Relays
from interlocking.text.mistakes import BadInput, Findings, unknown
from interlocking.text.source import read_source
from interlocking.text.toml_file import Name, Names, Table, TomlFile, format_up_to

FORMAT = 1
SHIPPED = Path(__file__).parent.parent / "circuits"
CIRCUIT_FILE = "circuit.toml"


class CircuitFile(Table):
    format: Annotated[int, format_up_to(FORMAT)] = 1
    name: Name
    inputs: Names
    on_at_rest: Names = Field(default_factory=list)
    outputs: Names = Field(default_factory=list)
    relays: Relays


def load_design(name: str) -> Design:
    """Loads a station or a circuit from a file, its folder, or a shipped name."""
    toml = TomlFile(read_source(find_design(name)))
    return _read_circuit(toml) if toml.has("relays") and not toml.has("plan") else design_of(build_box(toml.source))


def find_design(name: str) -> Path:
    try:
        return find_station(name)
    except BadInput:
        if name.lower() in shipped_names(SHIPPED, CIRCUIT_FILE):
            return SHIPPED / name.lower() / CIRCUIT_FILE
        with suppress(OSError):
            path = Path(name) / CIRCUIT_FILE
            if path.exists():
                return path
        raise


def _read_circuit(toml: TomlFile) -> Design:
    file, findings, circuit = toml.read(CircuitFile), Findings(), CircuitBuilder()
    places = [(name, toml.place("inputs", index)) for index, name in enumerate(file.inputs)]
    places += [(name, toml.key_place("relays", name)) for name in file.relays]
    known: dict[str, None] = {}
    for name, place in places:
        if name in known:
            findings.mistake(place, f'"{name}" stands twice; rename one of them')
        elif advice := name_advice(name):
            findings.mistake(place, advice)
        known[name] = None
    for key, what, among in (("on_at_rest", "input", file.inputs), ("outputs", "relay", list(file.relays))):
        for index, name in enumerate(getattr(file, key)):
            if name not in among:
                findings.mistake(toml.place(key, index), unknown(what, name, among))
    for key in ("inputs", "relays"):
        if not getattr(file, key):
            findings.mistake(toml.key_place(key), f"a circuit needs {key}; name at least one")
    findings.stop_if_wrong()

    for name in file.inputs:
        circuit.input(Contact(name), InputRole.SWITCH, name in file.on_at_rest)
    for name, table in file.relays.items():
        coil = parse_formula(table.coil, toml.places_within("relays", name, "coil"))
        for contact, place in coil.mentions:
            if contact not in known:
                findings.mistake(place, unknown("contact", contact, known))
        if table.latched and table.delay:
            findings.mistake(toml.key_place("relays", name), TIMED_OR_LATCHED)
        circuit.relay(Contact(name), coil.expr, delay=table.delay or None, latched=table.latched)
    findings.stop_if_wrong()
    for name in file.outputs or file.relays:
        circuit.output(Contact(name), OutputRole.LAMP)
    return Design(file.name, toml.source, circuit.finish())
