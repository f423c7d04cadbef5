"""How a frame is worked on the screen."""

from collections.abc import Iterator

from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.model import FrameType, LeverKind

_MECHANICAL = (
    "Click the point levers, which are blue, until the green lamps in the diagram show the way.",
    "Turn the route's handle: click the dot to its left or right. That locks the points, and frees the signal's lever.",
    "Pull the signal's lever, which is red. Look first whether the track is clear, if it has no track circuit.",
    "Behind the train, put back the signal and then the handle.",
)
_ELECTRIC = (
    "Click a dot beside a knob to turn it there. The plate above it lists the point knobs that must be reversed "
    "(red) and normal (black), and the other knobs that it needs (green).",
    "Set the blue point knobs first. Then turn the red signal knob to 45°, which locks the route, and on to 90°.",
    "Behind the train, turn it back to 45°, and to normal once the bell rings. If no train has come, that takes the "
    "sealed emergency button above it.",
)
_MULTI_ROW = (
    "A signal knob goes on to 90° only while its yellow lamp is lit, and only once each time that it is thrown."
)


def frame_instructions(frame: Frame) -> Iterator[str]:
    yield from _MECHANICAL if frame.settings.kind is FrameType.MECHANICAL else _ELECTRIC
    if frame.is_multi_row:
        yield _MULTI_ROW
    if frame.consents:
        yield (
            "A route towards the other box waits at 45° for its consent. When that box asks in turn, the bell rings: "
            "set the points on the plate of the green permission knob, and turn it."
        )
    if frame.locking.of_kind(LeverKind.BARRIER):
        yield "Barriers fall only while you hold their knob at 90°, or hold the button Sluiten."
    if frame.blocks:
        yield (
            "Ring a neighbour before you send a train, and its block window turns white. When a neighbour rings, "
            "unblock it: press that window's button, and then the inductor. Work the block window or entry window "
            "in the same way behind each train."
        )
    if any(settings.block for settings in frame.station.signals.values()):
        yield "A signal without a lever is a block signal, and works by itself."
    yield (
        "A lever is free while the bar under its name is white, and one that will not move says why. Force turns it "
        "anyway, as a plain switch would; Board hangs a danger board on it."
    )
