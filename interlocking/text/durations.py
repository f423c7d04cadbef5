"""Times as people write them. Inside, every time is a whole number of milliseconds."""

import re

from interlocking.text.mistakes import Place, bad_input

_UNITS = {"ms": 1, "s": 1000, "min": 60_000, "h": 3_600_000}
_DURATION = re.compile(r"([0-9]{1,9}(?:[.,][0-9]{1,9})?)\s*(ms|s|min|h)")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}\s*ms")


def parse_duration(text: str) -> int:
    """Reads a time such as "1.5s", and raises ValueError with advice if it is none."""
    tidy = text.strip().lower()
    if tidy == "0":
        return 0
    if _THOUSANDS.fullmatch(tidy):
        raise ValueError(f'"{text}" can be read in two ways; write it without a point or comma')
    match = _DURATION.fullmatch(tidy)
    if not match:
        raise ValueError(f'"{text}" is not a time; write a number and a unit, such as "20ms", "1.5s" or "2min"')
    return round(float(match[1].replace(",", ".")) * _UNITS[match[2]])


def show_duration(milliseconds: int) -> str:
    if milliseconds < 1000:
        return f"{milliseconds}ms"
    return f"{milliseconds / 1000:.3f}".rstrip("0").rstrip(".") + "s"


def show_clock(milliseconds: int) -> str:
    """Gives a time since the start as 1:02:03.45."""
    minutes, hundredths = divmod(milliseconds // 10, 6000)
    return f"{minutes // 60}:{minutes % 60:02}:{hundredths / 100:05.2f}"


def duration_option(option: str, text: str) -> int:
    """Reads a duration that is given as an option of a command, or as a keyword of the API."""
    try:
        return parse_duration(str(text))
    except ValueError as error:
        raise bad_input(Place(option), str(error)) from None


def moment_option(option: str, text: str) -> int:
    """Reads a time since the start of a run: a duration, or a time as the event list shows it."""
    if clock := re.fullmatch(r"(?:([0-9]{1,6}):)?([0-9]{1,2}):([0-9]{1,2}(?:\.[0-9]{1,3})?)", text):
        return round(((int(clock[1] or 0) * 60 + int(clock[2])) * 60 + float(clock[3])) * 1000)
    return duration_option(option, text)
