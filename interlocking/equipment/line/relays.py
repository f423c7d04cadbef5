"""The open line: its boundary with the neighbour, and its direction.

After the appendix to the Uitgeest manual, article 6. A box has the line when it asks for it, the neighbour gives it,
and it has not given it away itself. It goes on giving until the neighbour has stopped asking and the track is vacant.
"""

from interlocking.circuits.expression import ALWAYS, NEVER, Contact, Expr, any_of, none_of, noted
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.equipment.line.block import remember_train
from interlocking.equipment.line.contacts import LineRelays
from interlocking.equipment.line.table import Direction, Line
from interlocking.routes.model import ControlTable, Route
from interlocking.rules.attempts import Attempt, Wish
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.fittings import Button, Grip, Lamp, Selector
from interlocking.rules.lighting import panel_lamp
from interlocking.rules.seals import seal
from interlocking.station.choices import Colour, Way

CUT_OUT = Contact("button.UITSCHAKELEN_RIJRICHTING")


def boundary_contacts(line: Line) -> tuple[list[str], list[str]]:
    """Gives the names of those that come in over the boundary, and of those that go out."""
    both = ["clear", "proceeds", "empty"]
    if line.two_way:
        both += ["asks", "gives"]
    inward, outward = list(both), list(both)
    if line.remembers and line.runs is Way.OUT:
        inward.append("arrived")
    if line.remembers and line.runs is Way.IN:
        outward.append("arrived")
    return [*inward, *line.receives], [*outward, *line.sends]


def routes_onto(table: ControlTable, line: Line) -> list[Route]:
    return [route for route in table.routes if line.leads_out(route.headings)]


def work_lines(box: BoxBuilder) -> None:
    for name, line in box.station.all(Line).items():
        relays, routes = LineRelays(name), routes_onto(box.table, line)
        box.publish([relays])
        box.signal_beyond[name] = relays.incoming("proceeds")
        box.lines_in_use[name] = ~relays.outgoing("empty")
        for contact in boundary_contacts(line)[0]:
            box.circuit.input(relays.incoming(contact), InputRole.BOUNDARY)
        for route in (route for route in routes if route.line == name):
            box.to_clear[route].append(relays.incoming("clear") | box.signals[route.begin].sight_chosen)
        leaving = [route for route in routes if not box.station.signals[route.begin].block]
        in_use = any_of(
            noted(box.routes[each].held | box.stranded(each), closed=f"route {each.id} leads to line {name}")
            for each in leaving
        )
        box.circuit.relay(relays.unused, ~in_use & box.all_vacant(line.sections))
        if line.two_way:
            _agree_direction(box, line, routes, in_use)
        elif line.remembers:
            remember_train(box, line, leaving)


def _agree_direction(box: BoxBuilder, line: Line, routes: list[Route], in_use: Expr) -> None:
    circuit, relays, vacant = box.circuit, LineRelays(line.name), box.all_vacant(line.sections)
    asked, given = relays.incoming("asks"), relays.incoming("gives")
    asks, gives = relays.outgoing("asks"), relays.outgoing("gives")
    cut_out, wanted, delay = NEVER, in_use, None
    if line.direction is Direction.OURS:
        wanted, cut_out, delay = _turn_knob(box, line), relays.cut_out, box.station.times.direction
    elif line.direction is Direction.THEIRS:
        wanted = ~asked & ~gives
    # A new request waits until the last grant has been taken back, or that could be mistaken for its answer.
    circuit.relay(asks, wanted & (asks | ~given) | asks & (in_use | ~vacant), latched=True)
    nothing_leaves = none_of(box.routes[route].held | box.stranded(route) for route in routes) & vacant
    keeps_giving = gives & (asked | ~circuit.readable(asked) | ~vacant)
    circuit.relay(gives, asked & ~asks & ~wanted & nothing_leaves | keeps_giving, latched=True)
    circuit.relay(relays.outward, asks & given & ~gives & ~cut_out, delay=delay)
    circuit.relay(relays.inward, gives & ~asks & ~cut_out, delay=delay)
    box.comes_about[relays.outward.name] = box.comes_about[relays.inward.name] = ~cut_out
    for route in routes:
        may_ask = line.direction is Direction.FIRST_COME and not box.station.signals[route.begin].block
        box.to_set[route].append(~gives & ~asked if may_ask else relays.outward)
        box.to_clear[route].append(relays.outward)
    for name, signal in box.plan.signals.items():
        if signal.heading in line.inward or signal.heading.back in line.inward:
            box.block_runs[name].append(relays.inward if signal.heading in line.inward else relays.outward)


