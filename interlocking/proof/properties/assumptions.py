"""What the properties take for granted, in words."""

from collections.abc import Iterator

from interlocking.station.model import LONGEST_DIP, Station
from interlocking.text.durations import show_duration


def common_assumptions(station: Station) -> list[str]:
    found = [
        "The plan is true to the track, and each contact and lamp is wired to the name that it has in the circuit.",
        "Trains pass a signal only while it is off, and do not turn back before the end of their route.",
        "A section never reads clear while a train's head is in it, and each is seen occupied for at least one scan.",
        f"A dip makes sections read occupied for at most {show_duration(LONGEST_DIP)}. False occupancy that moves like "
        "a train cannot be told from one; in a lone section, with no train seen before its signal, any does.",
        "A signal's lamp burns while its proving contact is closed. Where that is not wired, it counts as closed.",
        "A point that is detected lies that way, and moves only when it is ordered to.",
        "No train comes in from a line against a route that leads out to it, and no vehicle runs away.",
    ]
    if station.unguarded_lines:
        found.append(
            f"No train comes in from a line that has no signal before the points: {', '.join(station.unguarded_lines)}."
        )
    for name, settings in station.signals.items():
        if settings.stopped_when:
            found.append(
                f'A train that has passed signal {name} stands when "{settings.stopped_when.text}", and waits there.'
            )
    if station.times.cancel_together:
        found.append(
            f"With one cancel timer, a route may free up to {show_duration(station.times.cancel_together)} early."
        )
    return found


def relay_route_assumptions(station: Station) -> Iterator[str]:
    yield (
        "A power cut drops every signal, and no train is moving by the time the power returns. "
        "One that then shows in no section of a fully detected route for the cancel time has gone."
    )
    yield "The sealed emergency release is worked only for a train that stands, and that waits there."


def exceptions(station: Station) -> list[str]:
    """Says where two moves may be in one section."""
    found = ["A move on sight may enter occupied track, follow a train, or enter plain track that one is running into."]
    if shunt := [name for name, settings in station.signals.items() if settings.shunt]:
        found.append(f"Every move from a shunt signal is on sight: {', '.join(shunt)}.")
    for name, settings in station.signals.items():
        if settings.shares_track_with:
            found.append(
                f"Signals {name} and {settings.shares_track_with} may show on sight over the same track at once."
            )
    for rule in (rule for rule in station.route_rules if rule.on_sight_only):
        begins, ends = (", ".join(names) or "anywhere" for names in (rule.begins, rule.ends))
        via = ", ".join([*rule.via_sections, *(f"{each.point} {each.position}" for each in rule.via_points)])
        if via:
            via = f" via {via}"
        found.append(f"On sight only: from {begins} to {ends}{via}.")
    return found
