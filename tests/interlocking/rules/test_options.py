"""What Uitgeest and Kruisdorp do not use. Their own scenarios cover the rest of the rules."""

import pytest

from interlocking.text.mistakes import BadInput
from tests.support.boxes import box_of, play, ready

LINE = "line:w [A] 1> [B] 2> [C] 3> [D] |"
ARRIVE = "occupy 1T; occupy 1; vacate 1T; wait 2s"


def test_an_overlap_is_set_proved_and_released_by_time():
    box = box_of(rest="signals.6.overlap = '7T'")
    play(box, "occupy 7T; route 2 6; expect route 2-6 free")
    play(box, "route 2 6; wait 5s; expect point 7 reverse; expect signal 2 proceed; occupy 7T; expect signal 2 stop")
    play(box, "route 8 3; route 2 6; expect route 2-6 free")
    play(
        box,
        """route 2 6; wait 5s; route 8 3; expect route 8-3 free
        occupy 1T; occupy 2; vacate 1T; wait 60s; expect point 7 locked; wait 3s; expect point 7 free""",
    )


def test_an_overlap_lets_the_train_run_on_and_frees_with_a_cancelled_route():
    box = box_of(rest="signals.4.overlap = '7T'\nsignals.2.approach = 'WA'")
    play(box, "route 2 4; route 4 east; expect signal 2 green")
    play(box, "route 4 east; route 2 4; expect signal 2 green")
    play(box, "route 2 4; expect point 7 locked; cancel 2; expect point 7 free")


def test_a_shunt_signal_clears_with_the_route_over_it_until_the_train_is_there():
    box = box_of(LINE, "signals.2.shunt = true")
    play(
        box,
        """route 1 3; expect signal 2 white; occupy B; expect signal 1 stop; expect signal 2 white
        occupy C; expect signal 2 stop; vacate B; vacate C; wait 5s; expect signal 2 stop""",
    )
    play(box, "route 1 3; cancel 1; expect signal 2 stop")
    play(box, "occupy C; route 2 3; expect signal 2 white; expect signal 2 on-sight; route 1 3; expect route 1-3 free")


def test_plain_signals_show_two_or_three_aspects():
    play(box_of(LINE, "signalling = 'two-aspect'"), "route 1 2; expect signal 1 green")
    play(
        box_of(LINE, "signalling = 'three-aspect'"),
        """route 1 2; expect signal 1 yellow; route 2 3; expect signal 1 green; route 3 D on-sight
        expect signal 2 yellow; expect lamp signal.3.lamp.red on; expect lamp signal.3.lamp.white on""",
    )


def test_speeds_step_down_from_signal_to_signal():
    box = box_of("line:w [Z] 0> [A] 1> [B] 2> [C] line:e", "sections = { B.speed = 80, C.speed = 60 }")
    play(
        box,
        """route 0 1; route 1 2; route 2 e; expect signal 0 yellow-8; expect signal 1 yellow-6
        expect signal 2 flashing green 6; expect lamp signal.2.lamp.digit_6 on""",
    )


def test_nx_takes_an_alternative_when_a_key_bars_the_preferred_route():
    box = box_of("line:w [W] 1> [P] (3 [A] [Q] 5) [E] line:e\n(3 [B] 5)")
    play(box, "route 1 e; expect route 1-e set; expect route 1-e/2 free")
    play(box, "key 3 reverse; route 1 e; wait 5s; expect route 1-e/2 set; expect signal 1 proceed")
    play(box, "route 1 e via B; wait 5s; expect route 1-e/2 set; expect relay point.3.key_reverse off")


def test_a_requested_flank_point_is_thrown_if_it_can_be_but_never_holds_the_route_up():
    box = box_of(rest="flank = [{ over = '1 normal', requests = '7 reverse' }]")
    play(box, "route 2 4; wait 5s; expect point 7 reverse; expect point 7 free")
    play(box, "route 4 east; route 2 4; wait 5s; expect point 7 normal; expect signal 2 proceed")


