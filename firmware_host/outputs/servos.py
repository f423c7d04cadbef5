"""The ramp along which a servo turns from one end stop to the other."""

from __future__ import annotations

from firmware_host.iomap.drives import Servo


def end_stop(servo: Servo, on: bool) -> int:
    return servo.on if on else servo.off


def width_after(servo: Servo, start: float | None, stop: int, elapsed: float) -> float:
    """Gives the pulse width of a servo that has turned from `start` towards `stop` for `elapsed` milliseconds.

    From a start that is not known there can be no ramp, so that move is at the servo's own speed.
    """
    if start is None:
        return stop
    share = elapsed / servo.time if servo.time else 1
    turned = abs(servo.on - servo.off) * share
    return min(max(stop, start - turned), start + turned)
