"""A broker with the layout's nodes on it, behind the calls of a paho client. The nodes repeat their sensors."""

from __future__ import annotations

import errno
from collections.abc import Callable
from typing import NamedTuple

from firmware_host.devices.interface import Pin
from firmware_host.devices.settings import DeviceTable
from firmware_host.emulation.named_pins import NamedPins

_MEANS = {"THROWN": 1, "CLOSED": 0, "ON": 1, "OFF": 0}


class _Message(NamedTuple):
    topic: str
    payload: bytes
    retain: bool = False


class EmulatedBroker(NamedPins):
    on_message: Callable[[object, object, _Message], None]

    def __init__(self, settings: DeviceTable) -> None:
        super().__init__()
        self._settings = settings
        self._subscribed: set[str] = set()
        self._published: dict[str, str] = {}
        self._waiting: list[_Message] = []
        self.retained: dict[str, str] = {}

    def connect(self) -> EmulatedBroker:
        if not self.connected:
            raise OSError(errno.ECONNREFUSED, "no broker answers")
        self.reset()
        return self

    def reset(self) -> None:
        self._subscribed, self._waiting = set(), []

    def drive(self, pin: Pin, level: bool | None) -> None:
        if pin.kind == "sensor":
            self._published[f"{self._settings.prefix}sensor/{pin.name}"] = "ACTIVE" if level else "INACTIVE"
            return
        super().drive(pin, level)
        lies = [kind.upper() for kind in ("thrown", "closed") if self.inputs.get(f"{kind} {pin.name}")]
        self._published[f"{self._settings.feedback}{pin.name}"] = lies[0] if len(lies) == 1 else "INCONSISTENT"

    def is_connected(self) -> bool:
        return self.connected

    def subscribe(self, topics: list[tuple[str, int]]) -> None:
        self._subscribed |= {topic for topic, _ in topics}
        self._waiting += (
            _Message(each, self.retained[each].encode(), True) for each, _ in topics if each in self.retained
        )

    def publish(self, topic: str, words: str, retain: bool = False) -> None:
        if self.connected and self._subscribed:
            self.relay(topic, words, retain)

    def relay(self, topic: str, words: str, retain: bool = False) -> None:
        """From whichever client. Those that are subscribed cannot tell whether it is retained."""
        self._waiting.append(_Message(topic, words.encode()))
        self._obey(topic, words)
        if retain and words:
            self.retained[topic] = words
        elif retain:
            self.retained.pop(topic, None)

    def reconnect_nodes(self) -> None:
        for topic, words in self.retained.items():
            self._obey(topic, words)

    def _obey(self, topic: str, words: str) -> None:
        kind, _, name = topic.removeprefix(self._settings.prefix).partition("/")
        if words:
            self.outputs[f"{kind.removeprefix('signal')} {name}"] = _MEANS.get(words, words.partition(";")[0])

    def loop(self, timeout: float) -> int:
        waiting, self._waiting = self._waiting, []
        repeated = (_Message(topic, words.encode()) for topic, words in self._published.items())
        for message in (*repeated, *waiting) if waiting else ():
            if message.topic in self._subscribed:
                self.on_message(self, None, message)
        return not waiting

    def disconnect(self) -> None:
        self.reset()
