"""This is the paho client that Seinhuis uses. It stands apart so that paho is imported only to connect."""

from __future__ import annotations

import contextlib
import socket
from typing import Any

from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion, MQTTErrorCode, MQTTProtocolVersion


class NoDelayClient(Client):
    """Sends and acknowledges small messages at once.

    TCP would hold a small packet back until the last is acknowledged, and delay that by 40 ms; at both ends.
    """

    def __init__(self, tells_refusals: bool) -> None:
        protocol = MQTTProtocolVersion.MQTTv5 if tells_refusals else MQTTProtocolVersion.MQTTv311
        super().__init__(CallbackAPIVersion.VERSION2, protocol=protocol)
        self.on_socket_open = lambda _, __, connection: _switch_on(connection, "TCP_NODELAY")

    def loop(self, timeout: float = 1.0) -> MQTTErrorCode:
        if connection := self.socket():
            _switch_on(connection, "TCP_QUICKACK")  # Only Linux has this, and it does not last.
        return super().loop(timeout)


def _switch_on(connection: Any, option: str) -> None:
    with contextlib.suppress(OSError, AttributeError):
        connection.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), 1)
