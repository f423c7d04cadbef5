"""Drives sensors, turnouts, lights and signal masts on an MQTT broker, with JMRI's topics and words."""

from __future__ import annotations

import contextlib
import errno
import re
import secrets
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator
from typing import Annotated, Any, NamedTuple

from pydantic import BeforeValidator

from firmware_host.devices.emulated_device import EmulatedDevice
from firmware_host.devices.interface import (
    NO_VALUES,
    Missing,
    Pin,
    PinSetup,
    Reading,
    Silent,
    Takes,
    Values,
    changed_pins,
)
from firmware_host.devices.model import Device, DeviceKind, DeviceSettings, Hardware, Transport
from firmware_host.devices.transports.mqtt_broker import MQTT_PORTS, REFUSED, Broker
from interlocking.text.toml_file import Duration

ECHO_WITHIN, CONNECT_WITHIN, REPEAT_EVERY, MOST_LOOKS = 200, 2000, 1000, 5000
OUT_OF_TURN = 50
"""Milliseconds by which a message may come after a later one on another topic."""
_HEARD = {"sensor": ("INACTIVE", "ACTIVE"), "thrown": ("CLOSED", "THROWN"), "closed": ("THROWN", "CLOSED")}
_SAID = {"turnout": ("CLOSED", "THROWN"), "light": ("OFF", "ON")}
"""For off, and for on."""
_NO_COMMANDS = ("UNKNOWN", "INCONSISTENT")
"""What a node may report on the topic of its commands."""


def _topic(value: object) -> object:
    if isinstance(value, str) and (set(value) & set("+#") or not value.isprintable()):
        raise ValueError("a topic cannot hold + or #; leave those out")
    return value


Topic = Annotated[str, BeforeValidator(_topic)]


class MqttSettings(DeviceSettings):
    broker: str = ""
    username: str | None = None
    tls: bool = False
    prefix: Topic = "track/"
    feedback: Topic | None = None
    alive: Topic | None = None
    alive_within: Duration = 5000
    one_node: bool = False
    trust_retained: bool = False

    def mistakes(self, name: str) -> Iterator[tuple[str, str]]:
        if not re.fullmatch(r"[\w.-]+(:[0-9]{1,5})?", self.broker):
            yield "broker", f'{name} needs its broker, as in broker = "localhost" or "192.168.1.9:1883"'
        if self.one_node and not self.alive:
            yield "one_node", 'one_node needs the topic on which that node shows life, as in alive = "west/alive"'


class MqttTransport(Transport):
    @property
    def location(self) -> str:
        return f"at {self.device.settings.broker}"

    def open(self) -> Broker:
        """Gives the broker. The driver connects to it afresh at each start."""
        settings: MqttSettings = self.device.settings
        host, _, port = settings.broker.partition(":")
        return Broker(host, int(port or MQTT_PORTS[settings.tls]), settings.username, settings.tls)