def _turn_knob(box: BoxBuilder, line: Line) -> Expr:
    """Gives whether the knob's direction is outward. It counts only while the whole line is free."""
    circuit, relays, title = box.circuit, LineRelays(line.name), f"line {line.name}"
    circuit.input(relays.knob_left, InputRole.SWITCH)
    circuit.relay(relays.free, relays.unused & relays.incoming("empty"))
    turns = relays.free & circuit.readable(relays.knob_left)
    circuit.relay(relays.left, turns & relays.knob_left | relays.left & ~turns, latched=True)
    circuit.relay(relays.knob_right, ~relays.knob_left)
    for way, knob, follows in (("left", relays.knob_left, relays.left), ("right", relays.knob_right, ~relays.left)):
        wish = Wish("direction", line.name, way)
        box.attempts.append(
            Attempt(knob, relays.free & follows | follows, title, "does not follow its knob", wish=wish)
        )
    if CUT_OUT.name not in circuit:
        circuit.input(CUT_OUT, InputRole.BUTTON)
        box.fittings.append(
            Button("lines", "UITSCHAKELEN RIJRICHTING", CUT_OUT, grip=Grip.HELD, seal=seal(box, CUT_OUT, "RIJRICHTING"))
        )
    for button in (relays.out_button, relays.in_button):
        circuit.input(button, InputRole.BUTTON)
    cuts = CUT_OUT & relays.out_button
    circuit.relay(relays.cut_out, (cuts | relays.cut_out & ~relays.in_button) & relays.left, latched=True)
    advice = "hold UITSCHAKELEN RIJRICHTING as well, with the line set for left-hand running"
    box.attempts.append(
        Attempt(relays.out_button, relays.cut_out, title, "is not cut out", advice, wish=Wish("cut-out", line.name))
    )
    box.fittings += [
        Selector(line.name, "rijrichting", (("Lsp", relays.knob_left), ("Rsp", None))),
        Button(line.name, "UIT", relays.out_button, panel_lamp(box, f"line.{line.name}.cut_out", relays.cut_out)),
        Button(line.name, "IN", relays.in_button),
    ]
    return _turned_outward(line, relays)


def _turned_outward(line: Line, relays: LineRelays) -> Expr:
    return relays.left if line.runs is Way.IN else ~relays.left


def show_lines(box: BoxBuilder) -> None:
    """Adds what the neighbour is told. It comes late in the scan, so that whatever restricts is heard at once."""
    for name, line in box.station.all(Line).items():
        relays, told = LineRelays(name), boundary_contacts(line)[1]
        cut_out = relays.cut_out if line.direction is Direction.OURS else NEVER
        can_stop = box.signals[line.first_signal].writable if line.first_signal else ALWAYS
        coils = {
            "clear": box.all_vacant(line.first_block) & ~cut_out & can_stop,
            "proceeds": box.signals[line.first_signal].seen_to_proceed if line.first_signal else NEVER,
            "empty": ~relays.occupied if line.remembers and line.runs is Way.OUT else relays.unused,
            **{contact: formula.expr & box.sure_of(formula) for contact, formula in line.sends.items()},
        }
        for contact in told:
            if contact in coils:
                box.circuit.relay(relays.outgoing(contact), coils[contact])
            box.circuit.output(relays.outgoing(contact), OutputRole.BOUNDARY)
        if line.two_way:
            _light_direction(box, line, relays)


def _light_direction(box: BoxBuilder, line: Line, relays: LineRelays) -> None:
    def show(lamp: str, label: str, colour: Colour, lit: Expr, flashing: Expr | None = None) -> None:
        output = panel_lamp(box, f"line.{line.name}.{lamp}", lit, flashing)
        box.fittings.append(Lamp(line.name, label, output, colour, near=line.inward[0].back))

    inward, outward = "\N{BLACK RIGHT-POINTING POINTER}", "\N{BLACK LEFT-POINTING POINTER}"
    if not line.inward[0].rightwards:
        inward, outward = outward, inward
    if line.direction is Direction.FIRST_COME:
        show("in", inward, Colour.RED, relays.outgoing("gives"))
        return
    turning_out = turning_in = None
    if line.direction is Direction.OURS:
        wanted = _turned_outward(line, relays)
        turning_out, turning_in = wanted & ~relays.outward & ~relays.cut_out, ~wanted & ~relays.inward & ~relays.cut_out
        box.fittings.append(
            Lamp(line.name, "bezet", panel_lamp(box, f"line.{line.name}.blocked", ~relays.free), Colour.RED)
        )
    show("in", inward, Colour.WHITE, relays.inward, turning_in)
    show("out", outward, Colour.WHITE, relays.outward, turning_out)
