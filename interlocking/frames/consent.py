"""Two boxes at one station. After the manual of the electric frames, chapter II.

The box that signals a train asks, and the other gives. It stays given until the asking has stopped.
"""

from interlocking.circuit.expression import ALWAYS, NEVER, all_of, any_of, none_of
from interlocking.circuit.model import InputKind, OutputKind
from interlocking.frames.frame import Frame
from interlocking.frames.points import point_lies
from interlocking.rules.passages import outlasts

CONTACTS = ("asks", "gives", "clear", "proceeds", "arrived")


def hear_other_box(frame: Frame) -> None:
    rack = frame.rack
    for line, relays in frame.consents.items():
        for name in CONTACTS:
            rack.circuit.input(relays.incoming(name), InputKind.BOUNDARY)
        rack.signal_beyond[line] = relays.incoming("proceeds")
        for route in (route for route in rack.table.routes if route.line == line):
            rack.to_set[route] += [relays.outgoing("asks"), relays.incoming("gives"), relays.incoming("clear")]


def ask_and_give(frame: Frame) -> None:
    rack, circuit = frame.rack, frame.rack.circuit
    for line, relays in frame.consents.items():
        asks = relays.outgoing("asks")
        wanted = any_of(each.held for route, each in rack.routes.items() if route.line == line)
        # A new request waits until the last consent has been taken back, or that could be mistaken for its answer.
        circuit.relay(asks, wanted & (asks | circuit.open_for_sure(relays.incoming("gives"))), latched=True)
    for name, lever in frame.levers.items():
        if throws := [throw for throw in frame.locking.levers[name].throws if throw.gives]:
            answered = any_of(
                frame.at(throw) & circuit.open_for_sure(frame.consents[throw.gives or ""].incoming("asks"))
                for throw in throws
            )
            circuit.relay(lever.spent, any_of(map(frame.at, throws)) & (answered | lever.spent), latched=True)


def tell_other_box(frame: Frame) -> None:
    rack, circuit = frame.rack, frame.rack.circuit
    for line, relays in frame.consents.items():
        throws = [throw for throw in frame.locking.serves if throw.gives == line]
        gives, sections = relays.outgoing("gives"), rack.plan.line_sections(line)
        circuit.relay(gives, any_of(frame.at(throw) & ~frame.levers[throw.lever].spent for throw in throws))
        proved = any_of(
            frame.at(throw) & all_of(point_lies(frame, *each) for each in frame.locking.points[throw].items())
            for throw in throws
        )
        ahead = rack.plan.guarding_signal(rack.plan.ways_in[line])
        can_stop = rack.signals[ahead.name].writable if ahead else ALWAYS
        stands = none_of(doubt for throw in throws for doubt in rack.doubts[frame.at(throw).name])
        circuit.relay(relays.outgoing("clear"), gives & proved & rack.all_vacant(sections) & can_stop & stands)
        _report_arrival(frame, line)
        circuit.relay(relays.outgoing("proceeds"), rack.signals[ahead.name].seen_to_proceed if ahead else NEVER)
        for name in CONTACTS:
            circuit.output(relays.outgoing(name), OutputKind.BOUNDARY)


def _report_arrival(frame: Frame, line: str) -> None:
    """The report is taken back if the track clears again before a train was seen to stay there, or to run on."""
    rack, relays = frame.rack, frame.consents[line]
    arrived, believed = relays.outgoing("arrived"), relays.contact("believed")
    sections = [rack.sections[name] for name in rack.plan.line_sections(line) if rack.station.detected(name)]
    is_train = any_of(each.sustained for each in sections)
    if signal := rack.plan.guarding_signal(rack.plan.ways_in[line]):
        before, behind = rack.plan.section_before(signal), rack.plan.section_behind(signal)
        if before and behind and rack.station.detected(before) and rack.station.detected(behind):
            is_train |= outlasts(rack, behind, before)
    rack.circuit.remember(believed, arrived & (is_train | believed))
    stands = arrived & (believed | any_of(~each.vacant for each in sections))
    struck = any_of(each.struck for each in sections)
    rack.circuit.relay(arrived, relays.outgoing("gives") & (struck | stands), latched=True)
