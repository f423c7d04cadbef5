"""Two boxes at one station. After the manual of the electric frames, chapter II.

The box that signals a train asks, and the other gives. It stays given until the asking has stopped.
"""

from interlocking.circuits.expression import ALWAYS, NEVER, all_of, any_of, none_of
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.panels.frame.relays.builder import FrameBuilder
from interlocking.panels.frame.relays.points import point_lies
from interlocking.rules.passages import outlasts

CONTACTS = ("asks", "gives", "clear", "proceeds", "arrived")


def hear_other_box(frame: FrameBuilder) -> None:
    box = frame.box
    for line, relays in frame.consents.items():
        for name in CONTACTS:
            box.circuit.input(relays.incoming(name), InputRole.BOUNDARY)
        box.signal_beyond[line] = relays.incoming("proceeds")
        for route in (route for route in frame.locking.table.routes if route.line == line):
            box.to_set[route] += [relays.outgoing("asks"), relays.incoming("gives"), relays.incoming("clear")]


def ask_and_give(frame: FrameBuilder) -> None:
    box, circuit = frame.box, frame.box.circuit
    for line, relays in frame.consents.items():
        asks = relays.outgoing("asks")
        wanted = any_of(each.held for route, each in box.routes.items() if route.line == line)
        # A new request waits until the last consent has been taken back, or that could be mistaken for its answer.
        circuit.relay(asks, wanted & (asks | circuit.open_for_sure(relays.incoming("gives"))), latched=True)
    for name, lever in frame.levers.items():
        if throws := [throw for throw in frame.locking.levers[name].throws if throw.gives]:
            answered = any_of(
                frame.at(throw) & circuit.open_for_sure(frame.consents[throw.gives or ""].incoming("asks"))
                for throw in throws
            )
            circuit.relay(lever.spent, any_of(map(frame.at, throws)) & (answered | lever.spent), latched=True)


def tell_other_box(frame: FrameBuilder) -> None:
    box, circuit = frame.box, frame.box.circuit
    for line, relays in frame.consents.items():
        throws = [throw for throw in frame.locking.serves if throw.gives == line]
        gives, sections = relays.outgoing("gives"), box.plan.line_sections(line)
        circuit.relay(gives, any_of(frame.at(throw) & ~frame.levers[throw.lever].spent for throw in throws))
        proved = any_of(
            frame.at(throw) & all_of(point_lies(frame, *each) for each in frame.locking.points[throw].items())
            for throw in throws
        )
        ahead = box.plan.guarding_signal(box.plan.ways_in[line])
        can_stop = box.signals[ahead.name].writable if ahead else ALWAYS
        stands = none_of(doubt for throw in throws for doubt in box.doubts[frame.at(throw).name])
        circuit.relay(relays.outgoing("clear"), gives & proved & box.all_vacant(sections) & can_stop & stands)
        _report_arrival(frame, line)
        circuit.relay(relays.outgoing("proceeds"), box.signals[ahead.name].seen_to_proceed if ahead else NEVER)
        for name in CONTACTS:
            circuit.output(relays.outgoing(name), OutputRole.BOUNDARY)


def _report_arrival(frame: FrameBuilder, line: str) -> None:
    """Tells the other box that its train has come.

    The report is taken back if the track clears again before a train was seen to stay there, or to run on.
    """
    box, relays = frame.box, frame.consents[line]
    arrived, believed = relays.outgoing("arrived"), relays.contact("believed")
    sections = [box.sections[name] for name in box.plan.line_sections(line) if box.station.detected(name)]
    is_train = any_of(each.sustained for each in sections)
    if signal := box.plan.guarding_signal(box.plan.ways_in[line]):
        before, behind = box.plan.section_before(signal), box.plan.section_behind(signal)
        if before and behind and box.station.detected(before) and box.station.detected(behind):
            is_train |= outlasts(box, behind, before)
    box.circuit.remember(believed, arrived & (is_train | believed))
    stands = arrived & (believed | any_of(~each.vacant for each in sections))
    struck = any_of(each.struck for each in sections)
    box.circuit.relay(arrived, relays.outgoing("gives") & (struck | stands), latched=True)