def topic_of(settings: MqttSettings, pin: Pin) -> str:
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
        self._reports = NodeReports(self._settings, self._hardware.clock)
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
        self._client = client = self._connect()
        client.on_message = self._hear
        if not self._wait_for(client, client.is_connected, CONNECT_WITHIN):
            raise Missing(0, REFUSED)
        self._subscribe({*self._topics.values(), self._echo, *self._reports.topics})
        self._round_trip()
        values = {**self._setup.safe, **held}
        self.write(values)
        return values

    def read(self) -> Reading:
        """Gives what the nodes have said. Lights and masts are repeated too, as nothing of ours is retained."""
        now = self._hardware.clock()
        if now >= self._repeat_at:
            self._repeat_at = now + REPEAT_EVERY
            self._publish(pin for pin in self._values if self._setup.names[pin].kind != "turnout")
        self._round_trip()
        self._erase_kept_commands()
        levels, unknown, reasons = 0, 0, {}
        for pin in self._setup.input_pins:
            words, choices = self._reports.believed(self._topics[pin]), _HEARD[self._setup.names[pin].kind]
            if words == choices[1]:
                levels |= 1 << pin
            if words not in choices:
                unknown |= 1 << pin
            reason = self._reports.doubt_about(self._topics[pin]) if words is None else None
            if reason:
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

    def _connect(self, tells_refusals: bool = False) -> Any:
        return self._hardware.platform.open(self._device).connect(tells_refusals)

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
            pin = self._outputs[topic]
            if words not in _NO_COMMANDS and self._words_for(pin) not in (None, words):
                self._foreign.add(pin)

    def _note_command(self, topic: str, words: str) -> None:
        if words in _SAID.get(self._setup.names[self._outputs[topic]].kind, ()):
            self._last_commands[topic] = words

    def _erase_kept_commands(self) -> None:
        """Erases retained commands, which a node would obey when it reconnects.

        Only a new subscription shows whether a message was retained.
        """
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
        """Erases a retained command, and puts right a node that takes the empty message for a command.

        A motor is put right only with what it was last told. The erased word itself may be older than that, and would
        then move a point that a train may be on.
        """
        pin = self._outputs[topic]
        self._say(topic, "", retain=True)
        words = self._last_commands.get(topic) if pin in self._setup.motors else self._words_for(pin)
        if words:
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
        value = self._values.get(pin)
        if value is None:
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
        """Waits for our own messages. The broker keeps the order, so all before them have then gone and come."""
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
        client = self._connect(tells_refusals=True)
        taken: dict[int, bool] = {}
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


def _pin(settings: MqttSettings, text: str, is_input: bool) -> Pin:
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


def _check_aspect(aspect: str, name: str) -> None:
    if ";" in name or not name.isprintable():
        raise ValueError(f"the name for {aspect} cannot hold a semicolon or a line end; take that out")


def _safe_caveat(setup: PinSetup) -> str | None:
    return "the broker's word; a node that is offline has not heard" if setup.safe else None


LOST = "lost"
_LAST_WILLS = (LOST, "offline", "disconnected", "dead")


class NodeReports:
    """Decides which words of the nodes may be believed. A broker repeats those of a node that is long dead."""

    def __init__(self, settings: MqttSettings, clock: Callable[[], int]) -> None:
        self._settings, self._clock, self._began = settings, clock, clock()
        self._jmri = f"{settings.prefix}$state"
        self.topics = {self._jmri, *filter(None, [settings.alive])}
        """Those with signs of life."""
        self._words: dict[str, str] = {}
        self._vouched_at: dict[str, int] = {}
        """By topic: when its word was said, or last borne out by an unbroken row of signs of life."""
        self._repeated: dict[str, tuple[int, int]] = {}
        """By topic: when its word was first and last said, without a gap."""
        self._repeaters: set[str] = set()
        """Those whose node repeats them. When it ceases to, no other node can vouch for it."""
        self._has_heard_will = False
        self._said_since_lost: set[str] | None = None
        """None unless JMRI's last will stands. JMRI leaves that there when it returns."""

    def hear(self, topic: str, words: str, was_kept: bool) -> None:
        is_repeat, self._words[topic] = self._words.get(topic) == words, words
        if topic == self._jmri:
            self._said_since_lost = set() if words == LOST else None
        if was_kept:
            return
        if topic != self._settings.alive:
            self._vouch_for([topic])
            self._note_repeat(topic, is_repeat)
        elif words.lower() in _LAST_WILLS:
            self._vouched_at.clear()
            self._has_heard_will = True
        elif self._settings.one_node:
            self._vouch_for(list(self._words))
        else:
            fresh = filter(self._is_fresh, self._vouched_at.keys() - self._repeaters)
            self._vouched_at |= dict.fromkeys([topic, *fresh], self._clock())

    def believed(self, topic: str) -> str | None:
        if self._settings.trust_retained:
            is_believed = self._said_since_lost is None or topic in self._said_since_lost
        else:
            is_believed = self._is_fresh(topic)
        return self._words.get(topic) if is_believed else None

    def doubt_about(self, topic: str) -> str | None:
        """Says why a topic is not believed. Nodes get the time to speak first."""
        if self._settings.trust_retained and topic in self._words:
            return f'JMRI has said "{LOST}", and this has not been published since; start JMRI, and work the sensor'
        alive = self._settings.alive
        is_early = self._clock() <= self._began + self._settings.alive_within
        will = self._words.get(alive or "", "").lower()
        if will in _LAST_WILLS and topic in self._words and (self._has_heard_will or not is_early):
            return f'its node has left the last will "{will}" on "{alive}"; check that node, and start it again'
        if is_early:
            return None
        if topic not in self._words:
            return "nothing is published on its topic; check its name, and its node"
        if topic in self._repeaters:
            return "its node has ceased to repeat it; check that node"
        if alive and not self._is_fresh(alive):
            return f'there is no sign of life on "{alive}"; check the node, and that it publishes there often enough'
        mend = (
            f'if all inputs are on the node that publishes "{alive}", write one_node = true'
            if alive
            else "give each node a device with its own alive, and one_node = true"
        )
        return f"its last word may be from a dead node; have the node repeat its words, or {mend}"

    def _is_fresh(self, topic: str) -> bool:
        return topic in self._vouched_at and self._clock() - self._vouched_at[topic] <= self._settings.alive_within

    def _note_repeat(self, topic: str, is_repeat: bool) -> None:
        now, within = self._clock(), self._settings.alive_within
        first, last = self._repeated.get(topic, (now, now))
        first = first if is_repeat and now - last <= within else now
        self._repeated[topic] = first, now
        if now - first >= within:
            self._repeaters.add(topic)

    def _vouch_for(self, topics: list[str]) -> None:
        self._vouched_at |= dict.fromkeys(topics, self._clock())
        if self._said_since_lost is not None:
            self._said_since_lost.update(topics)


