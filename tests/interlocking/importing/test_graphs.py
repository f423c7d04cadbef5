"""Any graph of tracks becomes a plan with the same routes."""

import random
import time

import pytest

from interlocking.build import build_box
from interlocking.drawing.face import printed_face
from interlocking.importing.graph import NORMAL, REVERSE, TOE, Damaged, GraphNodeKind, ImportedLayout, ImportedSignal
from interlocking.importing.writer import convert
from interlocking.plan.model import Hand
from interlocking.text.source import Source


def random_layout(seed):
    chance, layout = random.Random(seed), ImportedLayout("Random", "a test")
    sections = chance.choice([[None], [None, "A", "B", "C"]])
    for number in range(chance.randint(0, 5)):
        layout.add(GraphNodeKind.POINT, f"p{number}", section=chance.choice(sections)).hand = chance.choice(
            [*Hand, None]
        )
    for number in range(chance.randint(0, 2)):
        layout.add_crossed(
            chance.choice([GraphNodeKind.DIAMOND, GraphNodeKind.SLIP]), f"x{number}", section=chance.choice(sections)
        )
    for number in range(chance.randint(1, 7)):
        (node := layout.add()).is_joint = seed % 3 == 0 and chance.random() < 0.5
        node.signals = {leg: ImportedSignal(f"s{number}{leg}", "") for leg in (0, 1) if chance.random() < 0.6}
    for number in range(chance.randint(0, 3)):
        layout.add(chance.choice([GraphNodeKind.BUFFER, GraphNodeKind.LINE]), f"e{number}")
    ports = [node[leg] for node in layout.nodes for leg in node.legs]
    chance.shuffle(ports)
    for one, other in zip(ports[::2], ports[1::2], strict=False):
        layout.connect(one, other, chance.choice([0, 50, 400]), chance.choice(sections), chance.uniform(-1, 1))
    layout.close_ends()
    return layout


def onward(port):
    node, leg = port
    if node.kind is GraphNodeKind.POINT:
        ways = (
            [(NORMAL, "normal"), (REVERSE, "reverse")]
            if leg == TOE
            else [(TOE, "normal" if leg == NORMAL else "reverse")]
        )
        return [(node[to], {node.name: lie}) for to, lie in ways]
    if node.kind is GraphNodeKind.SLIP:
        return [(port.opposite, {node.name: "normal"}), (node.partner[leg].opposite, {node.name: "reverse"})]
    return [] if len(node.legs) == 1 else [(port.opposite, {})]


def routes_in(layout):
    """Those from signal to signal."""
    found = set()
    for node in layout.nodes:
        for leg, signal in node.signals.items():
            pending = [(node[leg].opposite, {}, ())]
            for port, lies, passed in pending:
                if (far := port.far).leg in far.node.signals:
                    found.add((signal.name, far.node.signals[far.leg].name, frozenset(lies.items())))
                elif port not in passed:
                    ways = ((to, more) for to, more in onward(far) if all(lies.get(k, v) == v for k, v in more.items()))
                    pending += ((to, lies | more, (*passed, port)) for to, more in ways)
    return found


def assert_routes_are_kept(seeds):
    for seed in seeds:
        wanted = routes_in(layout := random_layout(seed))
        box = build_box(Source(f"seed {seed}", convert(layout).text))
        ours = {(each.begin, each.end, frozenset(each.points.items())) for each in box.table.routes if each.next_signal}
        assert ours == wanted, seed
        assert seed % 10 or printed_face(box)


def test_a_few_random_graphs_keep_their_routes():
    assert_routes_are_kept(range(20))


@pytest.mark.parametrize("first_seed", range(0, 300, 100))
@pytest.mark.soak
def test_a_random_graph_keeps_its_routes(first_seed):
    assert_routes_are_kept(range(first_seed, first_seed + 100))


def sidings(count):
    layout = ImportedLayout("Sidings", "a test")
    last = layout.add(GraphNodeKind.LINE, "west")[0]
    for number in range(count):
        layout.connect(last, (point := layout.add(GraphNodeKind.POINT, str(number)))[TOE], 50, east=1)
        last = point[NORMAL]
    return layout


def test_many_sidings_are_nested_in_moments():
    start = time.process_time()
    rows = convert(sidings(1500)).text.split("'''")[1].strip().splitlines()
    assert time.process_time() - start < 5
    assert [row.split()[0] for row in rows[1:]] == [f"({number}" for number in reversed(range(1500))]


def test_a_layout_too_large_for_a_plan_is_refused(monkeypatch):
    with pytest.raises(Damaged, match="more than 10,000 pieces of track; cut out"):
        sidings(10_000)
    monkeypatch.setattr("interlocking.importing.writer.MOST_PIECES", 30)
    with pytest.raises(Damaged, match="its plan would have more than"):
        convert(sidings(10))
