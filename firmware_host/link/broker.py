"""Messages by way of an MQTT broker: TOPIC/SENDER/RECEIVER, never retained and never sent twice."""

from __future__ import annotations

from collections import deque
from pathlib import Path
from urllib.parse import unquote, urlsplit

from paho.mqtt.client import Client, MQTTMessage

from firmware_host.devices.transports.mqtt_broker import MQTT_PORTS, PASSWORD_VARIABLE, Broker, KeptConnection
from firmware_host.link.transports import MOST_WAITING
from interlocking.lines.messages import LinkMessage, decoded, encoded
from interlocking.text.mistakes import Place, bad_input

_OPTION = Place("--broker")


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
        self._topic, self._has_told_of_junk = topic, False
        try:
            self._client = broker.new_client(fallback_user=box)
        except OSError:
            raise bad_input(Place(str(broker.authority)), "cannot be read as a certificate; name a PEM file") from None
        self._client.on_message = self._heard
        KeptConnection(broker, self._client, [f"{topic}/+/{box}", f"{topic}/{box}/+"], self.notes.append).start()

    def send(self, message: LinkMessage) -> None:
        if self._client.is_connected():
            self._client.publish(f"{self._topic}/{message.sender}/{message.receiver}", encoded(message))

    def close(self) -> None:
        self._client.disconnect()

    def _heard(self, client: Client, data: object, packet: MQTTMessage) -> None:
        """The broker's access rules guard the topic, so a message must be from whom its topic says."""
        message = None if packet.retain else decoded(bytes(packet.payload))
        if message and packet.topic == f"{self._topic}/{message.sender}/{message.receiver}":
            self.inbox.append(message)
        elif not packet.retain and not self._has_told_of_junk:
            self._has_told_of_junk = True
            self.notes.append(f"a message under {self._topic} is not understood; do all boxes run the same Seinhuis?")
