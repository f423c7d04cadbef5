"""Reads the column `drive` of the wiring list, which says what hangs on an output."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from firmware_host.devices.interface import Takes
from firmware_host.devices.model import DeviceKind
from interlocking.text.durations import parse_duration
from interlocking.text.mistakes import suggest

PULSES, SERVO_WIDTHS, SERVO_TIMES = range(10, 3001), range(400, 2601), range(30_001)
DEFAULT_PULSE, DEFAULT_SERVO_TIME, DEFAULT_DIMMED = 200, 1000, 30


@dataclass(frozen=True)
class Steady:
    """Keeps a lamp, a relay or a stall motor fed for as long as its output is on."""

    flashes: bool = False
    bright: int = 100
    dimmed: int | None = None
    """Percent, while the signal lighting is low."""


@dataclass(frozen=True)
class Pulse:
    length: int


@dataclass(frozen=True)
class Servo:
    off: int
    on: int
    """Its end stops, as pulse widths in microseconds."""
    time: int


@dataclass(frozen=True)
class Aspects:
    codes: Mapping[str, str]
    """What the device calls each aspect. Stop is the first."""


Drive = Steady | Pulse | Servo | Aspects


def read_drive(text: str, takes: Takes) -> Drive:
    """Reads a cell of a pin that takes no aspect. Raises ValueError with advice."""
    word, rest = [*text.lower().split(maxsplit=1), "", ""][:2]
    if word not in ("", "steady", "flash", "dim", "pulse", "servo"):
        raise ValueError(f'"{word}" is no drive; {suggest(word, ["steady", "flash", "dim", "pulse", "servo"])}')
    if takes is Takes.POSITION and word not in ("", "steady"):
        raise ValueError("its decoder moves this by itself; leave drive empty")
    if takes is not Takes.DUTY and (word == "servo" or "dim" in text.lower()):
        raise ValueError("this pin is only on or off; for a servo or a dimmed lamp, take a pin of a pca9685")
    if word == "pulse":
        return Pulse(_time(rest, DEFAULT_PULSE, PULSES, "a pulse lasts from 10ms to 3s"))
    return _servo(rest) if word == "servo" else _steady(text.lower())


def read_aspects(text: str, aspects: Sequence[str], kind: DeviceKind) -> Aspects:
    """Reads what a device of that kind calls each aspect. Raises ValueError with advice."""
    before, *parts = re.split(r"([\w-]+)\s*=", text)
    codes = {name.lower(): code.strip(" ,;") for name, code in zip(parts[::2], parts[1::2], strict=True)}
    if before.strip() or len(codes) * 2 != len(parts) or not all(codes.get(aspect) for aspect in aspects):
        if kind.numbers_aspects:
            example = " ".join(f"{aspect}={number}" for number, aspect in enumerate(aspects))
        else:
            example = " ".join(f"{aspect}=NAME" for aspect in aspects)
        raise ValueError(f'say once what the device calls each aspect of this signal: "{example}"')
    for aspect in aspects:
        kind.check_aspect(aspect, codes[aspect])
    return Aspects({aspect: codes[aspect] for aspect in aspects})


def _steady(text: str) -> Steady:
    match = re.fullmatch(r"(?:steady|(flash))?\s*(?:dim\s*([0-9]{1,3})\s*%\s*(?:([0-9]{1,3})\s*%)?)?", text)
    if not match or not all(1 <= int(percent) <= 100 for percent in match.groups()[1:] if percent):
        raise ValueError('write "flash", "dim 60%", or "dim 60% 20%" with the brightness for low signal lighting')
    return Steady(bool(match[1]), int(match[2] or 100), int(match[3]) if match[3] else None)


def _servo(text: str) -> Servo:
    match = re.fullmatch(r"([0-9]{1,5})\s*[-\u2013]\s*([0-9]{1,5})(?:\s+(.*))?", text)
    if not match or not all(int(stop) in SERVO_WIDTHS for stop in match.group(1, 2)) or match[1] == match[2]:
        raise ValueError('give two end stops from 400 to 2600 microseconds and a time, as in "servo 1300-1700 2s"')
    time = _time(match[3] or "", DEFAULT_SERVO_TIME, SERVO_TIMES, "a servo takes at most 30s")
    return Servo(int(match[1]), int(match[2]), time)


def _time(text: str, default: int, allowed: range, advice: str) -> int:
    time = parse_duration(text) if text else default
    if time not in allowed:
        raise ValueError(advice)
    return time
