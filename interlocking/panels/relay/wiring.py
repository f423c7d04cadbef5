"""The relays of a box with a relay panel, in the order of the scan."""

from functools import partial

from interlocking.circuits.expression import NEVER
from interlocking.equipment.stop.relays import choose_stop
from interlocking.panels.relay import announcing, remote
from interlocking.panels.relay.controls import Controls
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
    points,
    recovery,
    requests,
    sections,
    signal_lamps,
    signals,
)
from interlocking.rules.builder import BoxBuilder, Phase
from interlocking.rules.markers import absent, allow_marker, allow_markers_on_keys, collar_of
from interlocking.station.choices import Extra


def wire_relay_panel(box: BoxBuilder, panel: Controls) -> None:
    """Adds the relays in such an order that whatever restricts reaches the outputs in the scan that sees it."""
    sections.sense_sections(box)
    points.sense_points(box)
    outputs.sense_outputs(box)
    box.wire_equipment(Phase.SENSING)
    lamp_proving.prove_lamps(box)
    recovery.sense_start(box)
    own.add_own_relays(box)
    lighting.add_lighting_controls(box)
    recovery.recover(box)
    kept_routes.keep_stranded_routes(box)
    remote.change_over(box, keys_are_placed=not panel.points_run_by_themselves)
    _hang_collars(box, panel)

    box.wire_equipment(Phase.BEFORE_POINTS)
    points.free_points(box)
    locking.sense_passing(box)
    box.wire_equipment(Phase.BEFORE_ROUTES)
    announcing.announce_trains(box)
    emergency.add_emergency_buttons(box)
    panel.add_controls(box)
    _allow_markers(box, panel)
    from_afar = remote.IN_CONTROL if box.station.remote_control else NEVER
    choose_stop(box, partial(panel.choosing, box), panel.stop_needs_door, from_afar)

    requests.let_signals_ask(box)
    requests.gather_requests(box)
    granting.grant_routes(box)
    locking.sense_stopping(box)
    points.order_points(box)
    outputs.let_motors_run(box)
    locking.hold_routes(box)
    locking.gather_signals(box)
    overlaps.hold_overlaps(box)
    sections.lock_sections(box)
    sections.report_lost_detection(box, box.sections)
    points.lock_points(box)
    signals.choose_manner(box)
    box.wire_equipment(Phase.ROUTES_SET)

    box.wire_equipment(Phase.BEFORE_SIGNALS)
    signals.clear_signals(box)
    kept_routes.remember_trains(box)
    signals.preset_shunt_signals(box)
    signal_lamps.show_aspects(box)
    box.wire_equipment(Phase.AFTER_SIGNALS)

    panel.add_lamps(box)
    sections.mark_rust(box)
    box.wire_equipment(Phase.LAMPS)
    own.add_own_lamps(box)
    recovery.wake_up(box)


def _hang_collars(box: BoxBuilder, panel: Controls) -> None:
    """Adds the danger collars, which bar setting and throwing, and never cancelling."""
    if Extra.COLLARS not in box.station.extras:
        return
    for point in box.points:
        box.to_move[point].append(absent(box, collar_of("point", point)))
    for route in box.table.routes:
        if route.begin in box.worked_signals:
            box.to_set[route].append(absent(box, collar_of("signal", route.begin)))
            if panel.has_end_buttons:
                box.to_set[route].append(absent(box, collar_of("end", route.end)))


def _allow_markers(box: BoxBuilder, panel: Controls) -> None:
    allow_markers_on_keys(box)
    for name in box.worked_signals:
        allow_marker(box, "signal", name, panel.signal_actions(box, name).values())
    for end in dict.fromkeys(route.end for route in box.table.routes):
        if (button := panel.end_button(end)) is not None:
            allow_marker(box, "end", end, [button])
