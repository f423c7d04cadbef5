"""Simulations of TS2, the Train Signalling Simulator."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from interlocking.importing.graph import (
    NORMAL,
    REVERSE,
    TOE,
    Damaged,
    GraphNode,
    GraphNodeKind,
    GraphPort,
    ImportedLayout,
    ImportedSignal,
    hand_of,
)

_TRACKS = ("LineItem", "InvisibleLinkItem")
_NOT_TRACK = {"Place": "places", "TextItem": "texts", "PlatformItem": "platforms"}


class _Item(BaseModel):
    model_config = ConfigDict(coerce_numbers_to_str=True, allow_inf_nan=False, defer_build=True)

    kind: str = Field(alias="__type__")
    name: str | None = None
    previous: str | None = Field(None, alias="previousTiId")
    next: str | None = Field(None, alias="nextTiId")
    branch: str | None = Field(None, alias="reverseTiId")
    crosses: str | None = Field(None, alias="conflictTiId")
    paired: str | None = Field(None, alias="pairedTiId")
    signal: str | None = Field(None, alias="signalType")
    length: float | None = Field(None, alias="realLength")
    x: float = 0
    y: float = 0
    xf: float = 0
    yf: float = 0
    xn: float = 0
    yn: float = 0
    xr: float = 0
    yr: float = 0


def read(data: Any, stem: str) -> ImportedLayout:
    if not isinstance(data, dict) or not isinstance(data.get("trackItems"), dict):
        raise Damaged('it is JSON without a table of "trackItems", so no TS2 simulation')
    title = data["options"].get("title") if isinstance(data.get("options"), dict) else None
    layout, items = ImportedLayout(str(title or stem), "a TS2 simulation"), {}
    for key, given in data["trackItems"].items():
        try:
            item = _Item.model_validate(given)
        except ValidationError as error:
            raise Damaged(
                f"track item {key} has a wrong or missing {(error.errors()[0]['loc'] or ['table'])[0]}"
            ) from None
        if item.kind in (*_TRACKS, "SignalItem", "PointsItem", "EndItem", "BumperItem"):
            items[key] = item
        else:
            layout.left_out[_NOT_TRACK.get(item.kind, item.kind)] += 1

    crossings, nodes = _crossings(layout, items), dict[str, GraphNode]()
    waiting: dict[tuple[str, str], list[GraphPort]] = defaultdict(list)
    for key, item in items.items():
        for other, port in _lay(layout, key, item, items, crossings[key], nodes):
            if other and other not in items:
                raise Damaged(f"track item {key} leads to {other}, which is no piece of track")
            if other and waiting[other, key]:
                layout.connect(waiting[other, key].pop(), port)
            elif other:
                waiting[key, other].append(port)
    for (key, other), ports in waiting.items():
        if ports:
            raise Damaged(f"track item {key} leads to {other}, which does not lead back")
    layout.couples = [
        [nodes[key], nodes[item.paired]] for key, item in items.items() if key in nodes and item.paired in nodes
    ]
    counts = {"routes": "its own routes", "services": "services", "trains": "trains"}
    layout.left_out.update(
        {what: len(data[key]) for key, what in counts.items() if isinstance(data.get(key), dict | list) and data[key]}
    )
    layout.left_out["lengths, speeds and the types of signals"] = 0
    return layout


def _crossings(layout: ImportedLayout, items: dict[str, _Item]) -> dict[str, list[GraphNode]]:
    crossings: dict[str, list[GraphNode]] = defaultdict(list)
    pairs = dict.fromkeys(tuple(sorted((key, item.crosses))) for key, item in items.items() if item.crosses)
    for pair in pairs:
        if pair[0] == pair[1] or not all(key in items and items[key].kind in _TRACKS for key in pair):
            raise Damaged(f"track items {pair[0]} and {pair[1]} are said to cross, and are not two plain tracks")
        for key, node in zip(pair, layout.add_crossed(GraphNodeKind.DIAMOND, "", f"X{pair[0]}"), strict=True):
            crossings[key].append(node)
    return crossings


def _lay(
    layout: ImportedLayout,
    key: str,
    item: _Item,
    items: dict[str, _Item],
    crossings: list[GraphNode],
    points: dict[str, GraphNode],
) -> list[tuple[str | None, GraphPort]]:
    """Lays one item, and gives its ends, each with the item that it leads to."""
    if item.kind == "PointsItem":
        points[key] = node = layout.add(GraphNodeKind.POINT, item.name or "", key)
        node.hand, node.height = hand_of((item.xf, item.yf), (item.xn, item.yn), (item.xr, item.yr)), item.y
        return [(item.previous, node[TOE]), (item.next, node[NORMAL]), (item.branch, node[REVERSE])]
    if item.kind == "EndItem":
        before = items.get(item.previous or item.next or "")
        node = layout.add(
            GraphNodeKind.BUFFER if before and before.signal == "BUFFER" else GraphNodeKind.LINE,
            item.name or "",
            f"L{key}",
        )
        node.height = item.y
        return [(item.previous or item.next, node[0])]
    first = last = layout.add(key=key)
    first.height = item.y
    if item.kind in _TRACKS:
        parts = len(crossings) + 1
        for node in (*crossings, layout.add(key=key)):
            layout.connect(last[1], node[0], max((item.length or 0) / parts, 1), east=(item.xf - item.x) / parts)
            last = node
        last.height = item.yf
    else:
        first.signals[0] = ImportedSignal(
            item.name or "", key, fixed=item.signal == "BUFFER" or item.kind == "BumperItem"
        )
    return [(item.previous, first[0]), (item.next, last[1])]