_NOTHING_MORE = 1
"""To paho an error. It ends a wait, in which simulated time would stand still."""
_MEANS = {"THROWN": 1, "CLOSED": 0, "ON": 1, "OFF": 0}


class _EmulatedMessage(NamedTuple):
    topic: str
    payload: bytes
    retain: bool = False


class EmulatedBroker(EmulatedDevice):
    """Emulates a broker with the layout's nodes on it, behind the calls of a paho client. They repeat their sensors."""

    on_message: Callable[[object, object, _EmulatedMessage], None]

    def __init__(self, settings: MqttSettings) -> None:
        super().__init__()
        self._settings = settings
        self._subscribed: set[str] = set()
        self._published: dict[str, str] = {}
        self._waiting: list[_EmulatedMessage] = []
        self.retained: dict[str, str] = {}

    def connect(self, tells_refusals: bool = False) -> EmulatedBroker:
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
            _EmulatedMessage(each, self.retained[each].encode(), True) for each, _ in topics if each in self.retained
        )

    def publish(self, topic: str, words: str, retain: bool = False) -> None:
        if self.connected and self._subscribed:
            self.relay(topic, words, retain)

    def relay(self, topic: str, words: str, retain: bool = False) -> None:
        """Passes on a message from whichever client. Those that are subscribed cannot tell whether it is retained."""
        self._waiting.append(_EmulatedMessage(topic, words.encode()))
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
        if not waiting:
            return _NOTHING_MORE
        repeated = [_EmulatedMessage(topic, words.encode()) for topic, words in self._published.items()]
        for message in (*repeated, *waiting):
            if message.topic in self._subscribed:
                self.on_message(self, None, message)
        return 0

    def disconnect(self) -> None:
        self.reset()


KIND = DeviceKind(
    name="mqtt",
    settings=MqttSettings,
    transport=MqttTransport,
    driver=Mqtt,
    emulation=lambda device: EmulatedBroker(device.settings),
    rank=13,
    named_pin=_pin,
    check_aspect=_check_aspect,
    open_input_reads_low=False,
    safe_caveat=_safe_caveat,
    rest=20,
)
