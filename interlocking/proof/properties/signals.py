"""Properties of what signals show."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from interlocking.circuits.expression import ALWAYS, NEVER, Contact, Expr, all_of, any_of, none_of
from interlocking.plan.model import NodeKind
from interlocking.proof.properties.flanks import Flanks
from interlocking.proof.properties.stretches import Stretch, speed_over
from interlocking.proof.properties.watch import DIGITS, Property, Watch
from interlocking.station.choices import Extra, Signalling

Asking = Callable[[Stretch], list[list[Contact]]]
"""The combinations of buttons that, once all are pressed, ask for a stretch's signal."""


def track_is_whole(watch: Watch) -> None:
    claim = watch.claim(
        "route-secured",
        "A signal is off only over whole track: points and flank points detected and locked, and clear unless on sight",
        any_of(watch.is_off(signal) for signal in watch.stretches),
    )
    for signal, stretches in watch.stretches.items():
        nowhere = watch.is_off(signal) & none_of(watch.lies(stretch) for stretch in stretches)
        wrong = "while a point behind it is undetected or lies wrong" if stretches else "though it leads nowhere"
        watch.forbid(claim, nowhere, f"signal {signal} is off {wrong}", signal)
        if watch.station.signals[signal].shunt:
            secured = (all_of(watch.secured(*each) for each in stretch.positions.items()) for stretch in stretches)
            loose = watch.lamp(signal, "white") & none_of(secured)
            watch.forbid(claim, loose, f"shunt signal {signal} is off while a point behind it is not secured", signal)

        for stretch in stretches:
            shown, at_speed, flanks = watch.shown(stretch), watch.proceeds(signal), Flanks(watch.station, stretch)
            driven = (signal, *([stretch.end] if stretch.end_kind is NodeKind.JOINT else ()))
            sentence = f"signal {signal} is off while its lamps, or those of the next signal, cannot be driven"
            watch.forbid(
                claim, shown & ~all_of(watch.contact(f"signal.{each}.writable") for each in driven), sentence, signal
            )
            for point, position in stretch.positions.items():
                sentence = f"signal {signal} is off while point {point} is not locked {position}"
                watch.forbid(claim, shown & ~watch.held(point, position), sentence, signal)
            for part in stretch.parts:
                exposed = ~flanks.protected(part, watch.secured, where_impossible=~at_speed)
                sentence = f"signal {signal} is off while the flank of section {part.section} is not protected"
                watch.forbid(claim, shown & exposed, sentence, signal)
            for section in filter(watch.station.detected, stretch.sections):
                sentence = f"signal {signal} is off while the track circuit of section {section} cannot be read"
                watch.forbid(claim, shown & ~watch.clear(section) & ~watch.occupied(section), sentence, signal)
            overlap = watch.station.signals[stretch.end].overlap if stretch.end_kind is NodeKind.JOINT else ()
            for section in (*stretch.sections, *overlap):
                if stretch in watch.lever_stretches and not watch.station.detected(section):
                    continue  # Whoever pulls the lever looks at this track.
                sentence = f"signal {signal} shows proceed while section {section} is not known to be clear"
                watch.forbid(claim, shown & at_speed & ~watch.clear(section), sentence, signal)


def authority_is_sole(watch: Watch) -> None:
    claim = watch.claim(
        "sole-authority",
        "No two signals give authority over the same track or diamond",
        any_of(watch.shown(stretch) for stretch in watch.all_stretches if stretch.parts),
    )
    for section, stretches in watch.through().items():
        earlier, sharing = NEVER, dict[str, Expr]()
        for signal in dict.fromkeys(stretch.signal for stretch in stretches):
            gives = any_of(watch.shown(stretch) for stretch in stretches if stretch.signal == signal)
            at_speed = {other: watch.proceeds(signal) | watch.proceeds(other) for other in sharing}
            beside = any_of(
                off & (at_speed[other] if watch.station.shares_track(signal, other) else ALWAYS)
                for other, off in sharing.items()
            )
            sentence = f"signal {signal} and another signal are both off into section {section}"
            watch.forbid(claim, gives & (earlier | beside), sentence, signal)
            if watch.station.signals[signal].on_sight_when:
                sharing[signal] = gives
            else:
                earlier = watch.relay(watch.name("given", section, signal), earlier | gives)


def put_back(watch: Watch, signal: str) -> Contact:
    return watch.name("put back", signal)


def pressed_anew(watch: Watch, buttons: Sequence[Contact]) -> Expr:
    return all_of(buttons) & ~all_of(map(watch.before, buttons))


def signals_stay_back(watch: Watch, asking: Asking, cancelled: Callable[[str], Expr]) -> None:
    for signal, stretches in watch.stretches.items():
        combinations = dict.fromkeys(tuple(buttons) for stretch in stretches for buttons in asking(stretch))
        asked_anew = any_of(pressed_anew(watch, buttons) for buttons in combinations)
        goes_back = watch.before(watch.is_off(signal)) & (watch.train_passes(signal) | ~watch.is_off(signal))
        stays = put_back(watch, signal) & ~asked_anew & ~_works_by_itself(watch, signal)
        watch.relay(put_back(watch, signal), goes_back | stays)
    claim = watch.claim(
        "stays-at-stop",
        "A train or a cancel puts a signal back, and one that has gone back stays back until it is asked for again",
        any_of(put_back(watch, signal) for signal in watch.stretches),
    )
    for signal in watch.stretches:
        sentence = f"signal {signal} is off after it had to go back, though nobody has asked for it again"
        watch.forbid(claim, put_back(watch, signal) & watch.is_off(signal), sentence, signal)
        if watch.station.signals[signal].worked:
            ignored = cancelled(signal) & watch.is_off(signal)
            watch.forbid(claim, ignored, f"signal {signal} is off though it is being cancelled", signal)


