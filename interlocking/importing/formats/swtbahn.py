"""The BahnDSL of the SWTbahn model railways."""

from __future__ import annotations

import re
from collections import defaultdict

from interlocking.importing.graph import (
    NORMAL,
    REVERSE,
    TOE,
    Damaged,
    GraphNodeKind,
    GraphPort,
    ImportedLayout,
    ImportedSignal,
)

BLOCK_LENGTH = 100
_PORT = r"(\w+)\s*\.\s*(\w+)"
_JUNCTION = r"\b(?=(\w+)\s+(0x\w+\s+)?segment\s+(\w+))"
_BLOCK = r"\b(?=(\w+)\s+((?:overlap\s+\w+\s+)*)main\s+(\w+(?:\s+seg\w+)*)((?:\s+overlap\s+\w+)*))"
_LEFT_OUT = {"trains": "trains", "peripherals": "peripherals", "reversers": "reversers", "boards": "board addresses"}


class _Declared:
    """The junctions, blocks and platforms of a file, by name. The first declaration counts."""

    def __init__(self, text: str) -> None:
        self.junctions = {name: rest for name, *rest in reversed(re.findall(_JUNCTION, text))}
        self.blocks = {name: rest for name, *rest in reversed(re.findall(_BLOCK, text))}
        platforms = re.search(r"(?s)\bplatforms\b(.*?)\blayout\b", text)
        self.platforms = set(platforms[1].split() if platforms else ())


def read(whole: str) -> ImportedLayout:
    text = re.sub(r"#.*", "", whole)
    name, part = re.search(r"\bmodule\s+(\w+)", text), re.search(r"(?s)\blayout\b(.*?)\bend\b", text)
    if not part:
        raise Damaged('it has no "layout" section, or that has no "end"')
    layout = ImportedLayout(name[1] if name else "", "SWTbahn's BahnDSL")
    links = [tuple(each.groups()) for each in re.finditer(rf"{_PORT}\s*--\s*{_PORT}", part[1])]
    signals = re.findall(rf"(?<![.\w])(\w+)\s*--\s*{_PORT}", part[1])
    signals += [(signal, *port) for *port, signal in re.findall(rf"{_PORT}\s*--\s*(\w+)\b(?!\s*\.)", part[1])]
    if len(links) + len(signals) != part[1].count("--"):
        raise Damaged('a line of its layout is not "a.port -- b.port" or "signal -- block.port"')

    used = [*(link[:2] for link in links), *(link[2:] for link in links), *(each[1:] for each in signals)]
    ports: dict[tuple[str, ...], GraphPort] = {}
    declared, legs = _Declared(text), defaultdict[str, set[str]](set)
    for thing, leg in used:
        legs[thing].add(leg)
    for thing, own in legs.items():
        ports |= {(thing, leg): port for leg, port in _lay(layout, declared, thing, own).items()}
    if unknown := [".".join(each) for each in used if tuple(each) not in ports]:
        raise Damaged(f"its layout names {unknown[0]}, which is no end of that thing")
    linked = {end for link in links for end in (link[:2], link[2:])}
    for signal, *end in signals:
        port, leads_on = ports[tuple(end)], tuple(end) in linked
        if port.node.kind is not GraphNodeKind.PLAIN or port.opposite.leg in port.node.signals:
            layout.left_out["signals that are not the first at the end of a block"] += 1
        else:
            port.node.signals[port.opposite.leg] = ImportedSignal(signal, signal, fixed=not leads_on)
    for link in links:
        layout.connect(ports[link[:2]], ports[link[2:]])
    for end, port in ports.items():
        if end not in linked and port.node.kind is GraphNodeKind.PLAIN:
            section = None if port.node.signals else port.opposite.edge.section
            layout.connect(port, layout.add(GraphNodeKind.BUFFER)[0], section=section)
    _note_the_rest(layout, text, {signal for signal, *_ in signals})
    return layout


def _lay(layout: ImportedLayout, declared: _Declared, name: str, legs: set[str]) -> dict[str, GraphPort]:
    if legs <= {"up", "down"}:
        return _lay_block(layout, declared, name)
    found = declared.junctions.get(name)
    if not found:
        raise Damaged(f"its layout names {name}, which is not declared as a point or crossing")
    if legs & {"stem", "straight", "side"}:
        point = layout.add(GraphNodeKind.POINT, name, section=found[1])
        return {"stem": point[TOE], "straight": point[NORMAL], "side": point[REVERSE]}
    one, other = layout.add_crossed(GraphNodeKind.SLIP if found[0] else GraphNodeKind.DIAMOND, name, section=found[1])
    return {"down1": one[0], "up2": one[1], "down2": other[0], "up1": other[1]}


def _lay_block(layout: ImportedLayout, declared: _Declared, name: str) -> dict[str, GraphPort]:
    """Lays a block, whose segments are listed from its down end."""
    found = declared.blocks.get(name)
    if not found:
        raise Damaged(f"its layout names {name}, which is not declared as a block or platform")
    first = last = layout.add()
    for segment in " ".join(found).split():
        if segment == "overlap":
            continue
        if name in declared.platforms and segment == found[1]:
            platform = layout.add(GraphNodeKind.PLATFORM, name)
            layout.connect(last[1], platform[0], BLOCK_LENGTH, segment)
            last = platform
        onward = layout.add()
        layout.connect(last[1], onward[0], BLOCK_LENGTH, segment, east=1)
        last = onward
    return {"down": first[0], "up": last[1]}


def _note_the_rest(layout: ImportedLayout, text: str, placed: set[str]) -> None:
    segments = set(re.findall(r"(\w+)\s+0x\w+\s+length\b", text))
    in_use = {piece.section for piece in layout.pieces}
    declared = set(re.findall(r"\b(?:entry|exit|block|halt|distant|shunting)\s+(\w+)\s+0x", text))
    counts = {"segments in no block": len(segments - in_use), "signals that stand nowhere": len(declared - placed)}
    layout.left_out.update({what: count for what, count in counts.items() if count})
    layout.left_out.update({what: 0 for word, what in _LEFT_OUT.items() if re.search(rf"\b{word}\b", text)})
    layout.left_out["lengths and speed limits"] = 0
