"""Messages by way of an MQTT broker: TOPIC/SENDER/RECEIVER, never retained and never sent twice."""

from __future__ import annotations

import contextlib
import os
import socket
from collections import deque
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion

from firmware_host.devices.machine import MQTT_PORTS, PASSWORD_VARIABLE
from firmware_host.link.transports import MOST_WAITING
from interlocking.lines.messages import LinkMessage, decoded, encoded
from interlocking.text.mistakes import Place, bad_input

KEEP_ALIVE = 5
_OPTION = Place("--broker")


@dataclass(frozen=True)
class Broker:
    host: str
    port: int
    user: str | None
    tls: bool
    authority: Path | None

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"


def read_broker(address: str, authority: Path | None) -> Broker:
    """Reads the option --broker. No message repeats the address, which may hold a password."""
    advice = "write it as HOST, HOST:PORT, or with TLS as mqtts://HOST; USER@ may stand before the host"
    try:
        url = urlsplit(address if "://" in address else f"mqtt://{address}")
        port, host = url.port, (url.hostname or "").encode("idna").decode()
    except ValueError:
        raise bad_input(_OPTION, f"this is not an address; {advice}") from None
    if url.password is not None:
        raise bad_input(_OPTION, f"others can read a command line; put the password in {PASSWORD_VARIABLE}")
    if url.scheme not in ("mqtt", "mqtts") or not host or url.path.strip("/") or url.query or url.fragment:
        raise bad_input(_OPTION, f"this is not an address; {advice}")
    if authority and url.scheme != "mqtts":
        raise bad_input(Place("--ca"), "a certificate needs TLS; begin the broker's address with mqtts://")
    tls = url.scheme == "mqtts"
    return Broker(host, port or MQTT_PORTS[tls], url.username and unquote(url.username), tls, authority)


class BrokerTransport:
    """Carries one box's messages by way of a broker.

    The thread of paho connects, and connects again, for as long as it takes.
    """

    def __init__(self, broker: Broker, topic: str, box: str) -> None:
        self.inbox: deque[LinkMessage] = deque(maxlen=MOST_WAITING)
        self.notes: deque[str] = deque(maxlen=MOST_WAITING)
        self._broker, self._topic, self._box = broker, topic, box
        self._state, self._has_told_of_junk = "", False
        self._client = client = Client(CallbackAPIVersion.VERSION2)
        if (password := os.environ.get(PASSWORD_VARIABLE)) or broker.user:
            client.username_pw_set(broker.user or box, password)
        try:
            if broker.tls:
                client.tls_set(str(broker.authority) if broker.authority else None)
        except OSError:
            raise bad_input(Place(str(broker.authority)), "cannot be read as a certificate; name a PEM file") from None
        client.on_connect, client.on_message, client.on_socket_open = self._connected, self._heard, _without_delay
        check = "its address and its certificate (--ca)" if broker.tls else "its address, and that it runs"
        client.on_connect_fail = lambda *_: self._note(f"cannot be reached; check {check}")
        client.on_disconnect = self._disconnected
        client.reconnect_delay_set(1, 1)
        client.connect_async(broker.host, broker.port, KEEP_ALIVE)
        client.loop_start()

    def send(self, message: LinkMessage) -> None:
        if self._client.is_connected():
            self._client.publish(f"{self._topic}/{message.sender}/{message.receiver}", encoded(message))

    def close(self) -> None:
        self._client.disconnect()

    def _note(self, state: str) -> None:
        if state != self._state:
            self._state = state
            self.notes.append(f"the broker at {self._broker} {state}")

    def _connected(self, client: Client, data: object, flags: object, reason: Any, properties: object) -> None:
        if reason.is_failure:
            self._note(f"refuses us; check the user, and the password in {PASSWORD_VARIABLE}")
        else:
            client.subscribe([(f"{self._topic}/+/{self._box}", 0), (f"{self._topic}/{self._box}/+", 0)])
            self._note("is connected")

    def _disconnected(self, *_: object) -> None:
        if not self._state.startswith("refuses"):
            self._note("has closed the connection")

    def _heard(self, client: Client, data: object, packet: MQTTMessage) -> None:
        """The broker's access rules guard the topic, so a message must be from whom its topic says."""
        message = None if packet.retain else decoded(bytes(packet.payload))
        if message and packet.topic == f"{self._topic}/{message.sender}/{message.receiver}":
            self.inbox.append(message)
        elif not packet.retain and not self._has_told_of_junk:
            self._has_told_of_junk = True
            self.notes.append(f"a message under {self._topic} is not understood; do all boxes run the same Seinhuis?")


def _without_delay(client: Client, data: object, connection: Any) -> None:
    with contextlib.suppress(OSError):
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
