"""How a frame is worked, in the order in which that is done."""

from collections.abc import Iterator

from interlocking.explain.advice import Phrase, say
from interlocking.explain.remedies.names import listed
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.model import LeverKind

_RING = Phrase(
    "Before a train leaves for a neighbour, ring it with the button under its bell, and wait until the block window "
    "towards it turns white.",
    "Bel vóór het vertrek naar een buurpost die post met de knop onder zijn wekker, en wacht tot het blokvenster "
    "daarheen wit wordt.",
)
_POINT_LEVERS = Phrase(
    "Set the blue point levers until the green lamps in the diagram show the way.",
    "Leg de blauwe wisselhandels zo dat de groene lampjes in het sporenplan de weg wijzen.",
)
_HANDLE = Phrase(
    "Turn the handle whose plate names the route, to the side of its arrow. That locks the points, and frees the "
    "signal's lever.",
    "Draai het krukje waarvan het plaatje de rijweg noemt naar de kant van de pijl. Dat legt de wissels vast en maakt "
    "het seinhandel vrij.",
)
_SIGNAL_LEVER = Phrase(
    "Look whether the track is clear, and pull the signal's red lever: the train may now pass.",
    "Kijk of het spoor vrij is en leg het rode seinhandel om: de trein mag nu passeren.",
)
_TREADLE = Phrase(
    "For a train from a neighbour, leave the signal as it is until the train has struck the treadle, which lies well "
    "beyond the signal. The small window above the entry window, or the unblocking window, then turns white.",
    "Laat voor een trein van een buurpost het sein staan tot de trein het pedaal heeft bereden, dat een eind voorbij "
    "het sein ligt. Het venstertje boven het binnenkomstvenster, of het ontblokvenster, wordt dan wit.",
)
_LEVERS_BACK = Phrase(
    "Only once the train is past the points and any treadle, put back the signal's lever and then the handle.",
    "Is de trein de wissels en een eventueel pedaal voorbij, leg dan pas het seinhandel terug en daarna het krukje.",
)
_POINT_KNOBS = Phrase(
    "Set the blue point knobs. The plate above a signal knob lists those that must be reversed (red) and normal "
    "(black), and the other knobs that it needs (green).",
    "Leg de blauwe wisselknoppen goed. Het plaatje boven een seinknop noemt de knoppen die om moeten liggen (rood) of "
    "normaal (zwart), en de andere knoppen die nodig zijn (groen).",
)
_BARRIER_KNOB = Phrase(
    "Close the barriers on the way: hold their knob at 90° until the lamp gesloten lights.",
    "Sluit de overwegbomen in de rijweg: houd hun knop op 90° tot het lampje gesloten brandt.",
)
_BARRIER_BUTTONS = Phrase(
    "Barriers with buttons fall while you hold Sluiten, until the lamp gesloten lights. Openen raises them.",
    "Bomen met drukknoppen dalen zolang u Sluiten vasthoudt, tot het lampje gesloten brandt. Openen laat ze omhoog.",
)
_ROUTE_KNOB = Phrase(
    "Where that plate names a route knob, turn that first.",
    "Noemt dat plaatje een rijwegknop, draai die dan eerst.",
)
_SIGNAL_KNOB = Phrase(
    "Turn the signal knob to 45°, which locks the route, and on to 90°: the train may now pass.",
    "Draai de seinknop naar 45°, wat de rijweg vastlegt, en door naar 90°: de trein mag nu passeren.",
)
_MULTI_ROW = Phrase(
    "A signal knob goes on to 90° only while its yellow lamp is lit, and only once each time that it is thrown.",
    "Een seinknop gaat alleen door naar 90° zolang zijn gele lampje brandt, en maar één keer per omlegging.",
)
_CONSENT = Phrase(
    "A route towards the other box waits at 45° for its consent. When that box asks in turn, the bell rings: set the "
    "points on the plate of the green permission knob, and turn it.",
    "Een rijweg naar de andere post wacht op 45° op toestemming. Vraagt die post er zelf om, dan gaat de schel: leg de "
    "wissels van het plaatje van de groene toestemmingsknop goed, en draai die om.",
)
_CONSENT_HANDLE = Phrase(
    "A signal towards the other box waits for its consent, for which the handle asks. When that box asks in turn, set "
    "the points and turn the permission handle.",
    "Een sein naar de andere post wacht op toestemming, waar het krukje om vraagt. Vraagt die post er zelf om, leg dan "
    "de wissels goed en draai het toestemmingskrukje.",
)
_KNOBS_BACK = Phrase(
    "Behind the train, turn the signal knob back to 45°, and to normal once its window or lamp sper shows it free.",
    "Draai de seinknop achter de trein terug naar 45°, en naar normaal zodra het venster of lampje sper hem vrijgeeft.",
)
_KNOB_EMERGENCY = Phrase(
    "If no train has come, the knob stays locked: press the sealed emergency button by its number, and turn it back.",
    "Is er geen trein gekomen, dan blijft de knop vastliggen: "
    "druk op de verzegelde noodknop bij zijn nummer en draai hem dan terug.",
)
_BLOCK_EMERGENCY = Phrase(
    "If the signal was put back before the treadle, or no train comes, the windows stay locked: press the sealed "
    "emergency button under that neighbour's bell, which stands in for the treadle.",
    "Is het sein vóór het pedaal teruggelegd, of komt er geen trein, dan blijven de vensters gesperd: druk op de "
    "verzegelde noodknop onder de wekker van die buurpost, die het pedaal vervangt.",
)
_BLOCK_SIGNALS = Phrase(
    "A signal without a lever is a block signal, and works by itself.",
    "Een sein zonder handel of knop is een bloksein en werkt vanzelf.",
)
_WHITE_BAR = Phrase(
    "A lever is free while the bar under its name is white.",
    "Een handel is vrij zolang het streepje onder zijn naam wit is.",
)
_TOOLS = Phrase(
    "What will not move says why. Under More, Force moves it against its lock, which sounds the alarm, and Board hangs "
    "a danger board on it.",
    "Wat niet wil bewegen, zegt waarom. Onder Meer beweegt Forceren het tegen de sper in, waarop het alarm gaat, en "
    "hangt Bord er een gevaarbord aan.",
)


