"""The book of relay circuits, with a cross-reference of contacts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from interlocking.box import Box
from interlocking.circuits.expression import AllOf, AnyOf, Contact, Expr, Not, Noted
from interlocking.circuits.faults import contacts_of
from interlocking.circuits.language import show
from interlocking.circuits.model import Circuit
from interlocking.exporting.pages import as_page, escaped
from interlocking.exporting.tables import TextTable
from interlocking.text.durations import show_duration
from interlocking.text.mistakes import natural_order

_Uses = dict[tuple[str, bool], dict[str, None]]
"""For a relay's front or back contacts: the relays in whose circuits they lie."""
_STYLE = Path(__file__).with_name("book.css")
_LEGEND = (
    "<p>Current runs from left to right, and goes on in the next line where a circuit is too long. Two bars are a "
    "front contact, closed while its relay is up; with a slash, a back contact. The circle is the coil. The number "
    "is the relay's place in the scan.</p>"
)


def _uses(circuit: Circuit) -> _Uses:
    uses: _Uses = defaultdict(dict)
    for name, relay in circuit.relays.items():
        for contact in contacts_of(relay.coil):
            uses[contact][name] = None
    return uses


def _kind(circuit: Circuit, name: str) -> str:
    relay = circuit.relays.get(name)
    if not relay:
        return f"input ({circuit.inputs[name].role})"
    kind = "latched" if relay.latched else "plain"
    if relay.delay:
        kind = f"picks up after {show_duration(relay.delay)}"
    return f"{kind}, output" if name in circuit.outputs else kind


def _chapter_of(name: str) -> str:
    """Gives what the relay belongs to, such as "signal 2"."""
    owner = name.split(".")[:-1]
    return " ".join(owner[:2]) if owner else "others"


def circuit_table(box: Box) -> TextTable:
    circuit, uses = box.circuit, _uses(box.circuit)
    rows = [
        (
            name,
            _kind(circuit, name),
            show(circuit.relays[name].coil) if name in circuit.relays else "",
            *(" ".join(uses[name, side]) for side in (True, False)),
        )
        for name in circuit.names
    ]
    return TextTable(("Relay", "Kind", "Coil", "Front contacts in", "Back contacts in"), rows)


def circuit_book(box: Box) -> str:
    circuit, uses = box.circuit, _uses(box.circuit)
    numbers = {name: number for number, name in enumerate(circuit.names, start=1)}
    chapters: dict[str, list[str]] = defaultdict(list)
    for name in circuit.names:
        chapters[_chapter_of(name)].append(name)
    titles = sorted(chapters, key=natural_order)

    def link(name: str, style: str = "") -> str:
        return f'<a{style} href="#r{numbers[name]}">{escaped(name)}</a>'

    def drawn(expr: Expr, is_front: bool) -> str:
        """Gives a coil's contacts as HTML. Negation is taken down to the contacts, as it would be wired."""
        if isinstance(expr, Not | Noted):
            return drawn(expr.inner, is_front != isinstance(expr, Not))
        if isinstance(expr, Contact):
            return link(expr.name, f' class="c{"" if is_front else " back"}"')
        assert isinstance(expr, AllOf | AnyOf)
        parts = [drawn(part, is_front) for part in expr.parts]
        if isinstance(expr, AllOf) == is_front:
            return "".join(parts)
        if not parts:
            return "<i>not fed</i>"
        return '<div class="p">' + "".join(f'<div class="s">{part}</div>' for part in parts) + "</div>"

    def entry(name: str) -> Iterator[str]:
        about = f"<small>{numbers[name]}, {_kind(circuit, name)}</small>"
        yield f'<section id="r{numbers[name]}"><h3>{escaped(name)} {about}</h3>'
        if relay := circuit.relays.get(name):
            yield f'<div class="net">{drawn(relay.coil, True)}<b class="c coil"></b></div>'
        for side, word in ((True, "Front"), (False, "Back")):
            if uses[name, side]:
                yield f"<p>{word} contacts in {', '.join(map(link, uses[name, side]))}</p>"
        yield "</section>"

    contents = "<br>".join(f'<a href="#c{number}">{escaped(title)}</a>' for number, title in enumerate(titles))
    parts = [_LEGEND, f"<nav>{contents}</nav>"]
    for number, title in enumerate(titles):
        parts += [f'<h2 id="c{number}">{escaped(title)}</h2>', *("".join(entry(name)) for name in chapters[title])]
    return as_page(box, "the relay circuits", parts, _STYLE.read_text())
