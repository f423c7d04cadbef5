"""A frame's relays, in the order of the scan."""

from interlocking.circuits.expression import any_of
from interlocking.panels.frame.model import LeverKind
from interlocking.panels.frame.relays import (
    barriers,
    bells,
    blocks,
    consent,
    indications,
    knobs,
    levers,
    points,
    routes,
)
from interlocking.panels.frame.relays.builder import FrameBuilder
from interlocking.panels.lamps import add_point_keys, add_point_lamps, add_track_lamps
from interlocking.rules import (
    emergency,
    granting,
    kept_routes,
    lamp_proving,
    lighting,
    locking,
    outputs,
    overlaps,
    own,
    recovery,
    requests,
    sections,
    signal_lamps,
    signals,
)
from interlocking.rules.builder import BoxBuilder, Phase
from interlocking.rules.markers import allow_marker, allow_markers_on_keys
from interlocking.rules.points import lock_points


def wire_frame(frame: FrameBuilder) -> None:
    """Adds the relays. Levers are served in turn, so of two that move together the second meets the first's locks."""
    box, of_kind = frame.box, frame.locking.of_kind
    box.publish(frame.parts)
    sections.sense_sections(box)
    points.sense_points(frame)
    blocks.sense_treadles(frame)
    outputs.sense_outputs(box)
    box.wire_equipment(Phase.SENSING)
    lamp_proving.prove_lamps(box)
    recovery.sense_start(box)
    own.add_own_relays(box)
    recovery.recover(box)
    lighting.add_lighting_controls(box)
    kept_routes.keep_stranded_routes(box)
    box.wire_equipment(Phase.BEFORE_POINTS)
    locking.sense_passing(box)
    box.wire_equipment(Phase.BEFORE_ROUTES)

    consent.hear_other_box(frame)
    blocks.work_blocks(frame)
    bells.work_bells(frame)
    for lever in of_kind(LeverKind.KEY):
        levers.work_key(frame, lever)
    for lever in of_kind(LeverKind.POINT):
        points.work_point(frame, lever)
    for lever in of_kind(LeverKind.LOCK):
        points.work_hand_point(frame, lever)
        levers.work_lever(frame, lever)
    for lever in of_kind(LeverKind.BARRIER):
        barriers.work_barriers(frame, lever)
    outputs.let_motors_run(box, may_be_overridden=True)

    knobs.heed_cut_currents(frame)
    routes.couple_routes(frame)
    for lever in (*of_kind(LeverKind.PERMISSION, LeverKind.ROUTE), *of_kind(LeverKind.SHUNT, LeverKind.SIGNAL)):
        levers.work_lever(frame, lever)
    routes.set_routes(frame)
    knobs.remember_clearing(frame)
    blocks.use_blocks(frame)
    consent.ask_and_give(frame)
    if box.relay_signals:
        _work_block_signals(box)
    locking.gather_signals(box)
    overlaps.hold_overlaps(box)
    sections.lock_sections(box)
    sections.report_lost_detection(box, dict.fromkeys(name for route in box.relay_routes for name in route.sections))
    lock_points(box)
    signals.choose_manner(box)
    box.wire_equipment(Phase.ROUTES_SET)

    box.wire_equipment(Phase.BEFORE_SIGNALS)
    signals.clear_signals(box)
    kept_routes.remember_trains(box)
    routes.await_trains(frame)
    routes.let_trains_past_shunt_signals(frame)
    _work_arms(frame)
    signal_lamps.show_aspects(box)
    consent.tell_other_box(frame)
    box.wire_equipment(Phase.AFTER_SIGNALS)

    add_track_lamps(box)
    add_point_lamps(box)
    add_point_keys(box, only=box.station.locked_points)
    indications.indicate(frame)
    _allow_markers(frame)
    sections.mark_rust(box)
    box.wire_equipment(Phase.LAMPS)
    own.add_own_lamps(box)
    recovery.wake_up(box)


def _work_block_signals(box: BoxBuilder) -> None:
    """Adds the relays that hold the routes of block signals, which are the same as with a relay panel."""
    emergency.add_emergency_buttons(box)
    requests.let_signals_ask(box)
    requests.gather_requests(box)
    granting.grant_routes(box)
    locking.hold_routes(box)


def _work_arms(frame: FrameBuilder) -> None:
    """Says which lever works which arm.

    A distant may have a lever of its own, and a signal with several levers has an arm for each.
    """
    box, locking = frame.box, frame.locking
    for name in box.station.distants:
        if throws := [throw for throw in locking.serves if throw.distant == name]:
            box.distant_worked[name] = any_of(
                frame.at(each) & frame.levers[each.lever].closed(each.side) for each in throws
            )
    for signal in box.signals:
        served = [
            (throw, route) for route in frame.locking.table.starting_at(signal) for throw in locking.clearers(route)
        ]
        names = dict.fromkeys(throw.lever for throw, _ in served if locking.lever_of(throw).is_signal_lever)
        if len(names) < 2:
            continue
        for name in names:
            box.arms[signal][name] = any_of(frame.holds(*each) for each in served if each[0].lever == name)


def _allow_markers(frame: FrameBuilder) -> None:
    allow_markers_on_keys(frame.box)
    for name, lever in frame.locking.levers.items():
        allow_marker(frame.box, "lever", name, (each for notch in frame.notches(lever) for each in notch.contacts))
