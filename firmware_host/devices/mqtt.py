"""Sensors, turnouts, lights and signal masts on an MQTT broker, with JMRI's topics and words."""

from __future__ import annotations

import contextlib
import re
import secrets
from collections import defaultdict, deque
from collections.abc import Callable, Iterable
from typing import Any

from firmware_host.devices.gpio import changed_pins
from firmware_host.devices.hardware import Hardware, Silent
from firmware_host.devices.interface import (
    NO_VALUES,
    Device,
    DeviceKind,
    Missing,
    Pin,
    PinSetup,
    Reading,
    Takes,
    Values,
    Wiring,
)
from firmware_host.devices.mqtt_reports import Reports
from firmware_host.devices.settings import DeviceTable

ECHO_WITHIN, CONNECT_WITHIN, REPEAT_EVERY, MOST_LOOKS = 200, 2000, 1000, 5000
OUT_OF_TURN = 50
"""Milliseconds by which a message may come after a later one on another topic."""
_HEARD = {"sensor": ("INACTIVE", "ACTIVE"), "thrown": ("CLOSED", "THROWN"), "closed": ("THROWN", "CLOSED")}
_SAID = {"turnout": ("CLOSED", "THROWN"), "light": ("OFF", "ON")}
"""For off, and for on."""
_NO_COMMANDS = ("UNKNOWN", "INCONSISTENT")
"""What a node may report on the topic of its commands."""


def topic_of(settings: DeviceTable, pin: Pin) -> str:
    if pin.kind in ("thrown", "closed"):
        return f"{settings.feedback}{pin.name}"
    return f"{settings.prefix}{'signalmast' if pin.kind == 'mast' else pin.kind}/{pin.name}"