def frame_instructions(frame: Frame) -> Iterator[Phrase]:
    blocks = frame.settings.blocks.values()
    receiving = [block for block in blocks if block.line_in]
    if receiving:
        yield say(
            "When a neighbour rings, it has a train for you. Unblock it first: press the button of window {0}, "
            "and then turn the inductor.",
            "Belt een buurpost, dan heeft die een trein voor u. Ontblok hem eerst: druk op de knop van venster {0} en "
            "draai dan de inductor.",
            _windows([(block.unblock_window, block.name) for block in receiving]),
        )
    if any(block.line_out for block in blocks):
        yield _RING
    yield from _electric(frame) if frame.is_electric else _mechanical(frame)
    if receiving:
        yield _TREADLE
    yield _KNOBS_BACK if frame.is_electric else _LEVERS_BACK
    yield from _behind_the_train(frame)
    if frame.is_electric:
        yield _KNOB_EMERGENCY
    if receiving:
        yield _BLOCK_EMERGENCY
    if any(settings.block for settings in frame.station.signals.values()):
        yield _BLOCK_SIGNALS
    if not frame.is_electric and not frame.settings.catches:
        yield _WHITE_BAR
    yield _TOOLS


def _windows(windows: list[tuple[str, str]]) -> Phrase:
    return listed([say("{0} ({1})", "{0} ({1})", *each) for each in windows], "or", "of")


def _barriers(frame: Frame) -> Iterator[Phrase]:
    levers = frame.locking.of_kind(LeverKind.BARRIER)
    yield from dict.fromkeys(_BARRIER_BUTTONS if lever.buttons else _BARRIER_KNOB for lever in levers)


def _mechanical(frame: Frame) -> Iterator[Phrase]:
    yield _POINT_LEVERS
    yield from _barriers(frame)
    if frame.locking.of_kind(LeverKind.ROUTE):
        yield _HANDLE
    if frame.consents:
        yield _CONSENT_HANDLE
    yield _SIGNAL_LEVER


def _electric(frame: Frame) -> Iterator[Phrase]:
    yield _POINT_KNOBS
    if frame.locking.of_kind(LeverKind.ROUTE):
        yield _ROUTE_KNOB
    yield from _barriers(frame)
    yield _SIGNAL_KNOB
    if frame.is_multi_row:
        yield _MULTI_ROW
    if frame.consents:
        yield _CONSENT


def _behind_the_train(frame: Frame) -> Iterator[Phrase]:
    blocks = frame.settings.blocks.values()
    if entries := [(each.window, block.name) for block in blocks for each in block.arrivals if each.window]:
        yield say(
            "Then report an arrival in with its entry window, {0}: press the button and turn the inductor.",
            "Meld een aangekomen trein daarna binnen met zijn binnenkomstvenster, {0}: "
            "druk op de knop en draai de inductor.",
            _windows(entries),
        )
    if exits := [(block.block_window, block.name) for block in blocks if block.line_out]:
        yield say(
            "Block behind a train that has left, with the button of window {0} and the inductor.",
            "Blok achter een vertrokken trein, met de knop van venster {0} en de inductor.",
            _windows(exits),
        )
