"""A run that breaks a property, written as a scenario."""

from interlocking.box import Box
from interlocking.explain.events import EventNamer
from interlocking.proof.trace import Trace
from interlocking.text.mistakes import printable
from interlocking.text.scenario_lines import FORMAT, scan_step

OPENING = "# At the end of this run,"


def as_scenario(box: Box, trace: Trace, name: str, sentence: str) -> str:
    lines = [printable(f"{OPENING} {sentence}."), f"format {FORMAT}"]
    namer, names = EventNamer(box), box.program.names
    for move, (changed, state) in zip(trace.moves, trace.play(), strict=True):
        if move.restarts:
            lines.append("restart")
        lines.append(scan_step(move.after, {names[number]: closed for number, closed in move.inputs.items()}))
        events = ["the power fails, and comes back"] if move.restarts else namer.describe(changed, state)
        lines += (printable(f"    # {event}") for event in events)
    return "\n".join([*lines, f"expect safe {name}", ""])
