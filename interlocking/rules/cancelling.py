"""Cancelling a route, and releasing by hand what a lost train has left locked."""

from interlocking.circuits.expression import ALWAYS, NEVER, Contact, Expr, any_of
from interlocking.routes.model import Route
from interlocking.rules.attempts import Attempt, Wish
from interlocking.rules.box_relays import BoxRelays, condition
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.passages import may_be_doubted, way_of

GATHERED = Contact("cancel_timer.gathered")
RUN_OUT = Contact("cancel_timer.run_out")


def run_shared_timer(box: BoxBuilder) -> None:
    """Adds one cancel timer for the whole panel, if the station asks for that.

    Routes that are cancelled in its first moments go with it, and later ones wait.
    """
    times = box.station.times
    if times.cancel_together is None:
        return
    timed = any_of(box.routes[route].timed for route in box.routes if box.station.signals[route.begin].shares_timer)
    box.circuit.relay(GATHERED, timed, delay=times.cancel_together)
    box.circuit.relay(RUN_OUT, GATHERED, delay=times.cancel - times.cancel_together)


def cancel_route(box: BoxBuilder, route: Route) -> None:
    """Adds the relays that cancel a route.

    A driver who has seen the signal off may be unable to stop, so the route holds unless its approach is clear.
    """
    circuit, relays, signal = box.circuit, box.routes[route], box.signals[route.begin]
    settings = box.station.signals[route.begin]
    waiting = relays.cancelled | relays.releasing
    if may_be_doubted(box, route):
        waiting |= relays.doubted & ~relays.granted & box.sections[route.sections[0]].clear
    if settings.shares_timer:
        circuit.relay(relays.released, relays.timed & RUN_OUT)
    else:
        circuit.relay(relays.released, waiting, delay=settings.cancel)

    must_wait = relays.set & signal.cancel & relays.committed & ~approach_is_clear(box, route.begin)
    goes_on = ~relays.granted & ~relays.released & ~box.forced(route)
    circuit.relay(relays.cancelled, (must_wait | relays.cancelled) & ~signal.entered & goes_on)
    by_hand = signal.cancel & ~signal.active
    circuit.relay(relays.releasing, (by_hand | relays.releasing) & ~relays.active & stuck(box, route) & goes_on)

    if settings.shares_timer:
        circuit.relay(relays.timed, waiting & (relays.timed | ~GATHERED))


def approach_is_clear(box: BoxBuilder, signal: str) -> Expr:
    """Conducts while no driver can have seen the signal. Without an approach, that is never known."""
    settings = box.station.signals[signal]
    if not settings.approach:
        return NEVER
    own = condition(settings.approach_clear_when) & box.sure_of(settings.approach_clear_when)
    return box.all_vacant(settings.approach) & own


def cancelling_nothing(box: BoxBuilder, name: str, half_asked: Expr = NEVER) -> Attempt:
    signal = box.signals[name]
    something = signal.active | half_asked | any_of(relays.releasing for relays in box.routes_from(name))
    advice = "it has no route, or a train is on it"
    if box.has_emergency_release(name):
        something |= signal.emergency
        advice += "; if that train cannot go on, use the sealed emergency release"
    return Attempt(
        signal.cancel_from_panel,
        something,
        f"signal {name}",
        "has nothing to cancel",
        advice,
        used_up=True,
        wish=Wish("cancel", name),
    )


def stuck(box: BoxRelays, route: Route) -> Expr:
    """Conducts while the first stage that is still locked shows no train, or cannot show that its train has left."""
    relays = box.routes[route]
    is_kept_empty = relays.stranded & relays.travelled & box.all_vacant(way_of(box, route))
    return is_kept_empty | any_of(
        box.is_first_lock(route, index)
        & (box.sections[stage.detector].vacant if stage.detector and not stage.frees_by_time else ALWAYS)
        for index, stage in enumerate(box.stages[route])
        if stage.visits
    )
