"""The controls of a frame that can take a marker."""

from interlocking.frames.frame import Frame
from interlocking.rules.markers import allow_marker, allow_markers_on_keys


def allow_markers(frame: Frame) -> None:
    allow_markers_on_keys(frame.rack)
    for name, lever in frame.locking.levers.items():
        allow_marker(frame.rack, "lever", name, (each for notch in frame.notches(lever) for each in notch.contacts))
