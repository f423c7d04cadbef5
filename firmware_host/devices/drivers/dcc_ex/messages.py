"""Splits what DCC-EX says into messages, and asks it things."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

from firmware_host.devices.interface import Silent
from firmware_host.devices.model import Device, Hardware
from firmware_host.devices.transports.serial_line import serial_line

LONGEST_MESSAGE = 300
COMMANDS_AT_ONCE = 3
"""A small board buffers only 64 characters."""
ANSWER_WITHIN = 400
"""Milliseconds. Before version 5.6 it hears nothing while a packet, of whichever throttle, waits for the rails."""

Message = list[str]
"""Its words. The first of a diagnostic is a star."""


class Splitter:
    """Splits a stream into messages, and drops a cut one. Diagnostics and quoted text may hold angle brackets."""

    def __init__(self) -> None:
        self._text = ""

    def feed(self, stream: Iterable[int]) -> Iterator[Message]:
        for letter in map(chr, stream):
            text = self._text
            is_diagnostic = text.startswith("<*")
            in_text = _is_in_text(text, letter)
            if letter == "\n" or len(text) > LONGEST_MESSAGE:
                self._text = f"{text} " if is_diagnostic and len(text) <= LONGEST_MESSAGE else ""
            elif letter == "<" and not in_text:
                self._text = letter
            elif letter == ">" and text and not in_text:
                self._text = ""
                yield text[1:].split()
            elif text:
                self._text += letter


def _is_in_text(before: str, letter: str) -> bool:
    """Says whether a letter is within a diagnostic or quotes, where an angle bracket means nothing."""
    if before.startswith("<*"):
        return not (letter == ">" and before[2:].endswith("*"))
    return before.count('"') % 2 == 1


def messages_in(stream: Iterable[int]) -> Iterator[Message]:
    return Splitter().feed(stream)


def numbers_in(words: Iterable[str]) -> list[int]:
    """Reads the words as numbers. Gives none at all, unless each is one."""
    words = list(words)
    return [int(word) for word in words] if all(re.fullmatch("-?[0-9]{1,5}", word) for word in words) else []


class Conversation:
    """Asks the station things. All that it says goes to `hear`, asked for or not: some things it tells only once."""

    def __init__(self, hardware: Hardware, device: Device, hear: Callable[[Message], None]) -> None:
        self._hardware, self._device, self._hear = hardware, device, hear
        self._splitter = Splitter()

    def catch_up(self) -> None:
        with serial_line(self._hardware, self._device) as line:
            waiting = line.take_waiting()
        self._take(waiting)

    def ask(self, *commands: str, within: int = ANSWER_WITHIN) -> list[Message]:
        """Sends commands, and gives what is heard. Answers have no end, so each batch ends with <#>, which has one."""
        self.catch_up()
        heard: list[Message] = []
        for first in range(0, len(commands) or 1, COMMANDS_AT_ONCE):
            heard += self._ask_batch([*commands[first : first + COMMANDS_AT_ONCE], "#"], within)
        return heard

    def _ask_batch(self, commands: list[str], within: int) -> list[Message]:
        heard = []
        with serial_line(self._hardware, self._device) as line:
            line.send("".join(f"<{each}>" for each in commands).encode())
            for data in line.listen(within=within):
                messages = self._take(data)
                heard += messages
                if any(message[0] == "#" for message in messages):
                    return heard
        self._splitter = Splitter()  # A cut diagnostic would swallow the next answers too.
        if commands == ["#"] and ["X"] in heard:
            raise Silent("it refuses the command <#>, with which every question ends; update the command station")
        raise Silent

    def _take(self, data: bytes) -> list[Message]:
        messages = [message for message in self._splitter.feed(data) if message]
        for message in messages:
            self._hear(message)
        return messages
