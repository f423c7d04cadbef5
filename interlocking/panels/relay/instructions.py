"""How a relay panel is worked, beyond what its type says itself."""

from collections.abc import Iterator

from interlocking.box import Box
from interlocking.equipment.stop.table import StopButton
from interlocking.explain.advice import Phrase, say
from interlocking.panels.relay.controls import SYMBOL, Controls
from interlocking.station.choices import Extra

_ANNOUNCED = Phrase(
    "A buzzer and a yellow lamp beside a signal announce a train that needs a route.",
    "Een zoemer en een geel lampje bij een sein kondigen een trein aan die een rijweg nodig heeft.",
)
_AUTOMATIC = Phrase(
    "Where a knob can turn up, Automatic turns it so: its route then comes again behind each train.",
    "Kan een knop omhoog, dan draait Automatisch hem zo: de rijweg komt dan na elke trein vanzelf terug.",
)
_COLLAR = Phrase(
    "Collar, under More, bars the button or key that you choose next, or frees it again.",
    "Sperring, onder Meer, spert de knop of sleutel die u daarna kiest, of geeft die weer vrij.",
)
_MARKER = Phrase(
    "Marker, under More, hangs a reminder on a button or key, or takes it off. It bars nothing.",
    "Merkteken, onder Meer, hangt een geheugensteun aan een knop of sleutel, of haalt die eraf. Het spert niets.",
)
_POWER_CUT = Phrase(
    "After a power cut, press WISSELS VRIJMAKEN. Points and routes are held until its green lamp goes out.",
    "Druk na een stroomstoring op WISSELS VRIJMAKEN. Wissels en rijwegen liggen vast tot het groene lampje dooft.",
)


def opening_instructions(box: Box, controls: Controls) -> Iterator[Phrase]:
    signals = box.station.signals.values()
    if any(settings.announces for settings in signals):
        yield _ANNOUNCED
    own = [Phrase(each, each) if isinstance(each, str) else each for each in controls.instructions]
    if buttons := box.station.all(StopButton):
        # STOP belongs among the presses for a route, which come before what its signal then shows.
        own.insert(own.index(SYMBOL) if SYMBOL in own else len(own), controls.how_to_stop(buttons))
    yield from own
    if any(settings.automatic for settings in signals):
        yield _AUTOMATIC


def closing_instructions(box: Box, controls: Controls) -> Iterator[Phrase]:
    if box.station.times.recovery is not None:
        yield _POWER_CUT
    if centre := box.station.remote_control:
        yield say(
            "INSCHAKELEN NOODBEDIENING hands the station to {0}. To take it back, put every key in the middle, turn "
            "that switch to paneel, and put each key where its point lies.",
            "INSCHAKELEN NOODBEDIENING geeft het station over aan {0}. Om het terug te nemen zet u alle sleutels "
            "in het midden, de schakelaar op paneel, en dan elke sleutel zoals zijn wissel ligt.",
            centre,
        )
    if Extra.COLLARS in box.station.extras:
        yield _COLLAR
    yield _MARKER
    yield say(
        'Only if a train cannot go on, as with wagons left on a point: press the sealed "emergency release", and then '
        "{0} the signal that the train came from. All that it holds frees after the cancel time.",
        "Alleen als een trein niet verder kan, bijvoorbeeld met wagens op een wissel: druk op de verzegelde noodknop "
        '"emergency release" en {0} daarna het sein waar de trein vandaan kwam. Na de herroeptijd komt alles vrij.',
        controls.to_choose_for_release,
    )