def _works_by_itself(watch: Watch, signal: str) -> Expr:
    settings = watch.station.signals[signal]
    if not settings.worked or settings.on_sight_when:
        return ALWAYS
    if not settings.automatic:
        return NEVER
    dot_up = watch.contact(f"signal.{signal}.dot_up")
    return dot_up | watch.before(dot_up)


def aspects_are_honest(watch: Watch) -> None:
    claim = watch.claim(
        "honest-aspects",
        "No aspect promises more than its route and the next signal allow, and a dark signal counts as at stop",
        any_of(watch.lamp(signal, "green") for signal in watch.stretches),
    )
    for signal in watch.stretches:
        red, yellow, green = (watch.lamp(signal, colour) for colour in ("red", "yellow", "green"))
        muddled = green & yellow | red & watch.proceeds(signal)
        watch.forbid(claim, muddled, f"signal {signal} shows two aspects at once", signal)
        beckons = watch.lamp(signal, "departure") & ~watch.lit(signal)
        watch.forbid(claim, beckons, f"the departure light of signal {signal} burns while that is dark", signal)
    _neighbours_are_told_the_truth(watch, claim)
    for distant, signal in watch.station.distants.items():
        early = (watch.lamp(distant, "green") | watch.arm(distant)) & ~(watch.proceeds(signal) & watch.lit(signal))
        watch.forbid(claim, early, f"distant signal {distant} is clear while signal {signal} is not", signal)
    speeds = {stretch: speed_over(watch.station, stretch) for stretch in watch.all_stretches}
    if Extra.DISTANT_DIGITS in watch.station.extras:
        _distants_tell_the_speed(watch, claim, speeds)
    for stretch in watch.all_stretches:
        signal, system = stretch.signal, watch.station.signals[stretch.signal].signalling
        if not system.looks_ahead:
            continue
        digits = {speed: watch.lamp(signal, digit) for speed, digit in DIGITS.items()}
        promising = watch.lies(stretch) & (watch.lamp(signal, "green") | any_of(digits.values()))
        onward = watch.stretches[stretch.end] if stretch.end_kind is NodeKind.JOINT else []
        reports = _aspect_reports(watch, stretch.end, "in")
        if stretch.end_kind is not NodeKind.LINE or reports:
            beyond = reports[0] if stretch.end_kind is NodeKind.LINE else NEVER
            open_ahead = watch.proceeds(stretch.end) if stretch.end_kind is NodeKind.JOINT else beyond
            sentence = f"signal {signal} promises a clear way past {stretch.end}, where the train must stop"
            watch.forbid(claim, promising & ~open_ahead, sentence, signal)
        met = (watch.plan.signal_ahead[each].name for each in stretch.way if each in watch.plan.signal_ahead)
        sentence = f"signal {signal} promises a clear way past {stretch.end}, though a signal up to there is dark"
        watch.forbid(claim, promising & ~all_of(map(watch.lit, met)), sentence, signal)
        if system is Signalling.NS1954:
            here = watch.lamp(signal, "green") & _allows_more_than(watch, signal, digits, speeds[stretch])
            there = any_of(watch.lies(each) & _allows_more_than(watch, signal, digits, speeds[each]) for each in onward)
            sentence = f"signal {signal} allows more speed than the track {stretch}, or beyond it, can take"
            watch.forbid(claim, promising & (here | there), sentence, signal)


def _neighbours_are_told_the_truth(watch: Watch, claim: Property) -> None:
    """Claims that our first signal is reported as it is.

    The signal before a boundary takes its aspect from what we say of our first.
    """
    for line, way_in in watch.plan.ways_in.items():
        first = watch.plan.guarding_signal(way_in)
        is_so = watch.proceeds(first.name) & watch.lit(first.name) if first else NEVER
        for said in _aspect_reports(watch, line, "out"):
            sentence = f"the neighbour on line {line} is promised a clear way past a signal that is at stop or dark"
            watch.forbid(claim, said & ~is_so, sentence, first.name if first else "")


def _aspect_reports(watch: Watch, line: str, way: str) -> list[Contact]:
    """Gives the contact that says over a line's boundary that the first signal shows proceed, if there is to be one."""
    boundaries = (each for each in watch.station.boundaries if each.tells_aspects and each.name == line)
    return [watch.contact(f"{each.prefix}.{way}.proceeds") for each in boundaries]


def _distants_tell_the_speed(watch: Watch, claim: Property, speeds: dict[Stretch, int | None]) -> None:
    for distant, signal in watch.station.distants.items():
        if watch.station.signals[signal].signalling is Signalling.NS1954:
            digits = {speed: watch.lamp(distant, digit) for speed, digit in DIGITS.items()}
            too_fast = any_of(
                watch.lies(each) & _allows_more_than(watch, distant, digits, speeds[each])
                for each in watch.stretches[signal]
            )
            early = any_of(digits.values()) & ~(watch.proceeds(signal) & watch.lit(signal))
            sentence = f"distant signal {distant} allows more speed than signal {signal} does"
            watch.forbid(claim, too_fast | early, sentence, signal)


def _allows_more_than(watch: Watch, signal: str, digits: dict[int, Expr], limit: int | None) -> Expr:
    if limit is None:
        return NEVER
    line_speed = watch.lamp(signal, "green") & ~watch.flashing(signal, "green")
    return line_speed | any_of(lamp for speed, lamp in digits.items() if speed > limit)
