"""A frame's relays, in the order of the scan."""

from interlocking.circuit.expression import any_of
from interlocking.frames import barriers, bells, blocks, consent, indications, knobs, levers, markers, points, routes
from interlocking.frames.frame import Frame
from interlocking.panels.lamps import add_point_keys, add_point_lamps, add_track_lamps
from interlocking.rules import aspects, extras, lamp_proving, locking, outputs, own, recovery, sections, signals
from interlocking.rules.points import lock_points
from interlocking.station.choices import LeverKind


def wire_frame(frame: Frame) -> dict[str, list[aspects.Aspect]]:
    """Levers are served one after the other, so of two that move together the second meets the first one's locks."""
    rack, of_kind = frame.rack, frame.locking.of_kind
    sections.sense_sections(rack)
    points.sense_points(frame)
    blocks.sense_treadles(frame)
    outputs.sense_outputs(rack)
    lamp_proving.prove_lamps(rack)
    recovery.sense_start(rack)
    own.add_own_relays(rack)
    recovery.recover(rack)
    extras.add_switches(rack)
    locking.sense_passing(rack)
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
    outputs.let_motors_run(rack)
    knobs.heed_cut_currents(frame)
    routes.couple_routes(frame)
    for lever in (*of_kind(LeverKind.PERMISSION, LeverKind.ROUTE), *of_kind(LeverKind.SHUNT, LeverKind.SIGNAL)):
        levers.work_lever(frame, lever)
    routes.set_routes(frame)
    knobs.remember_clearing(frame)
    blocks.use_blocks(frame)
    consent.ask_and_give(frame)
    locking.gather_signals(rack)
    sections.lock_sections(rack)
    lock_points(rack)
    signals.choose_manner(rack)
    signals.clear_signals(rack)
    routes.await_trains(frame)
    routes.let_trains_past_shunt_signals(frame)
    _work_arms(frame)
    shown = aspects.show_aspects(rack)
    consent.tell_other_box(frame)
    add_track_lamps(rack)
    add_point_lamps(rack)
    add_point_keys(rack, only=[lever.works for lever in of_kind(LeverKind.LOCK)])
    indications.indicate(frame)
    markers.allow_markers(frame)
    extras.mark_rust(rack)
    own.add_own_lamps(rack)
    recovery.wake_up(rack)
    return shown


def _work_arms(frame: Frame) -> None:
    """A distant may have a lever of its own, and a signal with several levers has an arm for each."""
    rack, locking = frame.rack, frame.locking
    for name in rack.station.equipment.distants:
        if throws := [throw for throw in locking.serves if throw.distant == name]:
            rack.distant_worked[name] = any_of(
                frame.at(each) & frame.levers[each.lever].closed(each.side) for each in throws
            )
    for signal in rack.signals:
        served = [(throw, route) for route in rack.table.starting_at(signal) for throw in locking.clearers(route)]
        names = dict.fromkeys(throw.lever for throw, _ in served if locking.lever_of(throw).is_signal_lever)
        for name in names if len(names) > 1 else ():
            rack.arms[signal][name] = any_of(frame.holds(*each) for each in served if each[0].lever == name)
