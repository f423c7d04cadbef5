"""Our own parsers, each with an example. Whatever they are fed, nothing but BadInput may come out."""

import contextlib

from firmware_host.devices.drivers._cmri import frame, frames_in
from firmware_host.devices.drivers.dcc_ex.messages import messages_in
from interlocking.build import build_box
from interlocking.circuits.language import parse_formula, show
from interlocking.drawing.face import printed_face
from interlocking.scenario.reader import STEPS, read_scenario
from interlocking.text.mistakes import BadInput
from interlocking.text.source import decode
from tests.support.boxes import shipped

PLAN = """line:west [WA] 2> [1T] (1 <3 [1] diamond:9 4> [7T] 7) <8 [EA] line:east
(1 <5 [2] 6> 7)
| [3] 10> [1] diamond:9 [4] |"""


def plan(data):
    printed_face(build_box(decode("plan", b"name = 'A'\nplan = '''\n" + data + b"\n'''")))


def expression(data):
    source = decode("expression", data)
    shown = show(parse_formula(source.text, source.place).expr)
    assert show(parse_formula(shown, source.place).expr) == shown


def scenario(data):
    for station in ("kruisdorp", "stelknop-1"):
        with contextlib.suppress(BadInput):
            read_scenario(shipped(station), decode("scenario", data))


def serial(data):
    assert list(frames_in(frame(1, "R", data))) == [(1, "R", data)]
    assert len([*frames_in(data), *messages_in(data)]) <= len(data)


def feed(target, data):
    with contextlib.suppress(BadInput):
        target(data)


EXAMPLES = {
    plan: PLAN.encode(),
    expression: b"not (section.1T.vacant or true) and signal.2.off",
    scenario: b"route 2 6 via 2\nwait 1,5s\ntrain from west length 120m speed 80\nscan after 20ms power off\n"
    b"lever 5 left 90\nexpect train 1 at 4\nawait point 1 free\nreverse 1",
    serial: b'\xff\xff\x02BR\x10\x03\x01\x03<Q 5><* a > b *><iDCC "a>">\n',
}

MORE_WORDS = {
    plan: b"join:a join:a (3A 3B) 3A) (3B double-slip:9 double-slip:9/11 single-slip:9 derailer:D derailer:D/1 "
    b"distant:V platform:1 crossing:x treadle:t".split(),
    scenario: [*map(str.encode, STEPS), *b"signal section line west 1T 0 -1 1e9 nan 99999h normal".split()],
}
