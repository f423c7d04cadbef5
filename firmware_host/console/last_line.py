"""What the console says of how the loop has ended."""

from __future__ import annotations

from firmware_host.processes.messages import Ending
from firmware_host.processes.mirror import Mirror
from interlocking.text.mistakes import printable

_ANY_SAFE_COMMAND = "seinhuis safe STATION --io MAP"


def fault_of(ending: Ending | None) -> str:
    """Says what is wrong with how the loop has ended. It is empty after an ordinary stop."""
    if ending is None:
        return "the loop has died, and its outputs were left as they were"
    if not ending.outputs_are_safe:
        return "the loop has ended, but some outputs were left as they were"
    return "the loop has ended by an error, and has made its outputs safe" if ending.by_an_error else ""


def last_line(ending: Ending | None, mirror: Mirror | None) -> str:
    fault = fault_of(ending)
    if not fault:
        return f"Stopped: {mirror.health if mirror else 'no scans'}"
    if ending and ending.outputs_are_safe:
        return f"FAULT: {fault}."
    if mirror and not mirror.opening.safe_command:
        return f'FAULT: {fault}. None was real; on real hardware, "{_ANY_SAFE_COMMAND}" makes them safe.'
    command = mirror.opening.safe_command if mirror else _ANY_SAFE_COMMAND
    danger = "A signal may still show proceed, and a coil still be fed"
    return printable(f"FAULT: {fault}. {danger}. Switch their supply off, or run: {command}")