def test_a_required_flank_point_frees_with_the_section_that_it_protects():
    box = box_of(rest="flank = [{ over = '1 normal', requires = '7 reverse' }]")
    play(box, f"route 2 4; wait 5s; route 4 east; expect route 4-east free; {ARRIVE}; expect point 7 free")


def test_a_section_can_remember_its_train_until_it_leaves_by_either_end():
    box = box_of(rest="sections.1.remembers = true")
    play(box, f"route 2 4; {ARRIVE}; vacate 1; wait 1min; expect section 1 lost; route 8 3; expect route 8-3 free")
    play(box, f"route 2 4; {ARRIVE}; route 4 east; occupy 7T; vacate 1; wait 2s; expect route 2-4 free")
    play(box, f"route 2 4; {ARRIVE}; route 3 west; occupy 1T; vacate 1; wait 2s; expect route 2-4 free")


def test_a_point_in_a_last_section_stays_locked_under_a_train_that_is_lost():
    box = box_of("line:w [A] 1> [B] [C] (5 2> [D] |\n(5 [E] |")
    arrive = "route 1 2; occupy B; occupy C; vacate B; wait 2s"
    play(box, f"{arrive}; vacate C; wait 30s; expect point 5 locked")
    play(box, f"{arrive}; occupy D; vacate C; wait 2s; expect point 5 free")


def test_points_without_track_circuit_hold_until_the_train_shows_beyond_them():
    box = box_of("line:w [A] 1> [B] [C] (5 [D] 2> [F] |\n(5 [E] |", "sections.C.track_circuit = false")
    play(
        box,
        """route 1 2 on-sight; occupy B; vacate B; wait 5min; expect point 5 locked
        occupy D; wait 5s; expect point 5 locked; occupy F; vacate D; wait 2s; expect point 5 free""",
    )


@pytest.mark.parametrize(
    ("plan", "rest", "route"),
    [("line:w [A] 1> line:e", "", "1 e"), ("line:w [A] 1> [B] |", "sections.B.track_circuit = false", "1 B on-sight")],
)
def test_a_signal_with_no_track_circuit_behind_it_returns_when_the_train_has_left(plan, rest, route):
    play(box_of(plan, rest), f"occupy A; route {route}; expect relay signal.1.off on; vacate A; expect signal 1 stop")


def test_rival_requests_in_one_scan_are_both_refused():
    buttons = "signal.2.button signal.8.button"
    play(box_of(rest="panel = 'domino'"), f"close {buttons}; close button.NORM; expect section 1 free")


def test_own_relays_hang_on_signals_routes_points_and_lamps():
    box = box_of(
        rest="""
        inputs = { gate = "field", consent = "button" }
        signals.2.clear_when = "settled"
        points.7.free_when = "not gate"
        routes = [{ begin = 3, set_when = "given" }]
        lamps.gate = { lit = "settled", flashing = "gate and not settled" }
        [relays]
        settled = { coil = "gate", delay = "10s" }
        given = { coil = "consent or given and not route.3-west.set", latched = true }
        """
    )
    play(
        box,
        """route 2 4; close gate; wait 9s; expect signal 2 stop; expect lamp lamp.gate flashing; expect point 7 locked
        wait 1s; expect signal 2 proceed; open gate; expect signal 2 stop; expect point 7 free""",
    )
    play(box, "route 3 west; expect signal 3 stop; press consent; route 3 west; expect signal 3 proceed")


def test_a_relay_that_buzzes_is_named():
    with pytest.raises(BadInput, match=r"never comes to rest \(buzzer\)"):
        ready(box_of(rest="relays.buzzer = 'not buzzer'"))


@pytest.mark.parametrize("fault", ["occupy 1", "trail 1"])
def test_whatever_restricts_reaches_the_lamps_in_one_scan(fault):
    rig = play(box_of(), "route 2 4")
    lamps = []
    rig.watchers.append(lambda *_: lamps.append(rig.scan["signal.2.lamp.yellow"]))
    play(rig, fault)
    assert lamps[0] is False
