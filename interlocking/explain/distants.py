"""What a distant signal shows, and why."""

from interlocking.box import Box
from interlocking.explain.causes import IsUp, State
from interlocking.explain.status import aspect_of, lamps_of
from interlocking.rules.contacts import SignalRelays


def aspect_of_distant(box: Box, is_up: IsUp, name: str) -> str:
    """Gives what a distant shows. It has no relays for its aspects, so this reads its lamps."""
    relays = SignalRelays(name)
    lit = {lamp.removeprefix(relays.lamp("").name) for lamp in lamps_of(box, name) if is_up(lamp)}
    if not lit or not is_up(relays.lit.name):
        return "dark"
    digits = (lamp.removeprefix("digit_") for lamp in lit if lamp.startswith("digit_"))
    return "-".join(["green" if "green" in lit else "yellow", *digits])


def about_distant(state: State, name: str) -> list[str]:
    box = state.box
    signal, aspect = box.station.distants[name], aspect_of_distant(box, state.is_up, name)
    if aspect == "dark":
        return [f"distant signal {name} is dark: its lamp has failed, or signal.{name}.lit cannot be read"]
    ahead = aspect_of(box, state.is_up, signal)
    reason = f"signal {signal} is dark" if ahead == "dark" else f"signal {signal} shows {ahead}"
    if name in box.distant_worked and not state[box.distant_worked[name]]:
        reason += ", and its own lever is not thrown"
    return [f"distant signal {name} shows {aspect}: {reason}"]