class Mqtt:
    _client: Any = None

    def __init__(self, hardware: Hardware, device: Device, setup: PinSetup) -> None:
        self._hardware, self._device, self._setup, self._settings = hardware, device, setup, device.settings
        self._topics = {pin: topic_of(device.settings, name) for pin, name in setup.names.items()}
        self._outputs = {self._topics[pin]: pin for pin in setup.safe}
        self._echo = f"{device.settings.prefix}seinhuis/{secrets.token_hex(4)}"
        self._repeat_at = self._asked = 0
        self._notices: list[str] = []
        self._told: set[str] = set()
        self._forget()

    def _forget(self) -> None:
        self._reports = Reports(self._settings, self._hardware.clock)
        self._values: dict[int, int | None] = {}
        self._own: dict[str, deque[str]] = defaultdict(deque)
        """By topic: our commands that have not come back yet."""
        self._foreign: set[int] = set()
        self._used_by_others: set[str] = set()
        self._kept: set[str] = set()
        self._last_commands: dict[str, str] = {}
        """By topic: what its node has last been told, by whomever, while we listened."""
        self._unreadable: set[str] = set()
        """Topics that we may only write."""
        self._answered = ""

    def start(self, held: Values = NO_VALUES) -> Values:
        if self._client:
            with contextlib.suppress(OSError):
                self._client.disconnect()
        self._forget()
        self._client = client = self._hardware.platform.open_mqtt(self._device)
        client.on_message = self._hear
        if not self._wait_for(client, client.is_connected, CONNECT_WITHIN):
            raise Missing(0, "the broker refuses us; check the username, and the variable SEINHUIS_MQTT_PASSWORD")
        self._subscribe({*self._topics.values(), self._echo, *self._reports.topics})
        self._round_trip()
        self.write(values := {**self._setup.safe, **held})
        return values

    def read(self) -> Reading:
        """Nothing of ours is retained, so lights and masts are repeated for a node that has restarted."""
        if (now := self._hardware.clock()) >= self._repeat_at:
            self._repeat_at = now + REPEAT_EVERY
            self._publish(pin for pin in self._values if self._setup.names[pin].kind != "turnout")
        self._round_trip()
        self._erase_kept_commands()
        levels, unknown, reasons = 0, 0, {}
        for pin in self._setup.input_pins:
            words, choices = self._reports.believed(self._topics[pin]), _HEARD[self._setup.names[pin].kind]
            levels |= (words == choices[1]) << pin
            unknown |= (words not in choices) << pin
            if words is None and (reason := self._reports.doubt_about(self._topics[pin])):
                reasons[pin] = reason
        foreign, self._foreign = frozenset(self._foreign), set()
        for pin in foreign:
            del self._values[pin]
        notices, self._notices = self._notices, []
        return Reading(levels, unknown, reasons, foreign=foreign, notices=notices)

    def write(self, values: Values) -> None:
        self._erase_kept_commands()
        changed, self._values = changed_pins(self._values, values, self._setup), dict(values)
        self._publish(changed)
        self._round_trip()

    def _hear(self, client: object, data: object, message: Any) -> None:
        topic, words = message.topic, message.payload.decode(errors="replace")
        if topic == self._echo:
            self._answered = words
        elif topic not in self._outputs:
            self._reports.hear(topic, words, was_kept=message.retain)
        elif message.retain:
            self._kept.add(topic)
        elif self._own[topic] and self._own[topic][0] == words:
            self._own[topic].popleft()
            self._note_command(topic, words)
        elif words:
            self._note_command(topic, words)
            self._unreadable.discard(topic)
            self._used_by_others.add(topic)
            if words not in _NO_COMMANDS and self._words_for(pin := self._outputs[topic]) not in (None, words):
                self._foreign.add(pin)

    def _note_command(self, topic: str, words: str) -> None:
        if words in _SAID.get(self._setup.names[self._outputs[topic]].kind, ()):
            self._last_commands[topic] = words

    def _erase_kept_commands(self) -> None:
        """A node that reconnects would obey them. Only a new subscription shows whether a message was retained."""
        if self._used_by_others:
            topics, self._used_by_others = self._used_by_others, set()
            self._subscribe(topics)
            self._round_trip()
        if self._kept:
            topics, self._kept = self._kept, set()
            for topic in sorted(topics):
                self._erase(topic)
            self._round_trip()

    def _erase(self, topic: str) -> None:
        """A node may take the empty message for a command. A motor is put right only with what it was last told.

        The erased word itself may be older than that, and would then move a point that a train may be on.
        """
        pin = self._outputs[topic]
        self._say(topic, "", retain=True)
        if words := self._last_commands.get(topic) if pin in self._setup.motors else self._words_for(pin):
            self._say(topic, words)
        self._tell(
            f'a command that was left retained on "{topic}" has been erased; its node hears that as an empty message, '
            "and must ignore it, or it may move even under a train"
        )

    def _tell(self, notice: str) -> None:
        if notice not in self._told:
            self._told.add(notice)
            self._notices.append(notice)

    def _words_for(self, pin: int) -> str | None:
        if (value := self._values.get(pin)) is None:
            return None
        said = _SAID.get(self._setup.names[pin].kind)
        return said[value] if said else f"{self._setup.aspects[pin][value]}; Lit; Unheld"

    def _subscribe(self, topics: set[str]) -> None:
        self._client.subscribe([(topic, 0) for topic in sorted(topics)])

    def _publish(self, pins: Iterable[int]) -> None:
        for pin in pins:
            if words := self._words_for(pin):
                self._say(self._topics[pin], words)

    def _say(self, topic: str, words: str, retain: bool = False) -> None:
        if topic not in self._unreadable:
            self._own[topic].append(words)
        self._client.publish(topic, words, retain=retain)

    def _round_trip(self) -> None:
        """The broker keeps the order, so once our own messages are back, all before them have gone and come."""
        self._asked += 1
        self._client.publish(self._echo, str(self._asked))
        advice = f'that we may read and write "{self._settings.prefix}#"'
        if not self._wait_for(self._client, lambda: self._answered == str(self._asked), ECHO_WITHIN):
            raise Silent(f"the broker does not answer; check the network, and {advice}")
        if self._wait_for(self._client, lambda: not any(self._own.values()), OUT_OF_TURN):
            return
        missing = {topic: words[-1] for topic, words in sorted(self._own.items()) if words}
        if refused := self._refused_of(missing):
            raise Silent(f'our command on "{refused[0]}" does not come back from the broker; check {advice}')
        for topic in missing:
            self._unreadable.add(topic)
            del self._own[topic]
            self._tell(
                f'we may write "{topic}" but not read it, so a command from someone else goes unheard, '
                "and one that is left retained stays; let us read it too"
            )

    def _refused_of(self, commands: dict[str, str]) -> list[str]:
        """Sends them again, to hear whether we may. Gives the topics for which the broker does not say so."""
        client, taken = self._hardware.platform.open_mqtt(self._device, tells_refusals=True), dict[int, bool]()
        client.on_publish = lambda _, __, number, reason, ___: taken.update({number: not reason.is_failure})
        try:
            if not self._wait_for(client, client.is_connected, ECHO_WITHIN):
                return list(commands)
            numbers = {topic: client.publish(topic, words, qos=1).mid for topic, words in commands.items()}
            self._wait_for(client, lambda: len(taken) == len(numbers), ECHO_WITHIN)
            return [topic for topic, number in numbers.items() if not taken.get(number)]
        finally:
            with contextlib.suppress(OSError):
                client.disconnect()

    def _wait_for(self, client: Any, is_done: Callable[[], bool], longest: int) -> bool:
        give_up = self._hardware.clock() + longest
        for _ in range(MOST_LOOKS):
            if is_done() or self._hardware.clock() > give_up or client.loop(0.02):
                break
        return is_done()


def _pin(settings: DeviceTable, text: str, is_input: bool) -> Pin:
    kinds = list(_HEARD) if is_input else [*_SAID, "mast"]
    match = re.fullmatch(r"(\w+)[ /]+([^\s+#]+)", text)
    if not match or match[1].lower() not in kinds or not text.isprintable():
        raise ValueError(f'write {" or ".join(kinds)}, and then its name without + or #, as in "{kinds[0]} 12"')
    kind = match[1].lower()
    if kind in ("thrown", "closed") and settings.feedback in (None, f"{settings.prefix}turnout/"):
        raise ValueError(
            'on the topic of the commands, our own would pass for detection; give the device feedback = "TOPIC/"'
        )
    return Pin(kind, match[2], {"turnout": Takes.POSITION, "mast": Takes.ASPECT}.get(kind, Takes.LEVEL))


_KEYS = frozenset({"username", "tls", "prefix", "feedback", "alive", "alive_within", "one_node", "trust_retained"})
MQTT = DeviceKind("mqtt", Wiring.NETWORK, Mqtt, named_pin=_pin, keys=_KEYS, rest=20)
