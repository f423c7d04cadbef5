"""How a station's equipment is worked on the screen."""

from collections.abc import Iterator

from interlocking.station.choices import Direction, Extra, PanelType, Way
from interlocking.station.model import Station


def equipment_instructions(station: Station) -> Iterator[str]:
    equipment = station.equipment
    if any(settings.announces for settings in station.signals.values()):
        yield "A buzzer and a yellow lamp beside a signal announce a train that needs a route."
    if any(line.direction in (Direction.OURS, Direction.THEIRS) for line in equipment.lines.values()):
        yield (
            "A route onto a line needs its arrow to point outwards. Where the line has a knob, Lsp turns it for "
            "left-hand running while its red lamp is out."
        )
    if equipment.stop_buttons and station.panel is PanelType.DOMINO:
        yield "For a train that stops, press its STOP between NORM and the signal's button."
    elif equipment.stop_buttons:
        yield f"For routes towards {' and '.join(equipment.stop_buttons)}, press STOP or DOOR before the end button."
    if any(line.remembers and line.runs is Way.IN for line in equipment.lines.values()):
        yield "Press TREIN BINNEN when its lamp says that a train has come in; only then can the next one follow."
    if any(crossing.delays for crossing in equipment.crossings.values()):
        yield "With a train before it, a signal may wait until the level crossing behind it has warned long enough."
    if equipment.locks:
        yield "A hand lever moves its point only while its lock is released."
    if Extra.COLLARS in station.extras:
        yield "Choose Collar and then a button or key, to bar it or to take the collar off."
    yield "Marker hangs a reminder on a button or key, or takes it off. It bars nothing."
    chosen = "press the button of" if station.panel is PanelType.DOMINO else "cancel"
    yield (
        "If a train cannot go on, as with wagons left on a point, break the seal of the emergency release and hold its "
        f"button. Then {chosen} the signal that the train came from. All that it holds frees after the cancel time."
    )
